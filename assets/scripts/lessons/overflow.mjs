// Looks after what does not fit above a lesson's bar. A phone shows no scrollbar, so a button says
// that there is more, and a goal's explanation is scrolled into view.
import { byId } from "../base/dom.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { reducedMotion } from "../state/motion.mjs";

/** A cut this small hides only a margin. */
const NEGLIGIBLE_PX = 8;
/** How much of the visible height the button scrolls by. The rest stays in view, for context. */
const SCROLL_SHARE = 0.75;

const hand = {
  /** Whether a pointer is down, perhaps on a slider. */
  isDown: false,
  /** Whether an explanation has appeared meanwhile. */
  isExplanationWaiting: false,
};

export function startOverflow() {
  const controls = byId("controls");
  registerAction("scroll-on", () => {
    const visibleHeight = controls.clientHeight - byId("lesson-bar").offsetHeight;
    scrollDown(SCROLL_SHARE * visibleHeight);
  });
  controls.addEventListener("scroll", offerMore);
  const observer = new ResizeObserver(offerMore);
  for (const element of [controls, ...controls.children]) {
    observer.observe(element);
  }

  const pressHand = () => {
    hand.isDown = true;
  };
  addEventListener("pointerdown", pressHand, { capture: true });
  addEventListener("pointerup", liftHand, { capture: true });
  addEventListener("pointercancel", liftHand, { capture: true });
}

/**
 * Scrolls the goal's explanation clear of the bar. While a pointer is down, that waits until it is
 * lifted, as scrolling would pull a slider from under it.
 */
export function bringExplanationIntoView() {
  if (hand.isDown) {
    hand.isExplanationWaiting = true;
    return;
  }
  hand.isExplanationWaiting = false;
  const explanation = byId("goal-explanation").getBoundingClientRect();
  const hiddenHeight = explanation.bottom - byId("lesson-bar").getBoundingClientRect().top;
  if (explanation.height > 0 && hiddenHeight > 0) {
    scrollDown(Math.ceil(hiddenHeight));
  }
}

/** @param {number} pixels */
function scrollDown(pixels) {
  byId("controls").scrollBy({ top: pixels, behavior: reducedMotion.matches ? "auto" : "smooth" });
}

function liftHand() {
  hand.isDown = false;
  if (hand.isExplanationWaiting) {
    bringExplanationIntoView();
  }
}

function offerMore() {
  const { scrollHeight, scrollTop, clientHeight } = byId("controls");
  byId("more-below").hidden = scrollHeight - scrollTop - clientHeight <= NEGLIGIBLE_PX;
}
