// One live chart: sketched while a control moves, and drawn by Plotly at rest.
import { time } from "../controls/player.mjs";
import { byId, render } from "../base/dom.mjs";
import { clearBusy, setBusy } from "../base/messages.mjs";
import { isMoving, onRest } from "../state/motion.mjs";
import { fitFigure, unpackArrays, withZoom } from "../drawing/figure.mjs";
import { drawPicture } from "../drawing/picture.mjs";
import { loadPlotly } from "./plotly.mjs";
import { wrapInSvg, drawScatters, Sketch } from "../drawing/sketch.mjs";

/** @import { Figure, FittedFigure, Trace, Zoom } from "../drawing/figure.mjs" */

const DOUBLE_CLICK = 400; // ms
const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false, // a zoom is ours to undo
  doubleClickDelay: DOUBLE_CLICK,
};
const touch = matchMedia("(pointer: coarse)");

/** @param {HTMLElement} parent @param {string} className */
const layer = (parent, className) =>
  parent.appendChild(Object.assign(document.createElement("div"), { className }));

export class Chart {
  /** @type {Figure | undefined} */ #figure;
  /** What is on screen. @type {FittedFigure | undefined} */ fit;
  /** What Plotly has. @type {FittedFigure | undefined} */ #plotted;
  /** @type {Trace[]} */ #markers = [];
  /** @type {import("../drawing/figure.mjs").KeyEntry[]} */ #markersKey = [];
  /** @type {Zoom} */ #zoom = {};
  #size = { width: 0, height: 0 };
  #listening = false;
  /** Hears that the markers have their places. */
  marked = () => {};

  /** @param {string} id @param {(x: number, y: number) => unknown} picked */
  constructor(id, picked = () => {}) {
    this.id = id;
    this.picked = picked;
    this.frame = byId(`${id}-frame`);
    this.holder = byId(id);
    this.graph = layer(this.holder, "graph");
    this.sketch = new Sketch(layer(this.holder, "sketch"), id);
    this.overlay = layer(this.holder, "overlay");
    this.drawing = layer(this.frame, "drawing");
    new ResizeObserver(([{ contentRect }]) => {
      this.#size = contentRect;
      // A layout tries the frame at several heights, and stretched text would be set for each.
      this.drawing.style.width = `${contentRect.width}px`;
      this.drawing.style.height = `${contentRect.height}px`;
      this.#draw();
    }).observe(this.frame);
    onRest(() => this.#plot());
  }

  /** @param {Figure} figure */
  show(figure) {
    const { uirevision, meta } = figure.layout;
    if (uirevision !== this.#figure?.layout.uirevision) this.#setZoom({});
    this.#figure = { ...figure, data: figure.data.map(unpackArrays) };
    if (figure.picture) unpackArrays(figure.picture);
    this.frame.setAttribute("aria-label", meta.alt);
    render(byId(`${this.id}-export-name`), meta.name);
    this.#showKey();
    this.#draw();
  }

  get #key() {
    return [...this.#markersKey, ...(this.#figure?.layout.meta.key ?? [])];
  }

  #showKey() {
    /** @param {string[]} entry @returns {import("../base/dom.mjs").VirtualNode} */
    const item = ([name, look, colour]) => [
      "span",
      { class: look, style: `--mark:${colour}` },
      name,
    ];
    render(byId(`${this.id}-key`), this.#key.map(item));
  }

  /**
   * Traces on a layer of their own, which move without a redraw.
   * @param {Trace[]} markers @param {import("../drawing/figure.mjs").KeyEntry[]} key
   */
  mark(markers, key = this.#markersKey) {
    [this.#markers, this.#markersKey] = [markers, key];
    this.#showKey();
    if (!this.fit) return;
    render(this.overlay, wrapInSvg(this.fit, drawScatters(markers, this.fit.axes)));
    this.marked();
  }

  timeChanged() {
    if (this.#figure?.picture) this.#draw();
  }

  /** As it shows, with its markers and its zoom. @returns {import("../drawing/sheet.mjs").ChartSnapshot | undefined} */
  snapshot() {
    if (!this.#figure) return undefined;
    const data = [...this.#figure.data, ...this.#markers];
    const figure = { ...withZoom(this.#figure, this.#zoom), data };
    return { figure, key: this.#key, caption: figure.layout.meta.caption, time: time() };
  }

  unzoom() {
    if (!Object.keys(this.#zoom).length) return;
    this.#setZoom({});
    this.#draw();
  }

  /** @param {Zoom} zoom */
  #setZoom(zoom) {
    this.#zoom = zoom;
    byId(`${this.id}-unzoom`).classList.toggle("shown", Object.keys(zoom).length > 0);
  }

  #draw() {
    const [figure, { width, height }] = [this.#figure, this.#size];
    if (!figure || !width) return;
    const drawing = figure.picture
      ? drawPicture(figure.picture, time(), { width, height })
      : figure.drawing;
    this.holder.hidden = Boolean(drawing);
    render(this.drawing, drawing ?? []);
    this.fit = drawing ? undefined : fitFigure(withZoom(figure, this.#zoom), { width, height });
    if (!this.fit) return;
    this.holder.style.width = `${this.fit.layout.width}px`;
    this.holder.style.height = `${this.fit.layout.height}px`;
    if (isMoving() || !window.Plotly) {
      this.sketch.draw(this.fit);
      this.holder.classList.add("sketched");
    }
    this.mark(this.#markers);
    if (!isMoving()) this.#plot();
  }

  async #plot() {
    const { fit } = this;
    if (!fit || fit === this.#plotted) return;
    const busySource = Symbol("plotting");
    setBusy(busySource);
    try {
      const plotly = await loadPlotly();
      if (fit !== this.fit || isMoving()) return;
      this.#plotted = fit;
      // Plotly writes to the layout that it gets. A finger must be able to scroll the page.
      const layout = { ...structuredClone(fit.layout), dragmode: touch.matches ? false : "zoom" };
      const graph = await plotly.react(this.graph, fit.data, layout, CONFIG);
      if (!this.#listening) this.#listen(graph);
      if (fit === this.fit) this.holder.classList.remove("sketched");
    } finally {
      clearBusy(busySource);
    }
  }

  /** @param {PlotlyElement} graph */
  #listen(graph) {
    this.#listening = true;
    graph.on("plotly_relayout", (changes) => {
      const zoom = { ...this.#zoom };
      for (const [name, { style }] of Object.entries(this.fit?.axes ?? {})) {
        const key = name.replace(/^./, "$&axis");
        const ends = [0, 1].map((end) => changes[`${key}.range[${end}]`]);
        if (ends.some(Number.isFinite)) zoom[key] = ends.map((end, i) => end ?? style.range[i]);
      }
      this.#setZoom(zoom);
      setTimeout(() => this.#draw()); // for new ticks, once Plotly has finished
    });
    // Both halves of a double click are also reported as clicks, and must pick nothing.
    let [doubled, timer] = [false, 0];
    graph.on("plotly_doubleclick", () => {
      doubled = true;
      this.unzoom();
    });
    graph.addEventListener("pointerdown", () => {
      doubled = false;
      clearTimeout(timer);
    });
    // A tap is followed by mouse events at a rounded place, which would pick the next cell.
    graph.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
    graph.on("plotly_click", ({ points, xvals, yvals }) => {
      if (doubled) return;
      const { x, y } = points[0] ?? { x: xvals[0], y: yvals[0] };
      if (points[0]?.z !== undefined)
        setTimeout(() => window.Plotly?.Fx.hover(graph, { xval: x, yval: y }));
      timer = setTimeout(this.picked, Object.keys(this.#zoom).length ? DOUBLE_CLICK : 0, x, y);
    });
  }
}
