// The font of a journal's figure, which must have 7 to 9 pt on paper. Its sizes are in pixels.
import { clamp } from "../base/utilities.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */

/** Every exported or printed figure has this font. */
export const FONT_FAMILY = "Helvetica, Arial, sans-serif";

/**
 * The size of a pixel on paper. It gives the screen's 12 px labels, for which the drawings are laid
 * out, a size that suits print.
 */
export const POINTS_PER_PIXEL = 0.625;

const SUBSCRIPT_SIZE = 11.4; // 7.1 pt. No text is smaller.
export const TEXT_SIZE = 12; // 7.5 pt.
export const TITLE_SIZE = 14; // 8.75 pt. No text is larger.

/**
 * Returns the node with all its text in the journal's font, and within its range of sizes.
 * @param {VirtualNode} node
 * @returns {VirtualNode}
 */
export function withJournalFont([tag, attributes, content]) {
  const styled = { ...attributes };
  if ("font-family" in styled) {
    styled["font-family"] = FONT_FAMILY;
  }
  if ("font-size" in styled) {
    styled["font-size"] = clamp(styled["font-size"], SUBSCRIPT_SIZE, TITLE_SIZE);
  }
  return [tag, styled, Array.isArray(content) ? content.map(withJournalFont) : content];
}
