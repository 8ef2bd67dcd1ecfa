// Ignores a press that was meant for the screen before. A new screen puts something else under the
// finger, so a second tap could show an answer, cast a vote, skip a step or move a slider.
//
// controls/presses.mjs catches only a quick double tap. This guard counts from the moment that the
// new screen shows, which on a slow network is long after the first tap. It acts only on the spot of
// the user's own last click.
import { afterNextPaint, closestTarget } from "../base/dom.mjs";
import { isCloseTo } from "../controls/presses.mjs";
import { afterEdits } from "../state/edits.mjs";
import { currentPlaceId } from "./step.mjs";

/** How long a screen must have shown before a press on the same spot counts as deliberate. */
const TIME_TO_LOOK_MS = 600;
/**
 * The links that this guard leaves alone, as a series of presses on them gives nothing away: Back,
 * and a card's Next if it leads to another screen of the lessons, which the summary's does not.
 */
const PAGE_TURNERS = "#back, [data-step=card] #next[href*='lesson=']";

/**
 * @typedef {object} Click
 * @property {MouseEvent} event
 * @property {string} placeId Where the page was when it came.
 * @property {number} shownAt When the page showed its result. It is Infinity until then.
 */

const pointer = {
  /** The last click that counted. @type {Click | null} */
  lastClick: null,
  /** Whether the pointer last went down close to that click, and too soon after its result. */
  isHasty: false,
};

export function ignoreStrayPresses() {
  addEventListener("pointerdown", handlePointerDown, { capture: true });
  addEventListener("touchstart", stopIfStray, { capture: true, passive: true });
  addEventListener("mousedown", handleMouseEvent, { capture: true });
  addEventListener("click", handleMouseEvent, { capture: true });
}

/** @param {PointerEvent} event */
function handlePointerDown(event) {
  const click = pointer.lastClick;
  pointer.isHasty =
    click !== null &&
    event.timeStamp < click.shownAt + TIME_TO_LOOK_MS &&
    isCloseTo(event, click.event);
  stopIfStray(event);
}

/**
 * Keeps a stray press from the sliders and the charts. The finger can still scroll the page.
 * @param {Event} event
 */
function stopIfStray(event) {
  if (isStray(event)) {
    event.stopPropagation();
  }
}

/** @param {MouseEvent} event */
function handleMouseEvent(event) {
  if (event.detail === 0) {
    return; // The keyboard or a script has made this click.
  }
  if (isStray(event)) {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else if (event.type === "click") {
    remember(event);
  }
}

/**
 * Returns whether an event belongs to a hasty press on another screen than the last click's. Each
 * event is judged by itself, as the screen may change while the finger is down.
 * @param {Event} event
 */
function isStray(event) {
  const isNewScreen = currentPlaceId() !== pointer.lastClick?.placeId;
  const isGuarded = closestTarget(event, "main") && !closestTarget(event, PAGE_TURNERS);
  return pointer.isHasty && isNewScreen && Boolean(isGuarded);
}

/** @param {MouseEvent} event */
function remember(event) {
  const click = { event, placeId: currentPlaceId(), shownAt: Infinity };
  pointer.lastClick = click;
  const noteShown = () => {
    click.shownAt = performance.now();
  };
  // The timer lets the click's own listeners send their edits first.
  setTimeout(() => afterEdits(() => afterNextPaint(noteShown)));
}
