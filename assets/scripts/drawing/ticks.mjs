// Keeps the labels of ticks readable in a journal's figure, for typeset.mjs: clear of each other,
// and of the markers on the edge of the plot.
import { fitFigure } from "./figure.mjs";
import { labelWidth } from "./measure.mjs";
import { markersWithin } from "./traces.mjs";

/** @import { Axis, AxisStyle, Figure, FittedFigure, Size } from "./figure.mjs" */
/** @typedef {{value: number, text: string}} Tick */

// These are shares of the font's size.
const TICK_GAP = 0.7;
const HALF_LABEL_HEIGHT = 0.55;

const HARMLESS_OVERHANG_PX = 3; // So much fits between the plot and the labels.
/** `fitFigure` leaves room for long labels. With less it offers more ticks, of which some stay. */
const X_LABEL_SHARE = 0.8;

/**
 * @param {Figure} figure
 * @param {Size} room
 * @returns {FittedFigure}
 */
export function fitWithClearTicks(figure, room) {
  const layout = { ...figure.layout };
  const firstFit = fitFigure(figure, room);
  for (const axis of Object.values(firstFit.axes)) {
    const range = rangeClearOfLabels(axis, firstFit);
    layout[axis.layoutKey] = { ...layout[axis.layoutKey], range };
  }

  const fitted = fitFigure({ ...figure, layout }, room, { xLabelShare: X_LABEL_SHARE });
  for (const [name, axis] of Object.entries(fitted.axes)) {
    if (name !== "y") {
      Object.assign(axis.style, ticksThatFit(axis));
    }
  }
  return fitted;
}

/**
 * Returns the axis's range, begun early enough that nothing reaches the other axis's labels.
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
    overhangs.push(lowestTick + HALF_LABEL_HEIGHT * tickfont.size - axis.lowPixel);
  }
  const extraPixels = Math.max(HARMLESS_OVERHANG_PX, ...overhangs) - HARMLESS_OVERHANG_PX;
  const [low, high] = axis.style.range;
  const length = Math.abs(axis.highPixel - axis.lowPixel);
  return [low - ((high - low) * extraPixels) / (length - extraPixels), high];
}

/**
 * If the labels of an x axis collide, it keeps every second tick, or every third, and so on. A log
 * axis first falls back on its powers of ten.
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
 * @param {Tick[]} ticks
 * @param {Axis} axis
 */
function doCollide(ticks, axis) {
  const fontSize = axis.style.tickfont.size;
  return ticks.slice(1).some((tick, index) => {
    const previous = ticks[index];
    const distance = Math.abs(axis.toPixel(tick.value) - axis.toPixel(previous.value));
    const halfWidths = (labelWidth(tick.text, fontSize) + labelWidth(previous.text, fontSize)) / 2;
    return distance < halfWidths + TICK_GAP * fontSize;
  });
}
