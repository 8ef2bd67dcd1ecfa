// The lesson panel: the words of the open step, or else the list of lessons, which a callback in
// app/views/lessons/layout.py fills in.
import { afterNextPaint, byId, queryAll, render } from "../base/dom.mjs";
import { DashCallback } from "../net/callback.mjs";
import { openChannel } from "../net/channel.mjs";
import { isSwitchOn, isTabOpen, onStateChange } from "../state/state.mjs";
import { startNumberField } from "./number_field.mjs";
import { currentScreenId, currentStepDisplay } from "./step.mjs";

const MIN_TEXT_SCALE = 0.6;
const TEXT_SCALE_STEP = 0.04;

const shown = {
  /**
   * The id of the screen in the panel. It is null until the page has opened its first link.
   * @type {string | null}
   */
  screenId: null,
  /** The screen and switches that the text was last fitted for. */
  fitted: "",
};

export function startLessonPanel() {
  const callback = new DashCallback("lesson-list");
  const listChannel = openChannel({
    nextRequest: () => (isListOpen() ? {} : null),
    send: (request) => callback.call(request),
    receive: () => afterNextPaint(shrinkTextToFit),
  });
  onStateChange(() => {
    if (!isListOpen()) {
      listChannel.forgetReply(); // A return to the list then shows a teacher's latest files.
    }
    handleStateChange();
  });
  addEventListener("resize", shrinkTextToFit);
  startNumberField();
}

/** In present mode, shrinks the lesson's text until it fits. The styles stop that at 16 px. */
export function shrinkTextToFit() {
  const controls = byId("controls");
  controls.style.removeProperty("--fit");
  if (!isSwitchOn("present")) {
    return;
  }
  let scale = 1;
  // Both heights are rounded, so they may differ by a pixel when all fits.
  while (scale > MIN_TEXT_SCALE && controls.scrollHeight > controls.clientHeight + 1) {
    scale -= TEXT_SCALE_STEP;
    controls.style.setProperty("--fit", String(scale));
  }
}

function isListOpen() {
  return isTabOpen("lessons") && !currentStepDisplay();
}

function handleStateChange() {
  const screenId = currentStepDisplay() ? currentScreenId() : "";
  if (screenId !== shown.screenId) {
    const isFirstScreen = shown.screenId === null;
    shown.screenId = screenId;
    render(byId("step"), []); // A screen reader announces only an element that is new.
    showStep();
    if (!isFirstScreen) {
      afterNextPaint(focusNewText);
    }
  } else {
    showStep();
  }

  // Fitting makes the browser lay out the page, which is too slow for each move of a drag.
  const fitted = [screenId, isSwitchOn("present"), isSwitchOn("all")].join();
  if (fitted !== shown.fitted) {
    shown.fitted = fitted;
    requestAnimationFrame(shrinkTextToFit);
  }
}

function showStep() {
  render(byId("step"), currentStepDisplay()?.panel ?? []);
}

/**
 * Moves the focus to the panel's new text, as the link that had it is gone. A tab's button keeps
 * the focus.
 */
function focusNewText() {
  if (!isTabOpen("lessons") || document.activeElement?.closest("nav")) {
    return;
  }
  byId("controls").scrollTop = 0;
  const selector = isListOpen() ? "#lesson-list h2" : "#question, #answer";
  queryAll(selector).at(-1)?.focus();
}
