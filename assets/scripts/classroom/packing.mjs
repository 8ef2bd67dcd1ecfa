// Keeps the dots on the map from hiding each other. A dot lies exactly at its hive if there is
// room, and otherwise in the nearest free cell of a comb around it. So a crowd shows its size.
import { ROW_SPACING } from "./hexagon.mjs";

/** @import { Point } from "../drawing/figure.mjs" */

/**
 * @typedef {object} Spot In pixels.
 * @property {Point} hive Where the dot belongs.
 * @property {number} cell Its place in `CELLS`, which is 0 if it lies at its hive.
 * @property {Point} dot Where it is drawn.
 */

/**
 * @typedef {object} Room
 * @property {number} spacing The least distance between two dots.
 * @property {{left: number, right: number, top: number, bottom: number}} area
 */

const REACH = 26; // In cells. A quarter of a comb this wide holds the largest class, in a corner.
const SLACK = 0.01; // Pixels, for rounding.
const SQUARES_PER_ROW = 10000; // More than any screen has.

/** The middles of a comb's cells, which are 1 apart, from the centre outwards. */
const CELLS = combCells();

/**
 * Returns a spot for each hive. If the hive has not moved, its dot stays put or moves inwards.
 * @param {Map<number, Point>} hives By seat.
 * @param {Map<number, Spot>} earlier The last result in the same room, or an empty map.
 * @param {Room} room
 */
export function packDots(hives, earlier, room) {
  const taken = new TakenPoints(room.spacing);
  /** @type {Map<number, Spot>} */
  const spots = new Map();
  for (const [seat, hive] of hives) {
    const spot = earlier.get(seat);
    if (spot && spot.hive.x === hive.x && spot.hive.y === hive.y) {
      spots.set(seat, spot);
      taken.add(spot.dot);
    }
  }

  // The outermost go first, so one move fills the hole that a leaver has left.
  const stayers = [...spots].sort(([, first], [, second]) => second.cell - first.cell);
  for (const [seat, spot] of stayers) {
    taken.remove(spot.dot);
    const newSpot = nearestFreeSpot(spot.hive, taken, room);
    spots.set(seat, newSpot);
    taken.add(newSpot.dot);
  }

  for (const [seat, hive] of hives) {
    if (!spots.has(seat)) {
      const spot = nearestFreeSpot(hive, taken, room);
      spots.set(seat, spot);
      taken.add(spot.dot);
    }
  }
  return spots;
}

/**
 * If the map has no room left, the dot lies at its hive, over the others.
 * @param {Point} hive
 * @param {TakenPoints} taken
 * @param {Room} room
 * @returns {Spot}
 */
function nearestFreeSpot(hive, taken, { spacing, area }) {
  for (const [cell, offset] of CELLS.entries()) {
    const x = hive.x + offset.x * spacing;
    const y = hive.y + offset.y * spacing;
    const isInside = x >= area.left && x <= area.right && y >= area.top && y <= area.bottom;
    if (isInside && taken.hasRoomAt({ x, y })) {
      return { hive, cell, dot: { x, y } };
    }
  }
  return { hive, cell: 0, dot: hive };
}

/** The dots that are placed. They are sorted into squares, so a search meets only neighbours. */
class TakenPoints {
  #spacing;
  /** @type {Map<number, Point[]>} */
  #squares = new Map();

  /** @param {number} spacing */
  constructor(spacing) {
    this.#spacing = spacing;
  }

  /** @param {Point} point */
  add(point) {
    const square = this.#squareOf(point);
    this.#squares.set(square, [...this.#pointsIn(square), point]);
  }

  /** @param {Point} point The very object that was added. */
  remove(point) {
    const square = this.#squareOf(point);
    const others = this.#pointsIn(square).filter((other) => other !== point);
    this.#squares.set(square, others);
  }

  /** @param {Point} point */
  hasRoomAt(point) {
    const isTooNear = (/** @type {Point} */ other) =>
      Math.hypot(other.x - point.x, other.y - point.y) < this.#spacing - SLACK;
    const middle = this.#squareOf(point);
    for (const row of [middle, middle - SQUARES_PER_ROW, middle + SQUARES_PER_ROW]) {
      for (const square of [row, row - 1, row + 1]) {
        if (this.#pointsIn(square).some(isTooNear)) {
          return false;
        }
      }
    }
    return true;
  }

  /** @param {Point} point */
  #squareOf({ x, y }) {
    return Math.floor(y / this.#spacing) * SQUARES_PER_ROW + Math.floor(x / this.#spacing);
  }

  /** @param {number} square */
  #pointsIn(square) {
    return this.#squares.get(square) ?? [];
  }
}

function combCells() {
  /** @type {Point[]} */
  const cells = [];
  const rows = Math.ceil(REACH / ROW_SPACING);
  for (let row = -rows; row <= rows; row++) {
    for (let column = -REACH; column <= REACH; column++) {
      cells.push({ x: column + Math.abs(row % 2) / 2, y: row * ROW_SPACING });
    }
  }
  return cells.sort(
    (first, second) => Math.hypot(first.x, first.y) - Math.hypot(second.x, second.y),
  );
}
