// In present mode, a presenter's clicker steps through a lesson, and a letter picks its choice.
import { byId, closestTarget, queryAll } from "../base/dom.mjs";
import { openLink } from "../state/address.mjs";
import { afterEdits } from "../state/edits.mjs";
import { isSwitchOn, isTabOpen } from "../state/state.mjs";
import { onwardLink } from "./bar.mjs";
import { currentStepDisplay } from "./step.mjs";

const FORWARD_KEYS = ["PageDown", "ArrowRight", "ArrowDown"];
const BACKWARD_KEYS = ["PageUp", "ArrowLeft", "ArrowUp"];
const USES_ARROWS = "input, select, #marker";
const USES_LETTERS = "input:not([type=range]), select";

export function startClicker() {
  addEventListener("keydown", handleKey);
}

/** @param {KeyboardEvent} event */
function handleKey(event) {
  const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
  const isInDialog = document.querySelector("dialog[open]") !== null;
  if (!isSwitchOn("present") || !isTabOpen("lessons") || hasModifier || isInDialog) {
    return;
  }
  const findLink = linkFinderFor(event);
  if (!findLink) {
    return;
  }
  event.preventDefault(); // PageDown would also move a slider that has the focus.
  if (event.repeat) {
    return;
  }
  // On a slow network, a second press must go on from the screen that the first has asked for.
  afterEdits(() => {
    const link = findLink();
    if (link) {
      openLink(link);
    }
  });
}

/**
 * Returns the function that gives this key's link, or null if the key is not the clicker's.
 * @param {KeyboardEvent} event
 * @returns {(() => string | null | undefined) | null}
 */
function linkFinderFor(event) {
  const { key } = event;
  if (key.startsWith("Arrow") && closestTarget(event, USES_ARROWS)) {
    return null;
  }
  if (FORWARD_KEYS.includes(key)) {
    return () => (currentStepDisplay() ? onwardLink() : byId("start-here").getAttribute("href"));
  }
  if (BACKWARD_KEYS.includes(key)) {
    return () => currentStepDisplay()?.ways.previousScreen;
  }
  if (/^[a-z]$/i.test(key) && !closestTarget(event, USES_LETTERS)) {
    return () => queryAll(`[data-letter=${key.toUpperCase()}]`)[0]?.getAttribute("href");
  }
  return null;
}
