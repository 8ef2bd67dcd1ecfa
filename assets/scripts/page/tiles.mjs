// The still figures of a reading tab, each in a tile, for the Export menu and the printout.
import { byId, queryAll, render } from "../base/dom.mjs";
import { unpackArrays } from "../drawing/figure.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Figure } from "../drawing/figure.mjs" */
/** @import { ChartSnapshot } from "../drawing/sheet.mjs" */

/** Returns the tiles of the open tab. */
export function shownTiles() {
  return queryAll(".reading:not([hidden]) .tile");
}

/** Fills the Export menu's list with the open tab's tiles, under the tab's own headings. */
export function listTilesInMenu() {
  const tiles = shownTiles();
  /** @type {VirtualNode[]} */
  const groups = queryAll(".reading:not([hidden]) .tiles").map((group) => [
    "optgroup",
    { label: group.previousElementSibling?.textContent },
    tiles.flatMap((tile, index) => (group.contains(tile) ? [optionFor(tile, index)] : [])),
  ]);
  render(tileMenu(), groups);
}

/**
 * Returns the figure that is chosen in that list, or nothing until Plotly has drawn it.
 * @returns {ChartSnapshot | undefined}
 */
export function chosenTileSnapshot() {
  const tile = shownTiles()[Number(tileMenu().value)];
  const graph = /** @type {PlotlyElement | null} */ (tile?.querySelector(".js-plotly-plot"));
  if (!graph?.data) {
    return undefined;
  }
  const figure = copyFigure(graph);
  const { legend, caption } = figure.layout.meta;
  return { figure, legend, caption };
}

/**
 * Returns an unpacked copy of a Plotly graph's figure. Unpacking works in place, and must not touch
 * Plotly's own.
 * @param {PlotlyElement} graph
 * @returns {Figure}
 */
export function copyFigure(graph) {
  const { data, layout } = JSON.parse(JSON.stringify({ data: graph.data, layout: graph.layout }));
  for (const axis of [layout.xaxis, layout.yaxis]) {
    delete axis.domain; // Plotly has narrowed it, to keep a map square in the shape of its tile.
  }
  return { data: data.map(unpackArrays), layout };
}

/**
 * @param {HTMLElement} tile
 * @param {number} index
 * @returns {VirtualNode}
 */
function optionFor(tile, index) {
  const pieces = Array.from(tile.querySelectorAll("h3 > *"));
  // An option holds plain text only.
  const texts = pieces.map((piece) => (piece.matches("sub") ? "_" : "") + piece.textContent);
  return ["option", { value: index }, texts.join("")];
}

function tileMenu() {
  return /** @type {HTMLSelectElement} */ (byId("export-tile"));
}
