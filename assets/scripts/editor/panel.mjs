// The elements around the editor's text area: its toolbar, its help and the line for its messages.
// editor.mjs registers the buttons' actions.

import { byId, createElement, queryAll, render } from "../base/dom.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { EditorSchema } from "../base/schema.mjs" */
/** @import { TextBox } from "./text_box.mjs" */

const OUTDATED = "Old picture";

export class EditorPanel {
  #textArea;
  #message;
  #offer = createElement("div");

  /**
   * @param {EditorSchema} editor
   * @param {TextBox} textBox
   */
  constructor(editor, textBox) {
    this.#textArea = textBox.textArea;
    this.#textArea.id = editor.id;
    this.#message = createElement("p", { id: `${editor.id}-error` });
    this.#message.setAttribute("role", "status");
    this.#textArea.setAttribute("aria-describedby", this.#message.id);

    const toolbar = createElement("div", { className: "toolbar" });
    render(toolbar, toolbarItems(editor));
    const footer = createElement("div", { className: "editor-footer" });
    footer.append(this.#message, this.#offer);
    byId("editor").append(toolbar, textBox.element, footer);

    for (const card of queryAll("#charts > section")) {
      card.append(createElement("p", { className: "outdated", textContent: OUTDATED }));
    }
  }

  /**
   * @param {object} status
   * @param {string} status.message
   * @param {boolean} status.isFault Whether the message is about something that must be mended.
   * @param {boolean} status.isOutdated Whether the charts are those of an earlier text.
   * @param {{label: string, action: string} | null} status.offer A button beside the message.
   */
  show({ message, isFault, isOutdated, offer }) {
    render(this.#message, message);
    this.#textArea.setAttribute("aria-invalid", String(isFault));
    byId("editor").classList.toggle("has-fault", isFault);
    document.documentElement.toggleAttribute("data-outdated", isOutdated);
    render(this.#offer, offer ? [button(offer.label, offer.action)] : []);
  }
}

/**
 * @param {EditorSchema} editor
 * @returns {VirtualNode[]}
 */
function toolbarItems({ id, label, help, helpNote }) {
  /** @type {VirtualNode[]} */
  const entries = Object.entries(help).flatMap(([example, meaning]) => [
    ["dt", { class: "notranslate" }, example],
    ["dd", {}, meaning],
  ]);
  /** @type {VirtualNode[]} */
  const helpParts = [
    ["dl", {}, entries],
    ["p", {}, helpNote],
  ];
  return [
    ["label", { for: id }, label],
    button("Examples", "open-gallery"),
    menu("File", "editor-file", [
      button("Open…", "open-text"),
      button("Save the text", "save-text"),
    ]),
    menu("Help", "editor-help", helpParts),
  ];
}

/**
 * @param {string} label
 * @param {string} id
 * @param {VirtualNode[]} items
 * @returns {VirtualNode}
 */
function menu(label, id, items) {
  return [
    "details",
    { id, class: "menu" },
    [
      ["summary", {}, label],
      ["div", { class: "popup" }, items],
    ],
  ];
}

/**
 * @param {string} label
 * @param {string} action It is also the button's id.
 * @returns {VirtualNode}
 */
function button(label, action) {
  return ["button", { id: action, "data-action": action }, label];
}
