// Handles every button, menu and inner link, by the attributes that app/views/parts.py gives them:
//   data-key, data-value      a choice, which sets that key of the state
//   data-switch               a switch, which turns that key on and off
//   data-action, data-value   an action, which some script has registered here
//   data-when                 a part that shows for some choices only
import { byId, closestTarget, queryAll } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { schema } from "../base/schema.mjs";
import { addHistoryEntry, openLink } from "../state/address.mjs";
import { afterEdits } from "../state/edits.mjs";
import {
  changeState,
  currentModelTab,
  isSwitchOn,
  onStateChange,
  setParameter,
  state,
} from "../state/state.mjs";
import { isDark, toggleTheme } from "../state/theme.mjs";
import { ignoreRepeatedPresses } from "./presses.mjs";

const OPEN_POPUPS = "details.menu[open], details.help[open]";

/**
 * The registered actions, by name.
 * @type {Record<string, {run: (value: string) => void, isImmediate: boolean}>}
 */
const actions = {};

const shown = {
  /**
   * The choices that the page reflects, joined into one text, so that a change is cheap to detect.
   */
  choices: "",
};

/**
 * Says what the buttons with this data-action do.
 * @param {string} name
 * @param {(value: string) => void} action It gets the button's data-value.
 * @param {{isImmediate?: boolean}} [options] An action waits for any pending edit, unless it is
 *   immediate: about the screen on show, which that edit may replace.
 */
export function registerAction(name, action, { isImmediate = false } = {}) {
  actions[name] = { run: action, isImmediate };
}

export function startButtons() {
  registerAction("theme", toggleTheme);
  registerAction("dismiss", () => showNotice(""));
  onStateChange(showChoices);
  ignoreRepeatedPresses();
  addEventListener("click", handleClick);
  addEventListener("focusin", (event) =>
    closePopups({ except: closestTarget(event, OPEN_POPUPS) }),
  );
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      handleEscape();
    }
  });
}

/**
 * Returns whether a click on a link asks for a new tab or window.
 * @param {MouseEvent} event
 */
export function opensElsewhere(event) {
  return event.ctrlKey || event.metaKey || event.shiftKey;
}

/** @param {MouseEvent} event */
function handleClick(event) {
  const button = closestTarget(event, "button");
  // A click within a popup leaves it open, unless it is on one of its buttons.
  closePopups({ except: button ? null : closestTarget(event, OPEN_POPUPS) });

  const link = closestTarget(event, "a[href^='?']");
  if (link && !opensElsewhere(event)) {
    event.preventDefault();
    openLink(link.getAttribute("href") ?? "");
    if (link.closest(".reading")) {
      scrollTo(0, 0);
    }
  }
  if (button) {
    pressButton(button);
  }
}

/** @param {HTMLElement} button */
function pressButton(button) {
  const { action, key: stateKey, value = "", switch: switchKey } = button.dataset;
  if (action && actions[action]?.isImmediate) {
    actions[action].run(value);
  } else if (action) {
    afterEdits(() => actions[action].run(value));
  }
  if (stateKey === "tab" && value !== state.tab) {
    afterEdits(addHistoryEntry);
  }
  if (stateKey) {
    afterEdits(() => changeState({ [stateKey]: value }));
  }
  if (switchKey) {
    afterEdits(() => toggleSwitch(switchKey));
  }
}

/** @param {string} key */
function toggleSwitch(key) {
  changeState({ [key]: isSwitchOn(key) ? "0" : "1" });
  if (key === "linked" && isSwitchOn(key)) {
    // Setting one of the linked parameters brings the others to its value.
    const [leader] = schema.linked;
    setParameter(leader, state[leader]);
  }
}

/** Closes the innermost thing that is open: a dialog, a popup, an enlarged chart, or present mode. */
function handleEscape() {
  if (document.querySelector("dialog[open]")) {
    return; // The browser closes it.
  }
  if (byId("header-menu").getAttribute("aria-expanded") === "true") {
    closePopups({ except: null });
    return; // page/header.mjs closes it.
  }
  const largeCard = document.documentElement.dataset.large;
  if (document.querySelector(OPEN_POPUPS)) {
    closePopups({ except: null });
  } else if (largeCard) {
    pressButton(byId(`enlarge-${largeCard}`));
  } else if (isSwitchOn("present")) {
    toggleSwitch("present");
  }
}

/** @param {{except: HTMLElement | null}} options */
function closePopups({ except }) {
  for (const popup of queryAll(OPEN_POPUPS)) {
    if (popup === except) {
      continue;
    }
    if (popup.contains(document.activeElement)) {
      popup.querySelector("summary")?.focus();
    }
    popup.removeAttribute("open");
  }
}

/** Makes the page reflect the state's choices. It has nothing to do while only numbers change. */
function showChoices() {
  const chosenValues = Object.values(state).filter((value) => typeof value === "string");
  const choices = [isDark(), ...chosenValues].join();
  if (choices === shown.choices) {
    return;
  }
  shown.choices = choices;

  const { dataset } = document.documentElement; // The styles select by these.
  dataset.tab = state.tab;
  dataset.layout = currentModelTab()?.layout.join(" ") ?? "";
  dataset.present = state.present;
  for (const part of queryAll("[data-when]")) {
    part.hidden = !part.dataset.when?.split(" ").every(isConditionMet);
  }
  markPressedButtons();
}

/** @param {string} condition Such as "view=first|second". */
function isConditionMet(condition) {
  const [key, values] = condition.split("=");
  return values.split("|").includes(state[key]);
}

function markPressedButtons() {
  byId("theme").setAttribute("aria-pressed", String(isDark()));
  for (const button of queryAll("[data-key]")) {
    const { key = "", value } = button.dataset;
    const attribute = key === "tab" ? "aria-current" : "aria-pressed";
    button.setAttribute(attribute, String(state[key] === value));
  }
  for (const button of queryAll("[data-switch]")) {
    button.setAttribute("aria-pressed", String(isSwitchOn(button.dataset.switch ?? "")));
  }
}
