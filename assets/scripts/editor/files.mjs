// Opens a text file for the editor, and saves one. Neither needs the server.

import { saveFile } from "../base/dom.mjs";

/** A file is refused unread beyond this size. The server says if a smaller one is too long. */
const MAX_BYTES = 80000;
const LONGEST_STEM = 60;

/**
 * Returns a file's text, or throws an error that tells the user what to do.
 * @param {File} file
 */
export async function readTextFile(file) {
  if (file.size > MAX_BYTES) {
    throw new Error(`${file.name} is too long for equations. Choose a short text file.`);
  }
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  if (text.includes("\0") || text.startsWith("{\\rtf") || text.startsWith("%PDF")) {
    throw new Error(`${file.name} is not plain text. Save it as plain text, and open that.`);
  }
  return text.replace(/\r\n?/g, "\n");
}

/**
 * Reads the encodings that editors save in. Windows's may add a byte order mark, or use UTF-16.
 * @param {Uint8Array} bytes
 */
function decode(bytes) {
  const mark = bytes.slice(0, 2).join();
  if (mark === "255,254" || mark === "254,255") {
    return new TextDecoder(mark === "255,254" ? "utf-16le" : "utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/**
 * Returns a text's first line that is not empty, without any mark of a comment.
 * @param {string} text
 */
export function titleOf(text) {
  return text
    .trim()
    .split("\n")[0]
    .replace(/^[#\s]+/, "");
}

/** @param {string} text */
export function saveTextFile(text) {
  const words =
    titleOf(text)
      .toLowerCase()
      .replaceAll("'", "")
      .match(/[\p{L}\d]+/gu) ?? [];
  const stem = words.join("-").slice(0, LONGEST_STEM) || "model";
  saveFile(`${stem}.txt`, new Blob([text], { type: "text/plain;charset=utf-8" }));
}
