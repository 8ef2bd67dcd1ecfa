// All that the scripts do with Plotly: its download, and one graph for each chart (chart.mjs).
// Plotly is most of a first visit, so the page works without it until it has arrived.
import { config } from "../base/config.mjs";
import { createElement } from "../base/dom.mjs";
import { clearBusy, replaceNotice, setBusy } from "../base/messages.mjs";
import { sleep } from "../base/utilities.mjs";
import { withHoverValues } from "./hover.mjs";

/** @import { FittedFigure, Point } from "../drawing/figure.mjs" */

/**
 * @typedef {object} GraphListeners
 * @property {(changes: Record<string, number>) => void} onZoom It gets Plotly's changes to the
 *   layout, with keys such as "xaxis.range[0]".
 * @property {() => void} onDoubleClick
 * @property {(point: Point) => void} [onClick]
 * @property {() => boolean} expectsDoubleClick Whether a click must wait to see if a second
 *   follows.
 */

const MISSING_NOTICE =
  "A part of the page has not arrived. Zooms, clicks on charts and some tabs must wait. Retrying…";
/** How long to wait for a first download that neither ends nor fails. */
const DOWNLOAD_TIMEOUT_MS = 90000;
const RETRY_MS = 1000;
const MAX_RETRY_MS = 10000;
const DOUBLE_CLICK_MS = 400;
const GRAPH_CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false, // The chart keeps the zoom, so the chart must undo it.
  doubleClickDelay: DOUBLE_CLICK_MS,
};

const touchScreen = matchMedia("(pointer: coarse)");

const library = {
  /**
   * The download, which all callers share (single flight).
   * @type {Promise<PlotlyLibrary> | undefined}
   */
  download: undefined,
};

export function isPlotlyLoaded() {
  return window.Plotly !== undefined;
}

/** Returns Plotly, after as many attempts at its download as that takes. */
export function loadPlotly() {
  library.download ??= downloadUntilLoaded();
  return library.download;
}

async function downloadUntilLoaded() {
  const busySource = Symbol("Plotly's download");
  setBusy(busySource);
  let failures = 0;
  while (!window.Plotly) {
    await attemptDownload(failures);
    if (!window.Plotly) {
      failures += 1;
      replaceNotice({ expected: "", text: MISSING_NOTICE });
      await sleep(Math.min(RETRY_MS * failures, MAX_RETRY_MS));
    }
  }
  replaceNotice({ expected: MISSING_NOTICE, text: "" });
  setTimeout(() => clearBusy(busySource)); // By then the charts have begun to draw.
  return window.Plotly;
}

/**
 * Tries the download once, and resolves when it has ended, failed or timed out.
 * @param {number} failures So far.
 */
function attemptDownload(failures) {
  // A retry needs a URL of its own, or the browser would join it to a download that hangs.
  const url = failures > 0 ? `${config.plotly}?attempt=${failures}` : config.plotly;
  const script = createElement("script", { src: url });
  script.dataset.retried = ""; // This keeps boot.js from reloading the page if it fails.
  return new Promise((resolve) => {
    script.addEventListener("load", resolve);
    script.addEventListener("error", resolve);
    setTimeout(resolve, DOWNLOAD_TIMEOUT_MS * (1 + failures));
    document.head.append(script);
  });
}

/** The Plotly graph within a Chart. It draws a figure, and reports the user's zooms and clicks. */
export class PlotlyGraph {
  #element;
  #listeners;
  /** Whether the graph has our listeners. It takes them only once Plotly has drawn in it. */
  #isListening = false;
  /**
   * Whether a double click is under way. Plotly reports both of its halves as clicks too, and they
   * must not count.
   */
  #isInDoubleClick = false;
  /** The timer that reports a click, unless another press comes first. */
  #clickTimer = 0;

  /**
   * @param {HTMLElement} element
   * @param {GraphListeners} listeners
   */
  constructor(element, listeners) {
    this.#element = element;
    this.#listeners = listeners;
  }

  /**
   * @param {PlotlyLibrary} plotly
   * @param {FittedFigure} figure
   */
  async draw(plotly, figure) {
    const layout = {
      ...structuredClone(figure.layout), // Plotly writes to the layout that it gets.
      dragmode: touchScreen.matches ? false : "zoom", // A finger must be able to scroll the page.
    };
    const data = figure.data.map(withHoverValues);
    const graph = await plotly.react(this.#element, data, layout, GRAPH_CONFIG);
    if (!this.#isListening) {
      this.#isListening = true;
      this.#listenTo(graph);
    }
  }

  /** @param {PlotlyElement} graph */
  #listenTo(graph) {
    graph.on("plotly_relayout", this.#listeners.onZoom);
    graph.on("plotly_click", (click) => this.#handleClick(click));
    graph.on("plotly_doubleclick", () => {
      this.#isInDoubleClick = true;
      this.#listeners.onDoubleClick();
    });
    graph.addEventListener("pointerdown", () => {
      this.#isInDoubleClick = false;
      clearTimeout(this.#clickTimer);
    });
    // A tap is followed by mouse events at a rounded position, which would pick the next cell.
    graph.addEventListener("touchend", (event) => {
      if (event.cancelable) {
        event.preventDefault();
      }
    });
  }

  /** @param {{points: (Point & {z?: number})[], xvals: number[], yvals: number[]}} click */
  #handleClick({ points, xvals, yvals }) {
    if (this.#isInDoubleClick) {
      return;
    }
    const { x, y } = points[0] ?? { x: xvals[0], y: yvals[0] };
    const isOnCell = points[0]?.z !== undefined;
    if (isOnCell) {
      // This shows the cell's value to a finger too, which cannot hover.
      setTimeout(() => window.Plotly?.Fx.hover(this.#element, { xval: x, yval: y }));
    }
    const delayMs = this.#listeners.expectsDoubleClick() ? DOUBLE_CLICK_MS : 0;
    this.#clickTimer = setTimeout(() => this.#listeners.onClick?.({ x, y }), delayMs);
  }
}
