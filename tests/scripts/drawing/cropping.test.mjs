import assert from "node:assert/strict";
import { test } from "node:test";

import {
  drawCroppedLine,
  fillWithin,
  lineWithin,
} from "../../../assets/scripts/drawing/cropping.mjs";
import { assertClose, distance, seededRandom } from "../support/numbers.mjs";

/** Its pixels are its values. */
const AXIS = { toPixel: (value) => value ?? NaN };
const UNIT_SQUARE = { xAxis: AXIS, yAxis: AXIS, bounds: { left: 0, right: 1, top: 0, bottom: 1 } };

/** Returns the parts of a line within the unit square, each as "x,y x,y …" to nine decimals. */
function croppedLine(trace, plot = UNIT_SQUARE) {
  const round = (value) => Math.round(value * 1e9) / 1e9;
  const asText = ({ x, y }) => `${round(x)},${round(y)}`;
  return lineWithin(trace, plot).map((line) => line.map(asText).join(" "));
}

/** Returns the length of a segment that lies in the unit square, by sampling it finely. */
function sampledLengthInside(start, end) {
  const samples = 10000;
  let inside = 0;
  for (let index = 1; index <= samples; index++) {
    const x = start.x + ((end.x - start.x) * index) / samples;
    const y = start.y + ((end.y - start.y) * index) / samples;
    if (x >= 0 && x <= 1 && y >= 0 && y <= 1) {
      inside += 1;
    }
  }
  return (distance(start, end) * inside) / samples;
}

function segmentsOf(points) {
  return points.slice(1).map((end, index) => [points[index], end]);
}

function totalLength(segments, lengthOf) {
  return segments.reduce((total, [start, end]) => total + lengthOf(start, end), 0);
}

/** Counts the segments that a ray from a point towards larger y crosses. */
function crossings(segments, { x, y }) {
  return segments.filter(([start, end]) => {
    const share = (x - start.x) / (end.x - start.x);
    return share >= 0 && share < 1 && y < start.y + share * (end.y - start.y);
  }).length;
}

test("a line is cut where it crosses the edges", () => {
  assert.deepEqual(croppedLine({ x: [-1e6, 1e6], y: [0.5, 0.5] }), ["0,0.5 1,0.5"]);
});

test("a line that passes outside a corner leaves nothing", () => {
  assert.deepEqual(croppedLine({ x: [-1, 0.4], y: [0.4, -1] }), []);
});

test("a line along an edge stays", () => {
  assert.deepEqual(croppedLine({ x: [0, 1], y: [0, 0] }), ["0,0 1,0"]);
});

test("a line keeps its gaps, whichever coordinate is missing", () => {
  for (const [gapX, gapY] of [
    [null, null],
    [null, 0.5],
    [0.5, null],
  ]) {
    const trace = { x: [0.1, 0.2, gapX, 0.3, 0.3], y: [0.1, 0.1, gapY, 0.1, 5] };
    assert.deepEqual(croppedLine(trace), ["0.1,0.1 0.2,0.1", "0.3,0.1 0.3,1"]);
  }
});

test("a line to zero on a log axis runs straight to the edge", () => {
  const plot = { ...UNIT_SQUARE, yAxis: { toPixel: Math.log10 } };
  assert.deepEqual(croppedLine({ x: [0.2, 0.8], y: [10, 0] }, plot), ["0.2,1 0.2,0"]);
});

test("random curves keep their length and their fill within the plot", () => {
  const random = seededRandom(4242);
  const probes = Array.from({ length: 200 }, () => ({ x: random(), y: random() }));
  for (let count = 0; count < 30; count++) {
    const points = Array.from({ length: 8 }, () => ({ x: random(-1, 2), y: random(-1, 2) }));
    points.sort((first, second) => first.x - second.x);
    const curve = segmentsOf(points);
    const trace = { x: points.map(({ x }) => x), y: points.map(({ y }) => y), fill: "tozeroy" };

    const cropped = lineWithin(trace, UNIT_SQUARE).flatMap(segmentsOf);
    assertClose(totalLength(cropped, distance), totalLength(curve, sampledLengthInside), 0.003);

    const corners = fillWithin(trace, UNIT_SQUARE);
    const outline = segmentsOf([...corners, ...corners.slice(0, 1)]);
    for (const probe of probes) {
      assert.equal(crossings(outline, probe) % 2, crossings(curve, probe));
    }
    for (const { x, y } of corners) {
      assertClose(x, 0.5, 0.5 + 1e-9);
      assertClose(y, 0.5, 0.5 + 1e-9);
    }
  }
});

test("a closed shape within the plot keeps its corners, and is not filled down to zero", () => {
  const triangle = { x: [0.2, 0.8, 0.5], y: [0.5, 0.5, 0.9], fill: "toself" };
  const heights = fillWithin(triangle, UNIT_SQUARE).map(({ y }) => y);
  assert.deepEqual(new Set(heights), new Set(triangle.y));
});

test("a trace with no fill, or with no points, has no corners", () => {
  assert.deepEqual(fillWithin({ x: [], y: [], fill: "tozeroy" }, UNIT_SQUARE), []);
  assert.deepEqual(fillWithin({ x: [0, 1, 1], y: [0, 0, 1] }, UNIT_SQUARE), []);
});

test("what is drawn ends just outside the plot, where its clip path hides the cut", () => {
  const xAxis = { ...AXIS, lowPixel: 100, highPixel: 200 };
  const yAxis = { ...AXIS, lowPixel: 200, highPixel: 100 };
  const cross = { x: [-1e6, 1e6, null, 150, 150], y: [150, 150, null, -1e6, 1e6] };
  const trace = { ...cross, mode: "lines", line: { color: "red", width: 2 } };
  const [, attributes] = drawCroppedLine(trace, xAxis, yAxis).at(-1);

  assert.equal(attributes.d.match(/M/g).length, 2);
  const [left, , right, , , top, , bottom] = attributes.d.match(/-?[\d.]+/g).map(Number);
  for (const overhang of [100 - left, right - 200, 100 - top, bottom - 200]) {
    assert.ok(overhang >= 2 && overhang <= 10, attributes.d);
  }
  assert.deepEqual(drawCroppedLine({ ...trace, mode: "markers" }, xAxis, yAxis), []);
});
