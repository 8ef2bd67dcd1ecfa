// Draws text, and the lines and markers of a scatter trace, as SVG in Plotly's style.
// The sketch, the picture and the sheet are built from these.
import { clamp } from "../base/utilities.mjs";
import { unescapeMarkup } from "./markup.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Axes, Axis, Point, Trace } from "./figure.mjs" */
/** @typedef {{size: number, color: string, weight?: number}} Font */
/**
 * @typedef {Pick<Axis, "lowPixel" | "highPixel" | "toPixel">} Scale What a trace needs of an axis.
 */

/** How far the baseline lies below the middle of a line of text, as a share of the font's size. */
export const BASELINE_DROP = 0.35;
const SUBSCRIPT_SIZE = 0.7;
const SUBSCRIPT_DROP = 0.21;
const NORMAL_WEIGHT = 400;
const BACKING_OPACITY = 0.8;
/** Matches one piece of a label: a subscript, italics, or plain text. */
const LABEL_PIECE = /<(sub|i)>(.*?)<\/\1>|[^<]+/g;

/**
 * Dashes and gaps, in multiples of the line's width.
 * @type {Record<string, number[] | undefined>}
 */
const DASH_PATTERNS = {
  dot: [1, 1],
  dash: [3, 3],
  longdash: [5, 5],
  dashdot: [3, 1, 1, 1],
  longdashdot: [5, 2, 1, 2],
};
const MIN_DASH_UNIT_PX = 3;
/** The identity scale, for a trace whose values are pixels already. @type {Scale} */
export const PIXEL_SCALE = { lowPixel: -1e4, highPixel: 1e4, toPixel: (value) => value };
/** The limit on any coordinate. A browser is slow to draw the dashes of a longer line. */
const MAX_COORDINATE_PX = 1e5;

/**
 * The outline of each of Plotly's symbols, at its sizes.
 * @type {Record<string, (r: number) => string>}
 */
const SYMBOL_PATHS = {
  circle: (r) => `M${r},0A${r},${r} 0 1,1 0,-${r}A${r},${r} 0 0,1 ${r},0Z`,
  square: (r) => `M${r},${r}H-${r}V-${r}H${r}Z`,
  diamond: (r) => polygonPath(Array(4).fill(1.3 * r)),
  star: (r) => starPath(1.4 * r),
};
const STAR_POINTS = 5;
/** A star's inner radius, as a share of the outer. This value puts its edges in line. */
const STAR_INNER_RADIUS = 0.382;

/**
 * Draws one line of text.
 * @param {string} text It may have the <sub> and <i> that our own labels use.
 * @param {object} options
 * @param {number} options.x
 * @param {number} options.y The baseline.
 * @param {Font} options.font
 * @param {"start" | "middle" | "end"} [options.anchor]
 * @param {string} [options.transform]
 * @returns {VirtualNode}
 */
export function drawLabel(text, { x, y, font, anchor = "middle", transform }) {
  /** @type {Record<string, string | number>} */
  const attributes = {
    x: roundPixel(x),
    y: roundPixel(y),
    "text-anchor": anchor,
    "font-size": font.size,
    fill: font.color,
    "font-weight": font.weight ?? NORMAL_WEIGHT,
  };
  if (transform) {
    attributes.transform = transform;
  }
  return [
    "text",
    attributes,
    text.includes("<") ? drawSpans(text, font.size) : unescapeMarkup(text),
  ];
}

/**
 * @param {string} text
 * @param {number} fontSize
 * @returns {VirtualNode[]}
 */
function drawSpans(text, fontSize) {
  const drop = roundPixel(SUBSCRIPT_DROP * fontSize);
  /** @type {VirtualNode[]} */
  const spans = [];
  let followsSubscript = false;
  for (const [piece, tag, taggedText] of text.matchAll(LABEL_PIECE)) {
    /** @type {Record<string, string | number>} */
    const attributes = {};
    if (tag === "i") {
      attributes["font-style"] = "italic";
    }
    if (tag === "sub") {
      attributes["font-size"] = roundPixel(SUBSCRIPT_SIZE * fontSize);
      attributes.dy = drop;
    } else if (followsSubscript) {
      attributes.dy = -drop;
    }
    spans.push(["tspan", attributes, unescapeMarkup(taggedText ?? piece)]);
    followsSubscript = tag === "sub";
  }
  return spans;
}

/**
 * Draws a trace's line and its fill, if it has them.
 * @param {Trace} trace
 * @param {Scale} xAxis
 * @param {Scale} yAxis
 * @returns {VirtualNode[]}
 */
export function drawLine(trace, xAxis, yAxis) {
  if (!trace.mode.includes("lines")) {
    return [];
  }
  const path = linePath(trace, xAxis, yAxis);
  const { color, width, dash } = trace.line;
  const opacity = trace.opacity ?? 1;
  /** @type {VirtualNode} */
  const line = [
    "path",
    {
      d: path,
      fill: "none",
      stroke: color,
      "stroke-width": width,
      "stroke-dasharray": dashArray(dash, width),
      "stroke-opacity": opacity,
    },
  ];
  if (!trace.fill || path === "") {
    return [line];
  }
  const backAlongZero = `V${yAxis.toPixel(0)}H${xAxis.toPixel(trace.x[0])}Z`;
  const outline = trace.fill === "toself" ? path : path + backAlongZero;
  return [["path", { d: outline, fill: color, "fill-opacity": opacity / 2 }], line];
}

/**
 * Returns the SVG path through a trace's points. A point that is not a number leaves a gap.
 * @param {Trace} trace
 * @param {Scale} xAxis
 * @param {Scale} yAxis
 */
function linePath(trace, xAxis, yAxis) {
  let path = "";
  let command = "M";
  for (let index = 0; index < trace.x.length; index++) {
    const x = xAxis.toPixel(trace.x[index]);
    const y = yAxis.toPixel(trace.y[index]);
    if (Number.isNaN(x) || Number.isNaN(y)) {
      command = "M";
    } else {
      path += `${command}${roundPixel(x)},${roundPixel(y)}`;
      command = "L";
    }
  }
  return path;
}

/**
 * @param {string} dash Plotly's name for it.
 * @param {number} lineWidth
 */
function dashArray(dash, lineWidth) {
  const pattern = DASH_PATTERNS[dash];
  if (!pattern) {
    return "none";
  }
  const unit = Math.max(lineWidth, MIN_DASH_UNIT_PX);
  return pattern.map((length) => length * unit).join();
}

/**
 * Draws the markers and texts of a trace's points, as far as they lie within the axes.
 * @param {Trace} trace
 * @param {Scale} xAxis
 * @param {Scale} yAxis
 * @returns {VirtualNode[]}
 */
export function drawPoints(trace, xAxis, yAxis) {
  if (trace.mode === "lines") {
    return [];
  }
  const nodes = [];
  for (let index = 0; index < trace.x.length; index++) {
    // JSON has null in place of NaN.
    const x = xAxis.toPixel(trace.x[index] ?? NaN);
    const y = yAxis.toPixel(trace.y[index] ?? NaN);
    if (!isWithin(xAxis, x) || !isWithin(yAxis, y)) {
      continue;
    }
    if (trace.mode.includes("markers")) {
      nodes.push(drawMarker(trace.marker, x, y));
    }
    if (trace.backing) {
      nodes.push(drawBacking(trace.backing, x, y));
    }
    if (trace.text) {
      const font = trace.textfont;
      nodes.push(drawLabel(trace.text[index], { x, y: y + font.size / 4, font }));
    }
  }
  return nodes;
}

/**
 * Draws the box that keeps a label legible over whatever lies under it.
 * @param {{width: number, height: number, fill: string}} backing
 * @param {number} x Of its centre.
 * @param {number} y
 * @returns {VirtualNode}
 */
function drawBacking({ width, height, fill }, x, y) {
  const corner = { x: roundPixel(x - width / 2), y: roundPixel(y - height / 2) };
  const size = { width: roundPixel(width), height: roundPixel(height) };
  return ["rect", { ...corner, ...size, rx: height / 4, fill, "fill-opacity": BACKING_OPACITY }];
}

/**
 * Returns the pixels of the markers that `drawPoints` draws, and how far each reaches.
 * @param {Trace} trace
 * @param {Axes} axes
 * @returns {(Point & {radius: number})[]}
 */
export function markersWithin({ mode, marker, xaxis = "x", x: xValues, y: yValues }, axes) {
  if (!mode?.includes("markers")) {
    return [];
  }
  const radius = (marker.size + (marker.line?.width ?? 0)) / 2;
  const markers = Array.from(xValues, (value, index) => ({
    x: axes[xaxis].toPixel(value ?? NaN),
    y: axes.y.toPixel(yValues[index] ?? NaN),
    radius,
  }));
  return markers.filter(({ x, y }) => isWithin(axes[xaxis], x) && isWithin(axes.y, y));
}

/**
 * Returns whether a pixel lies between an axis's ends.
 * @param {Scale} axis
 * @param {number} pixel
 */
export function isWithin({ lowPixel, highPixel }, pixel) {
  // Between the ends, whichever is the larger, the two differences have opposite signs.
  const tolerance = 1e-6;
  return (pixel - lowPixel) * (pixel - highPixel) <= tolerance;
}

/**
 * @param {Record<string, any>} marker
 * @param {number} x
 * @param {number} y
 * @returns {VirtualNode}
 */
function drawMarker({ symbol = "circle", size, color, line }, x, y) {
  const [shape, variant] = symbol.split("-");
  const isOpen = variant === "open";
  const outlineColour = line?.color ?? "none";
  return [
    "path",
    {
      d: SYMBOL_PATHS[shape](size / 2),
      transform: `translate(${roundPixel(x)},${roundPixel(y)})`,
      fill: isOpen ? "none" : color,
      stroke: isOpen ? color : outlineColour,
      "stroke-width": line?.width ?? 0,
    },
  ];
}

/** @param {number} radius */
function starPath(radius) {
  const pointAndNotch = [radius, radius * STAR_INNER_RADIUS];
  return polygonPath(Array(STAR_POINTS).fill(pointAndNotch).flat());
}

/** @param {number[]} radii Of corners at equal angles, clockwise from the top. */
function polygonPath(radii) {
  const corners = radii.map((radius, index) => {
    const angle = (2 * Math.PI * index) / radii.length;
    return `${radius * Math.sin(angle)},${-radius * Math.cos(angle)}`;
  });
  return `M${corners.join("L")}Z`;
}

/**
 * Rounds to a tenth of a pixel, which keeps paths short.
 * @param {number} pixel
 */
function roundPixel(pixel) {
  return Math.round(10 * clamp(pixel, -MAX_COORDINATE_PX, MAX_COORDINATE_PX)) / 10;
}
