// A slider and a field for each parameter, and the buttons above them.
import { config, parameterNames } from "../base/config.mjs";
import { actions } from "./buttons.mjs";
import { queryAll, byId, closestTarget } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { open, remember } from "../state/address.mjs";
import { base, edit } from "../state/edits.mjs";
import { moved } from "../state/motion.mjs";
import { onChange, query, setParameter, showing, state } from "../state/state.mjs";
import { field } from "./field.mjs";
import { slider } from "./slider.mjs";

/** The default, or in a lesson the step's own value. @param {string} name */
const home = (name) => (showing("lessons") ? base : config.defaults)[name];

/** @param {string} name */
function control(name) {
  /** @param {number} value */
  function slid(value) {
    if (!state.tab) return;
    showNotice("");
    moved();
    setParameter(name, value);
  }
  const showText = field(queryAll(`[data-field=${name}]`)[0], `field-${name}`, (text, then) =>
    edit({ fields: new URLSearchParams({ [name]: text }).toString() }, then),
  );
  const showThumb = slider(
    byId(`slider-${name}`),
    config.sliders[name],
    config.defaults[name],
    slid,
  );
  const [holder] = queryAll(`[data-control=${name}]`);
  onChange(() => {
    showText(state[name]);
    showThumb(state[name]);
    holder.classList.toggle("changed", state[name] !== home(name));
  });
}

export function startControls() {
  parameterNames.forEach(control);
  actions.preset = (preset) => (remember(), edit({ preset }));
  actions.restore = (name) => {
    queryAll(`#slider-${name} input`)[0].focus({ preventScroll: true }); // the button goes
    setParameter(name, home(name));
  };
  actions.reset = () => {
    const step = showing("lessons") && query(config.lessonKeys);
    if (step) open(`?${step}`);
    else actions.preset("");
  };
  actions.pin = () => edit({ pin: true });
  actions.unpin = (unpin) => {
    byId("pin").focus({ preventScroll: true });
    edit({ unpin });
  };
  byId("pins").addEventListener("change", (event) => {
    const input = /** @type {HTMLInputElement} */ (closestTarget(event, "[data-pin]"));
    edit({ rename: input.dataset.pin ?? "", name: input.value });
  });
}
