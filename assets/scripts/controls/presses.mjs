// Debounces presses, so that a double click, a double tap or a held key counts as one. A press
// often puts something else under the pointer: Cancel, the next step's choices, or the map under a
// menu that has closed. The rest of the gesture would act on that, so it is stopped before any
// other listener gets it. buttons.mjs starts this.
import { closestTarget } from "../base/dom.mjs";

/** The elements whose clicks are debounced. */
const CONTROLS = "button, a[href], summary";
/**
 * The exceptions: a toggle may be flipped back at once, as a checkbox may. Present is not among
 * them, as it changes the whole layout.
 */
const TOGGLES = "[aria-pressed]:not(#present)";
/**
 * The shortcuts whose auto-repeat is ignored. Space is not listed, as it acts only when released.
 */
const NON_REPEATING_SHORTCUTS = ["Enter", "Escape"];

/** The longest time from a click to the next press, for both to be one gesture. */
const DOUBLE_PRESS_MS = 350;
// The farthest that the second press may be from the first.
const MOUSE_RADIUS_PX = 5;
const FINGER_RADIUS_PX = 30;
/** The throttle on a long series of quick clicks: one of them counts in each such interval. */
const CLICK_SERIES_MS = 700;

const gesture = {
  /**
   * The last click that counted, if it was a pointer's and on a control.
   * @type {{control: HTMLElement, event: MouseEvent} | null}
   */
  firstClick: null,
  /** Whether the pointer last went down soon after that click, and close to it. */
  isSoonAndClose: false,
  isTouch: false,
};

export function ignoreRepeatedPresses() {
  addEventListener("pointerdown", handlePointerDown, { capture: true });
  addEventListener("touchstart", handleTouchStart, { capture: true, passive: true });
  addEventListener("mousedown", handleMouseEvent, { capture: true });
  addEventListener("click", handleMouseEvent, { capture: true });
  addEventListener("dblclick", handleMouseEvent, { capture: true });
  addEventListener("keydown", handleKeyDown, { capture: true });
}

/**
 * Returns whether a pointer goes down on the spot of a click, as nearly as a hand can hit it again.
 * @param {PointerEvent} pointerDown
 * @param {MouseEvent} click
 */
export function isCloseTo({ clientX, clientY, pointerType }, click) {
  const distance = Math.hypot(clientX - click.clientX, clientY - click.clientY);
  return distance <= (pointerType === "touch" ? FINGER_RADIUS_PX : MOUSE_RADIUS_PX);
}

/**
 * Stops a press that comes soon after a click, and close to it. Sliders and the map's marker act on
 * this event, which has no count of clicks.
 * @param {PointerEvent} event
 */
function handlePointerDown(event) {
  gesture.isTouch = event.pointerType === "touch";
  gesture.isSoonAndClose = isSoonAndClose(event);
  if (gesture.isSoonAndClose) {
    event.stopPropagation();
  }
}

/**
 * Stops the touch of such a press too, as Plotly acts on it. The finger can still scroll the page.
 * @param {TouchEvent} event
 */
function handleTouchStart(event) {
  if (gesture.isSoonAndClose) {
    event.stopPropagation();
  }
}

/** @param {MouseEvent} event */
function handleMouseEvent(event) {
  if (event.detail === 0) {
    return; // The keyboard or a script has made this click.
  }
  if (isRepeat(event)) {
    ignore(event);
  } else if (event.type === "mousedown") {
    gesture.firstClick = null; // A new gesture begins, and on a chart it may end without a click.
  } else if (event.type === "click") {
    const control = closestTarget(event, CONTROLS);
    gesture.firstClick = control && { control, event };
  }
}

/** @param {KeyboardEvent} event */
function handleKeyDown(event) {
  if (event.repeat && NON_REPEATING_SHORTCUTS.includes(event.key)) {
    ignore(event);
  }
}

/** @param {PointerEvent} pointerDown */
function isSoonAndClose(pointerDown) {
  const click = gesture.firstClick?.event;
  if (!click) {
    return false;
  }
  return pointerDown.timeStamp - click.timeStamp < DOUBLE_PRESS_MS && isCloseTo(pointerDown, click);
}

/**
 * Returns whether a mouse event only continues the gesture of the last click that counted.
 * @param {MouseEvent} event
 */
function isRepeat(event) {
  const { firstClick } = gesture;
  if (!firstClick || closestTarget(event, TOGGLES) === firstClick.control) {
    return false;
  }
  // The system counts a mouse's clicks at the user's own speed, but not every browser counts taps.
  if (event.detail === 1) {
    return gesture.isTouch && gesture.isSoonAndClose;
  }
  return event.detail === 2 || event.timeStamp - firstClick.event.timeStamp < CLICK_SERIES_MS;
}

/** @param {Event} event */
function ignore(event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}
