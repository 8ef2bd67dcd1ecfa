import assert from "node:assert/strict";
import { test } from "node:test";

import { packDots } from "../../../assets/scripts/classroom/packing.mjs";
import { assertClose, distance, pairsOf, seededRandom } from "../support/numbers.mjs";

const SPACING = 8;
const ROOM = { spacing: SPACING, area: { left: 50, right: 550, top: 20, bottom: 520 } };
const MIDDLE = { x: 301.3, y: 270.7 };
const LARGEST_CLASS = 500; // MAX_STUDENTS in app/classroom/roster.py

/** Returns hives by seat, all at one point. */
function crowdAt(point, size) {
  return new Map(Array.from({ length: size }, (_, seat) => [seat, { ...point }]));
}

function pack(hives, earlier = new Map()) {
  return packDots(hives, earlier, ROOM);
}

function assertAllVisible(spots, hives) {
  assert.deepEqual(new Set(spots.keys()), new Set(hives.keys()));
  const dots = [...spots.values()].map((spot) => spot.dot);
  const { left, right, top, bottom } = ROOM.area;
  for (const { x, y } of dots) {
    assert.ok(left <= x && x <= right && top <= y && y <= bottom, "a dot is off the map");
  }
  for (const [first, second] of pairsOf(dots)) {
    assert.ok(distance(first, second) >= 0.99 * SPACING, "a dot hides another");
  }
}

function movedSeats(before, after) {
  return [...after.keys()].filter(
    (seat) => distance(before.get(seat).dot, after.get(seat).dot) > 0,
  );
}

test("a dot with room lies exactly at its hive", () => {
  const neighbour = { x: MIDDLE.x + SPACING, y: MIDDLE.y };
  const spots = pack(new Map([MIDDLE, neighbour].entries()));
  assert.deepEqual(spots.get(0).dot, MIDDLE);
  assert.deepEqual(spots.get(1).dot, neighbour);
});

test("six more dots at one hive form a hexagon around the first", () => {
  const hives = crowdAt(MIDDLE, 7);
  const spots = pack(hives);
  assertAllVisible(spots, hives);
  const [first, ...others] = spots.values();
  assert.deepEqual(first.dot, MIDDLE);
  for (const { dot } of others) {
    assertClose(distance(dot, MIDDLE), SPACING);
  }
});

test("a crowd packs into a disc around its hive, with no holes", () => {
  const hives = crowdAt(MIDDLE, 58);
  const spots = pack(hives);
  assertAllVisible(spots, hives);
  const areaPerDot = (Math.sqrt(3) / 2) * SPACING ** 2;
  const discRadius = Math.sqrt((hives.size * areaPerDot) / Math.PI);
  const farthest = Math.max(...[...spots.values()].map(({ dot }) => distance(dot, MIDDLE)));
  assertClose(farthest, discRadius, SPACING / 2);
});

const CORNERS = {
  "top left": { x: ROOM.area.left, y: ROOM.area.top },
  "bottom right": { x: ROOM.area.right, y: ROOM.area.bottom },
};
for (const [name, corner] of Object.entries(CORNERS)) {
  test(`the largest class fits into the ${name} corner`, () => {
    const hives = crowdAt(corner, LARGEST_CLASS);
    const spots = pack(hives);
    assertAllVisible(spots, hives);
    assert.deepEqual(spots.get(0).dot, corner);
  });
}

test("the last to stay moves in from the edge of the crowd", () => {
  const before = pack(crowdAt(MIDDLE, 58));
  assert.deepEqual(pack(new Map([[57, MIDDLE]]), before).get(57).dot, MIDDLE);
});

test("one move fills the hole where a student has left", () => {
  const hives = crowdAt(MIDDLE, 30);
  const before = pack(hives);
  hives.delete(0);
  const after = pack(hives, before);
  assert.deepEqual(movedSeats(before, after), [29]);
  assert.deepEqual(after.get(29).dot, MIDDLE);
});

test("a hive that arrives pushes no dot aside, whatever its seat", () => {
  const hives = crowdAt(MIDDLE, 10);
  hives.set(0, { x: 100, y: 100 });
  const before = pack(hives);
  hives.set(0, MIDDLE);
  assert.deepEqual(movedSeats(before, pack(hives, before)), [0]);
});

test("a dot follows its hive along either axis", () => {
  const before = pack(crowdAt(MIDDLE, 1));
  for (const change of [{ x: 100 }, { y: 100 }]) {
    const hive = { ...MIDDLE, ...change };
    assert.deepEqual(pack(crowdAt(hive, 1), before).get(0).dot, hive);
  }
});

test("on a full map, the dots that are left over lie at their hives", () => {
  const area = { left: 0, right: SPACING, top: 0, bottom: 1 };
  const spots = packDots(crowdAt({ x: 0, y: 0 }, 3), new Map(), { spacing: SPACING, area });
  assert.deepEqual(
    [...spots.values()].map(({ dot }) => dot.x),
    [0, SPACING, 0],
  );
});

test("as students come, move and go, no dot hides another or drifts away from its hive", () => {
  const random = seededRandom(31337);
  const hives = new Map();
  let spots = new Map();
  for (let round = 0; round < 60; round++) {
    const changedSeats = new Set();
    for (let change = 0; change < 8; change++) {
      const seat = Math.floor(random(0, 80));
      changedSeats.add(seat);
      if (random() < 0.2) {
        hives.delete(seat);
      } else {
        hives.set(seat, { x: random(50, 110), y: random(20, 80) });
      }
    }
    const before = spots;
    spots = pack(hives, before);
    assertAllVisible(spots, hives);
    for (const [seat, hive] of hives) {
      if (!changedSeats.has(seat)) {
        const earlierDistance = distance(before.get(seat).dot, hive);
        assert.ok(distance(spots.get(seat).dot, hive) <= earlierDistance + 1e-9);
      }
    }
  }
});
