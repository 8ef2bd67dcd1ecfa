// Measures text in the font of a journal's figure, so that journal.mjs and its helpers can make
// room for it. Helvetica, Arial and their usual substitutes all have the same widths.
import { createElement, render } from "../base/dom.mjs";
import { FONT_FAMILY, withJournalFont } from "./typeface.mjs";
import { unescapeMarkup } from "./markup.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Size } from "./figure.mjs" */

/** @typedef {{left: number, right: number, top: number, bottom: number}} Bounds */
/** @typedef {Bounds & {isRotated: boolean}} TextBounds */

/** The room that a line of text needs, as a share of the font's size. */
export const LABEL_HEIGHT = 1.25;
const MARKUP_TAG = /<\/?(?:sub|i)>/g;

const context = /** @type {CanvasRenderingContext2D} */ (createElement("canvas").getContext("2d"));

/**
 * Returns the width of a plain text, in pixels.
 * @param {string} text It is taken as it is, and not as markup.
 * @param {number} fontSize
 * @param {string} [weight]
 */
export function textWidth(text, fontSize, weight = "normal") {
  // At a small size, a browser rounds each letter to the screen's pixels.
  const largeSize = 100;
  context.font = `${weight} ${largeSize}px ${FONT_FAMILY}`;
  return (context.measureText(text).width * fontSize) / largeSize;
}

/**
 * Returns the width of a label with markup, in pixels.
 * @param {string} label It may have <sub> and <i>. A subscript counts at the full size.
 * @param {number} fontSize
 */
export function labelWidth(label, fontSize) {
  return textWidth(unescapeMarkup(label.replace(MARKUP_TAG, "")), fontSize);
}

/**
 * Fills each row with as many items as fit, and at least one.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number} widthOf
 * @param {number} rowWidth
 */
export function breakIntoRows(items, widthOf, rowWidth) {
  /** @type {Item[][]} */
  const rows = [];
  let usedWidth = 0;
  for (const item of items) {
    if (rows.length === 0 || usedWidth + widthOf(item) > rowWidth) {
      rows.push([]);
      usedWidth = 0;
    }
    rows[rows.length - 1].push(item);
    usedWidth += widthOf(item);
  }
  return rows;
}

/**
 * Breaks a text between its words, and within any word that is longer than a line.
 * @param {string} text
 * @param {(text: string) => number} widthOf
 * @param {number} lineWidth
 */
export function wrapText(text, widthOf, lineWidth) {
  const words = text.match(/\S+\s*/g) ?? [];
  const pieces = words.flatMap((word) => (widthOf(word) > lineWidth ? [...word] : [word]));
  return breakIntoRows(pieces, widthOf, lineWidth).map((row) => row.join("").trimEnd());
}

/**
 * Returns where each text of a drawing lies, whether or not that is within the drawing.
 * @param {VirtualNode[]} nodes
 * @param {Size} size
 * @returns {TextBounds[]}
 */
export function measureTexts(nodes, size) {
  const container = createElement("div");
  container.style.cssText = "all: initial; position: fixed; top: 0; left: 0; visibility: hidden";
  const attributes = {
    ...size,
    "font-family": FONT_FAMILY,
    "text-rendering": "geometricPrecision",
  };
  render(container, [withJournalFont(["svg", attributes, nodes])]);
  const [svg] = container.children;
  document.body.append(container);
  const origin = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll("text")].filter((text) => text.textContent?.trim());
  const bounds = texts.map((text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    return {
      left: left - origin.left,
      right: right - origin.left,
      top: top - origin.top,
      bottom: bottom - origin.top,
      isRotated: text.getAttribute("transform")?.includes("rotate") ?? false,
    };
  });
  container.remove();
  return bounds;
}

/**
 * Returns how far the texts reach beyond each side of an area, or 0 where none does.
 * @param {Bounds[]} texts
 * @param {Bounds} area
 * @returns {Bounds}
 */
export function overhangs(texts, area) {
  return {
    left: Math.max(0, ...texts.map((text) => area.left - text.left)),
    right: Math.max(0, ...texts.map((text) => text.right - area.right)),
    top: Math.max(0, ...texts.map((text) => area.top - text.top)),
    bottom: Math.max(0, ...texts.map((text) => text.bottom - area.bottom)),
  };
}

/**
 * @param {Bounds} first
 * @param {Bounds} second
 */
export function doOverlap(first, second) {
  const width = Math.min(first.right, second.right) - Math.max(first.left, second.left);
  const height = Math.min(first.bottom, second.bottom) - Math.max(first.top, second.top);
  return width > 0 && height > 0;
}
