// One of the dashboard's three charts, in the frame that app/views/parts.py lays out for it.
import { byId, createElement, render } from "../base/dom.mjs";
import { areAxesKnown } from "../base/schema.mjs";
import { clearBusy, setBusy } from "../base/messages.mjs";
import { withArrows } from "../drawing/arrows.mjs";
import { fitFigure, unpackFigure, withZoom } from "../drawing/figure.mjs";
import { Sketch } from "../drawing/sketch.mjs";
import { drawWithoutAxes, followsPlayer } from "../drawing/without_axes.mjs";
import { isMoving, onRest } from "../state/motion.mjs";
import { MarkLayer } from "./mark_layer.mjs";
import { PlotlyGraph, isPlotlyLoaded, loadPlotly } from "./plotly.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Figure, FittedFigure, LegendEntry, Trace } from "../drawing/figure.mjs" */
/** @import { Point, Size, Zoom } from "../drawing/figure.mjs" */
/** @import { ChartSnapshot } from "../drawing/sheet.mjs" */

/**
 * @typedef {object} ChartOptions
 * @property {() => number} getTime Returns the time that a picture should show.
 * @property {(point: Point) => void} [onClick]
 * @property {() => void} [onMarkersDrawn]
 * @property {() => void} onZoom It is called when the zoom changes, unless a new figure reset it.
 */

const PANELS = ["aside", "footer"];

/**
 * Shows a figure for the Dashboard. Plotly is too slow for a drag, so while a control moves the
 * chart draws a sketch over Plotly's graph, and at rest it lets Plotly catch up. Markers lie on a
 * layer above both. A figure without axes, such as a picture, is plain SVG and needs none of these.
 */
export class Chart {
  /** The container of the graph, the sketch and the markers. */
  element;
  #id;
  #options;
  /** The element that gives the chart its size, and its description for screen readers. */
  #frame;
  #graph;
  #sketch;
  #markerLayer;
  /** The container of a figure without axes. */
  #drawingLayer;

  /** The latest figure from the server. @type {Figure | undefined} */
  #figure;
  /** That figure at the present size and zoom, if it has axes. @type {FittedFigure | undefined} */
  #fittedFigure;
  /** The one that Plotly has, which lags behind during a drag. @type {FittedFigure | undefined} */
  #plottedFigure;
  /** @type {Trace[]} */
  #markers = [];
  /** @type {LegendEntry[]} */
  #markerLegend = [];
  /** @type {Zoom} */
  #zoom = {};
  /** The frame's size, which is zero while the chart is hidden. @type {Size} */
  #size = { width: 0, height: 0 };

  /**
   * @param {string} id
   * @param {ChartOptions} options
   */
  constructor(id, options) {
    this.#id = id;
    this.#options = options;
    this.#frame = byId(`${id}-frame`);
    this.element = byId(id);
    this.#graph = new PlotlyGraph(addLayer(this.element, "graph"), {
      onZoom: (changes) => this.#adoptZoom(changes),
      onDoubleClick: () => this.resetZoom(),
      onClick: options.onClick,
      expectsDoubleClick: () => this.#isZoomed,
    });
    this.#sketch = new Sketch(addLayer(this.element, "sketch"), id);
    this.#markerLayer = new MarkLayer(
      addLayer(this.element, "overlay"),
      addLayer(this.element, "labels"),
    );
    this.#drawingLayer = addLayer(this.#frame, "drawing");

    new ResizeObserver(([entry]) => this.#resize(entry.contentRect)).observe(this.#frame);
    onRest(() => this.#plot());
  }

  /** The axes on the screen, if there are any. */
  get axes() {
    return this.#fittedFigure?.axes;
  }

  /** The latest figure from the server, without the zoom. */
  get figure() {
    return this.#figure;
  }

  get zoom() {
    return this.#zoom;
  }

  /** The link keys of the parameters on the map's axes. Other charts have none. */
  get axisNames() {
    const names = this.#figure?.layout.meta.axes;
    return names && areAxesKnown(names) ? names : undefined;
  }

  /**
   * Draws a new figure from the server, with its legend.
   * @param {Figure} figure
   */
  show(figure) {
    const { uirevision, meta } = figure.layout;
    // As in Plotly, a zoom lasts for as long as the figures have the same `uirevision`.
    if (uirevision !== this.#figure?.layout.uirevision) {
      this.#setZoom({});
    }
    unpackFigure(figure);
    this.#figure = figure;
    this.#frame.setAttribute("aria-label", meta.alt);
    this.#markAsText(Boolean(meta.isText));
    render(byId(`${this.#id}-export-name`), meta.name);
    this.#showPanels(meta.panels ?? {});
    this.#showLegend();
    this.#draw();
  }

  /**
   * Shows traces over the figure. They can move without a redraw of the rest.
   * @param {Trace[]} markers
   * @param {LegendEntry[]} legend What they add to the chart's legend.
   */
  setMarkers(markers, legend = []) {
    this.#markers = markers;
    this.#markerLegend = legend;
    this.#showLegend();
    this.#drawMarkers();
  }

  /** Redraws the figure if it depends on the player's time. */
  handleTimeChange() {
    if (this.#figure && followsPlayer(this.#figure)) {
      this.#draw();
    }
  }

  /** @param {Zoom} zoom */
  zoomTo(zoom) {
    if (this.#isZoomed || Object.keys(zoom).length > 0) {
      this.#setZoom(zoom);
      this.#draw();
      this.#options.onZoom();
    }
  }

  resetZoom() {
    this.zoomTo({});
  }

  /**
   * Returns the chart as it shows, with its markers and zoom.
   * @returns {ChartSnapshot | undefined}
   */
  snapshot() {
    if (!this.#figure) {
      return undefined;
    }
    const data = [...this.#figure.data, ...this.#markers];
    return {
      figure: withZoom({ ...this.#figure, data }, this.#zoom),
      legend: this.#legendEntries(),
      caption: this.#figure.layout.meta.caption,
    };
  }

  /**
   * Lets a screen reader read typeset text, and a keyboard scroll it. Any other figure is an image.
   * @param {boolean} isText
   */
  #markAsText(isText) {
    if (isText === this.#frame.classList.contains("text")) {
      return;
    }
    this.#frame.classList.toggle("text", isText);
    this.#frame.setAttribute("role", isText ? "group" : "img");
    if (isText) {
      this.#drawingLayer.tabIndex = 0;
    } else {
      this.#drawingLayer.removeAttribute("tabindex");
    }
  }

  /** @param {Record<string, VirtualNode[]>} panels */
  #showPanels(panels) {
    for (const name of PANELS) {
      const element = document.getElementById(`${this.#id}-${name}`); // The map's card has none.
      if (element) {
        const nodes = panels[name] ?? [];
        render(element, nodes);
        element.parentElement?.classList.toggle(`has-${name}`, nodes.length > 0);
      }
    }
  }

  #legendEntries() {
    const figureLegend = this.#figure?.layout.meta.legend ?? [];
    return [...figureLegend, ...this.#markerLegend];
  }

  #showLegend() {
    const entries = this.#legendEntries();
    const mainEntries = entries.filter((entry) => !isMinor(entry));
    render(byId(`${this.#id}-legend`), mainEntries.map(legendItem));
    render(byId(`${this.#id}-minor-legend`), entries.filter(isMinor).map(legendItem));
  }

  get #isZoomed() {
    return Object.keys(this.#zoom).length > 0;
  }

  /** @param {Zoom} zoom */
  #setZoom(zoom) {
    this.#zoom = zoom;
    byId(`${this.#id}-unzoom`).classList.toggle("shown", this.#isZoomed);
  }

  /**
   * Keeps a zoom that the user made in Plotly's graph.
   * @param {Record<string, number>} changes
   */
  #adoptZoom(changes) {
    const zoom = { ...this.#zoom };
    for (const { layoutKey, style } of Object.values(this.axes ?? {})) {
      const low = changes[`${layoutKey}.range[0]`];
      const high = changes[`${layoutKey}.range[1]`];
      if (Number.isFinite(low) || Number.isFinite(high)) {
        zoom[layoutKey] = [low ?? style.range[0], high ?? style.range[1]];
      }
    }
    this.#setZoom(zoom);
    this.#options.onZoom();
    setTimeout(() => this.#draw()); // The new ranges need new ticks, once Plotly has finished.
  }

  /** @param {Size} size */
  #resize({ width, height }) {
    this.#size = { width, height };
    // A layout tries the frame at several heights, and would set stretched text anew for each.
    setSize(this.#drawingLayer, this.#size);
    this.#drawingLayer.style.setProperty("--width", `${width}px`);
    this.#drawingLayer.style.setProperty("--height", `${height}px`);
    this.#draw();
  }

  #draw() {
    const figure = this.#figure;
    if (!figure || this.#size.width === 0) {
      return;
    }
    const drawing = drawWithoutAxes(figure, this.#options.getTime(), this.#size);
    this.element.hidden = Boolean(drawing);
    render(this.#drawingLayer, drawing ?? []);
    if (drawing) {
      this.#fittedFigure = undefined;
    } else {
      this.#drawWithAxes(figure);
    }
  }

  /** @param {Figure} figure */
  #drawWithAxes(figure) {
    this.#fittedFigure = this.#markerLayer.adopt(
      withArrows(fitFigure(withZoom(figure, this.#zoom), this.#size)),
    );
    setSize(this.element, this.#fittedFigure.layout);
    if (isMoving() || !isPlotlyLoaded()) {
      this.#sketch.draw(this.#fittedFigure);
      this.element.classList.add("sketched");
    }
    this.#drawMarkers();
    if (!isMoving()) {
      this.#plot();
    }
  }

  #drawMarkers() {
    if (this.#fittedFigure) {
      this.#markerLayer.draw(this.#markers);
      this.#options.onMarkersDrawn?.();
    }
  }

  /** Lets Plotly draw the figure, and then hides the sketch. A newer figure may come meanwhile. */
  async #plot() {
    const figure = this.#fittedFigure;
    if (!figure || figure === this.#plottedFigure) {
      return;
    }
    const busySource = Symbol("plotting");
    setBusy(busySource);
    try {
      const plotly = await loadPlotly();
      if (figure !== this.#fittedFigure || isMoving()) {
        return;
      }
      this.#plottedFigure = figure;
      await this.#graph.draw(plotly, figure);
      if (figure === this.#fittedFigure) {
        this.element.classList.remove("sketched");
      }
    } finally {
      clearBusy(busySource);
    }
  }
}

/**
 * @param {HTMLElement} parent
 * @param {string} className
 */
function addLayer(parent, className) {
  const layer = createElement("div", { className });
  parent.append(layer);
  return layer;
}

/**
 * @param {HTMLElement} element
 * @param {Size} size
 */
function setSize(element, { width, height }) {
  element.style.width = `${width}px`;
  element.style.height = `${height}px`;
}

/**
 * Returns whether an entry goes into the card's legend popup, and not beside the chart.
 * @param {LegendEntry} entry
 */
function isMinor(entry) {
  const [, , , , belongsInLegendPopup] = entry;
  return belongsInLegendPopup;
}

/**
 * @param {LegendEntry} entry
 * @returns {VirtualNode}
 */
function legendItem([name, symbol, colour, outline]) {
  const style = `--mark:${colour};--outline:${outline || "transparent"}`;
  return ["span", { class: symbol, style }, name];
}
