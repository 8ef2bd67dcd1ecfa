// The text field beside a slider, which parameter_control.mjs makes for each parameter.
import { createElement } from "../base/dom.mjs";

/** A text field for a number. It does not read its text: the server does, as it reads links. */
export class NumberField {
  #input;
  #onCommit;
  /** The present value, as text. */
  #valueText = "";
  /** Whether the field holds text that the user has yet to commit. */
  #isTyping = false;

  /**
   * @param {HTMLElement} parent
   * @param {object} options
   * @param {string} options.id
   * @param {(text: string, onRead: () => void) => void} options.onCommit It gets the typed text,
   *   and calls `onRead` once the server has taken or rejected it.
   */
  constructor(parent, { id, onCommit }) {
    this.#onCommit = onCommit;
    this.#input = createElement("input", {
      id,
      type: "text",
      inputMode: "decimal",
      autocomplete: "off",
    });
    parent.append(this.#input);

    this.#input.addEventListener("input", () => {
      this.#isTyping = true;
    });
    this.#input.addEventListener("focusout", () => this.#commit());
    this.#input.addEventListener("keydown", (event) => {
      if (event.key === "Enter") {
        this.#commit();
      }
    });
  }

  /** @param {number} value */
  show(value) {
    if (String(value) !== this.#valueText) {
      this.#valueText = String(value);
      this.#showValueText();
    }
  }

  /** Drops any text that the user has yet to commit. */
  discardTyping() {
    this.#isTyping = false;
    this.#showValueText();
  }

  #commit() {
    if (!this.#isTyping) {
      return;
    }
    this.#isTyping = false;
    // Afterwards the field shows how the text was read, or else the last good value.
    this.#onCommit(this.#input.value, () => this.#showValueText());
  }

  #showValueText() {
    if (!this.#isTyping) {
      this.#input.value = this.#valueText;
    }
  }
}
