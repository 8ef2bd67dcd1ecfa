// The dashboard that all model tabs share: the verdict, the map, the two charts beside it, and the
// player. refresh.mjs hands it the server's replies, which app/views/answers.py writes. The exports
// and the printout take snapshots of its charts.
import { LOWER_CHART_ID, UPPER_CHART_ID, config } from "../base/config.mjs";
import { byId, render } from "../base/dom.mjs";
import { areAxesKnown } from "../base/schema.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { showHint } from "../controls/control_groups.mjs";
import { Player } from "../controls/player.mjs";
import { unpackArrays } from "../drawing/figure.mjs";
import { followsPlayer } from "../drawing/without_axes.mjs";
import { isPredicting } from "../lessons/step.mjs";
import { AXIS_KEYS, currentAxes, currentScale, valueOnAxis } from "../state/axes.mjs";
import { onRest } from "../state/motion.mjs";
import { currentModelTab, onStateChange, state } from "../state/state.mjs";
import { AxisMenus } from "./axis_menus.mjs";
import { Chart } from "./chart.mjs";
import { MarkerHandle } from "./marker.mjs";
import { Orbits } from "./orbits.mjs";
import { TermPointer } from "./pointing.mjs";
import { letBeesHover, showVerdict } from "./verdict.mjs";
import { ZoomBinding } from "./zoom_links.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Clock, Figure, LegendEntry, Point, Trace } from "../drawing/figure.mjs" */
/** @import { ChartSnapshot } from "../drawing/sheet.mjs" */
/** @import { Shares } from "../drawing/thumbnail.mjs" */
/** @import { GoalProgress } from "../lessons/bar.mjs" */
/** @import { AxisNames } from "../state/axes.mjs" */
/** @import { Remark } from "../state/edits.mjs" */
/** @import { StateValues } from "../state/state.mjs" */

/**
 * @typedef {object} HiveReply
 * @property {string} verdict
 * @property {Shares | null} thumbnail
 * @property {Remark | null} remark About the model's definition, for its editor.
 * @property {string} hint It stands under a group of controls.
 * @property {Record<string, string | VirtualNode[]>} nodes The content of other elements, by id.
 * @property {Record<string, Figure>} figures For the upper chart and the lower, by their ids.
 * @property {Markers} markers
 * @property {GoalProgress | null} goal
 */

/**
 * @typedef {object} Markers What lies over the map.
 * @property {Trace[]} traces This hive's comes last.
 * @property {LegendEntry[]} legend
 * @property {AxisNames} axes Those of the map that the traces' coordinates are for.
 * @property {Record<string, number> | null} endPoint Under a model whose hives travel over the map,
 *   the parameters with which this one ends.
 */

/**
 * The map's figure. Its `layout.meta.notes` go into the legend popup, `sentence` stands under it,
 * and `cells` is the size of its grid.
 * @typedef {Figure & {layout: {meta: {cells: {columns: number, rows: number}}}}} MapReply
 */

/**
 * @typedef {object} RunReply
 * @property {Figure} figure It replaces the upper chart's.
 * @property {Cloud} cloud
 * @property {LegendEntry[]} legend What the cloud adds to the map's legend.
 * @property {Clock} clock
 * @property {string} status A sentence on how the run turned out.
 */

/**
 * @typedef {object} Cloud Points that move over the map while a long run plays.
 * @property {Trace} trace Their style.
 * @property {number[]} times
 * @property {Float32Array[]} x Their coordinates at each of those times, once unpacked.
 * @property {Float32Array[]} y
 */

/**
 * The y values of the time cursor's ends. They lie beyond any axis, and a log axis can show them.
 */
const TIME_CURSOR_ENDS = [1e-9, 1e30];
/**
 * The colour of the upright line that marks the player's time. The pins' green stands out from the
 * castes' curves. As one of the light theme's colours, it is also replaced in a dark export.
 */
const [TIME_CURSOR_COLOUR] = config.colours.pin;

/**
 * Shows the latest replies together, at the player's time. main.mjs makes the only one. It fires
 * "hive" for each hive's reply, and "map" whenever the map's axes may have moved on the screen.
 */
export class Dashboard extends EventTarget {
  /**
   * The map, the upper chart and the lower chart, by their ids.
   * @type {Record<string, Chart>}
   */
  #charts;
  /** Each chart's binding to the state, by the same ids. @type {Record<string, ZoomBinding>} */
  #zoomBindings = {};
  #markerHandle;
  #axisMenus;
  #orbits;
  #termPointer = new TermPointer(byId(`${LOWER_CHART_ID}-frame`), {
    onChange: () => this.#showUpperMarkers(),
  });
  #player = new Player({ onTimeChange: () => this.#showTime() });
  #hasGlows = false;
  /** @type {HiveReply | null} */
  #hive = null;
  /** @type {StateValues} */
  #hiveState = {};
  /**
   * The long run, if one shows. Its figure and its clock then override the hive's.
   * @type {RunReply | null}
   */
  #run = null;

  constructor() {
    super();
    const getTime = () => this.#player.time;
    const zoomListener = (/** @type {string} */ id) => () =>
      this.#zoomBindings[id].handleZoomChange();
    this.#charts = {
      map: new Chart("map", {
        getTime,
        onZoom: zoomListener("map"),
        onClick: (point) => this.#moveHiveTo(point),
        onMarkersDrawn: () => {
          this.#markerHandle.updatePosition();
          this.#axisMenus.update();
          this.dispatchEvent(new Event("map"));
        },
      }),
      [UPPER_CHART_ID]: new Chart(UPPER_CHART_ID, {
        getTime,
        onZoom: zoomListener(UPPER_CHART_ID),
      }),
      [LOWER_CHART_ID]: new Chart(LOWER_CHART_ID, {
        getTime,
        onZoom: zoomListener(LOWER_CHART_ID),
        onClick: (point) => this.#orbits.add(point),
      }),
    };
    for (const [id, chart] of Object.entries(this.#charts)) {
      this.#zoomBindings[id] = new ZoomBinding(id, chart, () => this.#isFigureCurrent(id));
    }
    this.#markerHandle = new MarkerHandle(this.#charts.map);
    this.#axisMenus = new AxisMenus(this.#charts.map);

    this.#orbits = new Orbits(this.#charts[LOWER_CHART_ID]);
    registerAction("unzoom", (chartId) => this.#charts[chartId].resetZoom());
    onStateChange(() => this.#showMapMarkers());
    onRest(letBeesHover);
  }

  get hasRun() {
    return this.#run !== null;
  }

  get map() {
    return this.#charts.map;
  }

  /** The parameters with which the hive ends, if it travels over the map. See `Markers`. */
  get endPoint() {
    return this.#hive?.markers.endPoint ?? null;
  }

  get remark() {
    return this.#hive?.remark ?? null;
  }

  /** The state that the hive on show was asked for with. The page may have moved on since. */
  get hiveState() {
    return this.#hiveState;
  }

  /**
   * @param {HiveReply} reply
   * @param {StateValues} requestedValues
   */
  showHive(reply, requestedValues) {
    this.#hive = reply;
    this.#hiveState = requestedValues;
    reply.markers.traces.forEach(unpackArrays);
    showVerdict(reply.verdict, reply.thumbnail);
    showHint(reply.hint);
    for (const [id, content] of Object.entries(reply.nodes)) {
      render(byId(id), content);
    }
    this.#showHiveOrRun();
    this.#showFigure(LOWER_CHART_ID, reply.figures[LOWER_CHART_ID]);
    makeRoomFor(reply.figures[LOWER_CHART_ID]);
    this.dispatchEvent(new Event("hive"));
  }

  /** @param {MapReply} reply */
  showMap(reply) {
    this.#showFigure("map", reply);
    this.#showMapMarkers();
    render(byId("map-sentence"), reply.layout.meta.sentence ?? []);
    render(byId("map-notes"), reply.layout.meta.notes ?? []);
  }

  /** @param {RunReply} reply */
  showRun(reply) {
    this.#run = reply;
    byId("map-card").classList.add("has-run");
    unpackArrays(reply.cloud);
    this.#showHiveOrRun();
  }

  removeRun() {
    this.#run = null;
    byId("map-card").classList.remove("has-run");
    this.#showHiveOrRun();
  }

  /** The Play button and its time slider. */
  get player() {
    return this.#player;
  }

  /**
   * Returns a chart as it shows. If that depends on the player, the snapshot states the moment.
   * @param {string} chartId
   * @returns {ChartSnapshot | undefined}
   */
  snapshot(chartId) {
    const snapshot = this.#charts[chartId].snapshot();
    if (!snapshot) {
      return undefined;
    }
    if (chartId === "map" && this.#hive) {
      if (!this.#areMarkersForShownMap) {
        return undefined;
      }
      // On the screen this hive's marker runs ahead of the server, but the captions do not.
      const { thisHiveMarkers } = splitMarkers(this.#hive.markers.traces);
      const { otherMarkers } = splitMarkers(snapshot.figure.data);
      snapshot.figure.data = [...otherMarkers, ...thisHiveMarkers];
    }
    const { time, timeInWords } = this.#player;
    const hasCloud = chartId === "map" && this.hasRun;
    if (followsPlayer(snapshot.figure) || hasCloud) {
      return { ...snapshot, time, moment: `Moment shown: ${timeInWords}` };
    }
    if (chartId === UPPER_CHART_ID && Number.isFinite(time)) {
      return { ...snapshot, time, moment: `Upright green line: ${timeInWords}` };
    }
    return snapshot;
  }

  /**
   * Updates all that a long run can take over: the clock, the upper chart and the map's markers.
   */
  #showHiveOrRun() {
    if (!this.#hive) {
      return;
    }
    const { figures } = this.#hive;
    const runClock = this.#run && { ...this.#run.clock, frames: this.#run.cloud.times };
    this.#player.setClock(runClock ?? figures[LOWER_CHART_ID].layout.meta.clock);
    this.#showFigure(UPPER_CHART_ID, this.#run?.figure ?? figures[UPPER_CHART_ID]);
    if (Number.isFinite(this.#player.time)) {
      this.#showTime();
    } else if (this.#hasGlows) {
      this.#showUpperMarkers();
    }
    this.#showMapMarkers();
  }

  #showTime() {
    this.#charts[LOWER_CHART_ID].handleTimeChange();
    this.#showUpperMarkers();
    if (this.#run) {
      this.#showMapMarkers();
    }
  }

  /** Marks the player's time, and the curves that a term of the live equations lights. */
  #showUpperMarkers() {
    const { time } = this.#player;
    const chart = this.#charts[UPPER_CHART_ID];
    const glows = this.#termPointer.glows(chart.figure?.data ?? []);
    this.#hasGlows = glows.length > 0;
    chart.setMarkers(Number.isFinite(time) ? [...glows, timeCursor(time)] : glows);
  }

  /**
   * Whether the markers are for the axes that the map has. After a change of axes, the new map and
   * the new markers do not arrive together.
   */
  get #areMarkersForShownMap() {
    const shown = this.#charts.map.axisNames;
    const wanted = this.#hive?.markers.axes;
    return shown?.x === wanted?.x && shown?.y === wanted?.y;
  }

  #showMapMarkers() {
    const axes = this.#charts.map.axisNames ?? this.#hive?.markers.axes;
    if (!this.#hive || !axes || !areAxesKnown(axes)) {
      return;
    }
    const { traces, legend } = this.#hive.markers;
    const { thisHiveMarkers, otherMarkers } = splitMarkers(traces);
    // This hive's marker takes its position from the state, so that it never waits for the server.
    const point = { x: [valueOnAxis(axes.x)], y: [valueOnAxis(axes.y)] };
    const markers = [
      ...(this.#areMarkersForShownMap ? otherMarkers : []),
      ...thisHiveMarkers.map((trace) => ({ ...trace, ...point })),
    ];
    if (this.#run) {
      const cloud = cloudAt(this.#run.cloud, this.#player.time);
      this.#charts.map.setMarkers([cloud, ...markers], [...legend, ...this.#run.legend]);
    } else {
      this.#charts.map.setMarkers(markers, legend);
    }
  }

  /**
   * @param {string} chartId
   * @param {Figure} figure
   */
  #showFigure(chartId, figure) {
    this.#charts[chartId].show(figure);
    this.#zoomBindings[chartId].handleNewFigure();
  }

  /**
   * Returns whether a link to the present state gives a chart the kind of figure that it shows.
   * @param {string} chartId
   */
  #isFigureCurrent(chartId) {
    const modelTab = currentModelTab();
    if (!modelTab) {
      return false;
    }
    if (chartId === "map") {
      const { axisNames, figure } = this.#charts.map;
      return AXIS_KEYS.every(
        (axisKey) =>
          axisNames?.[axisKey] === currentAxes()[axisKey] &&
          figure?.layout[`${axisKey}axis`].type === currentScale(axisKey),
      );
    }
    if (chartId === UPPER_CHART_ID && this.hasRun) {
      return false; // No link holds a long run.
    }
    const keys = ["model", ...modelTab.chartKeys[chartId]];
    return keys.every((key) => this.#hiveState[key] === state[key]);
  }

  /** @param {Point} point On the map. */
  #moveHiveTo(point) {
    if (!isPredicting()) {
      this.#markerHandle.moveToCell(point);
    }
  }
}

/**
 * Tells the styles if the lower chart needs more room than usual.
 * @param {Figure} figure
 */
function makeRoomFor({ live, layout: { meta } }) {
  const { classList } = byId("charts");
  classList.toggle("tall-lower-chart", Boolean(live ?? meta.panels));
  classList.toggle("has-aside", Boolean(meta.panels?.aside.length));
}

/**
 * Separates this hive's ring and halo from the other markers. The server sends those two last
 * (app/figures/markers.py), to be drawn on top.
 * @param {Trace[]} traces
 */
function splitMarkers(traces) {
  return { thisHiveMarkers: traces.slice(-2), otherMarkers: traces.slice(0, -2) };
}

/**
 * Returns an upright line at this time.
 * @param {number} time
 * @returns {Trace}
 */
function timeCursor(time) {
  const line = { color: TIME_CURSOR_COLOUR, width: 2.5 };
  return { type: "scatter", mode: "lines", x: [time, time], y: TIME_CURSOR_ENDS, line };
}

/**
 * Returns the points as they last were up to this time.
 * @param {Cloud} cloud
 * @param {number} time
 * @returns {Trace}
 */
function cloudAt(cloud, time) {
  const index = cloud.times.findLastIndex((cloudTime) => cloudTime <= time);
  return { ...cloud.trace, x: cloud.x[index], y: cloud.y[index] };
}
