// Fills the values of one time into live equations. app/figures/live/ lays them out, and explains
// their attributes. charts/chart.mjs redraws them in every frame of the player.
import { clamp } from "../base/utilities.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Size } from "./figure.mjs" */

/**
 * @typedef {object} LiveEquations
 * @property {VirtualNode[]} nodes
 * @property {number[]} times Those of the table's columns. The last is the end of the run.
 * @property {Float32Array[]} table
 */

/** The room that the paper's equations take, in multiples of the font's size. */
const ROOM_WITH_LABELS = { width: 48, height: 22.5 };
const ROOM_WITHOUT_LABELS = { width: 33, height: 17 };
const MIN_FONT_PX = 13;
const MIN_FONT_WITH_LABELS_PX = 17;
const MAX_FONT_PX = 32;
// As in `format_value` of app/results/wording.py.
const PLAIN_SIZES = { least: 0.001, greatest: 1e9 };
const WHOLE_FROM = 100;
const RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/**
 * @param {LiveEquations} live
 * @param {number} time
 * @param {Size} size
 * @returns {VirtualNode[]}
 */
export function drawLiveEquations({ nodes, times, table }, time, size) {
  const column = times.findLastIndex((columnTime) => columnTime <= time);
  const values = table.map((row) => row[column]);
  const hasLabels = fontThatFits(ROOM_WITH_LABELS, size) >= MIN_FONT_WITH_LABELS_PX;
  const fontSize = fontThatFits(hasLabels ? ROOM_WITH_LABELS : ROOM_WITHOUT_LABELS, size);
  const attributes = {
    class: hasLabels ? "live-equations labelled" : "live-equations",
    style: `--font-size:${clamp(fontSize, MIN_FONT_PX, MAX_FONT_PX)}px`,
  };
  return [["div", attributes, nodes.map((node) => withValues(node, values))]];
}

/**
 * @param {Size} roomInEm
 * @param {Size} size
 */
function fontThatFits(roomInEm, { width, height }) {
  return Math.floor(Math.min(width / roomInEm.width, height / roomInEm.height));
}

/**
 * @param {VirtualNode} node
 * @param {number[]} values
 * @returns {VirtualNode}
 */
function withValues([tag, attributes, content], values) {
  if ("data-value-row" in attributes) {
    return [tag, attributes, formatValue(values[attributes["data-value-row"]])];
  }
  if ("data-share-row" in attributes) {
    const share = values[attributes["data-share-row"]];
    const style = `--share:${Math.abs(share).toFixed(2)};--direction:${Math.sign(share)}`;
    return [tag, { ...attributes, style }];
  }
  const children = Array.isArray(content)
    ? content.map((child) => withValues(child, values))
    : content;
  const isBinding = values[attributes["data-binding-row"]] === 1;
  return [tag, isBinding ? { ...attributes, "aria-current": "true" } : attributes, children];
}

/**
 * Writes a whole number from 100 up and three digits below that, or else as in 1.2 × 10¹⁵.
 * @param {number} value
 */
export function formatValue(value) {
  const size = Math.abs(value);
  if (!Number.isFinite(size)) {
    return "–";
  }
  const sign = value < 0 ? "−" : "";
  if (size === 0 || (PLAIN_SIZES.least <= size && size < PLAIN_SIZES.greatest)) {
    const digits = size < WHOLE_FROM ? Number(size.toPrecision(3)) : Math.round(size);
    return sign + digits.toLocaleString("en-US", { maximumFractionDigits: 6 });
  }
  const [factor, exponent] = size.toExponential(1).split("e");
  const power = [...String(Number(exponent))].map((digit) => RAISED_DIGITS[Number(digit)] ?? "⁻");
  return `${sign}${Number(factor)} × 10${power.join("")}`;
}
