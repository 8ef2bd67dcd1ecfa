// A figure from the server, and where everything in it falls at a given size. Plotly and the
// sketch both draw from that one answer, so nothing moves when one takes over from the other.

/** @import { VirtualNode } from "../base/dom.mjs" */
/**
 * @typedef {Record<string, any>} Trace
 * @typedef {{data: Trace[], layout: Record<string, any>, drawing?: VirtualNode[], picture?: any}} Figure
 * @typedef {Record<string, number[]>} Zoom Ranges, by the axis's name in the layout
 * @typedef {object} Axis
 * @property {Record<string, any>} style Its entry in the layout, with its ticks
 * @property {number} from The pixel of its low end
 * @property {number} to
 * @property {(value: number) => number} pixel
 * @property {(pixel: number) => number} value
 * @typedef {{layout: Record<string, any>, data: Trace[], axes: Record<string, Axis>}} FittedFigure
 */

const NUMBER = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });

/** @param {{bdata: string, shape?: string}} packed */
function unpack({ bdata, shape }) {
  const text = atob(bdata);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const values = new Float32Array(bytes.buffer);
  if (!shape) return values;
  const [length, n] = shape.split(",").map(Number);
  return Array.from({ length }, (_, row) => values.subarray(row * n, (row + 1) * n));
}

/** Unpacks every typed array within, in place. @template {Record<string, any>} T @param {T} parts */
export function unpackArrays(parts) {
  for (const [key, part] of Object.entries(parts)) {
    if (part?.bdata !== undefined) Object.assign(parts, { [key]: unpack(part) });
    else if (part?.constructor === Object) unpackArrays(part);
  }
  return parts;
}

/** @param {number[]} range @param {number} most */
function roundValues([low, high], most) {
  const rough = (high - low) / Math.max(most, 2);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => (first + i) * step + 0);
}

/** @param {number[]} exponents @param {number} most */
function powers([low, high], most) {
  if (high - low < 1) return roundValues([10 ** low, 10 ** high], most / 2);
  if (high - low < most / 2.5) {
    const round = [0, 1, 2, 3, 4].flatMap((i) =>
      [1, 2, 5].map((x) => x * 10 ** (Math.floor(low) + i)),
    );
    return round.filter((value) => value >= 10 ** low && value <= 10 ** high);
  }
  const step = Math.ceil((high - low) / (1.5 * most));
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, i) => 10 ** ((first + i) * step));
}

/** @param {Record<string, any>} style @param {number[]} range @param {number} most */
function ticks(style, range, most) {
  const tickvals = style.tickvals ?? (style.type === "log" ? powers : roundValues)(range, most);
  return { tickmode: "array", tickvals, ticktext: style.ticktext ?? tickvals.map(NUMBER.format) };
}

/** @param {Record<string, any>} given @param {number} start @param {number} length @returns {Axis} */
function axis(given, start, length) {
  const [from, to] = (given.domain ?? [0, 1]).map(
    (/** @type {number} */ at) => start + at * length,
  );
  const most = Math.abs(to - from) / (given.tickfont.size * (length > 0 ? 4.4 : 2.2));
  const style = { ...given, ...ticks(given, given.range, Math.min(most, 8)), tickangle: 0 };
  const [low, high] = given.range;
  const [log, scale] = [given.type === "log", (to - from) / (high - low)];
  return {
    style,
    from,
    to,
    pixel: (value) => from + ((log ? Math.log10(value) : value) - low) * scale,
    value: (pixel) => (log ? 10 ** (low + (pixel - from) / scale) : low + (pixel - from) / scale),
  };
}

/** @param {Trace} trace */
function withBarTicks(trace) {
  const { colorbar, cmin, cmax } = trace.marker ?? {};
  if (!colorbar) return trace;
  const bar = { ...colorbar, ...ticks(colorbar, [cmin, cmax], 8) };
  return { ...trace, marker: { ...trace.marker, colorbar: bar } };
}

/** @param {Figure} figure @param {number} width @param {number} height @returns {FittedFigure} */
export function fitFigure({ data, layout: given }, width, height) {
  const { l, r, t, b } = given.margin;
  let [across, up] = [Math.floor(width) - l - r, Math.floor(height) - t - b];
  if (given.yaxis.scaleanchor) across = up = Math.min(across, up);
  [across, up] = [Math.max(across, 10), Math.max(up, 10)];
  /** @type {FittedFigure} */
  const fit = { data: data.map(withBarTicks), axes: {}, layout: { ...given } };
  Object.assign(fit.layout, { width: across + l + r, height: up + t + b, uirevision: undefined });
  for (const name of Object.keys(given).filter((key) => /^[xy]axis/.test(key))) {
    const free = { ...given[name], scaleanchor: false };
    const made = name[0] === "x" ? axis(free, l, across) : axis(free, t + up, -up);
    fit.axes[name.replace("axis", "")] = made;
    fit.layout[name] = made.style;
  }
  return fit;
}

/** @param {Figure} figure @param {Zoom} zoom @returns {Figure} */
export function withZoom(figure, zoom) {
  const layout = { ...figure.layout };
  for (const [name, range] of Object.entries(zoom)) {
    layout[name] = { ...layout[name], range, tickvals: undefined };
  }
  return { ...figure, layout };
}
