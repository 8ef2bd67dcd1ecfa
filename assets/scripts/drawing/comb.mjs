// Draws a frame of comb that fills with bees from the bottom up, for picture.mjs and
// thumbnail.mjs.

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Point, Size } from "./figure.mjs" */
/** @typedef {Point & Size} Box */

/**
 * @typedef {object} Cell Its centre, and the paths of its wall and of the bee in it.
 * @property {number} x
 * @property {number} y
 * @property {string} wall
 * @property {string} wings
 * @property {string} body
 */

export const BEE_BLACK = "#2b2112";

// The lengths of a hexagon that stands on a corner, in multiples of its radius.
export const CELL_WIDTH = Math.sqrt(3);
export const ROW_HEIGHT = 1.5;
const TIP_HEIGHT = 0.5;
const INSIDE_WALL = 0.92;

/** The width of the wooden frame, as a share of the box's shorter side. */
const RIM_SHARE = 1 / 32;
const MIN_COLUMNS = 4;
const MAX_COLUMNS = 43;
/** The smallest share of a cell that is drawn as filled. */
const MIN_VISIBLE_FILL = 0.002;

/** The last comb that was laid out. An animation asks for the same one in every frame. */
const cache = {
  key: "",
  /** @type {Comb | undefined} */
  comb: undefined,
};

/**
 * Returns the largest comb that fits the box.
 * @param {Box} box
 * @param {number} minCellCount
 */
export function combFor(box, minCellCount) {
  const key = JSON.stringify([box, minCellCount]);
  if (!cache.comb || key !== cache.key) {
    cache.key = key;
    cache.comb = new Comb(box, minCellCount);
  }
  return cache.comb;
}

/** The cells and the wooden frame of a comb at one size, which the picture fills with bees. */
export class Comb {
  /** The outside of the wooden frame. @type {Box} */
  frame;
  #rimWidth;
  #columns;
  #cellRadius;
  /** The lowest point of the cells. */
  #bottom;
  /** The cells, in the order in which they fill. @type {Cell[]} */
  #cells = [];
  /** The path of all the cells' walls. */
  #walls;

  /**
   * @param {Box} box
   * @param {number} minCellCount
   */
  constructor(box, minCellCount) {
    const rim = Math.min(box.width, box.height) * RIM_SHARE;
    const room = { width: box.width - 2 * rim, height: box.height - 2 * rim };
    const { columns, rows, radius } = chooseLattice(room, minCellCount);
    const width = CELL_WIDTH * radius * (columns + 0.5);
    const height = radius * (ROW_HEIGHT * rows + TIP_HEIGHT);
    const left = box.x + (box.width - width) / 2;
    const bottom = box.y + (box.height + height) / 2;

    for (let row = 0; row < rows; row++) {
      const indent = row % 2 === 0 ? 0.5 : 1; // To the first centre, in cells.
      const y = bottom - radius * (1 + ROW_HEIGHT * row);
      for (let column = 0; column < columns; column++) {
        this.#cells.push(makeCell(left + CELL_WIDTH * radius * (column + indent), y, radius));
      }
    }
    this.frame = {
      x: left - rim,
      y: bottom - height - rim,
      width: width + 2 * rim,
      height: height + 2 * rim,
    };
    this.#rimWidth = rim;
    this.#columns = columns;
    this.#cellRadius = radius;
    this.#bottom = bottom;
    this.#walls = joinPaths(this.#cells, "wall");
  }

  /**
   * Returns the y up to which so many full cells reach.
   * @param {number} cellCount
   */
  levelOf(cellCount) {
    const heightInRadii = TIP_HEIGHT / 2 + (ROW_HEIGHT * cellCount) / this.#columns;
    return this.#bottom - this.#cellRadius * heightInRadii;
  }

  /**
   * Draws the frame and the cells, and fills those with the bees of each caste.
   * @param {{cellCount: number, colour: string}[]} castes From the bottom up.
   * @param {Record<string, string>} colours
   * @returns {VirtualNode[]}
   */
  draw(castes, colours) {
    /** @type {VirtualNode[]} */
    const nodes = [
      ["rect", { ...this.frame, rx: this.#rimWidth, fill: colours.wood }],
      ["path", { d: this.#walls, fill: colours.wax }],
    ];
    let firstEmpty = 0;
    for (const { cellCount, colour } of castes) {
      const fullCells = this.#cells.slice(firstEmpty, firstEmpty + Math.floor(cellCount));
      firstEmpty += fullCells.length;
      let filling = joinPaths(fullCells, "wall");

      // The remainder takes a cell of its own, and fills that share of its area.
      const remainder = cellCount % 1;
      if (remainder > MIN_VISIBLE_FILL && firstEmpty < this.#cells.length) {
        const { x, y } = this.#cells[firstEmpty];
        filling += hexagonPath(x, y, INSIDE_WALL * this.#cellRadius * Math.sqrt(remainder));
        firstEmpty += 1;
      }
      nodes.push(
        ["path", { d: filling, fill: colour, class: "caste" }],
        ["path", { d: joinPaths(fullCells, "wings"), fill: "#fff", "fill-opacity": 0.75 }],
        ["path", { d: joinPaths(fullCells, "body"), fill: BEE_BLACK }],
      );
    }
    return nodes;
  }
}

/**
 * Returns the rows and columns that allow the largest cells.
 * @param {Size} room
 * @param {number} minCellCount
 */
function chooseLattice(room, minCellCount) {
  let best = { columns: 0, rows: 0, radius: -Infinity };
  for (let columns = MIN_COLUMNS; columns <= MAX_COLUMNS; columns++) {
    const rows = Math.ceil(minCellCount / columns);
    const radius = Math.min(
      room.width / (CELL_WIDTH * (columns + 0.5)), // Every other row is shifted by half a cell.
      room.height / (ROW_HEIGHT * rows + TIP_HEIGHT),
    );
    if (radius > best.radius) {
      best = { columns, rows, radius };
    }
  }
  return best;
}

/**
 * Returns the paths of a cell with this centre and radius. The factors are the proportions of a bee
 * seen from above.
 * @param {number} x
 * @param {number} y
 * @param {number} r
 * @returns {Cell}
 */
function makeCell(x, y, r) {
  const wing = { y: y - 0.12 * r, rx: 0.3 * r, ry: 0.17 * r };
  const leftWing = ovalPath({ ...wing, x: x - 0.33 * r });
  const rightWing = ovalPath({ ...wing, x: x + 0.33 * r });
  const abdomen = ovalPath({ x, y: y + 0.12 * r, rx: 0.21 * r, ry: 0.38 * r });
  const head = ovalPath({ x, y: y - 0.38 * r, rx: 0.15 * r, ry: 0.15 * r });
  const wall = hexagonPath(x, y, INSIDE_WALL * r);
  return { x, y, wall, wings: leftWing + rightWing, body: abdomen + head };
}

/**
 * @param {Cell[]} cells
 * @param {"wall" | "wings" | "body"} part
 */
function joinPaths(cells, part) {
  return cells.map((cell) => cell[part]).join("");
}

/**
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
function hexagonPath(x, y, radius) {
  const halfWidth = ((CELL_WIDTH / 2) * radius).toFixed(1);
  const tip = (TIP_HEIGHT * radius).toFixed(1);
  const side = 2 * Number(tip); // It comes from the rounded tip, so that the outline closes.
  const top = `M${x.toFixed(1)},${(y - radius).toFixed(1)}`;
  const rightHalf = `l${halfWidth},${tip}v${side}l-${halfWidth},${tip}`;
  return `${top}${rightHalf}l-${halfWidth},-${tip}v-${side}z`;
}

/** @param {{x: number, y: number, rx: number, ry: number}} oval Its centre and its two radii. */
export function ovalPath({ x, y, rx, ry }) {
  const halfOval = `a${rx.toFixed(1)},${ry.toFixed(1)} 0 0 1`;
  const width = 2 * Number(rx.toFixed(1));
  return `M${(x - rx).toFixed(1)},${y.toFixed(1)}${halfOval} ${width},0${halfOval} -${width},0`;
}
