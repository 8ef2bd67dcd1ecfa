import assert from "node:assert/strict";
import { test } from "node:test";

import { FONT_SIZE, axisOf, figureOf, markerAt, sizeForPlot } from "../support/figures.mjs";
import { assertClose, seededRandom } from "../support/numbers.mjs";
import { CHARACTER_WIDTH_EM, installPage } from "../support/page.mjs";

installPage(); // The scripts measure text on a canvas, which they make as they load.
const { fitFigure } = await import("../../../assets/scripts/drawing/figure.mjs");
const { fitWithClearTicks } = await import("../../../assets/scripts/drawing/ticks.mjs");

/** The labels of an axis start about this far outside the plot. */
const LABEL_OFFSET_PX = 3;

function fitXAxis(settings, width) {
  const figure = figureOf([], { xaxis: axisOf(settings) });
  return fitWithClearTicks(figure, sizeForPlot(width, 200)).axes.x;
}

/** Returns the narrowest space between two neighbouring labels, in pixels. */
function narrowestGap({ style, toPixel }) {
  const halfWidths = style.ticktext.map(
    (text) => (text.length * CHARACTER_WIDTH_EM * FONT_SIZE) / 2,
  );
  const pixels = style.tickvals.map(toPixel);
  const gaps = pixels
    .slice(1)
    .map((pixel, index) => pixel - halfWidths[index + 1] - (pixels[index] + halfWidths[index]));
  return Math.min(...gaps);
}

test("ticks that collide are thinned evenly, and no more than they must be", () => {
  const settings = { range: [10, 16], tickvals: [10, 11, 12, 13, 14, 15, 16] };
  assert.deepEqual(fitXAxis(settings, 150).style.tickvals, settings.tickvals);
  assert.deepEqual(fitXAxis(settings, 100).style.tickvals, [10, 12, 14, 16]);
  assert.deepEqual(fitXAxis(settings, 50).style.tickvals, [10, 13, 16]);
  assert.deepEqual(fitXAxis(settings, 15).style.tickvals, [10]);
});

test("a tick keeps its own text, and markup takes no room", () => {
  const ticktext = ["<i>a</i>", "<i>b</i>", "<i>c</i>"];
  const settings = { tickvals: [0, 0.5, 1], ticktext };
  assert.deepEqual(fitXAxis(settings, 40).style.ticktext, ticktext);
  assert.deepEqual(fitXAxis(settings, 20).style.ticktext, ["<i>a</i>", "<i>c</i>"]);
});

test("a long label next to a short one needs only half of each width", () => {
  const settings = { tickvals: [0, 1], ticktext: ["0", "1,000,000"] };
  assert.equal(fitXAxis(settings, 50).style.tickvals.length, 2);
  assert.equal(fitXAxis(settings, 38).style.tickvals.length, 1);
});

test("a crowded log axis falls back on its powers of ten", () => {
  const settings = { type: "log", range: [0, 2.5], tickvals: [2, 5, 10, 15, 50, 100, 200] };
  assert.deepEqual(fitXAxis(settings, 600).style.tickvals, settings.tickvals);
  assert.deepEqual(fitXAxis(settings, 150).style.tickvals, [10, 100]);
});

test("a linear axis, or a log one with one power of ten, is thinned evenly instead", () => {
  const linear = { range: [1, 10], tickvals: [1, 2.5, 4, 5.5, 7, 8.5, 10] };
  assert.deepEqual(fitXAxis(linear, 90).style.tickvals, [1, 4, 7, 10]);
  const log = { type: "log", range: [0, 2], tickvals: [2, 5, 10, 20, 50] };
  assert.deepEqual(fitXAxis(log, 90).style.tickvals, [2, 10, 50]);
});

test("the y axis keeps its ticks, as its labels are stacked", () => {
  const tickvals = [100000, 200000, 300000];
  const figure = figureOf([], { yaxis: axisOf({ range: [0, 300000], tickvals }) });
  assert.deepEqual(fitWithClearTicks(figure, sizeForPlot(90)).axes.y.style.tickvals, tickvals);
});

test("measuring lets short labels have more ticks than the screen's guess does", () => {
  const size = sizeForPlot(230, 200);
  const countTicks = (fit) => fit(figureOf([]), size).layout.xaxis.tickvals.length;
  assert.ok(countTicks(fitWithClearTicks) > countTicks(fitFigure));
});

test("a narrow zoom has room for its long labels", () => {
  const axis = fitXAxis({ range: [0.4, 0.5] }, 230);
  assert.ok(axis.style.ticktext.includes("0.44"));
  assert.ok(narrowestGap(axis) > FONT_SIZE / 2);
});

test("no labels touch, whatever the range, the scale and the width", () => {
  const random = seededRandom(8585);
  for (let count = 0; count < 500; count++) {
    const type = random() < 0.5 ? "log" : "linear";
    const low = type === "log" ? random(-4, 5) : 10 ** random(-2, 6);
    const span = type === "log" ? random(0.1, 8) : low * 10 ** random(-2, 1);
    const settings = { type, range: [low, low + span] };
    const axis = fitXAxis(settings, random(100, 600));
    assert.ok(narrowestGap(axis) > FONT_SIZE / 2, JSON.stringify(settings));
  }
});

test("a marker on the low edges is moved just clear of both axes' labels", () => {
  const figure = figureOf([markerAt(5, 0, { size: 30 })], { xaxis: axisOf({ range: [5, 7] }) });
  const untouched = structuredClone(figure);
  const { x, y } = fitWithClearTicks(figure, sizeForPlot(300, 200)).axes;
  assertClose(x.toPixel(5) - 15, x.lowPixel - LABEL_OFFSET_PX);
  assertClose(y.toPixel(0) + 15, y.lowPixel + LABEL_OFFSET_PX);
  assertClose(x.toPixel(7), x.highPixel);
  assert.deepEqual(figure, untouched);
});

test("a marker on one edge pads only the axis that crosses that edge", () => {
  const layout = { yaxis: axisOf({ tickvals: [0.5] }) };
  const { x, y } = fitWithClearTicks(figureOf([markerAt(0, 0.5)], layout), sizeForPlot(300)).axes;
  assert.ok(x.style.range[0] < 0);
  assert.deepEqual(y.style.range, [0, 1]);
});

test("the lowest y label is lifted out of the corner", () => {
  const { y } = fitWithClearTicks(figureOf([]), sizeForPlot(300)).axes;
  const overhang = y.toPixel(0) + FONT_SIZE / 2 - y.lowPixel;
  assertClose(overhang, LABEL_OFFSET_PX, 1);
});

test("two panels side by side are each padded and thinned by themselves", () => {
  const layout = {
    xaxis: axisOf({ domain: [0, 0.5] }),
    xaxis2: axisOf({ domain: [0.5, 1], tickvals: [0, 0.1, 0.2] }),
  };
  const traces = [markerAt(1, 0.5), { ...markerAt(0.5, 0), xaxis: "x2" }];
  const { axes } = fitWithClearTicks(figureOf(traces, layout), sizeForPlot(400));
  assert.deepEqual(axes.x2.style.range, [0, 1]);
  assert.deepEqual(axes.x2.style.tickvals, [0, 0.2]);
  assertClose(axes.y.toPixel(0) + 10, axes.y.lowPixel + LABEL_OFFSET_PX);
});
