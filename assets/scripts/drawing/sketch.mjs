// A sketch is a quick likeness of a Plotly figure. charts/chart.mjs shows one while a control
// moves, and sheet.mjs puts one in every exported or printed figure. It draws only what our own
// figures use: axes, scatter traces, one heatmap, a colour bar, and labels beside the axes.
import { createElement, render } from "../base/dom.mjs";
import { showCells } from "./cells.mjs";
import { drawCellsImage } from "./cells_image.mjs";
import { drawCroppedLine } from "./cropping.mjs";
import { plotArea } from "./figure.mjs";
import { BASELINE_DROP, drawLabel, drawLine, drawPoints, isWithin } from "./traces.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Axes, Axis, AxisStyle, Figure, FittedFigure, Trace } from "./figure.mjs" */

// Plotly's spacing, as measured. A browser test compares the sketch with Plotly's own drawing.
// What is not in pixels is a share of the font's size.
const LINE_HEIGHT = 1.3;
const FIRST_BASELINE = 0.98;
const AXIS_LINE_GAP = 0.2;
const X_TITLE_RISE = 0.23;
const X_TITLE_RISE_WITH_SUBSCRIPT = 0.4;
const Y_TITLE_INSET = 0.93;
const COLOUR_BAR_GAP_PX = 2.4;
const ANNOTATION_GAP_PX = 0.6;
const TICK_MARK_PX = 4;

/** The sketch within a Chart, which is redrawn at every step of a drag. */
export class Sketch {
  #id;
  #canvas = createElement("canvas");
  // Curves move at every step, and axes seldom. On layers of their own, each repaints alone.
  #axesLayer = createElement("div");
  #curvesLayer = createElement("div");

  /**
   * @param {HTMLElement} parent
   * @param {string} id It must be unique on the page.
   */
  constructor(parent, id) {
    this.#id = id;
    parent.append(this.#canvas, this.#axesLayer, this.#curvesLayer);
  }

  /** @param {FittedFigure} figure */
  draw(figure) {
    const heatmap = findHeatmap(figure);
    this.#canvas.hidden = !heatmap;
    if (heatmap) {
      showCells(this.#canvas, heatmap, figure.axes);
      this.#canvas.style.background = blankCellColour(figure);
    }
    render(this.#axesLayer, wrapInSvg(figure, drawAxesAndLabels(figure, this.#id)));
    render(this.#curvesLayer, wrapInSvg(figure, drawScatters(figure.data, figure.axes)));
  }
}

/**
 * Returns the sketch as a single SVG element.
 * @param {FittedFigure} figure
 * @param {string} id It must be unique on the page.
 */
export function drawWholeFigure(figure, id) {
  const { axes } = figure;
  const heatmap = findHeatmap(figure);
  const cells = heatmap ? drawCellsImage(heatmap, axes, blankCellColour(figure)) : [];
  return wrapInSvg(figure, [
    ...cells,
    ...drawAxesAndLabels(figure, id),
    ...drawScatters(figure.data, axes, drawCroppedLine),
  ]);
}

/**
 * Gives every axis a line, and it and the colour bar tick marks. On paper, a reader has no pointer
 * with which to find a value.
 * @param {Figure} figure
 * @returns {Figure}
 */
export function withTickMarks(figure) {
  const marks = { ticks: "outside", ticklen: TICK_MARK_PX };
  const layout = { ...figure.layout };
  for (const layoutKey of Object.keys(layout).filter((name) => /^[xy]axis/.test(name))) {
    layout[layoutKey] = { ...layout[layoutKey], ...marks, showline: true };
  }
  const data = figure.data.map((trace) => {
    const colorbar = trace.marker?.colorbar;
    if (!colorbar) {
      return trace;
    }
    const marked = { ...colorbar, ...marks, tickcolor: layout.yaxis.linecolor };
    return { ...trace, marker: { ...trace.marker, colorbar: marked } };
  });
  return { ...figure, data, layout };
}

/**
 * @param {FittedFigure} figure
 * @param {VirtualNode[]} nodes
 * @returns {VirtualNode[]}
 */
export function wrapInSvg(figure, nodes) {
  const { width, height, font } = figure.layout;
  return [["svg", { width, height, "font-family": font.family }, nodes]];
}

/**
 * Draws the scatter traces. Lines end at the edge of the plot, but a marker on the edge shows
 * whole.
 * @param {Trace[]} traces
 * @param {Axes} axes
 * @param {(trace: Trace, xAxis: Axis, yAxis: Axis) => VirtualNode[]} [drawEachLine]
 * @returns {VirtualNode[]}
 */
export function drawScatters(traces, axes, drawEachLine = drawLine) {
  const { y: yAxis, ...xAxes } = axes;
  /** @type {VirtualNode[]} */
  const nodes = [];
  for (const [name, xAxis] of Object.entries(xAxes)) {
    const scatters = traces.filter(({ type, xaxis = "x" }) => type === "scatter" && xaxis === name);
    const lines = scatters.flatMap((trace) => drawEachLine(trace, xAxis, yAxis));
    const points = scatters.flatMap((trace) => drawPoints(trace, xAxis, yAxis));
    nodes.push(clipToAxes(lines, xAxis, yAxis), ["g", {}, points]);
  }
  return nodes;
}

/** @param {FittedFigure} figure */
export function findHeatmap(figure) {
  return figure.data.find((trace) => trace.type === "heatmap");
}

/**
 * Returns the colour of a cell without a value, which is that of the shape under the map.
 * @param {FittedFigure} figure
 */
export function blankCellColour(figure) {
  return figure.layout.shapes[0].fillcolor;
}

/**
 * @param {VirtualNode[]} nodes
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 * @returns {VirtualNode}
 */
function clipToAxes(nodes, xAxis, yAxis) {
  const { left, top, width, height } = plotArea(xAxis, yAxis);
  const viewBox = `${left} ${top} ${width} ${height}`;
  return ["svg", { x: left, y: top, width, height, viewBox, overflow: "hidden" }, nodes];
}

/**
 * @param {FittedFigure} figure
 * @param {string} id
 * @returns {VirtualNode[]}
 */
function drawAxesAndLabels({ data, layout, axes }, id) {
  const { y: yAxis, ...xAxesByName } = axes;
  const xAxes = Object.values(xAxesByName);
  /** @type {Record<string, any>[]} */
  const annotations = layout.annotations ?? [];
  return [
    ...xAxes.flatMap((xAxis) => drawXAxis(xAxis, yAxis, layout.height)),
    ...drawYAxis(yAxis, xAxes),
    ...data.flatMap((trace) => drawColourBar(trace, axes, `${id}-bar`)),
    ...annotations.flatMap((annotation) => drawAnnotation(annotation, axes)),
  ];
}

/**
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 * @param {number} figureHeight
 * @returns {VirtualNode[]}
 */
function drawXAxis(xAxis, yAxis, figureHeight) {
  const { style } = xAxis;
  const { title, tickfont } = style;
  const { left, right, top, bottom } = plotArea(xAxis, yAxis);
  const gridLines = gridPixels(xAxis).map((x) => `M${x},${bottom}V${top}`);
  const axisLine = style.showline ? `M${left},${bottom + 0.5}H${right}` : "";
  const marks = tickMarks(xAxis).map((x) => `M${x},${bottom}v${style.ticklen}`);
  const titleRise = title.text.includes("<sub>") ? X_TITLE_RISE_WITH_SUBSCRIPT : X_TITLE_RISE;
  const titleY = figureHeight - title.font.size * titleRise;
  const tickY = bottom + tickfont.size + tickGap(style);
  return [
    drawCrispLines(gridLines.join(""), style.gridcolor),
    drawCrispLines(axisLine + marks.join(""), style.linecolor),
    asTitle(drawLabel(title.text, { x: (left + right) / 2, y: titleY, font: title.font })),
    ...tickPixels(xAxis).map((x, index) =>
      drawLabel(style.ticktext[index], { x, y: tickY, font: tickfont }),
    ),
  ];
}

/**
 * @param {Axis} yAxis
 * @param {Axis[]} xAxes From left to right.
 * @returns {VirtualNode[]}
 */
function drawYAxis(yAxis, xAxes) {
  const { style } = yAxis;
  const { title, tickfont } = style;
  const { left, top, bottom } = plotArea(xAxes[0], yAxis);
  const gridLines = xAxes.flatMap((xAxis) =>
    gridPixels(yAxis).map((y) => `M${xAxis.lowPixel},${y}H${xAxis.highPixel}`),
  );
  const axisLine = style.showline ? `M${left - 0.5},${bottom + 1}V${top}` : "";
  const marks = tickMarks(yAxis).map((y) => `M${left},${y}h${-style.ticklen}`);
  const transform = `rotate(-90) translate(${-(bottom + top) / 2})`;
  const titleY = title.font.size * Y_TITLE_INSET;
  const tickX = left - tickGap(style);
  return [
    drawCrispLines(gridLines.join(""), style.gridcolor),
    drawCrispLines(axisLine + marks.join(""), style.linecolor),
    asTitle(drawLabel(title.text, { x: 0, y: titleY, font: title.font, transform })),
    ...tickPixels(yAxis).map((pixel, index) => {
      const y = pixel + BASELINE_DROP * tickfont.size;
      return drawLabel(style.ticktext[index], { x: tickX, y, font: tickfont, anchor: "end" });
    }),
  ];
}

/**
 * Marks an axis's title for the styles, which hide it where the map has a menu instead.
 * @param {VirtualNode} label
 * @returns {VirtualNode}
 */
function asTitle([tag, attributes, content]) {
  return [tag, { ...attributes, class: "axis-title" }, content];
}

/**
 * @param {Axis} axis
 * @returns {number[]}
 */
function tickPixels(axis) {
  return axis.style.tickvals.map(axis.toPixel);
}

/**
 * Returns where the tick marks lie, if the axis has any.
 * @param {Axis} axis
 */
function tickMarks(axis) {
  return axis.style.ticks ? tickPixels(axis) : [];
}

/**
 * Returns where the grid lines lie. None covers the other axis's line.
 * @param {Axis} axis
 */
function gridPixels(axis) {
  if (axis.style.showgrid === false) {
    return [];
  }
  const direction = Math.sign(axis.highPixel - axis.lowPixel);
  return tickPixels(axis).filter((pixel) => (pixel - axis.lowPixel) * direction > 1);
}

/**
 * Returns the pixels between the plot and the labels of its ticks.
 * @param {AxisStyle} style
 */
function tickGap(style) {
  const gap = style.showline ? 1 + AXIS_LINE_GAP * style.tickfont.size : 1;
  return gap + (style.ticklen ?? 0);
}

/**
 * @param {string} path
 * @param {string} colour
 * @returns {VirtualNode}
 */
function drawCrispLines(path, colour) {
  return ["path", { d: path, stroke: colour, "shape-rendering": "crispEdges" }];
}

/**
 * @param {Trace} trace
 * @param {Axes} axes
 * @param {string} gradientId
 * @returns {VirtualNode[]}
 */
function drawColourBar(trace, axes, gradientId) {
  if (!trace.marker?.colorbar) {
    return [];
  }
  const { colorbar, colorscale, cmin, cmax } = trace.marker;
  const { thickness, tickvals, ticktext, tickfont, ticklen = 0, tickcolor } = colorbar;
  const area = plotArea(axes.x, axes.y);
  const left = area.left + colorbar.x * area.width;
  const bottom = area.bottom - colorbar.y * area.height;
  const height = colorbar.len * area.height;

  const stops = colorscale.map((/** @type {[number, string]} */ [offset, colour]) => [
    "stop",
    { offset, "stop-color": colour },
  ]);
  /** @type {number[]} */
  const tickYs = tickvals.map(
    (/** @type {number} */ value) => bottom - ((value - cmin) / (cmax - cmin)) * height,
  );
  const marks = tickYs.map((y) => `M${left + thickness},${y}h${ticklen}`);
  const labels = tickYs.map((tickY, index) => {
    const x = left + thickness + ticklen + COLOUR_BAR_GAP_PX;
    const y = tickY + BASELINE_DROP * tickfont.size;
    return drawLabel(ticktext[index], { x, y, font: tickfont, anchor: "start" });
  });
  const bar = { x: left, y: bottom - height, width: thickness, height };
  return [
    ["linearGradient", { id: gradientId, x1: 0, x2: 0, y1: 1, y2: 0 }, stops],
    ["rect", { ...bar, fill: `url(#${gradientId})` }],
    ...(ticklen > 0 ? [drawCrispLines(marks.join(""), tickcolor)] : []),
    ...labels,
  ];
}

/**
 * Draws a label beside the axes. It is left-aligned, and its x is a share of the plot's width.
 * @param {Record<string, any>} annotation
 * @param {Axes} axes
 * @returns {VirtualNode[]}
 */
function drawAnnotation(annotation, axes) {
  const { font, borderpad = 1 } = annotation;
  const area = plotArea(axes.x, axes.y);
  const x = area.left + annotation.x * area.width + borderpad + ANNOTATION_GAP_PX;
  const anchorY = annotationPixel(annotation, axes);
  if (annotation.yref !== "paper" && !isWithin(axes.y, anchorY)) {
    return []; // A zoom has left out the level that it names.
  }
  /** @type {string[]} */
  const lines = annotation.text.split("<br>");
  const firstLineDrop =
    annotation.yanchor === "bottom" ? FIRST_BASELINE - lines.length * LINE_HEIGHT : BASELINE_DROP;
  return lines.map((line, index) => {
    const y = anchorY + (firstLineDrop + index * LINE_HEIGHT) * font.size;
    return drawLabel(line, { x, y, font, anchor: "start" });
  });
}

/**
 * Returns the height at which an annotation is anchored.
 * @param {Record<string, any>} annotation
 * @param {Axes} axes
 */
function annotationPixel({ y, yref }, axes) {
  if (yref === "paper") {
    const area = plotArea(axes.x, axes.y);
    return area.bottom - y * area.height;
  }
  // On a log axis, Plotly takes an annotation's y as an exponent.
  return axes.y.toPixel(axes.y.style.type === "log" ? 10 ** y : y);
}
