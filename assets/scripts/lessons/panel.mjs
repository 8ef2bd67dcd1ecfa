// The lesson panel: the words of the open step, or else the list of lessons, which a callback in
// app/views/lessons/layout.py fills in.
import { afterNextPaint, byId, queryAll, render } from "../base/dom.mjs";
import { DashCallback } from "../net/callback.mjs";
import { openChannel } from "../net/channel.mjs";
import { isSwitchOn, isTabOpen, onStateChange } from "../state/state.mjs";
import { currentScreen, currentStepDisplay } from "./step.mjs";

const MIN_TYPE_SCALE = 0.6;
const TYPE_SCALE_STEP = 0.04;

const shown = {
  /** It is null until the page has opened its first link. @type {string | null} */
  screen: null,
  /** What the type was last fitted to, as text to compare. */
  fitted: "",
};

export function startLessonPanel() {
  const callback = new DashCallback("lesson-list");
  const listChannel = openChannel({
    nextRequest: () => (isListOpen() ? {} : null),
    send: (request) => callback.call(request),
    receive: () => afterNextPaint(shrinkTypeToFit),
  });
  onStateChange(() => {
    if (!isListOpen()) {
      listChannel.forgetReply(); // A return to the list then shows a teacher's latest files.
    }
    followState();
  });
  addEventListener("resize", shrinkTypeToFit);
}

/** In present mode, shrinks the lesson's type until it fits. The styles stop that at 16 px. */
export function shrinkTypeToFit() {
  const controls = byId("controls");
  controls.style.removeProperty("--fit");
  if (!isSwitchOn("present")) {
    return;
  }
  let scale = 1;
  // Both heights are rounded, so they may differ by a pixel when all fits.
  while (scale > MIN_TYPE_SCALE && controls.scrollHeight > controls.clientHeight + 1) {
    scale -= TYPE_SCALE_STEP;
    controls.style.setProperty("--fit", String(scale));
  }
}

function isListOpen() {
  return isTabOpen("lessons") && !currentStepDisplay();
}

function followState() {
  const screen = currentStepDisplay() ? currentScreen() : "";
  if (screen !== shown.screen) {
    const isFirstScreen = shown.screen === null;
    shown.screen = screen;
    render(byId("step"), []); // A screen reader announces only an element that is new.
    showStep();
    if (!isFirstScreen) {
      afterNextPaint(focusNewWords);
    }
  } else {
    showStep();
  }

  // Fitting makes the browser lay out the page, which is too slow for each move of a drag.
  const fitted = [screen, isSwitchOn("present"), isSwitchOn("all")].join();
  if (fitted !== shown.fitted) {
    shown.fitted = fitted;
    requestAnimationFrame(shrinkTypeToFit);
  }
}

function showStep() {
  render(byId("step"), currentStepDisplay()?.panel ?? []);
}

/** The link that had the focus went with the old words. A tab's button keeps it. */
function focusNewWords() {
  if (!isTabOpen("lessons") || document.activeElement?.closest("nav")) {
    return;
  }
  byId("controls").scrollTop = 0;
  const selector = isListOpen() ? "#lesson-list h2" : "#question, #answer";
  queryAll(selector).at(-1)?.focus();
}
