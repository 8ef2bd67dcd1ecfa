// Keeps the verdict and the charts up with the state, through the live routes.
import { config } from "../base/config.mjs";
import { gridTools } from "../controls/grid.mjs";
import { MarkerHandle } from "./marker.mjs";
import { play, setClock, startPlayer, time } from "../controls/player.mjs";
import { currentStep } from "../lessons/focus.mjs";
import { showGoal } from "../lessons/panel.mjs";
import { openChannel, syncChannels } from "../net/channel.mjs";
import { fetchLive } from "../net/connection.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { byId, render } from "../base/dom.mjs";
import { themeQuery } from "../state/theme.mjs";
import { markAccepted, sendEdit, onFreshStart, revertToAccepted } from "../state/edits.mjs";
import { reducedMotion, isMoving, onRest } from "../state/motion.mjs";
import { changeState, onStateChange, modelQuery, state } from "../state/state.mjs";
import { Chart } from "./chart.mjs";
import { unpackArrays } from "../drawing/figure.mjs";

/** @import { Trace } from "../drawing/figure.mjs" */

const KEEPS_UP = 150; // ms for a preview; any slower, and a drag gets rough ones
const LONG_VERDICT = 85; // characters
/** By id. @type {Record<string, Chart>} */
export const charts = {};

/** The last answers, of which the run's outranks the hive's. @type {any} */
let [hive, run] = [null, null];

/** @param {"hive" | "map"} route */
function question(route) {
  if (!config.modelTabs[state.model]) return null;
  const parts = [modelQuery(config.modelTabs[state.model][`${route}Keys`]), currentStep()?.[route]];
  return parts.filter(Boolean).join("&") + themeQuery();
}

/** The bred hives in the snapshot before this time. @returns {Trace[]} */
function cloud() {
  if (!run) return [];
  const { trace, x, y, times } = run.cloud;
  const i = times.findLastIndex((/** @type {number} */ each) => each <= time());
  return [{ ...trace, x: x[i], y: y[i] }];
}

// This hive's marker, which comes last, does not wait for the server.
function placeMarkers() {
  if (!hive) return;
  const { traces, key } = hive.markers;
  const own = { ...traces.at(-1), x: [state.eps_q], y: [state.eps_w] };
  charts.map.setMarkers([...cloud(), ...traces.slice(0, -1), own], [...key, ...(run?.key ?? [])]);
}

function timeChanged() {
  charts.insight.followTime();
  const line = { color: config.colours.pin[0], width: 2.5 };
  const cursor = { type: "scatter", mode: "lines", x: [time(), time()], y: [1e-9, 1e30], line };
  charts.timeseries.setMarkers(Number.isFinite(time()) ? [cursor] : []);
  if (run) placeMarkers();
}

function showUpper() {
  if (!hive) return;
  setClock(run?.clock ?? hive.figures.insight.layout.meta.clock);
  charts.timeseries.show(run?.figure ?? hive.figures.timeseries);
  if (Number.isFinite(time())) timeChanged();
  placeMarkers();
}

function followHive() {
  openChannel({
    nextRequest: () => question("hive"),
    async send(asked) {
      const values = { ...state };
      const reply = await fetchLive("hive", asked);
      markAccepted(values);
      return reply;
    },
    receive(reply) {
      hive = reply;
      hive.markers.traces.forEach(unpackArrays);
      render(byId("verdict"), hive.verdict);
      byId("verdict").classList.toggle("long", hive.verdict.length > LONG_VERDICT);
      for (const id in hive.nodes) render(byId(id), hive.nodes[id]);
      showUpper();
      charts.insight.show(hive.figures.insight);
      showGoal(hive.goal);
    },
    onRefusal: (asked, why) => asked === question("hive") && revertToAccepted(why),
  });
}

function followRun() {
  let [played, visits] = [0, 0];
  const ask = () => {
    const job = gridTools.finishedRun();
    return job && { query: `${job.query}&present=${state.present}${themeQuery()}`, job, visits };
  };
  onStateChange(() => {
    if (!run || gridTools.finishedRun()) return;
    [run, visits] = [null, visits + 1]; // so that coming back to its settings fetches it again
    showUpper();
  });
  openChannel({
    nextRequest: ask,
    send: ({ query }) => fetchLive("run", query),
    receive(reply, { job }) {
      if (job !== gridTools.finishedRun()) return void visits++;
      run = { ...reply, cloud: unpackArrays(reply.cloud) };
      showUpper();
      gridTools.reportRunShown(run.status);
      if (played !== job.requestId && !reducedMotion.matches) play();
      played = job.requestId;
    },
    onRefusal: () => gridTools.reportResultGone(),
  });
}

function followConstants() {
  const { rough, preview } = config.sizes;
  let [lagging, shown] = [false, { query: "", n: 0 }];
  openChannel({
    nextRequest() {
      const query = question("map");
      if (query === null) return null;
      const fresh = config.modelTabs[state.model].slowPreviews || (isMoving() && lagging);
      const hurried = query === shown.query ? isMoving() && shown.n === rough : fresh;
      const { n = hurried ? rough : preview, requestId = 0 } = gridTools.finishedGrid() ?? {};
      return { query, n, requestId };
    },
    async send({ query, n }) {
      const start = performance.now();
      lagging ||= n === preview; // unless it comes in time
      const figure = await fetchLive("map", `${query}&n=${n}`);
      if (n === preview) lagging = performance.now() - start > KEEPS_UP;
      return figure;
    },
    receive(figure, asked) {
      shown = asked;
      charts.map.show(figure);
      render(byId("regions"), figure.layout.meta.legend);
      gridTools.reportMapShown(asked.n);
    },
    onRefusal: ({ n }) => n > preview && gridTools.reportResultGone(), // the hive's answer explains a bad value
    onSlow: (isLate) => gridTools.reportMapLate(isLate),
  });
  onRest(syncChannels);
}

/** @param {number} x @param {number} y */
function pickHive(x, y) {
  changeState({ eps_q: Number(x.toFixed(6)), eps_w: Number(y.toFixed(6)) });
}

/** @param {number[]} point */
function pickStart(...point) {
  /** The parameters that a click sets, from its x and its y. @type {string[] | undefined} */
  const keys = hive?.figures.insight.layout.meta.clickSets;
  if (!keys) return;
  const values = point.map((value) => Number(Math.max(value, 0).toPrecision(3)));
  sendEdit({ fields: keys.map((key, i) => `${key}=${values[i]}`).join("&") });
}

export function startRefresh() {
  charts.map = new Chart("map", {
    getTime: time,
    onClick: ({ x, y }) => pickHive(x, y),
    onMarkersDrawn: () => handle.followMarker(),
  });
  charts.timeseries = new Chart("timeseries", { getTime: time });
  charts.insight = new Chart("insight", { getTime: time, onClick: ({ x, y }) => pickStart(x, y) });
  registerAction("unzoom", (id) => charts[id].resetZoom());
  onFreshStart(() => Object.values(charts).forEach((chart) => chart.resetZoom()));
  const handle = new MarkerHandle(charts.map);
  startPlayer(timeChanged);
  onStateChange(placeMarkers);
  followHive();
  followConstants();
  followRun();
}
