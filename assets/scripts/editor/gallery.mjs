// The editor's gallery: a dialog of examples, each with a small map, and the user's earlier texts.

import { createElement, queryAll, render } from "../base/dom.mjs";
import { paintCells } from "../drawing/cells.mjs";
import { unpackArrays } from "../drawing/figure.mjs";
import { openChannel, syncChannels } from "../net/channel.mjs";
import { fetchLive } from "../net/connection.mjs";
import { state } from "../state/state.mjs";
import { titleOf } from "./files.mjs";
import { earlierTexts } from "./saved_texts.mjs";

/** @import { Trace } from "../drawing/figure.mjs" */

/**
 * @typedef {object} Example
 * @property {string} name
 * @property {string} title
 * @property {string} sentence
 * @property {string} text
 * @property {Trace} cells Those of its map.
 */

/** @typedef {{note: string, examples: Example[]}} Gallery As app/views/gallery.py writes it. */

const LONGEST_HINT = 80;

export class GalleryDialog {
  #dialog = createElement("dialog", { id: "gallery" });
  #note = createElement("p", { className: "hint", textContent: "Loading the examples…" });
  #examples = createElement("div", { className: "examples" });
  #earlier = createElement("div", { className: "earlier" });
  #onChoice;

  /** @param {{onChoice: (text: string) => void}} options */
  constructor({ onChoice }) {
    this.#onChoice = onChoice;
    const closeButton = createElement("button", { textContent: "Close" });
    closeButton.addEventListener("click", () => this.#dialog.close());
    const top = createElement("div", { className: "toolbar" });
    top.append(createElement("h2", { id: "gallery-title", textContent: "Examples" }), closeButton);
    this.#dialog.setAttribute("aria-labelledby", "gallery-title");
    this.#dialog.append(top, this.#note, this.#examples, this.#earlier);
    this.#dialog.addEventListener("close", syncChannels);
    queryAll("main")[0].append(this.#dialog);

    openChannel({
      nextRequest: () => (this.#dialog.open ? `tab=${state.model}` : null),
      send: (query, options) => fetchLive("gallery", query, options),
      receive: (gallery) => this.#showExamples(gallery),
    });
  }

  /** @param {string} presentText It is not offered as an earlier one. */
  open(presentText) {
    const buttons = earlierTexts()
      .filter((text) => text !== presentText)
      .map((text) =>
        this.#card({ title: titleOf(text), sentence: hintAt(text, presentText), text }),
      );
    const heading = createElement("h3", { textContent: "Your earlier texts, newest first" });
    this.#earlier.replaceChildren(...(buttons.length > 0 ? [heading, ...buttons] : []));
    this.#dialog.showModal();
    syncChannels();
  }

  /** @param {Gallery} gallery */
  #showExamples({ note, examples }) {
    render(this.#note, note);
    const cards = examples.map((example) => {
      const canvas = createElement("canvas");
      unpackArrays(example.cells);
      paintCells(canvas, example.cells);
      const card = this.#card(example);
      card.id = `example-${example.name}`;
      card.prepend(canvas);
      return card;
    });
    this.#examples.replaceChildren(...cards);
  }

  /** @param {{title: string, sentence: string, text: string}} content */
  #card({ title, sentence, text }) {
    const card = createElement("button");
    card.append(
      createElement("strong", { textContent: title }),
      createElement("span", { textContent: sentence }),
    );
    card.addEventListener("click", () => {
      this.#dialog.close();
      this.#onChoice(text);
    });
    return card;
  }
}

/**
 * Returns a line that tells a text from the present one, as the two may have the same title.
 * @param {string} text
 * @param {string} presentText
 */
function hintAt(text, presentText) {
  const presentLines = new Set(presentText.split("\n"));
  const ownLines = text.split("\n").filter((line) => line.trim() !== "" && !presentLines.has(line));
  return ownLines.at(-1)?.slice(0, LONGEST_HINT) ?? "";
}
