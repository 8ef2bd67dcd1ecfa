// Keeps the verdict and the charts up with the state, through the two live routes.
import { config } from "../config.mjs";
import { fullGrid, gridGone, gridShown, mapLate } from "../controls/grid.mjs";
import { markerHandle } from "../controls/marker.mjs";
import { setClock, startPlayer, time } from "../controls/player.mjs";
import { scene, showGoal } from "../lessons/scene.mjs";
import { channel, sync } from "../net/channel.mjs";
import { live } from "../net/connection.mjs";
import { actions } from "../page/buttons.mjs";
import { byId, write } from "../page/dom.mjs";
import { lookQuery } from "../page/look.mjs";
import { accept, edit, onFresh, refuse } from "../state/edits.mjs";
import { moving, onRest } from "../state/motion.mjs";
import { change, onChange, query, state } from "../state/state.mjs";
import { Chart } from "./chart.mjs";
import { unpacked } from "./figure.mjs";

/** @import { Trace } from "./figure.mjs" */

const KEEPS_UP = 150; // ms for a preview; any slower, and a drag gets rough ones
const LONG_VERDICT = 85; // characters
/** By id. @type {Record<string, Chart>} */
export const charts = {};
/** The pins and, last, this hive. @type {Trace[]} */
let markers = [];

/** @param {"hive" | "map"} route */
function question(route) {
  if (!config.stages[state.tab]) return null;
  const parts = [query(config.stages[state.tab][route]), scene()?.[route]];
  return parts.filter(Boolean).join("&") + lookQuery();
}

// This hive's marker does not wait for the server.
/** @param {string[][]} [key] */
function placeMarkers(key) {
  const own = markers.slice(-1).map((trace) => ({ ...trace, x: [state.eps_q], y: [state.eps_w] }));
  charts.map.mark([...markers.slice(0, -1), ...own], key);
}

function timeChanged() {
  charts.insight.timeChanged();
  const line = { color: config.colours.queen[0], width: 2.5 };
  const cursor = { type: "scatter", mode: "lines", x: [time(), time()], y: [1e-9, 1e30], line };
  charts.timeseries.mark(Number.isFinite(time()) ? [cursor] : []);
}

function followHive() {
  channel({
    ask: () => question("hive"),
    async send(asked) {
      const values = { ...state };
      const reply = await live("hive", asked);
      accept(values);
      return reply;
    },
    receive({ figures, nodes, verdict, ...reply }) {
      write(byId("verdict"), verdict);
      byId("verdict").classList.toggle("long", verdict.length > LONG_VERDICT);
      for (const id in nodes) write(byId(id), nodes[id]);
      setClock(figures.insight.layout.meta.clock);
      for (const id in figures) charts[id].show(figures[id]);
      if (Number.isFinite(time())) timeChanged();
      markers = reply.markers.traces.map(unpacked);
      placeMarkers(reply.markers.key);
      showGoal(reply.goal);
    },
    refused: (why, asked) => asked === question("hive") && refuse(why),
  });
}

function followConstants() {
  const { rough, preview } = config.sizes;
  let [lagging, shown] = [false, { query: "", n: 0 }];
  channel({
    ask() {
      const query = question("map");
      if (query === null) return null;
      const hurried = moving() && (query === shown.query ? shown.n === rough : lagging);
      const { n = hurried ? rough : preview, stamp = 0 } = fullGrid() ?? {};
      return { query, n, stamp };
    },
    async send({ query, n }) {
      const start = performance.now();
      lagging ||= n === preview; // unless it comes in time
      const figure = await live("map", `${query}&n=${n}`);
      if (n === preview) lagging = performance.now() - start > KEEPS_UP;
      return figure;
    },
    receive(figure, asked) {
      shown = asked;
      charts.map.show(figure);
      write(byId("regions"), figure.layout.meta.regions);
      gridShown(asked.n);
    },
    refused: (_, { n }) => n > preview && gridGone(n), // the hive's answer explains a bad value
    slow: mapLate,
  });
  onRest(sync);
}

/** @param {number} x @param {number} y */
function pickHive(x, y) {
  change({ eps_q: Number(x.toFixed(6)), eps_w: Number(y.toFixed(6)) });
}

/** @param {number[]} point */
function pickStart(...point) {
  if (state.view !== "phase") return;
  const [w0, d0] = point.map((bees) => Number(Math.max(bees, 0).toPrecision(3)));
  edit({ fields: `w0=${w0}&d0=${d0}` });
}

export function startStage() {
  charts.map = new Chart("map", pickHive);
  charts.timeseries = new Chart("timeseries");
  charts.insight = new Chart("insight", pickStart);
  actions.unzoom = (id) => charts[id].unzoom();
  onFresh(() => Object.values(charts).forEach((chart) => chart.unzoom()));
  charts.map.marked = markerHandle(charts.map);
  startPlayer(timeChanged);
  onChange(() => placeMarkers());
  followHive();
  followConstants();
}
