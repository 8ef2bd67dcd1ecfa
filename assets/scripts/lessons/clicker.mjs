// In present mode, a presenter's clicker steps through a lesson, and a letter picks its choice.
import { byId, closestTarget, queryAll } from "../base/dom.mjs";
import { addHistoryEntry, linkEdit, pageLink } from "../state/address.mjs";
import { afterEdits, sendEdit } from "../state/edits.mjs";
import { finishGlide } from "../state/glide.mjs";
import { isSwitchOn, isTabOpen, onStateChange } from "../state/state.mjs";
import { onwardLink } from "./bar.mjs";
import { currentPlaceId, currentStepDisplay } from "./step.mjs";

/** @typedef {string} ClickerCommand "forward", "back", or a capital letter. */

const FORWARD_SHORTCUTS = ["PageDown", "ArrowRight", "ArrowDown"];
const BACKWARD_SHORTCUTS = ["PageUp", "ArrowLeft", "ArrowUp"];
/** The elements that need the arrow keys for themselves while they have the focus. */
const USES_ARROWS = "input, select, textarea, #marker, .menu[open]";
/** The elements that need the letters for themselves. */
const USES_LETTERS = "input:not([type=range]), select, textarea";

const clicker = {
  /** @type {(command: ClickerCommand) => void} */
  handleCommand: followClickerLink,
  /**
   * The undo stack: a link to each screen that a press has left, as it was then. So going back
   * finds the class's choice or the solved goal again, and works from outside the lessons too.
   * A move by any other means empties it, and going back then follows the lessons' order.
   * @type {string[]}
   */
  trail: [],
};

export function startClicker() {
  addEventListener("keydown", handleKeyDown);
  let lastPlaceId = "";
  onStateChange(() => {
    if (currentPlaceId() !== lastPlaceId) {
      lastPlaceId = currentPlaceId();
      // The clicker's own moves come here too. `moveTo` sets the trail after the state has changed.
      clicker.trail = [];
    }
  });
}

/**
 * Returns whether a keystroke is a clicker's forward or back.
 * @param {KeyboardEvent} event
 */
export function isClickerShortcut(event) {
  return FORWARD_SHORTCUTS.includes(event.key) || BACKWARD_SHORTCUTS.includes(event.key);
}

/**
 * Lets another part of the page decide what the clicker's commands do.
 * @param {((command: ClickerCommand) => void) | null} handler Null to stop.
 */
export function takeOverClicker(handler) {
  clicker.handleCommand = handler ?? followClickerLink;
}

/**
 * Opens the link that a command stands for, if there is one. This is the default handler.
 * @param {ClickerCommand} command
 */
export function followClickerLink(command) {
  const { trail } = clicker;
  if (command === "back") {
    const link = trail.at(-1) ?? currentStepDisplay()?.ways.previousScreen;
    if (link) {
      moveTo(link, trail.slice(0, -1));
    }
    return;
  }
  const link = isTabOpen("lessons") ? linkAhead(command) : null;
  if (link) {
    finishGlide(); // The way back must not hold a value that a slider was only passing.
    const wayBack = new URL(pageLink({})).search;
    moveTo(link, [...trail, wayBack]);
  }
}

/**
 * @param {string} link
 * @param {string[]} trail The undo stack once the link is open.
 */
function moveTo(link, trail) {
  addHistoryEntry();
  sendEdit(linkEdit(link), () => {
    clicker.trail = trail;
  });
}

/** @param {ClickerCommand} command Forward, or a letter. */
function linkAhead(command) {
  if (command === "forward") {
    return currentStepDisplay() ? onwardLink() : byId("start-here").getAttribute("href");
  }
  return queryAll(`[data-letter=${command}]`)[0]?.getAttribute("href");
}

/** @param {KeyboardEvent} event */
function handleKeyDown(event) {
  const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
  const isInDialog = document.querySelector("dialog[open]") !== null;
  // The summary leads to another tab, where the clicker is still needed for the way back.
  const isSteering = isTabOpen("lessons") || (clicker.trail.length > 0 && isClickerShortcut(event));
  if (!isSwitchOn("present") || !isSteering || hasModifier || isInDialog) {
    return;
  }
  const command = readCommand(event);
  if (!command) {
    return;
  }
  event.preventDefault(); // PageDown would also move a slider that has the focus.
  if (event.repeat) {
    return;
  }
  // On a slow network, a second keystroke must go on from the screen that the first has asked for.
  afterEdits(() => clicker.handleCommand(command));
}

/**
 * Returns the command that a keystroke stands for, or null if it is not the clicker's.
 * @param {KeyboardEvent} event
 * @returns {ClickerCommand | null}
 */
function readCommand(event) {
  if (event.key.startsWith("Arrow") && closestTarget(event, USES_ARROWS)) {
    return null;
  }
  if (FORWARD_SHORTCUTS.includes(event.key)) {
    return "forward";
  }
  if (BACKWARD_SHORTCUTS.includes(event.key)) {
    return "back";
  }
  if (/^[a-z]$/i.test(event.key) && !closestTarget(event, USES_LETTERS)) {
    return event.key.toUpperCase();
  }
  return null;
}
