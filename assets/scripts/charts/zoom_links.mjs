// Keeps the charts' zooms and the page state in step, so that a link holds them. In the state, a
// zoom is text such as "x:0.1:0.4;y:0.8:1", which app/inputs/zoom.py checks when it opens a link.
import { config } from "../base/config.mjs";
import { addNotice } from "../base/messages.mjs";
import { changeState, onStateChange, state } from "../state/state.mjs";

/** @import { Figure, Zoom } from "../drawing/figure.mjs" */
/** @import { Chart } from "./chart.mjs" */

/** Rounding moves an end by at most this share of the zoom, which is under a pixel. */
const ROUNDING_SHARE = 0.0005;
const MAX_DIGITS = 17;

/** Joins one chart to its key of the state. The Dashboard has one for each chart. */
export class ZoomLink {
  #chart;
  #key;
  #isFigureCurrent;
  /** Whether the state's zoom came from a link, and the chart has yet to show it. */
  #isPending = false;
  /** Whether the state is being changed from here, and not by a link or a preset. */
  #isWriting = false;
  /** The last link's zoom keeps its text, which a second rounding could change. */
  #linked = { zoom: {}, text: "" };

  /**
   * @param {string} chartId
   * @param {Chart} chart
   * @param {() => boolean} isFigureCurrent Whether the state, and so a link, gives the chart the
   *   kind of figure that it shows.
   */
  constructor(chartId, chart, isFigureCurrent) {
    this.#chart = chart;
    this.#key = config.zoomKeys[chartId];
    this.#isFigureCurrent = isFigureCurrent;
    onStateChange((changes) => {
      if (this.#key in changes && !this.#isWriting) {
        this.#isPending = true;
        chart.resetZoom();
      }
      // This may change the state again, so all listeners must first hear of the present change.
      queueMicrotask(() => this.followFigure());
    });
  }

  /** Call it when the chart has a new figure. A link's zoom waits for the figure that it is for. */
  followFigure() {
    const { figure } = this.#chart;
    if (this.#isPending && figure && this.#isFigureCurrent()) {
      this.#applyText(state[this.#key], figure);
      this.#isPending = false;
    }
    this.followZoom();
  }

  /** Call it when the chart's zoom has changed. */
  followZoom() {
    const { figure, zoom } = this.#chart;
    if (this.#isPending || !figure) {
      return;
    }
    let text = "";
    if (this.#isFigureCurrent()) {
      text = zoom === this.#linked.zoom ? this.#linked.text : zoomText(zoom, figure);
    }
    if (text !== state[this.#key]) {
      this.#isWriting = true;
      changeState({ [this.#key]: text });
      this.#isWriting = false;
    }
  }

  /**
   * @param {string} text
   * @param {Figure} figure
   */
  #applyText(text, figure) {
    /** @type {Zoom} */
    const zoom = {};
    const usedParts = [];
    for (const part of text.split(";").filter(Boolean)) {
      const [axisName, ...ends] = part.split(":");
      const layoutKey = axisName.replace(/^[xy]/, "$&axis");
      const range = rangeOnAxis(ends.map(Number), figure.layout[layoutKey]);
      if (typeof range === "string") {
        addNotice(`The link's ${this.#key}=${part} is left out, as ${range}.`);
      } else {
        zoom[layoutKey] = range;
        usedParts.push(part);
      }
    }
    this.#linked = { zoom, text: usedParts.join(";") };
    this.#chart.zoomTo(zoom);
  }
}

/**
 * Returns Plotly's range between two values, or else the reason why the axis cannot show it.
 * @param {number[]} ends
 * @param {Record<string, any> | undefined} axis Its entry in the figure's layout.
 * @returns {number[] | string}
 */
function rangeOnAxis(ends, axis) {
  if (!axis?.range) {
    return "that chart has no such axis";
  }
  const isLog = axis.type === "log";
  if (isLog && ends[0] <= 0) {
    return "both ends must be above 0 on a logarithmic axis";
  }
  const [low, high] = isLog ? ends.map(Math.log10) : ends;
  const range = [Math.max(low, axis.minallowed ?? low), Math.min(high, axis.maxallowed ?? high)];
  return range[0] < range[1] ? range : "it lies off the map. Give two values on that axis";
}

/**
 * @param {Zoom} zoom
 * @param {Figure} figure
 */
function zoomText(zoom, figure) {
  const parts = Object.entries(zoom).map(([layoutKey, [low, high]]) => {
    const isLog = figure.layout[layoutKey].type === "log";
    const toValue = (/** @type {number} */ position) => (isLog ? 10 ** position : position);
    const slack = ROUNDING_SHARE * (high - low);
    const ends = [low, high].map((end) =>
      shortestNear(toValue(end), toValue(end + slack) - toValue(end)),
    );
    return [layoutKey.replace("axis", ""), ...ends].join(":");
  });
  return parts.join(";");
}

/**
 * Returns the number with the fewest digits that lies within a distance of the value.
 * @param {number} value
 * @param {number} distance
 */
function shortestNear(value, distance) {
  for (let digits = 1; digits < MAX_DIGITS; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= distance) {
      return rounded;
    }
  }
  return value;
}
