// Turns the player's progress into a time on a figure's clock, and that time into words: short ones
// for the player, and exact ones for a figure that is exported or printed.

/** @import { Clock } from "../drawing/figure.mjs" */

/** The least number of round times on a clock. It is enough for the longest play to look smooth. */
const MIN_STEP_COUNT = 5000;
/** The significant digits of a time. Any further ones are floating-point error. */
const EXACT_DIGITS = 12;
/** A clock that ends before this time shows one decimal in the player's caption. */
const SHORT_CLOCK_END = 20;

/**
 * Returns a time that can be both drawn and written exactly: the latest frame's, or a round one.
 * @param {number} progress From 0 to 1.
 * @param {Clock} clock
 */
export function timeAt(progress, { end, frames }) {
  const time = progress * end;
  if (frames) {
    return frames.findLast((frame) => frame <= withoutRoundingError(time)) ?? frames[0];
  }
  const step = 10 ** Math.floor(Math.log10(end / MIN_STEP_COUNT));
  return withoutRoundingError(Math.floor(withoutRoundingError(time / step)) * step);
}

/**
 * Returns a time in short words, for the player's caption.
 * @param {number} time
 * @param {Clock} clock
 */
export function describeTime(time, { unit, end, phases, frames }) {
  if (phases) {
    const phase = phases[Math.floor((time % 1) * phases.length)];
    return `${unit} ${Math.floor(time) + 1}, ${phase}`;
  }
  if (frames) {
    return `${unit} ${time.toLocaleString("en-US", { maximumSignificantDigits: EXACT_DIGITS })}`;
  }
  const maximumFractionDigits = end < SHORT_CLOCK_END ? 1 : 0;
  return `${unit} ${time.toLocaleString("en-US", { maximumFractionDigits })}`;
}

/**
 * Returns a time in exact words, for an exported or printed figure.
 * @param {number} time It is infinite for how things turn out.
 * @param {Clock} clock
 * @returns {string}
 */
export function describeTimeExactly(time, clock) {
  if (!Number.isFinite(time)) {
    const lastFrame = clock.frames?.at(-1);
    const isLastFrameTheEnd = lastFrame !== undefined && lastFrame >= clock.end;
    return isLastFrameTheEnd ? describeTimeExactly(lastFrame, clock) : "the end";
  }
  const number = time.toLocaleString("en-US", { maximumSignificantDigits: EXACT_DIGITS });
  const unit = clock.unit.toLowerCase();
  if (clock.phases) {
    const units = time === 1 ? unit : `${unit}s`;
    return `${describeTime(time, clock).toLowerCase()} (after ${number} ${units})`;
  }
  return `${unit} ${number}`;
}

/**
 * Drops floating-point error, as in 0.30000000000000004.
 * @param {number} value
 */
function withoutRoundingError(value) {
  return Number(value.toPrecision(EXACT_DIGITS));
}
