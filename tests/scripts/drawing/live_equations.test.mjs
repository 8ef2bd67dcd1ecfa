import assert from "node:assert/strict";
import { test } from "node:test";

import { drawLiveEquations, formatValue } from "../../../assets/scripts/drawing/live_equations.mjs";

const LIVE = {
  nodes: [
    ["div", { "data-binding-row": 1 }, [["span", { "data-value-row": 0 }, ""]]],
    ["span", { "data-share-row": 2 }, ""],
  ],
  times: [0, 0.5, 100],
  table: [
    [30, 41.26, 26281.4],
    [1, 0, 1],
    [1, -0.25, 0],
  ],
};

function shownAt(time) {
  const [[, , [side, arrow]]] = drawLiveEquations(LIVE, time, { width: 500, height: 300 });
  return [side[2][0][2], side[1]["aria-current"], arrow[1].style];
}

test("each frame shows its own column, and the end shows the last", () => {
  assert.deepEqual(shownAt(0), ["30", "true", "--share:1.00;--direction:1"]);
  assert.deepEqual(shownAt(0.5), ["41.3", undefined, "--share:0.25;--direction:-1"]);
  assert.deepEqual(shownAt(Infinity), ["26,281", "true", "--share:0.00;--direction:0"]);
});

test("a value is written as the server writes it", () => {
  const values = [0, -0.00123456, 99.96, -1234.6, 1.26e-7, 3e12, NaN, Infinity];
  const texts = ["0", "−0.00123", "100", "−1,235", "1.3 × 10⁻⁷", "3 × 10¹²", "–", "–"];
  assert.deepEqual(values.map(formatValue), texts);
});
