import assert from "node:assert/strict";
import { test } from "node:test";

import { FONT_SIZE, figureOf, markerAt, sizeForPlot } from "../support/figures.mjs";
import { installPage } from "../support/page.mjs";

installPage(); // The scripts measure text on a canvas, which they make as they load.
const { fitFigure, plotArea } = await import("../../../assets/scripts/drawing/figure.mjs");
const { doOverlap } = await import("../../../assets/scripts/drawing/measure.mjs");
const { withPlotLabels } = await import("../../../assets/scripts/drawing/plot_labels.mjs");

function labelled(trace, text, options = {}) {
  const plotLabel = { text, shortText: text, font: { size: FONT_SIZE }, near: 0.5, ...options };
  return { ...trace, name: text, plotLabel };
}

function level(y) {
  return { mode: "lines", x: [0, 1], y: [y, y], line: { width: 2 } };
}

/** Returns the plot's axes, and the bounds of each label in pixels by its text. */
function place(traces, { width = 400, choices } = {}) {
  const fitted = fitFigure(figureOf(traces), sizeForPlot(width, 200));
  const { data, axes } = withPlotLabels(fitted, choices);
  const bounds = {};
  for (const { text, backing, x, y } of data.filter((trace) => trace.backing)) {
    const left = axes.x.toPixel(x[0]) - backing.width / 2;
    const top = axes.y.toPixel(y[0]) - backing.height / 2;
    bounds[text[0]] = { left, top, right: left + backing.width, bottom: top + backing.height };
  }
  return { axes, bounds };
}

test("a label stands beside its line, on the side that no other line crosses", () => {
  const { axes, bounds } = place([labelled(level(0.5), "mine"), level(0.55)]);
  const gap = bounds.mine.top - axes.y.toPixel(0.5);
  assert.ok(gap > 0 && gap < 6, `${gap}`);
});

test("labels keep within the plot and off each other, even for the same line", () => {
  const traces = ["first", "second", "third"].map((text) => labelled(level(1), text));
  const { axes, bounds } = place([...traces, labelled(markerAt(1, 0), "corner")]);
  const plot = plotArea(axes.x, axes.y);
  const all = Object.values(bounds);
  assert.equal(all.length, 4);
  for (const [index, { left, right, top, bottom }] of all.entries()) {
    assert.ok(plot.left <= left && right <= plot.right && plot.top <= top && bottom <= plot.bottom);
    assert.ok(all.slice(index + 1).every((other) => !doOverlap(all[index], other)));
  }
});

test("what is out of view, or has no room, gets no label", () => {
  const traces = [labelled(level(2), "above"), labelled(level(0.5), "long ".repeat(20))];
  assert.deepEqual(place(traces).bounds, {});
});

test("a small plot has the short text, and none if that is empty", () => {
  const traces = [
    labelled(level(0.3), "in full", { shortText: "short" }),
    labelled(level(0.7), "optional", { shortText: "" }),
  ];
  assert.deepEqual(Object.keys(place(traces).bounds), ["short"]);
  assert.deepEqual(Object.keys(place(traces, { width: 800 }).bounds), ["in full", "optional"]);
});

test("during a drag a label keeps its side, though a line has come to cross it", () => {
  const choices = new Map();
  const before = place([labelled(level(0.5), "mine")], { choices }).bounds;
  const crossed = [labelled(level(0.5), "mine"), level(0.55)];
  assert.deepEqual(place(crossed, { choices }).bounds, before);
  assert.notDeepEqual(place(crossed).bounds, before);
});
