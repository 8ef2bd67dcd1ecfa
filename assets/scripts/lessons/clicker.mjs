// In present mode, a presenter's clicker steps through a lesson, and a letter picks its choice.
import { byId, closestTarget, queryAll } from "../base/dom.mjs";
import { openLink } from "../state/address.mjs";
import { afterEdits } from "../state/edits.mjs";
import { isSwitchOn, isTabOpen } from "../state/state.mjs";
import { onwardLink } from "./bar.mjs";
import { currentStepDisplay } from "./step.mjs";

/** @typedef {string} Press "forward", "back", or a capital letter. */

const FORWARD_KEYS = ["PageDown", "ArrowRight", "ArrowDown"];
const BACKWARD_KEYS = ["PageUp", "ArrowLeft", "ArrowUp"];
const USES_ARROWS = "input, select, #marker, .menu[open]";
const USES_LETTERS = "input:not([type=range]), select";

const clicker = {
  /** @type {(press: Press) => void} */
  handlePress: followLinkOf,
};

export function startClicker() {
  addEventListener("keydown", handleKey);
}

/** @param {string} key */
export function isClickerKey(key) {
  return FORWARD_KEYS.includes(key) || BACKWARD_KEYS.includes(key);
}

/**
 * Lets another part of the page decide what a press does.
 * @param {((press: Press) => void) | null} handler Null to stop.
 */
export function takeOverClicker(handler) {
  clicker.handlePress = handler ?? followLinkOf;
}

/**
 * Does what a press usually does.
 * @param {Press} press
 */
export function followLinkOf(press) {
  const link = linkOf(press);
  if (link) {
    openLink(link);
  }
}

/** @param {Press} press */
function linkOf(press) {
  if (press === "forward") {
    return currentStepDisplay() ? onwardLink() : byId("start-here").getAttribute("href");
  }
  if (press === "back") {
    return currentStepDisplay()?.ways.previousScreen;
  }
  return queryAll(`[data-letter=${press}]`)[0]?.getAttribute("href");
}

/** @param {KeyboardEvent} event */
function handleKey(event) {
  const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
  const isInDialog = document.querySelector("dialog[open]") !== null;
  if (!isSwitchOn("present") || !isTabOpen("lessons") || hasModifier || isInDialog) {
    return;
  }
  const press = readPress(event);
  if (!press) {
    return;
  }
  event.preventDefault(); // PageDown would also move a slider that has the focus.
  if (event.repeat) {
    return;
  }
  // On a slow network, a second press must go on from the screen that the first has asked for.
  afterEdits(() => clicker.handlePress(press));
}

/**
 * Returns null if the key is not the clicker's.
 * @param {KeyboardEvent} event
 * @returns {Press | null}
 */
function readPress(event) {
  const { key } = event;
  if (key.startsWith("Arrow") && closestTarget(event, USES_ARROWS)) {
    return null;
  }
  if (FORWARD_KEYS.includes(key)) {
    return "forward";
  }
  if (BACKWARD_KEYS.includes(key)) {
    return "back";
  }
  if (/^[a-z]$/i.test(key) && !closestTarget(event, USES_LETTERS)) {
    return key.toUpperCase();
  }
  return null;
}
