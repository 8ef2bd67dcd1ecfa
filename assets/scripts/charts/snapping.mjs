// Snaps a position on an axis of the map to a round value that its parameter accepts.
import { schema } from "../base/schema.mjs";
import { clamp } from "../base/utilities.mjs";

/** @import { Axis } from "../drawing/figure.mjs" */

/** The significant digits of a clicked cell's value that a 32-bit float keeps. */
const CELL_DIGITS = 6;
/** The significant digits of a snapped value. Any further ones are floating-point error. */
const EXACT_DIGITS = 12;
/**
 * The largest visible share of an axis that counts as zoomed in. A drag then has finer steps than
 * the slider.
 */
const MAX_ZOOMED_SHARE = 0.5;
/** The least number of such steps across the visible part of the axis. */
const MIN_ZOOMED_STEP_COUNT = 200;

/**
 * Continues a slider's stops at the size of its first step, for an axis that starts below it.
 * @param {number} low
 * @param {number[]} stops
 */
function extendedDownTo(low, stops) {
  const step = stops[1] - stops[0];
  const count = Math.round((stops[0] - low) / step);
  return [...Array.from({ length: count }, (_, index) => low + index * step), ...stops];
}

/** One axis of the map as it is on the screen, with the slider that it spans. */
export class AxisSnapper {
  #axis;
  #stops;
  #isWhole;

  /**
   * @param {string} name A key of `schema.axes`.
   * @param {Axis} axis
   */
  constructor(name, axis) {
    const { parameters, isWhole } = schema.axes[name];
    this.#axis = axis;
    this.#stops = extendedDownTo(axis.style.lowestTick, schema.parameters[parameters[0]].stops);
    this.#isWhole = isWhole;
  }

  /**
   * Returns the value of a clicked cell. Plotly reports it with a 32-bit float's rounding error.
   * @param {number} value
   */
  cellValue(value) {
    return clamp(Number(value.toPrecision(CELL_DIGITS)), this.#stops[0], this.#lastStop);
  }

  /**
   * Returns a round value nearby, within the slider and the zoom.
   * @param {number} value
   */
  snap(value) {
    const { lowPixel, highPixel, toValue } = this.#axis;
    const low = Math.max(toValue(lowPixel), this.#stops[0]);
    const high = Math.min(toValue(highPixel), this.#lastStop);
    const inside = clamp(value, low, high);
    if (!this.#isZoomedIn || this.#isWhole) {
      return this.#nearestStop(inside);
    }
    const step = 10 ** Math.floor(Math.log10(this.#valueSpanAt(inside) / MIN_ZOOMED_STEP_COUNT));
    const snapped = Number((Math.round(inside / step) * step).toPrecision(EXACT_DIGITS));
    return clamp(snapped, this.#stops[0], this.#lastStop);
  }

  /**
   * Returns a round value that lies this share of the slider further on, and at least the next one.
   * @param {number} value
   * @param {number} share It is negative for a lower value.
   */
  step(value, share) {
    const { toPixel, toValue } = this.#axis;
    const stepped = this.snap(toValue(toPixel(value) + share * this.#sliderPixels));
    if ((stepped - value) * share > 0) {
      return stepped;
    }
    const stopsAhead = this.#stops.filter((stop) => (stop - value) * share > 0);
    const nextStop = share > 0 ? stopsAhead[0] : stopsAhead[stopsAhead.length - 1];
    return this.snap(nextStop ?? value);
  }

  get #lastStop() {
    return this.#stops[this.#stops.length - 1];
  }

  /**
   * The pixels from the slider's first stop to its last. They are negative for y, whose pixels run
   * downwards.
   */
  get #sliderPixels() {
    return this.#axis.toPixel(this.#lastStop) - this.#axis.toPixel(this.#stops[0]);
  }

  get #isZoomedIn() {
    const { lowPixel, highPixel } = this.#axis;
    return (highPixel - lowPixel) / this.#sliderPixels <= MAX_ZOOMED_SHARE;
  }

  /**
   * Returns the visible range of values, if all of the axis had the scale that it has at this
   * value.
   * @param {number} value
   */
  #valueSpanAt(value) {
    const { type, range } = this.#axis.style;
    const span = range[1] - range[0];
    return type === "log" ? span * Math.LN10 * value : span;
  }

  /** @param {number} value */
  #nearestStop(value) {
    let nearest = this.#stops[0];
    for (const stop of this.#stops) {
      if (Math.abs(stop - value) < Math.abs(nearest - value)) {
        nearest = stop;
      }
    }
    return nearest;
  }
}
