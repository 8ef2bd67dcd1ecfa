// A slider and a field for each parameter, and the buttons above them.
import { config, parameterNames } from "../base/config.mjs";
import { registerAction } from "./buttons.mjs";
import { queryAll, byId, closestTarget } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { openLink, addHistoryEntry } from "../state/address.mjs";
import { baseState, sendEdit } from "../state/edits.mjs";
import { noteMovement } from "../state/motion.mjs";
import { onStateChange, stateQuery, setParameter, isTabOpen, state } from "../state/state.mjs";
import { field } from "./field.mjs";
import { slider } from "./slider.mjs";

/** The default, or in a lesson the step's own value. @param {string} name */
const home = (name) => (isTabOpen("lessons") ? baseState() : config.defaults)[name];

/** @param {string} name */
function control(name) {
  /** @param {number} value */
  function slid(value) {
    if (!state.tab) return;
    showNotice("");
    noteMovement();
    setParameter(name, value);
  }
  const showText = field(queryAll(`[data-field=${name}]`)[0], `field-${name}`, (text, then) =>
    sendEdit({ fields: new URLSearchParams({ [name]: text }).toString() }, then),
  );
  const showThumb = slider(
    byId(`slider-${name}`),
    config.sliders[name],
    config.defaults[name],
    slid,
  );
  const [holder] = queryAll(`[data-control=${name}]`);
  onStateChange(() => {
    showText(state[name]);
    showThumb(state[name]);
    holder.classList.toggle("changed", state[name] !== home(name));
  });
}

export function startParameters() {
  parameterNames.forEach(control);
  registerAction("preset", (preset) => (addHistoryEntry(), sendEdit({ preset })));
  registerAction("restore", (name) => {
    queryAll(`#slider-${name} input`)[0].focus({ preventScroll: true }); // the button goes
    setParameter(name, home(name));
  });
  registerAction("reset", () => {
    const step = isTabOpen("lessons") && stateQuery(config.lessonKeys);
    if (step) openLink(`?${step}`);
    else (addHistoryEntry(), sendEdit({ preset: "" }));
  });
  registerAction("pin", () => sendEdit({ pin: true }));
  registerAction("unpin", (unpin) => {
    byId("pin").focus({ preventScroll: true });
    sendEdit({ unpin });
  });
  byId("pins").addEventListener("change", (event) => {
    const input = /** @type {HTMLInputElement} */ (closestTarget(event, "[data-pin]"));
    sendEdit({ rename: input.dataset.pin ?? "", name: input.value });
  });
}
