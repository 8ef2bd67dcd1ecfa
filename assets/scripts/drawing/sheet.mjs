// A figure as a page of its own, with its caption and its whole key, for files and for paper.
import { config } from "../base/config.mjs";
import { fitFigure } from "./figure.mjs";
import { drawPicture } from "./picture.mjs";
import { drawWholeFigure } from "./sketch.mjs";
import { drawLabel, drawLine, drawPoints } from "./traces.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Axis, Figure } from "./figure.mjs" */
/** @typedef {{figure: Figure, key: string[][], caption: string, time?: number}} Shown */

const [MARGIN, SIZE, LINE, SAMPLE] = [14, 13, 19, 30];
const FONT = "Helvetica, Arial, sans-serif";
const LETTER = 0.56 * SIZE; // a generous width, as the viewer picks the font
const [INK, PAPER] = [config.colours.ink[0], config.colours.paper[0]];
const PAIRS = Object.values(config.colours);
const PIXELS = /** @type {Axis} */ ({ lowPixel: -1e4, highPixel: 1e4, toPixel: (value) => value });
let count = 0;

/** @template T @param {T[]} items @param {(item: T) => number} widthOf @param {number} room */
function flowed(items, widthOf, room) {
  let [x, row] = [0, 0];
  return items.map((item) => {
    if (x && x + widthOf(item) > room) [x, row] = [0, row + 1];
    x += widthOf(item);
    return { item, x: x - widthOf(item), row };
  });
}

/** @param {string} caption @param {number} room */
function wrapped(caption, room) {
  return caption
    .split("<br>")
    .filter(Boolean)
    .flatMap((line) => {
      const widthOf = (/** @type {string} */ text) => text.replace(/<.*?>/g, "").length * LETTER;
      const pieces = flowed(line.split(line.includes("; ") ? /(?<=; )/ : /(?<=, )/), widthOf, room);
      return pieces.reduce(
        (rows, { item, row }) => ((rows[row] = (rows[row] ?? "") + item), rows),
        [""],
      );
    });
}

/** @param {string[]} entry @param {number} x @param {number} y @returns {VirtualNode[]} */
function keyEntry([name, look, color], x, y) {
  const [line, at] = [{ color, width: 2, dash: look }, [y - 4, y - 4]];
  const marker = { symbol: look, size: 10, color, line: { color: INK, width: 1 } };
  const sample = /solid|dot|dash/.test(look)
    ? drawLine({ mode: "lines", x: [x, x + SAMPLE - 4], y: at, line }, PIXELS, PIXELS)
    : drawPoints({ mode: "markers", x: [x + SAMPLE - 12], y: at, marker }, PIXELS, PIXELS);
  return [...sample, ["text", { x: x + SAMPLE, y, "font-size": SIZE, fill: INK }, name]];
}

/** @param {VirtualNode} node @param {boolean} dark @returns {VirtualNode} */
function themed([tag, attributes, content], dark) {
  const swap = (/** @type {any} */ value) =>
    PAIRS.find((pair) => pair.includes(value))?.[Number(dark)] ?? value;
  const swapped = Object.entries(attributes).map(([name, value]) => [name, swap(value)]);
  const inner = Array.isArray(content) ? content.map((node) => themed(node, dark)) : content;
  return [tag, Object.fromEntries(swapped), inner];
}

/** @param {Shown} shown @param {number[]} size Of the chart alone @param {boolean} dark @returns {VirtualNode} */
export function drawSheet(
  { figure, key, caption, time = Infinity },
  [width, height],
  dark = false,
) {
  const room = width - 2 * MARGIN;
  const lines = wrapped(caption, room);
  const entries = flowed(key, ([name]) => SAMPLE + name.length * LETTER + 12, room);
  const top = MARGIN + lines.length * LINE;
  const fit = figure.drawing || figure.picture ? null : fitFigure(figure, { width: room, height });
  const body = fit
    ? drawWholeFigure(fit, `sheet-${count++}`)
    : (figure.drawing ??
      drawPicture(/** @type {any} */ (figure.picture), time, { width: room, height }));
  const inner = { width: fit?.layout.width ?? room, height: fit?.layout.height ?? height };
  const foot = top + inner.height;
  const page = { width, height: foot + MARGIN + LINE * (1 + (entries.at(-1)?.row ?? -1)) };
  const font = { size: SIZE, color: INK };
  /** @type {VirtualNode[]} */
  const parts = [
    ["rect", { ...page, fill: PAPER }],
    ...lines.map((line, i) =>
      drawLabel(line, { x: MARGIN, y: MARGIN + 8 + i * LINE, font: font, anchor: "start" }),
    ),
    ["svg", { x: (width - inner.width) / 2, y: top, ...inner }, body],
    ...entries.flatMap(({ item, x, row }) => keyEntry(item, MARGIN + x, foot + LINE * (row + 1))),
  ];
  const whole = {
    viewBox: `0 0 ${width} ${page.height}`,
    "font-family": FONT,
    "xml:space": "preserve",
  };
  return themed(["svg", { ...page, ...whole }, parts], dark);
}
