// A light likeness of a Plotly figure, for while a control moves and for files. It draws what app/figures uses.
import { render } from "../base/dom.mjs";
import { cellsBox, paintCells, placeCells } from "./cells.mjs";
import { drawLabel, drawLine, drawPoints } from "./traces.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Axis, FittedFigure, Trace } from "./figure.mjs" */

// The odd fractions in this file are Plotly's spacing, measured. A browser test compares the two.
const LINE_HEIGHT = 1.3;

/** @param {string} d @param {string} stroke @returns {VirtualNode} */
const rule = (d, stroke) => ["path", { d, stroke, "shape-rendering": "crispEdges" }];

/** @param {Axis} x @param {Axis} y @param {number} height @returns {VirtualNode[]} */
function across({ style, from, to, pixel }, y, height) {
  const { tickvals, ticktext, tickfont, title } = style;
  const places = /** @type {number[]} */ (tickvals).map(pixel);
  const inner = places.filter((at) => at > from + 1 && style.showgrid !== false);
  return [
    rule(inner.map((at) => `M${at},${y.from}V${y.to}`).join(""), style.gridcolor),
    rule(style.showline ? `M${from},${y.from + 0.5}H${to}` : "", style.linecolor),
    drawLabel(title.text, (from + to) / 2, height - titleFoot(title), title.font),
    ...places.map((at, i) =>
      drawLabel(ticktext[i], at, y.from + tickfont.size + 1 + gap(style), tickfont),
    ),
  ];
}

/** @param {Axis} y @param {Axis[]} xs @returns {VirtualNode[]} */
function upward({ style, from, to, pixel }, xs) {
  const { tickvals, ticktext, tickfont, title } = style;
  const places = /** @type {number[]} */ (tickvals).map(pixel);
  const inner = places.filter((at) => at < from - 1 && style.showgrid !== false);
  const turned = { transform: `rotate(-90) translate(${-(from + to) / 2})` };
  const edge = xs[0].from - 1 - gap(style);
  return [
    rule(
      xs.flatMap((x) => inner.map((at) => `M${x.from},${at}H${x.to}`)).join(""),
      style.gridcolor,
    ),
    rule(style.showline ? `M${xs[0].from - 0.5},${from + 1}V${to}` : "", style.linecolor),
    drawLabel(title.text, 0, title.font.size * 0.93, title.font, "middle", turned),
    ...places.map((at, i) =>
      drawLabel(ticktext[i], edge, at + 0.35 * tickfont.size, tickfont, "end"),
    ),
  ];
}

/** @param {Record<string, any>} style */
const gap = (style) => (style.showline ? 0.2 * style.tickfont.size : 0);
/** @param {Record<string, any>} title */
const titleFoot = ({ text, font }) => font.size * (text.includes("<sub>") ? 0.4 : 0.23);

/** @param {Trace} trace @param {FittedFigure["axes"]} axes @param {string} id @returns {VirtualNode[]} */
function colourBar({ marker }, { x, y }, id) {
  if (!marker?.colorbar) return [];
  const { colorbar: bar, colorscale, cmin, cmax } = marker;
  const [left, foot] = [x.from + bar.x * (x.to - x.from), y.from + bar.y * (y.to - y.from)];
  const height = bar.len * (y.from - y.to);
  const stops = colorscale.map((/** @type {any[]} */ [offset, colour]) => [
    "stop",
    { offset, "stop-color": colour },
  ]);
  const tick = (/** @type {number} */ value, /** @type {number} */ i) => {
    const level = foot - ((value - cmin) / (cmax - cmin)) * height + 0.35 * bar.tickfont.size;
    return drawLabel(bar.ticktext[i], left + bar.thickness + 2.4, level, bar.tickfont, "start");
  };
  return [
    ["linearGradient", { id, x1: 0, x2: 0, y1: 1, y2: 0 }, stops],
    ["rect", { x: left, y: foot - height, width: bar.thickness, height, fill: `url(#${id})` }],
    ...bar.tickvals.map(tick),
  ];
}

/** Left-aligned, beside the axes. @param {Record<string, any>} note @param {FittedFigure["axes"]} axes */
function annotation({ text, font, borderpad = 1, ...note }, { x, y }) {
  const level = y.style.type === "log" ? 10 ** note.y : note.y;
  const anchor = note.yref === "paper" ? y.from + note.y * (y.to - y.from) : y.pixel(level);
  const lines = /** @type {string} */ (text).split("<br>");
  const rise = note.yanchor === "bottom" ? lines.length * LINE_HEIGHT - 0.98 : -0.35;
  const left = x.from + note.x * (x.to - x.from) + borderpad + 0.6;
  return lines.map((line, i) =>
    drawLabel(line, left, anchor + (i * LINE_HEIGHT - rise) * font.size, font, "start"),
  );
}

/** @param {VirtualNode[]} nodes @param {Axis} x @param {Axis} y @returns {VirtualNode} */
function clipped(nodes, x, y) {
  const box = { x: x.from, y: y.to, width: x.to - x.from, height: y.from - y.to };
  return ["svg", { ...box, viewBox: Object.values(box).join(" ") }, nodes];
}

/** @param {Trace[]} traces @param {FittedFigure["axes"]} axes @returns {VirtualNode[]} */
export function drawScatters(traces, { y, ...xs }) {
  return Object.entries(xs).flatMap(([name, x]) => {
    const own = traces.filter(({ type, xaxis = "x" }) => type === "scatter" && xaxis === name);
    const lines = own.flatMap((trace) => drawLine(trace, x, y));
    return [clipped(lines, x, y), ["g", {}, own.flatMap((trace) => drawPoints(trace, x, y))]];
  });
}

/** Axes, grid lines and labels. @param {FittedFigure} fit @param {string} id @returns {VirtualNode[]} */
function around({ data, layout, axes }, id) {
  const { y, ...others } = axes;
  const xs = Object.values(others);
  return [
    ...xs.flatMap((x) => across(x, y, layout.height)),
    ...upward(y, xs),
    ...data.flatMap((trace) => colourBar(trace, axes, `${id}-bar`)),
    .../** @type {Trace[]} */ (layout.annotations ?? []).flatMap((note) => annotation(note, axes)),
  ];
}

/** @param {FittedFigure} fit */
const cellsOf = ({ data }) => data.find((trace) => trace.type === "heatmap");

/** @param {FittedFigure} fit @param {VirtualNode[]} nodes @returns {VirtualNode[]} */
export function wrapInSvg({ layout: { width, height, font } }, nodes) {
  return [["svg", { width, height, "font-family": font.family }, nodes]];
}

/** @param {HTMLElement} holder @param {string} id @returns {(fit: FittedFigure) => void} */
export function sketcher(holder, id) {
  const canvas = document.createElement("canvas");
  // Curves move at every step, and the frame seldom: apart, each repaints alone.
  const [frame, curves] = [document.createElement("div"), document.createElement("div")];
  holder.append(canvas, frame, curves);

  return (fit) => {
    const cells = cellsOf(fit);
    canvas.hidden = !cells;
    if (cells) {
      paintCells(canvas, cells);
      placeCells(canvas, cells, fit.axes.x, fit.axes.y);
      canvas.style.background = fit.layout.shapes[0].fillcolor;
    }
    render(frame, wrapInSvg(fit, around(fit, id)));
    render(curves, wrapInSvg(fit, drawScatters(fit.data, fit.axes)));
  };
}

/** All of it in one SVG. @param {FittedFigure} fit @param {string} id @returns {VirtualNode[]} */
export function drawWholeFigure(fit, id) {
  const [cells, { x, y }] = [cellsOf(fit), fit.axes];
  /** @type {VirtualNode[]} */
  const under = [];
  if (cells) {
    const canvas = document.createElement("canvas");
    paintCells(canvas, cells);
    const { left, top, width, height, rendering } = cellsBox(cells, x, y);
    const box = { x: left, y: top, width, height, preserveAspectRatio: "none" };
    const hint = rendering === "auto" ? {} : { "image-rendering": "optimizeSpeed" };
    under.push(["rect", { ...box, fill: fit.layout.shapes[0].fillcolor }]);
    under.push(["image", { ...box, ...hint, href: canvas.toDataURL() }]);
  }
  return wrapInSvg(fit, [
    clipped(under, x, y),
    ...around(fit, id),
    ...drawScatters(fit.data, fit.axes),
  ]);
}
