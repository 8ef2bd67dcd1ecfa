// Draws the small picture beside the verdict: a comb that is as full as the hive is large, and a
// bee of each caste, which fades if the hive has died. thumbnail.css lets the bees hover.
import { Comb } from "./comb.mjs";
import { ICON_UNITS, drawCastes } from "./icons.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @typedef {{workers: number, drones: number}} Shares Of the comb, as in app/views/tab.py. */

const VIEW_BOX = "0 0 132 84";
const CELL_COUNT = 30;
const COMB = new Comb({ x: 0, y: 2, width: 90, height: 80 }, CELL_COUNT);
/**
 * The centre and the size of each bee. They face the comb.
 * @type {Record<string, {x: number, y: number, size: number}>}
 */
const BEES = {
  queen: { x: 100, y: 19, size: 40 },
  worker: { x: 114, y: 45, size: 36 },
  drone: { x: 101, y: 69, size: 36 },
};
const ABSENT_OPACITY = 0.18;

/**
 * Returns the whole cells that each caste fills. A living hive fills one at least.
 * @param {Shares} shares
 */
export function filledCells({ workers, drones }) {
  const share = workers + drones;
  if (share === 0) {
    return { workers: 0, drones: 0 };
  }
  const total = Math.max(Math.round(share * CELL_COUNT), 1);
  const droneCells = Math.round((total * drones) / share);
  return { workers: total - droneCells, drones: droneCells };
}

/**
 * @param {{workers: number, drones: number}} cells
 * @param {Record<string, string>} colours
 * @returns {VirtualNode[]}
 */
export function drawThumbnail(cells, colours) {
  const castes = [
    { cellCount: cells.workers, colour: colours.workers },
    { cellCount: cells.drones, colour: colours.drones },
  ];
  const isAlive = cells.workers + cells.drones > 0;
  /** @type {VirtualNode[]} */
  const bees = Object.entries(drawCastes(colours)).map(([caste, shapes]) => {
    const { x, y, size } = BEES[caste];
    const scale = size / ICON_UNITS;
    const transform = `translate(${x},${y}) scale(${-scale},${scale})`;
    const look = isAlive ? { class: "flying" } : { opacity: ABSENT_OPACITY };
    return ["svg", { viewBox: VIEW_BOX, ...look }, [["g", { transform }, shapes]]];
  });
  // Each bee is an image of its own, which a browser can move without painting it again.
  return [["svg", { viewBox: VIEW_BOX }, COMB.draw(castes, colours)], ...bees];
}
