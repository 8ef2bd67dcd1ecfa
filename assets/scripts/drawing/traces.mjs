// Scatter traces as SVG, in Plotly's style: lines, fills, markers and text.

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Axis, Trace } from "./figure.mjs" */

/** In multiples of the line's width. @type {Record<string, number[]>} */
const DASHES = {
  dot: [1, 1],
  dash: [3, 3],
  longdash: [5, 5],
  dashdot: [3, 1, 1, 1],
  longdashdot: [5, 2, 1, 2],
};
const FAR = 1e5; // px; a browser takes its time over the dashes of a longer line

/** @param {number} corners @param {(i: number) => number} radius */
function polygon(corners, radius) {
  const corner = (/** @type {unknown} */ _, /** @type {number} */ i) => {
    const angle = (2 * Math.PI * i) / corners;
    return `${radius(i) * Math.sin(angle)},${-radius(i) * Math.cos(angle)}`;
  };
  return `M${Array.from({ length: corners }, corner).join("L")}Z`;
}

/** @type {Record<string, (radius: number) => string>} */
const SYMBOLS = {
  circle: (r) => `M${r},0A${r},${r} 0 1,1 0,-${r}A${r},${r} 0 0,1 ${r},0Z`,
  diamond: (r) => polygon(4, () => 1.3 * r),
  square: (r) => `M${r},${r}H-${r}V-${r}H${r}Z`,
  star: (r) => polygon(10, (i) => 1.4 * r * (i % 2 ? 0.382 : 1)),
};

/** @param {number} pixel */
const rounded = (pixel) => Math.round(10 * Math.min(Math.max(pixel, -FAR), FAR)) / 10;

/**
 * Reads the <sub> and <i> that our own labels use.
 * @param {string} words @param {number} x @param {number} y The baseline
 * @param {Record<string, any>} font @param {string} anchor @returns {VirtualNode}
 */
export function drawLabel(words, x, y, font, anchor = "middle", more = {}) {
  const style = { "font-size": font.size, fill: font.color, "font-weight": font.weight ?? 400 };
  const place = { x: rounded(x), y: rounded(y), "text-anchor": anchor, ...style, ...more };
  if (!words.includes("<")) return ["text", place, words];
  const drop = rounded(0.21 * font.size);
  const pieces = [...words.matchAll(/<(sub|i)>(.*?)<\/\1>|[^<]+/g)];
  /** @param {RegExpMatchArray} piece @param {number} i @returns {VirtualNode} */
  const span = ([whole, tag, inner], i) => {
    if (tag === "sub") return ["tspan", { "font-size": rounded(0.7 * font.size), dy: drop }, inner];
    const back = pieces[i - 1]?.[1] === "sub" ? { dy: -drop } : {};
    return ["tspan", tag ? { "font-style": "italic", ...back } : back, inner ?? whole];
  };
  return ["text", place, pieces.map(span)];
}

/** @param {Trace} trace @param {Axis} x @param {Axis} y @returns {VirtualNode[]} */
export function drawLine(trace, x, y) {
  if (!trace.mode.includes("lines")) return [];
  let [d, pen] = ["", "M"];
  for (let i = 0; i < trace.x.length; i++) {
    const [across, up] = [x.pixel(trace.x[i]), y.pixel(trace.y[i])];
    if (Number.isNaN(across) || Number.isNaN(up)) pen = "M";
    else [d, pen] = [`${d}${pen}${rounded(across)},${rounded(up)}`, "L"];
  }
  const { color, width, dash } = trace.line;
  const dashes = DASHES[dash]?.map((length) => length * Math.max(width, 3)).join() ?? "none";
  const style = { stroke: color, "stroke-width": width, "stroke-dasharray": dashes };
  /** @type {VirtualNode} */
  const line = ["path", { d, fill: "none", ...style, "stroke-opacity": trace.opacity ?? 1 }];
  if (!trace.fill || !d) return [line];
  const area = trace.fill === "toself" ? d : `${d}V${y.pixel(0)}H${x.pixel(trace.x[0])}Z`;
  return [["path", { d: area, fill: color, "fill-opacity": (trace.opacity ?? 1) / 2 }], line];
}

/** @param {Axis} axis @param {number} pixel */
const within = ({ from, to }, pixel) => (pixel - from) * (pixel - to) <= 1e-6;

/** Those that lie within the axes. @param {Trace} trace @param {Axis} x @param {Axis} y */
export function drawPoints({ mode, marker, text, textfont, ...trace }, x, y) {
  /** @type {VirtualNode[]} */
  const nodes = [];
  for (let i = 0; mode !== "lines" && i < trace.x.length; i++) {
    const [across, up] = [x.pixel(trace.x[i] ?? NaN), y.pixel(trace.y[i] ?? NaN)];
    if (!within(x, across) || !within(y, up)) continue;
    if (mode.includes("markers")) {
      const [symbol, open] = (marker.symbol ?? "circle").split("-");
      const paint = {
        fill: open ? "none" : marker.color,
        stroke: open ? marker.color : (marker.line?.color ?? "none"),
        "stroke-width": marker.line?.width ?? 0,
      };
      const transform = `translate(${rounded(across)},${rounded(up)})`;
      nodes.push(["path", { d: SYMBOLS[symbol](marker.size / 2), transform, ...paint }]);
    }
    if (text) nodes.push(drawLabel(text[i], across, up + textfont.size / 4, textfont));
  }
  return nodes;
}
