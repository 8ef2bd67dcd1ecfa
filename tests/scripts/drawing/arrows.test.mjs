import assert from "node:assert/strict";
import { test } from "node:test";

import { withArrows } from "../../../assets/scripts/drawing/arrows.mjs";
import { fitFigure } from "../../../assets/scripts/drawing/figure.mjs";
import { figureOf, sizeForPlot } from "../support/figures.mjs";

/** Returns the last trace's points in pixels, for a plot four times as wide as it is high. */
function drawnPoints(trace) {
  const { data, axes } = withArrows(fitFigure(figureOf([trace]), sizeForPlot(400, 100)));
  const { x, y } = data.at(-1);
  return Array.from(x, (value, index) => ({
    x: axes.x.toPixel(value),
    y: axes.y.toPixel(y[index]),
  }));
}

function orbit(x) {
  return { mode: "lines", x, y: [0.5, 0.5], line: { width: 2 }, isDirected: true };
}

test("an arrowhead points the way that its line runs", () => {
  for (const direction of [1, -1]) {
    const [barb, tip, otherBarb] = drawnPoints(orbit([0.5 - direction / 4, 0.5 + direction / 4]));
    assert.equal(Math.sign(tip.x - barb.x), direction);
    assert.ok(Math.abs(barb.y + otherBarb.y - 2 * tip.y) < 1e-9);
  }
});

test("an orbit that comes from far outside has its heads within the plot", () => {
  const points = drawnPoints(orbit([-1000, 0.5])).filter(({ x }) => !Number.isNaN(x));
  assert.ok(points.length > 0 && points.every(({ x }) => x > 50 && x < 250));
});

test("an orbit that hardly moves has no head", () => {
  assert.deepEqual(drawnPoints(orbit([0.5, 0.51])), []);
});

test("a field's arrows follow the plot's shape, and are thinned to fit", () => {
  const angles = Array(24).fill(Array(24).fill(Math.PI / 4)); // Along the plot's diagonal.
  const points = drawnPoints({ field: { x: [0, 1], y: [0, 1], angles } });
  const [tail, tip] = points;
  assert.ok(Math.abs((tip.y - tail.y) / (tip.x - tail.x) + 1 / 4) < 1e-9);
  const pointsPerArrow = 7;
  assert.equal(points.length / pointsPerArrow, 12 * 3);
});
