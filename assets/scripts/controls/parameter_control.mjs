// One parameter's control: its label, help, text field and slider. control_groups.mjs makes them.
// They are native elements, as Dash's own would cost a React render for each move.
import { createElement, render } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { schema } from "../base/schema.mjs";
import { sendEdit, startingValues } from "../state/edits.mjs";
import { noteMovement } from "../state/motion.mjs";
import { isStateLoaded, setParameter, state } from "../state/state.mjs";
import { NumberField } from "./field.mjs";
import { Slider } from "./slider.mjs";

/** It listens to nothing outside its own element, so removing that is all it takes to end it. */
export class ParameterControl {
  element = createElement("div", { className: "control" });
  #key;
  #field;
  #slider;

  /** @param {string} key The parameter's. */
  constructor(key) {
    this.#key = key;
    this.element.dataset.control = key;
    this.#renderParts();
    this.#field = new NumberField(this.#part(".field"), {
      id: `field-${schema.parameters[key].name}`,
      onCommit(text, onRead) {
        // Removing a field also commits it, but then there is nothing left to set.
        if (key in schema.parameters) {
          sendEdit({ fields: new URLSearchParams({ [key]: text }).toString() }, onRead);
        }
      },
    });
    this.#slider = new Slider(this.#part(".slider"), {
      ...this.#sliderSetup(),
      onSlide: (value) => this.#slideTo(value),
    });
  }

  /** Takes on the present schema's words and stops. Its inputs stay, and so do focus and typing. */
  followSchema() {
    this.#renderParts();
    this.#slider.setUp(this.#sliderSetup());
  }

  showValue() {
    const value = state[this.#key];
    this.#field.show(value);
    this.#slider.show(value);
    this.element.classList.toggle("changed", value !== startingValues()[this.#key]);
  }

  focus() {
    this.#slider.focus();
  }

  discardTyping() {
    this.#field.discardTyping();
  }

  #renderParts() {
    const { name, label, heading, tooltip, help } = schema.parameters[this.#key];
    const restoreLabel = `Put ${label.toLowerCase()} back`;
    const restoreAttributes = {
      class: "restore",
      title: restoreLabel,
      "aria-label": restoreLabel,
      "data-action": "restore",
      "data-value": this.#key,
    };
    render(this.element, [
      ["label", { for: `field-${name}`, title: tooltip }, heading],
      [
        "details",
        { class: "help" },
        [
          ["summary", { "aria-label": `Help: ${label}` }, "?"],
          ["p", { class: "popup" }, help],
        ],
      ],
      ["div", { class: "field" }],
      ["button", restoreAttributes, "↺"],
      ["div", { class: "slider", id: `slider-${name}` }],
    ]);
  }

  /** @param {string} selector */
  #part(selector) {
    return /** @type {HTMLElement} */ (this.element.querySelector(selector));
  }

  #sliderSetup() {
    const { label, stops } = schema.parameters[this.#key];
    return { label, stops, defaultValue: schema.defaults[this.#key] };
  }

  /** @param {number} value */
  #slideTo(value) {
    if (!isStateLoaded()) {
      return;
    }
    showNotice("");
    noteMovement();
    setParameter(this.#key, value);
  }
}
