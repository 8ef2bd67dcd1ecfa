// Keeps the labels of ticks readable in a journal's figure, for typeset.mjs: clear of each other,
// and of the markers on the edge of the plot.
import { fitFigure } from "./figure.mjs";
import { labelWidth } from "./measure.mjs";
import { markersWithin } from "./traces.mjs";

/** @import { Axis, AxisStyle, Figure, FittedFigure, Size } from "./figure.mjs" */
/** @typedef {{value: number, text: string}} Tick */

/** The least space between two labels on an x axis, in ems (multiples of the font's size). */
const LABEL_GAP_EM = 0.7;
/** How far a label on the y axis reaches below its tick. */
const HALF_LABEL_HEIGHT_EM = 0.55;
/** A marker or a label may stick out of the plot by this much, and still touch no tick label. */
const HARMLESS_OVERHANG_PX = 3;
/**
 * `fitFigure` guesses the labels' widths, and guesses high. It is told to allow them only this
 * share, so it proposes more ticks. Those are then measured here, and thinned if they collide.
 */
const X_LABEL_SHARE = 0.8;

/**
 * Fits a figure to a size as `fitFigure` does, but so that nothing touches a tick label.
 * @param {Figure} figure
 * @param {Size} size
 * @returns {FittedFigure}
 */
export function fitWithClearTicks(figure, size) {
  const layout = { ...figure.layout };
  const firstFit = fitFigure(figure, size);
  for (const axis of Object.values(firstFit.axes)) {
    const range = rangeClearOfLabels(axis, firstFit);
    layout[axis.layoutKey] = { ...layout[axis.layoutKey], range };
  }

  const fitted = fitFigure({ ...figure, layout }, size, { xLabelShare: X_LABEL_SHARE });
  for (const [name, axis] of Object.entries(fitted.axes)) {
    if (name !== "y") {
      Object.assign(axis.style, ticksThatFit(axis));
    }
  }
  return fitted;
}

/**
 * Returns the axis's range, with its low end padded so that nothing reaches the other axis's
 * tick labels.
 * @param {Axis} axis
 * @param {FittedFigure} figure
 */
function rangeClearOfLabels(axis, { data, axes }) {
  const isYAxis = axis === axes.y;
  const overhangs = data
    .filter((trace) => isYAxis || axes[trace.xaxis ?? "x"] === axis)
    .flatMap((trace) => markersWithin(trace, axes))
    .map(({ x, y, radius }) => radius - Math.abs((isYAxis ? y : x) - axis.lowPixel));
  if (isYAxis) {
    // In the corner, the lowest label could touch the x axis's first.
    const { tickvals, tickfont } = axis.style;
    const lowestTick = Math.max(...tickvals.map(axis.toPixel));
    overhangs.push(lowestTick + HALF_LABEL_HEIGHT_EM * tickfont.size - axis.lowPixel);
  }
  const extraPixels = Math.max(HARMLESS_OVERHANG_PX, ...overhangs) - HARMLESS_OVERHANG_PX;
  const [low, high] = axis.style.range;
  const length = Math.abs(axis.highPixel - axis.lowPixel);
  return [low - ((high - low) * extraPixels) / (length - extraPixels), high];
}

/**
 * Returns the ticks of an x axis, thinned until their labels do not collide. It keeps every second
 * tick, or every third, and so on. A log axis first falls back on its powers of ten.
 * @param {Axis} axis
 * @returns {AxisStyle}
 */
function ticksThatFit(axis) {
  const { tickvals, ticktext, type } = axis.style;
  /** @type {Tick[]} */
  let candidates = [];
  for (const [index, value] of tickvals.entries()) {
    candidates.push({ value, text: ticktext[index] });
  }
  const powersOfTen = candidates.filter(({ value }) =>
    value.toExponential(5).startsWith("1.00000"),
  );
  if (type === "log" && powersOfTen.length > 1 && doCollide(candidates, axis)) {
    candidates = powersOfTen;
  }
  let ticks = candidates;
  for (let step = 2; doCollide(ticks, axis); step++) {
    ticks = candidates.filter((_, index) => index % step === 0);
  }
  return { tickvals: ticks.map(({ value }) => value), ticktext: ticks.map(({ text }) => text) };
}

/**
 * Returns whether the labels of any two neighbouring ticks are too close.
 * @param {Tick[]} ticks
 * @param {Axis} axis
 */
function doCollide(ticks, axis) {
  const fontSize = axis.style.tickfont.size;
  return ticks.slice(1).some((tick, index) => {
    const previous = ticks[index];
    const distance = Math.abs(axis.toPixel(tick.value) - axis.toPixel(previous.value));
    const halfWidths = (labelWidth(tick.text, fontSize) + labelWidth(previous.text, fontSize)) / 2;
    return distance < halfWidths + LABEL_GAP_EM * fontSize;
  });
}
