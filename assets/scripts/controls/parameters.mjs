// The controls that set the hive: a slider and a text field for each parameter, and the buttons for
// presets and pins. app/views/controls.py lays out their containers; main.mjs starts them.
import { config, parameterNames } from "../base/config.mjs";
import { byId, closestTarget, queryAll } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { addHistoryEntry, openLink } from "../state/address.mjs";
import { baseState, sendEdit } from "../state/edits.mjs";
import { noteMovement } from "../state/motion.mjs";
import {
  isStateLoaded,
  isTabOpen,
  onStateChange,
  setParameter,
  state,
  stateQuery,
} from "../state/state.mjs";
import { registerAction } from "./buttons.mjs";
import { NumberField } from "./field.mjs";
import { Slider } from "./slider.mjs";

export function startParameters() {
  for (const name of parameterNames) {
    addControl(name);
  }
  registerAction("preset", applyPreset);
  registerAction("restore", restoreParameter);
  registerAction("reset", resetAll);
  registerAction("pin", () => sendEdit({ pin: true }));
  registerAction("unpin", removePin);
  byId("pins").addEventListener("change", renamePin);
}

/** @param {string} name */
function addControl(name) {
  const [control] = queryAll(`[data-control=${name}]`);
  const [fieldParent] = queryAll(`[data-field=${name}]`);
  const field = new NumberField(fieldParent, {
    id: `field-${name}`,
    onCommit(text, onRead) {
      sendEdit({ fields: new URLSearchParams({ [name]: text }).toString() }, onRead);
    },
  });
  const slider = new Slider(byId(`slider-${name}`), {
    label: config.sliders[name].label,
    stops: config.sliders[name].stops,
    defaultValue: config.defaults[name],
    onSlide: (value) => slideParameter(name, value),
  });
  onStateChange(() => {
    field.show(state[name]);
    slider.show(state[name]);
    control.classList.toggle("changed", state[name] !== startingValue(name));
  });
}

/**
 * @param {string} name
 * @param {number} value
 */
function slideParameter(name, value) {
  if (!isStateLoaded()) {
    return;
  }
  showNotice("");
  noteMovement();
  setParameter(name, value);
}

/**
 * Returns a parameter's default, or in a lesson the step's own value.
 * @param {string} name
 */
function startingValue(name) {
  return isTabOpen("lessons") ? baseState()[name] : config.defaults[name];
}

/** @param {string} name */
function restoreParameter(name) {
  // The button is about to vanish, and the focus must not be lost with it.
  const [slider] = queryAll(`#slider-${name} input`);
  slider.focus({ preventScroll: true });
  setParameter(name, startingValue(name));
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
