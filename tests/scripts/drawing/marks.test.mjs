import assert from "node:assert/strict";
import { test } from "node:test";

import { fitFigure } from "../../../assets/scripts/drawing/figure.mjs";
import { findShifts, withClearMarks, withShifts } from "../../../assets/scripts/drawing/marks.mjs";
import { axisOf, figureOf, markerAt, pinAt, sizeForPlot } from "../support/figures.mjs";
import { assertClose, distance, pairsOf, seededRandom } from "../support/numbers.mjs";

const PIN_RADIUS = 10;
const RING_RADIUS = 12;
const LETTER_RADIUS = 9;

/** Fits traces to a plot of 400 × 400 pixels, whose values are pixels from its lower left. */
function fit(traces, layout = {}) {
  const axis = axisOf({ range: [0, 400] });
  return fitFigure(figureOf(traces, { xaxis: axis, yaxis: axis, ...layout }), sizeForPlot(400));
}

function ringAt(x, y) {
  return markerAt(x, y, { symbol: "circle-open", size: 2 * RING_RADIUS });
}

/** Returns a trace of regions' letters, which have no disc. */
function lettersAt(points) {
  return {
    name: "regions",
    mode: "text",
    x: points.map(({ x }) => x),
    y: points.map(({ y }) => y),
    text: points.map(({ text = "A" }) => text),
    textfont: { size: 12 },
    showlegend: false,
  };
}

/** Returns the position of each label in some traces, in their order. */
function positionsIn(traces) {
  return traces
    .filter((trace) => trace.text)
    .flatMap((trace) => trace.x.map((x, index) => ({ x, y: trace.y[index] })));
}

function clearedPositions(traces) {
  return positionsIn(withClearMarks(fit(traces)).data);
}

const CENTRE = { x: 200, y: 200 };

test("marks that do not overlap stay as they are, even if they touch", () => {
  const traces = [markerAt(200, 200), pinAt(220, 200), lettersAt([{ x: 200, y: 220 }])];
  assert.deepEqual(withClearMarks(fit(traces)).data, traces);
});

test("a pin moves right of a marker, just far enough for its leader line to show", () => {
  const traces = [markerAt(200, 200), pinAt(200, 200)];
  const untouched = structuredClone(traces);
  const { data } = withClearMarks(fit(traces));
  const [pin] = positionsIn(data);
  const gap = pin.x - CENTRE.x - 2 * PIN_RADIUS;
  assert.ok(gap >= 3 && gap <= PIN_RADIUS, `${gap} px`);
  assert.equal(pin.y, 200);
  assert.deepEqual(data[0], traces[0]);
  assert.deepEqual(traces, untouched);
});

test("a pin leaves a marker by the shortest way", () => {
  const [pin] = clearedPositions([markerAt(200, 200), pinAt(195, 195)]);
  assert.ok(pin.x < 195);
  assertClose(pin.x, pin.y, 8);
});

test("a moved pin has a leader line under it, in both of its colours", () => {
  const [, outer, inner, pin] = withClearMarks(fit([markerAt(200, 200), pinAt(200, 205)])).data;
  for (const leader of [outer, inner]) {
    assert.equal(leader.mode, "lines");
    assert.deepEqual(leader.x, [200, pin.x[0]]);
    assert.deepEqual(leader.y, [205, pin.y[0]]);
  }
  assert.deepEqual([outer.line.color, inner.line.color], ["green", "black"]);
  assert.ok(inner.line.width < outer.line.width && outer.line.width < PIN_RADIUS);
});

test("a pin with no outline has a leader line of its one colour", () => {
  const pin = { ...pinAt(200, 200), marker: { size: 20, color: "red" } };
  const { data } = withClearMarks(fit([markerAt(200, 200), pin]));
  const leaders = data.filter((trace) => trace.mode === "lines");
  assert.deepEqual(
    leaders.map((leader) => leader.line.color),
    ["red"],
  );
});

test("a region's letter moves out from under the ring, only up or down and with no leader", () => {
  for (const offset of [-4, 0, 4]) {
    const traces = [ringAt(206, 200), lettersAt([{ x: 200, y: 200 + offset }])];
    const { data } = withClearMarks(fit(traces));
    const [letter] = positionsIn(data);
    assert.ok(distance(letter, { x: 206, y: 200 }) >= RING_RADIUS + LETTER_RADIUS);
    assert.equal(letter.x, 200);
    assert.equal(letter.y > 200, offset >= 0);
    assert.equal(data.length, 2);
  }
});

test("a letter at the very side of the plot can still move", () => {
  const [letter] = clearedPositions([markerAt(0, 200), lettersAt([{ x: 0, y: 200 }])]);
  assert.ok(letter.y > 200 + LETTER_RADIUS);
});

test("a pin stays in the middle of a ring that is large enough to show it", () => {
  const staysUnder = (marker) =>
    distance(clearedPositions([marker, pinAt(200, 200)])[0], CENTRE) === 0;
  assert.ok(staysUnder(ringAt(201, 200)));
  assert.ok(!staysUnder(ringAt(204, 200)));
  assert.ok(!staysUnder(markerAt(200, 200, { symbol: "circle-open", size: 16 })));
  assert.ok(!staysUnder(markerAt(200, 200, { symbol: "circle", size: 24 })));
});

test("the corners of a symbol count, though they reach beyond its nominal size", () => {
  for (const symbol of ["star", "square", "diamond-open"]) {
    const [pin] = clearedPositions([markerAt(200, 200, { symbol }), pinAt(222, 200)]);
    assert.ok(pin.x > 222, symbol);
  }
});

test("a letter gives way to a pin, whichever comes first", () => {
  const [letter, pin] = clearedPositions([lettersAt([CENTRE]), pinAt(200, 200)]);
  assert.deepEqual(pin, CENTRE);
  assert.ok(distance(letter, pin) >= PIN_RADIUS + LETTER_RADIUS);
});

test("a pin that must move displaces none that need not", () => {
  const traces = [markerAt(200, 200), pinAt(200, 200, "1"), pinAt(228, 200, "2")];
  const [first, second] = clearedPositions(traces);
  assert.deepEqual(second, { x: 228, y: 200 });
  assert.ok(distance(first, second) >= 2 * PIN_RADIUS);
});

test("a cloud of dots moves no label, and is drawn under all else", () => {
  const cloud = { ...markerAt(200, 200), meta: { is_cloud: true } };
  const pin = pinAt(200, 200);
  assert.deepEqual(withClearMarks(fit([pin, cloud])).data, [cloud, pin]);
});

test("neither a line's markers nor hover texts take part", () => {
  const line = { ...markerAt(200, 200), mode: "lines+markers" };
  const withHoverText = { ...markerAt(100, 100), text: ["a hive"] };
  const traces = [line, withHoverText, pinAt(200, 200)];
  assert.deepEqual(withClearMarks(fit(traces)).data, traces);
});

test("a label outside the axes, or with no value, stays and moves no other", () => {
  for (const outside of [pinAt(-1, 5), pinAt(5, -1), pinAt(null, 5), pinAt(5, null)]) {
    const traces = [outside, pinAt(5, 5, "2")];
    assert.deepEqual(withClearMarks(fit(traces)).data, traces);
  }
});

test("a pin stays if there is no free position nearby", () => {
  const [pin] = clearedPositions([markerAt(200, 200, { size: 330 }), pinAt(200, 200)]);
  assert.deepEqual(pin, CENTRE);
});

test("a pin in a second panel moves along that panel's axis", () => {
  const layout = {
    xaxis: axisOf({ domain: [0, 0.5] }),
    xaxis2: axisOf({ domain: [0.5, 1], range: [0, 200] }),
  };
  const traces = [markerAt(100, 200), pinAt(100, 200)].map((trace) => ({ ...trace, xaxis: "x2" }));
  const [, leader, , pin] = withClearMarks(fit(traces, layout)).data;
  assertClose(pin.x[0], 125, 5);
  assert.equal(leader.xaxis, "x2");
});

test("close pins can all be read, on any scale and at any size, even in a corner", () => {
  const random = seededRandom(1366);
  for (let count = 0; count < 200; count++) {
    const isLog = random() < 0.5;
    const yaxis = axisOf(isLog ? { type: "log", range: [-2, 0] } : {});
    const [x, y] = [0, 0.01].map((low) => [low, random(low, 0.99), 0.99][Math.floor(random(0, 3))]);
    const pins = ["1", "2", "3", "4"].map((text, index) => pinAt(x, y + index / 1000, text));
    const size = sizeForPlot(random(150, 600), random(150, 600));
    const { data, axes } = withClearMarks(fitFigure(figureOf(pins, { yaxis }), size));

    const toPixels = (point) => ({ x: axes.x.toPixel(point.x), y: axes.y.toPixel(point.y) });
    const discs = positionsIn(data).map(toPixels);
    assert.equal(discs.length, 4);
    for (const [first, second] of pairsOf(discs)) {
      assert.ok(distance(first, second) >= 2 * PIN_RADIUS, JSON.stringify({ x, y, size }));
    }
  }
});

test("a pin that moves lies wholly within the plot", () => {
  for (const x of [0, 200, 400]) {
    for (const y of [0, 200, 400]) {
      const [pin] = clearedPositions([markerAt(x, y, { size: 2 }), pinAt(x, y)]);
      const distanceFromEdge = Math.min(pin.x, pin.y, 400 - pin.x, 400 - pin.y);
      assert.ok(distanceFromEdge >= PIN_RADIUS - 1e-9, `from ${x}, ${y}`);
    }
  }
});

test("during a drag, a kept shift stays with its letter as other regions come and go", () => {
  const covered = { ...CENTRE, text: "B" };
  const { data, axes } = fit([markerAt(200, 200), lettersAt([{ x: 50, y: 50 }, covered])]);
  const shifts = findShifts(data, axes);
  const [, before] = positionsIn(withShifts(data, axes, shifts));
  assert.notDeepEqual(before, CENTRE);
  assert.deepEqual(positionsIn(withShifts([lettersAt([covered])], axes, shifts)), [before]);
});

test("labels with the same text have shifts of their own", () => {
  const free = { x: 50, y: 50 };
  const traces = [markerAt(200, 200), lettersAt([free, CENTRE]), pinAt(300, 300, "A")];
  const [first, second, pin] = clearedPositions(traces);
  assert.deepEqual(first, free);
  assert.notDeepEqual(second, CENTRE);
  assert.deepEqual(pin, { x: 300, y: 300 });
});

test("during a drag, a kept shift never carries a label out of the plot", () => {
  const { axes } = fit([]);
  const rightwards = findShifts([markerAt(200, 200), pinAt(200, 200)], axes);
  assert.deepEqual(withShifts([pinAt(395, 200)], axes, rightwards), [pinAt(395, 200)]);
  const upwards = findShifts([markerAt(200, 200), lettersAt([CENTRE])], axes);
  const atTop = lettersAt([{ x: 200, y: 395 }]);
  assert.deepEqual(withShifts([atTop], axes, upwards), [atTop]);
});
