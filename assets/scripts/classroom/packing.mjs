// Keeps the dots on the map from hiding each other. A dot lies exactly at its hive if there is
// room, and otherwise in the nearest free cell of a hexagonal lattice that is centred on the hive.
// So a crowd shows its size.
import { ROW_SPACING } from "./hexagon.mjs";

/** @import { Point } from "../drawing/figure.mjs" */

/**
 * @typedef {object} Spot The position of one dot, in pixels.
 * @property {Point} hive Where the dot belongs.
 * @property {number} cell Its index in `CELLS`, which is 0 if it lies at its hive.
 * @property {Point} dot Where it is drawn.
 */

/**
 * @typedef {object} Room The space that the dots are packed into, in pixels.
 * @property {number} spacing The least distance between two dots.
 * @property {{left: number, right: number, top: number, bottom: number}} area
 */

/**
 * How many cells the lattice reaches from its centre. A hive in a corner of the map can use only a
 * quarter of the lattice, and that must hold the largest class (app/classroom/roster.py).
 */
const LATTICE_REACH = 26;
/** Dots may be this much too close, so that rounding never rules out a neighbouring cell. */
const TOLERANCE_PX = 0.01;
/** A bucket's index is its row times this, plus its column. No map has as many columns. */
const BUCKETS_PER_ROW = 10000;

/** The centres of the lattice's cells, which are 1 apart, from the middle outwards. */
const CELLS = latticeCells();

/**
 * Returns a spot for each hive. If the hive has not moved, its dot stays put or moves inwards.
 * @param {Map<number, Point>} hives By seat.
 * @param {Map<number, Spot>} earlier The last result for an equal `room`, or an empty map.
 * @param {Room} room
 */
export function packDots(hives, earlier, room) {
  const occupied = new SpatialHash(room.spacing);
  /** @type {Map<number, Spot>} */
  const spots = new Map();
  for (const [seat, hive] of hives) {
    const spot = earlier.get(seat);
    if (spot && spot.hive.x === hive.x && spot.hive.y === hive.y) {
      spots.set(seat, spot);
      occupied.add(spot.dot);
    }
  }

  // The outermost go first, so a single move fills the hole where a dot has gone.
  const unmoved = [...spots].sort(([, first], [, second]) => second.cell - first.cell);
  for (const [seat, spot] of unmoved) {
    occupied.remove(spot.dot);
    const newSpot = nearestFreeSpot(spot.hive, occupied, room);
    spots.set(seat, newSpot);
    occupied.add(newSpot.dot);
  }

  for (const [seat, hive] of hives) {
    if (!spots.has(seat)) {
      const spot = nearestFreeSpot(hive, occupied, room);
      spots.set(seat, spot);
      occupied.add(spot.dot);
    }
  }
  return spots;
}

/**
 * Returns the free spot that is nearest to a hive. If the map is full, the dot lies at its hive,
 * over the others.
 * @param {Point} hive
 * @param {SpatialHash} occupied
 * @param {Room} room
 * @returns {Spot}
 */
function nearestFreeSpot(hive, occupied, { spacing, area }) {
  for (const [cell, offset] of CELLS.entries()) {
    const x = hive.x + offset.x * spacing;
    const y = hive.y + offset.y * spacing;
    const isInside = x >= area.left && x <= area.right && y >= area.top && y <= area.bottom;
    if (isInside && occupied.hasRoomAt({ x, y })) {
      return { hive, cell, dot: { x, y } };
    }
  }
  return { hive, cell: 0, dot: hive };
}

/** A spatial hash of the dots so far. Its buckets are squares as wide as the dots' spacing. */
class SpatialHash {
  #spacing;
  /** @type {Map<number, Point[]>} */
  #buckets = new Map();

  /** @param {number} spacing */
  constructor(spacing) {
    this.#spacing = spacing;
  }

  /** @param {Point} point */
  add(point) {
    const bucket = this.#bucketOf(point);
    this.#buckets.set(bucket, [...this.#pointsIn(bucket), point]);
  }

  /** @param {Point} point The very object that was added. */
  remove(point) {
    const bucket = this.#bucketOf(point);
    const others = this.#pointsIn(bucket).filter((other) => other !== point);
    this.#buckets.set(bucket, others);
  }

  /**
   * Returns whether no dot is too near a point. Only the nine buckets around it can hold one.
   * @param {Point} point
   */
  hasRoomAt(point) {
    const isTooNear = (/** @type {Point} */ other) =>
      Math.hypot(other.x - point.x, other.y - point.y) < this.#spacing - TOLERANCE_PX;
    const middle = this.#bucketOf(point);
    for (const row of [middle, middle - BUCKETS_PER_ROW, middle + BUCKETS_PER_ROW]) {
      for (const bucket of [row, row - 1, row + 1]) {
        if (this.#pointsIn(bucket).some(isTooNear)) {
          return false;
        }
      }
    }
    return true;
  }

  /** @param {Point} point */
  #bucketOf({ x, y }) {
    return Math.floor(y / this.#spacing) * BUCKETS_PER_ROW + Math.floor(x / this.#spacing);
  }

  /** @param {number} bucket */
  #pointsIn(bucket) {
    return this.#buckets.get(bucket) ?? [];
  }
}

function latticeCells() {
  /** @type {Point[]} */
  const cells = [];
  const rows = Math.ceil(LATTICE_REACH / ROW_SPACING);
  for (let row = -rows; row <= rows; row++) {
    for (let column = -LATTICE_REACH; column <= LATTICE_REACH; column++) {
      cells.push({ x: column + Math.abs(row % 2) / 2, y: row * ROW_SPACING });
    }
  }
  return cells.sort(
    (first, second) => Math.hypot(first.x, first.y) - Math.hypot(second.x, second.y),
  );
}
