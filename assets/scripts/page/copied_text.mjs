// The dialog that copies a text to the clipboard, for exports.mjs. It shows the text too, as a
// browser may refuse to copy anything that had to be fetched first.

import { createElement, queryAll, render, selectAndCopy } from "../base/dom.mjs";

/** @param {string} text */
export async function showCopiedText(text) {
  const status = createElement("p", { id: "copied-status" });
  status.setAttribute("role", "status");
  const listing = createElement("pre", { id: "copied-text", textContent: text, tabIndex: 0 });
  const closeButton = createElement("button", { textContent: "Close" });
  const dialog = createElement("dialog", { className: "notranslate" });
  dialog.setAttribute("aria-label", "The text to copy");
  dialog.append(listing, status, closeButton);
  closeButton.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  queryAll("main")[0].append(dialog);
  dialog.showModal();

  try {
    await selectAndCopy(listing, text);
    render(status, "The text is copied.");
  } catch {
    render(status, "The text could not be copied for you. Please copy it from here.");
  }
}
