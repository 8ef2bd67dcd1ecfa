// The slider of each parameter (parameter_control.mjs) and of the time (player.mjs).
import { capturePointer, createElement } from "../base/dom.mjs";
import { clamp } from "../base/utilities.mjs";

/**
 * @typedef {object} Track Where a slider's stops lie on the screen, in pixels.
 * @property {number} firstStopX
 * @property {number} length From the first stop to the last.
 * @property {number} thumbRadius
 */

/**
 * @typedef {object} SliderSetup
 * @property {string} label For screen readers.
 * @property {number[]} stops In rising order.
 * @property {number} defaultValue A pointer can reach it however narrow the slider is.
 */

/** How far from the thumb's centre a finger can grab it. */
const FINGER_RADIUS_PX = 22;

/**
 * A native range input over a list of stops. The browser handles the keyboard and screen readers.
 * We handle pointers, because natively a thumb jumps to centre itself, and a scrolling finger moves
 * it.
 */
export class Slider {
  #parent;
  /** The range input, whose value is the index of a stop. */
  #input;
  /** @type {number[]} */
  #stops = [];
  #defaultValue = NaN;
  #onSlide;
  /** The value on show, which may lie between or beyond the stops. */
  #value = NaN;
  /** Whether the last press was a finger's, beside the thumb, and has dragged nothing. */
  #mayBeTap = false;

  /**
   * @param {HTMLElement} parent
   * @param {SliderSetup & {onSlide: (value: number) => void}} options
   */
  constructor(parent, { onSlide, ...setup }) {
    this.#parent = parent;
    this.#onSlide = onSlide;
    this.#input = createElement("input", { type: "range" });
    this.#input.setAttribute("role", "slider"); // Other people's scripts select it by this.
    this.setUp(setup);
    parent.append(this.#input);

    parent.addEventListener("pointerdown", (pointerDown) => this.#startDrag(pointerDown));
    parent.addEventListener("click", (click) => this.#finishTap(click));
    parent.addEventListener("mousedown", (event) => event.preventDefault());
    this.#input.addEventListener("input", () => onSlide(this.#stops[this.#input.valueAsNumber]));
  }

  /**
   * Gives it another label and other stops. The next `show` puts the thumb among those.
   * @param {SliderSetup} setup
   */
  setUp({ label, stops, defaultValue }) {
    this.#stops = stops;
    this.#defaultValue = defaultValue;
    this.#value = NaN;
    this.#input.max = String(this.#lastIndex);
    this.#input.setAttribute("aria-label", label);
  }

  focus() {
    this.#input.focus({ preventScroll: true });
  }

  /**
   * Puts the thumb on the stop nearest to the value.
   * @param {number} value
   */
  show(value) {
    if (value === this.#value) {
      return;
    }
    this.#value = value;
    const index = this.#nearestIndex(value);
    this.#input.valueAsNumber = index;
    this.#input.setAttribute("aria-valuetext", String(value));
    this.#input.style.setProperty("--share", String(index / this.#lastIndex));
  }

  get #lastIndex() {
    return this.#stops.length - 1;
  }

  /** @param {number} value */
  #nearestIndex(value) {
    const above = this.#stops.findIndex((stop) => stop >= value);
    if (above === -1) {
      return this.#lastIndex;
    }
    if (above === 0) {
      return 0;
    }
    const below = above - 1;
    return value - this.#stops[below] < this.#stops[above] - value ? below : above;
  }

  /** @param {PointerEvent} pointerDown */
  #startDrag(pointerDown) {
    const track = this.#measureTrack();
    const thumbX = track.firstStopX + (this.#input.valueAsNumber / this.#lastIndex) * track.length;
    const isFinger = pointerDown.pointerType === "touch";
    const reach = isFinger ? FINGER_RADIUS_PX : track.thumbRadius;
    const distance = Math.abs(pointerDown.clientX - thumbX);
    const isOnThumb = distance <= reach;
    this.#mayBeTap = isFinger && distance > track.thumbRadius;
    // A finger beside the thumb may be scrolling the page, so it moves nothing yet.
    if (pointerDown.button !== 0 || (isFinger && !isOnThumb)) {
      return;
    }

    // A thumb that is grabbed stays put until the pointer moves. A press beside it makes it jump.
    const grabOffset = isOnThumb ? pointerDown.clientX - thumbX : 0;
    let lastStop = isOnThumb ? this.#stopAt(pointerDown.clientX - grabOffset, track) : null;
    const followPointer = (/** @type {PointerEvent} */ event) => {
      const stop = this.#stopAt(event.clientX - grabOffset, track);
      if (stop !== lastStop) {
        lastStop = stop;
        this.#mayBeTap = false;
        this.#onSlide(stop);
      }
    };
    const valueBeforeDrag = this.#value;
    const undoDrag = () => {
      if (this.#value !== valueBeforeDrag) {
        this.#onSlide(valueBeforeDrag);
      }
    };

    const signal = capturePointer(this.#parent, pointerDown);
    this.#parent.addEventListener("pointermove", followPointer, { signal });
    this.#parent.addEventListener("pointercancel", undoDrag, { signal });
    this.focus();
    followPointer(pointerDown);
  }

  /**
   * Moves the thumb to a finger's tap. The browser sends no click after a scroll.
   * @param {MouseEvent} click
   */
  #finishTap(click) {
    if (this.#mayBeTap) {
      this.#mayBeTap = false;
      this.focus();
      this.#onSlide(this.#stopAt(click.clientX, this.#measureTrack()));
    }
  }

  /** @returns {Track} */
  #measureTrack() {
    const { left, width } = this.#input.getBoundingClientRect();
    const thumbWidth = parseFloat(getComputedStyle(this.#input).fontSize); // It is 1em wide.
    return {
      firstStopX: left + thumbWidth / 2,
      length: width - thumbWidth,
      thumbRadius: thumbWidth / 2,
    };
  }

  /**
   * Returns the stop at an x on the screen. With more stops than pixels, only every second or
   * fourth stop from the default counts, which keeps the values round.
   * @param {number} x
   * @param {Track} track
   */
  #stopAt(x, { firstStopX, length }) {
    const stopSpacing = length / this.#lastIndex; // The stops may change during a drag.
    const stopsPerPixel = Math.max(1 / stopSpacing, 1);
    const stride = 2 ** Math.ceil(Math.log2(stopsPerPixel));
    const defaultIndex = this.#nearestIndex(this.#defaultValue);
    const exactIndex = (x - firstStopX) / stopSpacing;
    const index = defaultIndex + stride * Math.round((exactIndex - defaultIndex) / stride);
    return this.#stops[clamp(index, 0, this.#lastIndex)];
  }
}
