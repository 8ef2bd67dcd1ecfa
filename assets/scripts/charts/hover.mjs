// Works out what hovering says of each cell of the map, for plotly.mjs. A heatmap's template can
// format a cell's number, but has no way to show words instead.

/** @import { Trace } from "../drawing/figure.mjs" */

/**
 * @typedef {object} CellWords The heatmap's `meta`, from app/figures/hive_map.py.
 * @property {string[]} categories If there are any, a cell's value is a position among them.
 * @property {string} blank For a cell without a value.
 * @property {number} leastShown The least value to show. A smaller one is the solver's error.
 *   It is 0 for a layer whose values may have any size or sign.
 * @property {string} negligible For such a value, unless it is zero.
 */

/**
 * A cache of the heatmaps with their hover values, as a zoom or a resize draws the same cells
 * again.
 * @type {WeakMap<Trace, Trace>}
 */
const preparedTraces = new WeakMap();

/**
 * Gives each cell of a heatmap either a number in `customdata` or words in `text`, and leaves the
 * other empty. Its template shows both. Any other trace is returned as it is.
 * @param {Trace} trace
 * @returns {Trace}
 */
export function withHoverValues(trace) {
  if (trace.type !== "heatmap") {
    return trace;
  }
  const prepared = preparedTraces.get(trace) ?? { ...trace, ...hoverValues(trace.z, trace.meta) };
  preparedTraces.set(trace, prepared);
  return prepared;
}

/**
 * @param {Float32Array[]} rows
 * @param {CellWords} words
 */
function hoverValues(rows, words) {
  const text = [];
  const customdata = [];
  for (const row of rows) {
    const rowWords = new Array(row.length);
    const rowNumbers = new Array(row.length);
    for (let column = 0; column < row.length; column++) {
      rowWords[column] = wordsFor(row[column], words);
      rowNumbers[column] = rowWords[column] ? "" : row[column];
    }
    text.push(rowWords);
    customdata.push(rowNumbers);
  }
  return { text, customdata };
}

/**
 * Returns the words that stand for a cell's value, or "" if it is shown as a number.
 * @param {number} value
 * @param {CellWords} words
 */
function wordsFor(value, { categories, blank, leastShown, negligible }) {
  if (Number.isNaN(value)) {
    return blank;
  }
  if (categories.length > 0) {
    return categories[value];
  }
  return value !== 0 && leastShown > 0 && value < leastShown ? negligible : "";
}
