// The editor's text area, with its line numbers and the mark of a fault.

import { createElement, render } from "../base/dom.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */

/** @typedef {{line: number, column: number}} Place Each counts from 1, and is 0 if there is none. */

/** The piece of a line that a fault's mark underlines: a name, a number or one other character. */
const FAULTY_PIECE = /^(?:[\p{L}\d_.]+|.)/u;

/**
 * A plain text area over a backdrop, which has the same text in the same type, but unseen. So the
 * backdrop's lines wrap as the text's do, and can carry the numbers and the mark. It also gives the
 * text area its height, and the two scroll as one.
 */
export class TextBox {
  element = createElement("div", { className: "text-box notranslate" });
  textArea = createElement("textarea", { spellcheck: false, autocomplete: "off", rows: 1 });

  #backdrop = createElement("div", { className: "backdrop" });
  /** @type {Place | null} */
  #fault = null;
  /** Whether the text is being changed by a script, and not by the user. */
  #isReplacing = false;

  /** @param {{onInput: () => void}} options It is called for the user's own changes. */
  constructor({ onInput }) {
    // A phone's keyboard would otherwise turn w into W, and eps_q into words.
    this.textArea.setAttribute("autocapitalize", "none");
    this.textArea.setAttribute("autocorrect", "off");
    this.#backdrop.setAttribute("aria-hidden", "true");
    const page = createElement("div");
    page.append(this.#backdrop, this.textArea);
    this.element.append(page);

    this.textArea.addEventListener("input", () => {
      this.#drawBackdrop();
      if (!this.#isReplacing) {
        onInput();
      }
    });
    // A message under the box takes some of its height, which must not hide the line being typed.
    new ResizeObserver(() => this.#revealCaret()).observe(this.element);
  }

  get text() {
    return this.textArea.value;
  }

  /**
   * Replaces the whole text. Undo brings the old one back, if there was one on the screen.
   * @param {string} text
   */
  replaceText(text) {
    if (this.text === "") {
      this.textArea.value = text;
    } else {
      this.#replaceRange(text, { start: 0, end: this.text.length });
    }
    this.textArea.setSelectionRange(0, 0);
    this.#drawBackdrop();
    this.element.scrollTop = 0;
  }

  /**
   * Puts a new line above another. The caret stays at its place in the text.
   * @param {string} newLine
   * @param {{above: number}} options The other line's number, or 0 for the end of the text.
   */
  insertLine(newLine, { above }) {
    const linesBefore = this.text.split("\n").slice(0, above - 1);
    const lineStart = linesBefore.reduce((length, line) => length + line.length + 1, 0);
    const start = above === 0 ? this.text.length : lineStart;
    const addition = start > lineStart ? `\n${newLine}\n` : `${newLine}\n`;
    const caret = this.textArea.selectionEnd;
    this.#replaceRange(addition, { start, end: start });
    const newCaret = caret < start ? caret : caret + addition.length;
    this.textArea.setSelectionRange(newCaret, newCaret);
    this.#drawBackdrop();
  }

  /** @param {Place | null} place */
  markFault(place) {
    if (place !== this.#fault) {
      this.#fault = place;
      this.#drawBackdrop();
    }
  }

  /**
   * Scrolls the box, and not the page, so that a line is in its middle.
   * @param {number} lineNumber
   */
  scrollToLine(lineNumber) {
    const line = this.#backdrop.children[lineNumber - 1];
    if (line instanceof HTMLElement) {
      this.element.scrollTop = line.offsetTop - this.element.clientHeight / 2;
    }
  }

  #revealCaret() {
    const { element, textArea } = this;
    const lineIndex = this.text.slice(0, textArea.selectionEnd).split("\n").length - 1;
    const line = this.#backdrop.children[lineIndex];
    if (document.activeElement === textArea && line instanceof HTMLElement) {
      const leastScroll = line.offsetTop + line.offsetHeight - element.clientHeight;
      element.scrollTop = Math.max(element.scrollTop, leastScroll);
    }
  }

  /**
   * Only the old command `insertText` keeps the browser's undo history, and it needs the focus.
   * @param {string} text
   * @param {{start: number, end: number}} range
   */
  #replaceRange(text, { start, end }) {
    const { textArea } = this;
    const focused = /** @type {HTMLElement | null} */ (document.activeElement);
    const wanted = this.text.slice(0, start) + text + this.text.slice(end);
    this.#isReplacing = true;
    textArea.inputMode = focused === textArea ? "" : "none"; // No keyboard is to spring up.
    textArea.focus({ preventScroll: true });
    if (document.activeElement === textArea) {
      textArea.setSelectionRange(start, end);
      document.execCommand("insertText", false, text);
    }
    if (this.text !== wanted) {
      textArea.value = wanted;
    }
    if (focused !== textArea) {
      textArea.blur();
      focused?.focus({ preventScroll: true });
    }
    textArea.inputMode = "";
    this.#isReplacing = false;
  }

  #drawBackdrop() {
    const lines = this.text.split("\n");
    render(
      this.#backdrop,
      lines.map((line, index) =>
        index + 1 === this.#fault?.line ? faultyLine(line, this.#fault.column) : ["div", {}, line],
      ),
    );
  }
}

/**
 * @param {string} line
 * @param {number} column In code points, as the server counts.
 * @returns {VirtualNode}
 */
function faultyLine(line, column) {
  const before = [...line].slice(0, Math.max(column - 1, 0)).join("");
  const piece = column > 0 ? (line.slice(before.length).match(FAULTY_PIECE)?.[0] ?? "") : "";
  const after = line.slice(before.length + piece.length);
  return [
    "div",
    { class: "faulty" },
    [
      ["span", {}, before],
      ["mark", {}, piece],
      ["span", {}, after],
    ],
  ];
}
