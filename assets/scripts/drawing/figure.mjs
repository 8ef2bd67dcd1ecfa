// Gets a figure from the server ready to draw: it unpacks its arrays, and works out its size, axes
// and ticks. Plotly and the sketch both draw that one fitted figure, so nothing moves when one
// takes over from the other. The charts, the exports and the printout all start here.
import { bytesFromBase64 } from "../base/utilities.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { LiveEquations } from "./live_equations.mjs" */
/** @import { Picture } from "./picture.mjs" */

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{width: number, height: number}} Size */
/** @typedef {Record<string, any>} Trace One of Plotly's traces. */
/** @typedef {Record<string, any>} AxisStyle Plotly's settings for an axis or a colour bar. */
/** @typedef {Record<string, number[]>} Zoom Ranges, by their axis's key in the layout. */
/**
 * `LegendEntry` in app/figures/traces.py explains the last two fields.
 * @typedef {[name: string, symbolOrDash: string, colour: string, outline: string,
 *   isMinor: boolean]} LegendEntry
 */

/**
 * @typedef {object} Clock The span of time over which a figure can be played.
 * @property {number} end
 * @property {string} unit The word before the number in the player's caption, such as "Time".
 * @property {string} card The chart card that holds the player.
 * @property {number} [seconds] How long it takes to play.
 * @property {string[]} [phases] Names for the equal parts of one unit of time.
 * @property {number[]} [frames] The only times that can be shown, in rising order.
 */

/**
 * @typedef {object} FigureMeta What the server tells the page about a figure.
 * @property {string} name
 * @property {string} alt Its description for screen readers.
 * @property {string} caption It goes above the figure in an export. "<br>" separates its lines.
 * @property {string} stem The name of an exported file, without its extension.
 * @property {Record<string, number>} parameters The values that it was drawn with, by link name.
 * @property {LegendEntry[]} legend
 * @property {VirtualNode[]} [notes] For the map, the list items in its legend popup.
 * @property {{x: string, y: string}} [axes] For the map, the names of its axes in links.
 * @property {boolean} [isEstimate] For the map, whether some of its cells are interpolated.
 * @property {boolean} [isCoarse] For the map, whether it has fewer cells than were asked for.
 * @property {VirtualNode[]} [sentence] For the map, what stands under it.
 * @property {boolean} [isText] Whether its drawing is typeset text, and not SVG.
 * @property {Clock} [clock]
 * @property {any} [orbits] For a phase portrait, the `OrbitSettings` of charts/orbits.mjs.
 * @property {Record<string, VirtualNode[]>} [panels] The HTML of the card's `aside` and `footer`.
 */

/**
 * @typedef {object} Figure A Plotly figure, or else one without axes: a drawing, a picture or live
 *   equations.
 * @property {Trace[]} data
 * @property {{meta: FigureMeta} & Record<string, any>} layout
 * @property {VirtualNode[]} [drawing] Finished SVG.
 * @property {Picture} [picture]
 * @property {LiveEquations} [live]
 */

/**
 * @typedef {object} Axis
 * @property {string} layoutKey Such as "xaxis2".
 * @property {AxisStyle} style Its entry in the layout, with its ticks.
 * @property {number} lowPixel Where its lowest value lies. For y, that is the larger pixel.
 * @property {number} highPixel
 * @property {(value: number) => number} toPixel
 * @property {(pixel: number) => number} toValue
 */
/** @typedef {Record<string, Axis>} Axes By their names in traces: "y", "x", and perhaps "x2". */

/**
 * @typedef {object} FittedFigure
 * @property {Trace[]} data
 * @property {Size & Record<string, any>} layout
 * @property {Axes} axes
 */

const MIN_PLOT_LENGTH_PX = 10;
const MAX_TICKS = 8;
// The room that a tick needs, in multiples of its font's size.
const X_TICK_ROOM = 4.4;
const Y_TICK_ROOM = 2.2;
/** The width of a digit in the same unit. It is about the most in any usual font. */
const DIGIT_WIDTH = 0.6;
/** The leading digits of round numbers. */
const ROUND_FACTORS = [1, 2, 5];
const TICK_FORMAT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });
/** A tick beyond these sizes gets an exponent, as its digits would not fit. */
const PLAIN_TICK_SIZES = { least: 1e-5, greatest: 1e9 };

/**
 * Replaces every packed array within the object by a typed array, in place.
 * @template {Record<string, any>} Parts
 * @param {Parts} parts
 * @returns {Parts}
 */
export function unpackArrays(parts) {
  for (const [key, part] of Object.entries(parts)) {
    if (part?.bdata !== undefined) {
      Object.assign(parts, { [key]: unpackArray(part) });
    } else if (part?.constructor === Object) {
      unpackArrays(part);
    }
  }
  return parts;
}

/**
 * Unpacks all the arrays of a figure from the server, in place.
 * @param {Figure} figure
 */
export function unpackFigure(figure) {
  figure.data.forEach(unpackArrays);
  unpackArrays(figure.picture ?? figure.live ?? {});
}

/**
 * Returns the numbers, or for a table its rows.
 * @param {{dtype: string, bdata: string, shape?: string}} packed Floats of 4 or 8 bytes in base 64,
 *   and "rows,columns".
 */
function unpackArray({ dtype, bdata, shape }) {
  const { buffer } = bytesFromBase64(bdata);
  const values = dtype === "f8" ? new Float64Array(buffer) : new Float32Array(buffer);
  if (!shape) {
    return values;
  }
  const [rows, columns] = shape.split(",").map(Number);
  return Array.from({ length: rows }, (_, row) =>
    values.subarray(row * columns, (row + 1) * columns),
  );
}

/**
 * Returns the figure with the zoom's ranges on its axes.
 * @param {Figure} figure
 * @param {Zoom} zoom
 * @returns {Figure}
 */
export function withZoom(figure, zoom) {
  const layout = { ...figure.layout };
  for (const [layoutKey, range] of Object.entries(zoom)) {
    const style = layout[layoutKey];
    const tickvals = style?.namesRepeatAfter ? style.tickvals : undefined;
    layout[layoutKey] = { ...style, range, tickvals };
  }
  return { ...figure, layout };
}

/**
 * Lays a figure out within a size: it gives the plot its pixels, and each axis its ticks.
 * @param {Figure} figure
 * @param {Size} room
 * @param {{xLabelShare?: number}} [options] The share of their usual room that the x ticks' labels
 *   get. Under 1 it gives more ticks, for a caller that measures which of them fit.
 * @returns {FittedFigure}
 */
export function fitFigure(figure, room, { xLabelShare = 1 } = {}) {
  const { l: left, r: right, t: top, b: bottom } = figure.layout.margin;
  let width = Math.max(Math.floor(room.width) - left - right, MIN_PLOT_LENGTH_PX);
  let height = Math.max(Math.floor(room.height) - top - bottom, MIN_PLOT_LENGTH_PX);
  const isSquare = Boolean(figure.layout.yaxis.scaleanchor);
  if (isSquare) {
    width = Math.min(width, height);
    height = width;
  }

  /** @type {FittedFigure["layout"]} */
  const layout = {
    ...figure.layout,
    width: width + left + right,
    height: height + top + bottom,
    uirevision: undefined, // The chart keeps the zoom, so Plotly must not keep one of its own.
  };
  const xSpan = { start: left, length: width, tickRoom: X_TICK_ROOM, labelShare: xLabelShare };
  const ySpan = { start: top + height, length: -height, tickRoom: Y_TICK_ROOM, labelShare: 1 };
  /** @type {Axes} */
  const axes = {};
  for (const layoutKey of Object.keys(layout).filter((name) => /^[xy]axis/.test(name))) {
    const axis = fitAxis(layoutKey, layout[layoutKey], layoutKey.startsWith("x") ? xSpan : ySpan);
    axes[layoutKey.replace("axis", "")] = axis;
    layout[layoutKey] = axis.style;
  }
  const data = figure.data.map((trace) => withColourBarTicks(trace, height));
  return { data, layout, axes };
}

/**
 * Returns the rectangle that two axes span, in pixels.
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 */
export function plotArea(xAxis, yAxis) {
  return {
    left: xAxis.lowPixel,
    right: xAxis.highPixel,
    top: yAxis.highPixel,
    bottom: yAxis.lowPixel,
    width: xAxis.highPixel - xAxis.lowPixel,
    height: yAxis.lowPixel - yAxis.highPixel,
  };
}

/**
 * Returns an axis with its ticks, and its conversions between values and pixels.
 * @param {string} layoutKey
 * @param {AxisStyle} style
 * @param {{start: number, length: number, tickRoom: number, labelShare: number}} span The plot's
 *   pixels in the axis's direction, of which the axis takes its `domain`.
 * @returns {Axis}
 */
function fitAxis(layoutKey, style, { start, length, tickRoom, labelShare }) {
  const [lowShare, highShare] = style.domain ?? [0, 1];
  const lowPixel = start + lowShare * length;
  const highPixel = start + highShare * length;

  // As in Plotly, the range of a log axis is in exponents.
  const isLog = style.type === "log";
  const [low, high] = style.range;
  const pixelsPerUnit = (highPixel - lowPixel) / (high - low);
  const toPixel = (/** @type {number} */ value) => {
    const position = isLog ? Math.log10(value) : value;
    return lowPixel + (position - low) * pixelsPerUnit;
  };

  const labelSize = style.tickfont.size * labelShare;
  const ticksThatFit = Math.abs(highPixel - lowPixel) / (labelSize * tickRoom);
  let maxCount = Math.min(ticksThatFit, MAX_TICKS);
  let ticks = chooseTicks(style, style.range, maxCount);
  const isXAxis = layoutKey.startsWith("x");
  while (isXAxis && maxCount > 1 && areCrowded(ticks, toPixel, labelSize)) {
    maxCount -= 1;
    ticks = chooseTicks(style, style.range, maxCount);
  }
  return {
    layoutKey,
    // A square plot has its shape by now, and Plotly must not adjust the ranges to get it.
    style: { ...style, scaleanchor: false, ...ticks, tickangle: 0 },
    lowPixel,
    highPixel,
    toPixel,
    toValue(pixel) {
      const position = low + (pixel - lowPixel) / pixelsPerUnit;
      return isLog ? 10 ** position : position;
    },
  };
}

/**
 * Returns whether any two labels of an x axis may touch, as long ones do on a log scale.
 * @param {{tickvals: number[], ticktext: string[]}} ticks
 * @param {(value: number) => number} toPixel
 * @param {number} fontSize
 */
function areCrowded({ tickvals, ticktext }, toPixel, fontSize) {
  return tickvals.slice(1).some((_, index) => {
    const meanLength = (ticktext[index].length + ticktext[index + 1].length) / 2;
    const distance = toPixel(tickvals[index + 1]) - toPixel(tickvals[index]);
    return distance < (meanLength + 1) * DIGIT_WIDTH * fontSize;
  });
}

/**
 * @param {Trace} trace
 * @param {number} plotHeight
 * @returns {Trace}
 */
function withColourBarTicks(trace, plotHeight) {
  if (!trace.marker?.colorbar) {
    return trace;
  }
  const { colorbar, cmin, cmax } = trace.marker;
  const ticksThatFit = (colorbar.len * plotHeight) / (colorbar.tickfont.size * Y_TICK_ROOM);
  const ticks = chooseTicks(colorbar, [cmin, cmax], Math.min(ticksThatFit, MAX_TICKS));
  return { ...trace, marker: { ...trace.marker, colorbar: { ...colorbar, ...ticks } } };
}

/**
 * Returns Plotly's settings for fixed ticks. It keeps any that the server has chosen.
 * @param {AxisStyle} style
 * @param {number[]} range
 * @param {number} maxCount
 */
function chooseTicks(style, range, maxCount) {
  if (style.namesRepeatAfter) {
    return thinnedTicks(style, range, maxCount);
  }
  const chooseValues = style.type === "log" ? logTicks : linearTicks;
  // `lowestTick` is our own setting. It keeps ticks off the padding below the map's first cell.
  const { lowestTick = -Infinity } = style;
  const tickvals =
    style.tickvals ?? chooseValues(range, maxCount).filter((value) => value >= lowestTick);
  const ticktext = style.ticktext ?? tickvals.map(formatTick);
  return { tickmode: "array", tickvals, ticktext };
}

/**
 * Returns every tick that the server has named within a range, or every second or third, and so on.
 * `namesRepeatAfter` is our own setting, which asks for this. With 12 for the months, every year
 * then has the same ticks.
 * @param {AxisStyle} style
 * @param {number[]} range
 * @param {number} maxCount
 */
function thinnedTicks({ tickvals, ticktext, namesRepeatAfter }, [low, high], maxCount) {
  const inRange = [...tickvals.keys()].filter(
    (index) => low <= tickvals[index] && tickvals[index] <= high,
  );
  let stride = Math.max(Math.ceil((inRange.length - 1) / Math.max(maxCount, 1)), 1);
  while (stride < namesRepeatAfter && namesRepeatAfter % stride !== 0) {
    stride += 1;
  }
  const kept = inRange.filter((_, index) => index % stride === 0);
  return {
    tickmode: "array",
    tickvals: kept.map((index) => tickvals[index]),
    ticktext: kept.map((index) => ticktext[index]),
  };
}

/** @param {number} value */
function formatTick(value) {
  const size = Math.abs(value);
  if (size === 0 || (size >= PLAIN_TICK_SIZES.least && size < PLAIN_TICK_SIZES.greatest)) {
    return TICK_FORMAT.format(value);
  }
  return Number(value.toPrecision(6)).toExponential().replace("+", "");
}

/**
 * Returns the ticks of a linear axis: the multiples of a round step.
 * @param {number[]} range
 * @param {number} maxCount
 */
function linearTicks([low, high], maxCount) {
  const minStep = (high - low) / Math.max(maxCount, 2);
  const powerOfTen = 10 ** Math.floor(Math.log10(minStep));
  const factor = ROUND_FACTORS.find((candidate) => candidate * powerOfTen >= minStep) ?? 10;
  const step = factor * powerOfTen;
  const tolerance = 1e-9; // This keeps a tick that lies at the very end.
  const multiples = integersBetween(low / step, high / step + tolerance);
  return multiples.map((multiple) => multiple * step);
}

/**
 * Returns the ticks of a log axis: powers of ten, and round values between them if those fit.
 * @param {number[]} exponents The axis's range.
 * @param {number} maxCount
 */
function logTicks([low, high], maxCount) {
  const decades = high - low;
  if (decades < 1) {
    // Even steps crowd together at the high end, so there is room for only half as many.
    return linearTicks([10 ** low, 10 ** high], maxCount / 2);
  }
  const roomForRoundFactors = 2.5; // In ticks a decade.
  if (decades < maxCount / roomForRoundFactors) {
    const values = integersBetween(Math.floor(low), Math.ceil(high)).flatMap((exponent) =>
      ROUND_FACTORS.map((factor) => factor * 10 ** exponent),
    );
    return values.filter((value) => 10 ** low <= value && value <= 10 ** high);
  }
  const maxPowers = 1.5 * maxCount; // A tick at every power of ten is worth some crowding.
  const step = Math.ceil(decades / maxPowers);
  return integersBetween(low / step, high / step).map((multiple) => 10 ** (multiple * step));
}

/**
 * Returns the integers from low to high, both included.
 * @param {number} low
 * @param {number} high
 */
function integersBetween(low, high) {
  const first = Math.ceil(low);
  return Array.from({ length: Math.floor(high) - first + 1 }, (_, index) => first + index);
}
