// A slider and a field for each parameter, and the buttons above them.
import { config, parameters } from "../config.mjs";
import { actions } from "../page/buttons.mjs";
import { all, byId } from "../page/dom.mjs";
import { notify } from "../page/messages.mjs";
import { open } from "../state/address.mjs";
import { edit } from "../state/edits.mjs";
import { moved } from "../state/motion.mjs";
import { change, onChange, query, setParameter, showing, state } from "../state/state.mjs";
import { field } from "./field.mjs";
import { slider } from "./slider.mjs";

/** @param {string} name */
function control(name) {
  /** @param {number} value */
  function slid(value) {
    if (!state.tab) return;
    notify("");
    moved();
    setParameter(name, value);
  }
  const showText = field(all(`[data-field=${name}]`)[0], `field-${name}`, (text, then) =>
    edit({ fields: new URLSearchParams({ [name]: text }).toString() }, then),
  );
  const showThumb = slider(
    byId(`slider-${name}`),
    config.sliders[name],
    config.defaults[name],
    slid,
  );
  onChange(() => (showText(state[name]), showThumb(state[name])));
}

export function startControls() {
  parameters.forEach(control);
  actions.preset = (preset) => edit({ preset });
  actions.reset = () => {
    const step = showing("lessons") && query(config.place);
    if (step) open(`?${step}`);
    else edit({ preset: "" });
  };
  actions.pin = () => edit({ pin: true });
  actions.unpin = (index) => {
    notify("");
    byId("pin").focus({ preventScroll: true });
    change({ pin: state.pin.toSpliced(Number(index), 1) });
  };
}
