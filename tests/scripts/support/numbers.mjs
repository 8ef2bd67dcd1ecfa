// Seeded random numbers, and comparisons of numbers and points.
import assert from "node:assert/strict";

/** Returns a function that draws uniformly between two bounds, by Park and Miller's generator. */
export function seededRandom(seed) {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return (low = 0, high = 1) => {
    state = (state * 48271) % modulus;
    return low + ((high - low) * state) / modulus;
  };
}

export function assertClose(actual, expected, tolerance = 1e-9) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not close to ${expected}`);
}

export function distance(first, second) {
  return Math.hypot(first.x - second.x, first.y - second.y);
}

/** Yields each pair of different items once. */
export function* pairsOf(items) {
  for (const [index, first] of items.entries()) {
    for (const second of items.slice(index + 1)) {
      yield [first, second];
    }
  }
}
