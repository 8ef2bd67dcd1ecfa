// Keeps the charts' zooms and the page state in sync, so that a link holds them. In the state, a
// zoom is text such as "x:0.1:0.4;y:0.8:1", which app/inputs/zoom.py checks when it opens a link.
import { config } from "../base/config.mjs";
import { addNotice } from "../base/messages.mjs";
import { changeState, onStateChange, state } from "../state/state.mjs";

/** @import { Figure, Zoom } from "../drawing/figure.mjs" */
/** @import { Chart } from "./chart.mjs" */

/** The most that rounding may move an end, as a share of the zoom. That is under a pixel. */
const ROUNDING_SHARE = 0.0005;
/** The significant digits that always suffice for a 64-bit float. */
const MAX_DIGITS = 17;

/** A two-way binding between one chart's zoom and its key of the state. */
export class ZoomBinding {
  #chart;
  #stateKey;
  #isFigureCurrent;
  /** Whether the state's zoom came from a link, and the chart has yet to show it. */
  #isPending = false;
  /** Whether the state is being changed from here, and not by a link or a preset. */
  #isWriting = false;
  /** The last link's zoom, with its text, which a second rounding could change. */
  #fromLink = { zoom: {}, text: "" };

  /**
   * @param {string} chartId
   * @param {Chart} chart
   * @param {() => boolean} isFigureCurrent Whether the state, and so a link, gives the chart the
   *   kind of figure that it shows.
   */
  constructor(chartId, chart, isFigureCurrent) {
    this.#chart = chart;
    this.#stateKey = config.zoomKeys[chartId];
    this.#isFigureCurrent = isFigureCurrent;
    onStateChange((changes) => {
      if (this.#stateKey in changes && !this.#isWriting) {
        this.#isPending = true;
        chart.resetZoom();
      }
      // This may change the state again, so all listeners must first hear of the present change.
      queueMicrotask(() => this.handleNewFigure());
    });
  }

  /**
   * Applies a link's zoom, once the chart has the figure that it is for. Call it when the chart has
   * a new figure.
   */
  handleNewFigure() {
    const { figure } = this.#chart;
    if (this.#isPending && figure && this.#isFigureCurrent()) {
      this.#applyText(state[this.#stateKey], figure);
      this.#isPending = false;
    }
    this.handleZoomChange();
  }

  /** Writes the chart's zoom to the state. Call it when that zoom has changed. */
  handleZoomChange() {
    const { figure, zoom } = this.#chart;
    if (this.#isPending || !figure) {
      return;
    }
    let text = "";
    if (this.#isFigureCurrent()) {
      text = zoom === this.#fromLink.zoom ? this.#fromLink.text : zoomText(zoom, figure);
    }
    if (text !== state[this.#stateKey]) {
      this.#isWriting = true;
      changeState({ [this.#stateKey]: text });
      this.#isWriting = false;
    }
  }

  /**
   * Zooms the chart as a link's text says, with a notice for each part that it cannot show.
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
        addNotice(`The link's ${this.#stateKey}=${part} is left out, as ${range}.`);
      } else {
        zoom[layoutKey] = range;
        usedParts.push(part);
      }
    }
    this.#fromLink = { zoom, text: usedParts.join(";") };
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
 * Writes a zoom as text for a link.
 * @param {Zoom} zoom
 * @param {Figure} figure
 */
function zoomText(zoom, figure) {
  const parts = Object.entries(zoom).map(([layoutKey, [low, high]]) => {
    const isLog = figure.layout[layoutKey].type === "log";
    const toValue = (/** @type {number} */ position) => (isLog ? 10 ** position : position);
    const tolerance = ROUNDING_SHARE * (high - low);
    const ends = [low, high].map((end) =>
      shortestNear(toValue(end), toValue(end + tolerance) - toValue(end)),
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
