// Starts the controls that set the hive: those of the parameters, and the buttons for presets and
// pins, which app/views/controls.py lays out.
import { config } from "../base/config.mjs";
import { byId, closestTarget } from "../base/dom.mjs";
import { addHistoryEntry, openLink } from "../state/address.mjs";
import { sendEdit, startingValues } from "../state/edits.mjs";
import { isTabOpen, setParameter, stateQuery } from "../state/state.mjs";
import { registerAction } from "./buttons.mjs";
import { focusControl, startControlGroups } from "./control_groups.mjs";

export function startParameters() {
  startControlGroups();
  registerAction("preset", applyPreset);
  registerAction("restore", restoreParameter);
  registerAction("reset", resetAll);
  registerAction("pin", () => sendEdit({ pin: true }));
  registerAction("unpin", removePin);
  byId("pins").addEventListener("change", renamePin);
}

/** @param {string} key */
function restoreParameter(key) {
  focusControl(key); // The button is about to vanish, and the focus must not be lost with it.
  setParameter(key, startingValues()[key]);
}

/** @param {string} name Empty for the tab's first preset. */
function applyPreset(name) {
  addHistoryEntry();
  sendEdit({ preset: name });
}

/** Starts the lesson step afresh, or outside a lesson the tab. */
function resetAll() {
  const stepQuery = stateQuery(config.lessonKeys);
  if (isTabOpen("lessons") && stepQuery) {
    openLink(`?${stepQuery}`);
  } else {
    applyPreset("");
  }
}

/** @param {string} pinNumber */
function removePin(pinNumber) {
  byId("pin").focus({ preventScroll: true }); // The pin's own button is about to vanish.
  sendEdit({ unpin: pinNumber });
}

/** @param {Event} event */
function renamePin(event) {
  const input = /** @type {HTMLInputElement} */ (closestTarget(event, "[data-pin]"));
  sendEdit({ rename: input.dataset.pin ?? "", name: input.value });
}
