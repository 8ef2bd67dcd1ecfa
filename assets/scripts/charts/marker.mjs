// Lets the user move this hive's marker across the map. dashboard.mjs adds it to the map.
import { capturePointer, createElement } from "../base/dom.mjs";
import { clamp } from "../base/utilities.mjs";
import { plotArea } from "../drawing/figure.mjs";
import { noteMovement } from "../state/motion.mjs";
import { changeState, state } from "../state/state.mjs";

/** @import { Axis, Point } from "../drawing/figure.mjs" */
/** @import { Chart } from "./chart.mjs" */

/** @type {Record<string, Point | undefined>} */
const ARROW_DIRECTIONS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};
const ARROW_STEP = 0.01;
const SHIFT_ARROW_STEP = 0.1;

// A drag moves in round steps of about a pixel.
const UNZOOMED_DRAG_STEP = 0.0025;
const MAX_ZOOMED_SPAN = 0.5;
const MIN_ZOOMED_STEP_COUNT = 200;

/** An invisible button over the marker, for a mouse, a finger and the arrow keys. */
export class MarkerHandle {
  #map;
  #button = createElement("button", { id: "marker" });

  /** @param {Chart} map */
  constructor(map) {
    this.#map = map;
    this.#button.setAttribute("aria-label", "This hive. Arrow keys move it across the map");
    this.#button.addEventListener("pointerdown", (press) => this.#startDrag(press));
    this.#button.addEventListener("keydown", (event) => this.#moveByKey(event));
    map.element.append(this.#button);
  }

  /** Puts the handle where the hive is, or hides it if a zoom has left the hive out. */
  followMarker() {
    const { axes } = this.#map;
    if (!axes) {
      return;
    }
    const x = axes.x.toPixel(state.eps_q);
    const y = axes.y.toPixel(state.eps_w);
    const { left, right, top, bottom } = plotArea(axes.x, axes.y);
    // A pixel of slack keeps the handle of a hive that lies on the edge.
    this.#button.hidden = x < left - 1 || x > right + 1 || y < top - 1 || y > bottom + 1;
    this.#button.style.transform = `translate(${x}px, ${y}px)`;
  }

  /** @param {PointerEvent} press */
  #startDrag(press) {
    const { axes } = this.#map;
    if (press.button !== 0 || !axes) {
      return;
    }
    // The marker keeps its distance from the pointer, so that it does not jump when grabbed.
    const offsetX = axes.x.toPixel(state.eps_q) - press.clientX;
    const offsetY = axes.y.toPixel(state.eps_w) - press.clientY;
    const followPointer = (/** @type {PointerEvent} */ event) => {
      this.#moveTo({
        x: axes.x.toValue(event.clientX + offsetX),
        y: axes.y.toValue(event.clientY + offsetY),
      });
    };
    const signal = capturePointer(this.#button, press);
    this.#button.addEventListener("pointermove", followPointer, { signal });
  }

  /** @param {KeyboardEvent} event */
  #moveByKey(event) {
    const direction = ARROW_DIRECTIONS[event.key];
    if (!direction || event.altKey || event.metaKey) {
      return;
    }
    event.preventDefault();
    const step = event.shiftKey ? SHIFT_ARROW_STEP : ARROW_STEP;
    this.#moveTo({ x: state.eps_q + direction.x * step, y: state.eps_w + direction.y * step });
  }

  /** @param {Point} point */
  #moveTo(point) {
    const { axes } = this.#map;
    if (axes) {
      noteMovement();
      changeState({ eps_q: snapToAxis(point.x, axes.x), eps_w: snapToAxis(point.y, axes.y) });
    }
  }
}

/**
 * Returns a round share nearby, from 0 to 1 and within the zoom.
 * @param {number} value
 * @param {Axis} axis
 */
function snapToAxis(value, axis) {
  const [low, high] = axis.style.range;
  const step = dragStep(high - low);
  const inside = clamp(value, Math.max(low, 0), Math.min(high, 1));
  const snapped = Math.round(inside / step) * step;
  return Number(snapped.toFixed(9)); // This drops the noise of binary fractions.
}

/** @param {number} span How much of the axis is on show. */
function dragStep(span) {
  if (span > MAX_ZOOMED_SPAN) {
    return UNZOOMED_DRAG_STEP;
  }
  return 10 ** Math.floor(Math.log10(span / MIN_ZOOMED_STEP_COUNT));
}
