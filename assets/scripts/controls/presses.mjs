// Makes a double click, a double tap or a held key count as one press. A press often puts something
// else in its control's place: Cancel, the next step's choices, or the map under a menu that has
// closed. The rest of the gesture would act on that, so it is stopped before any part of the page
// hears of it. buttons.mjs starts this.
import { closestTarget } from "../base/dom.mjs";

const CONTROLS = "button, a[href], summary";
/** A toggle may be flipped back at once, as a checkbox may. Present changes the whole layout. */
const TOGGLES = "[aria-pressed]:not(#present)";
/** A held one of these would act again and again. Space acts only when it is released. */
const ACTING_KEYS = ["Enter", "Escape"];

/** From a click to the next press, for that to be a part of the same gesture. */
const DOUBLE_PRESS_MS = 350;
const MOUSE_RADIUS_PX = 5;
const FINGER_RADIUS_PX = 30;
/** Of a long series of quick clicks, one counts this often. */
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
 * Sliders and the map's marker act on this event, which has no count of clicks.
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
 * Plotly acts on this event. The finger can still scroll the page.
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
    return; // A key or a script has made this click.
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
  if (event.repeat && ACTING_KEYS.includes(event.key)) {
    ignore(event);
  }
}

/** @param {PointerEvent} press */
function isSoonAndClose(press) {
  const click = gesture.firstClick?.event;
  if (!click) {
    return false;
  }
  const distance = Math.hypot(press.clientX - click.clientX, press.clientY - click.clientY);
  const radius = gesture.isTouch ? FINGER_RADIUS_PX : MOUSE_RADIUS_PX;
  return press.timeStamp - click.timeStamp < DOUBLE_PRESS_MS && distance <= radius;
}

/** @param {MouseEvent} event */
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
