import assert from "node:assert/strict";
import { test } from "node:test";

import { figureOf, markerAt, pinAt, sizeForPlot } from "../support/figures.mjs";
import { installPage } from "../support/page.mjs";

installPage(); // The scripts measure text on a canvas, which they make as they load.
const { fitFigure } = await import("../../../assets/scripts/drawing/figure.mjs");
const { withClearLabels } = await import("../../../assets/scripts/drawing/labels.mjs");

/** In this font, 20 characters fill the plot's width. */
const FONT = { size: 10 };
const PLOT = { width: 120, height: 400 };

function fitAnnotation(annotation) {
  const figure = figureOf([], { annotations: [{ font: FONT, ...annotation }] });
  const fitted = fitFigure(figure, sizeForPlot(PLOT.width, PLOT.height));
  return withClearLabels(fitted).layout.annotations[0];
}

test("a sentence wraps between words at the plot's right edge", () => {
  const text = "The hive dies out in its first year";
  assert.equal(fitAnnotation({ x: 0, text }).text, "The hive dies out<br>in its first year");
  const fromMiddle = "The hive<br>dies out<br>in its<br>first year";
  assert.equal(fitAnnotation({ x: 0.5, text }).text, fromMiddle);
});

test("a larger font wraps sooner", () => {
  assert.equal(fitAnnotation({ x: 0, text: "many bees", font: { size: 30 } }).text, "many<br>bees");
});

test("a sentence keeps its own line breaks, and its markup takes no room", () => {
  const text = "Few<br>bees at <i>k</i><sub>max</sub> or so";
  assert.equal(fitAnnotation({ x: 0, text }).text, text);
});

test("a word that is wider than the plot is broken", () => {
  assert.equal(fitAnnotation({ x: 0.75, text: "altruism" }).text, "altru<br>ism");
});

test("a colour bar's unit is lifted by a few pixels, and not wrapped", () => {
  const { y, text } = fitAnnotation({ x: 1, y: 1, yref: "paper", text: "bees per hive" });
  const liftPx = (y - 1) * PLOT.height;
  assert.ok(liftPx > 1 && liftPx < FONT.size / 2, `${liftPx} px`);
  assert.equal(text, "bees per hive");
});

test("a label beside the plot stays at the value that it names", () => {
  const label = { x: 1.02, y: 0.4, yref: "y", text: "the best hive", font: FONT };
  assert.deepEqual(fitAnnotation(label), label);
});

test("a pin moves off a marker, in a figure with no annotations too", () => {
  const figure = fitFigure(figureOf([markerAt(0.5, 0.5), pinAt(0.5, 0.5)]), sizeForPlot(300));
  assert.notEqual(withClearLabels(figure).data.at(-1).x[0], 0.5);
});
