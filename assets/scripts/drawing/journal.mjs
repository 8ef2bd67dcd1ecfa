// Draws a chart for a journal: one SVG of a given width in millimetres, with 7 to 9 pt text, its
// legend, and no caption. page/exports.mjs saves it as a file.
//
// It is laid out anew in pixels of a fixed size on paper, so a wider figure has a larger plot and
// the same size of text.
import { visibleEntries } from "./legend.mjs";
import {
  LABEL_HEIGHT,
  breakIntoRows,
  doOverlap,
  measureTexts,
  overhangs,
  textWidth,
  wrapText,
} from "./measure.mjs";
import { drawPicture } from "./picture.mjs";
import { BACKGROUND, INK, SAMPLE_WIDTH, drawLegendSample, withTheme } from "./sheet.mjs";
import { BASELINE_DROP } from "./traces.mjs";
import {
  FONT_FAMILY,
  POINTS_PER_PIXEL,
  TEXT_SIZE,
  TITLE_SIZE,
  withJournalFont,
} from "./typeface.mjs";
import { typesetFigure } from "./typeset.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { FittedFigure, LegendEntry, Size } from "./figure.mjs" */
/** @import { ChartSnapshot } from "./sheet.mjs" */

/**
 * @typedef {object} DrawnChart
 * @property {VirtualNode[]} nodes
 * @property {Size} size
 * @property {FittedFigure} [fitted] The figure as it was laid out, if it has axes.
 */

/**
 * @typedef {object} JournalFormat What differs between the widths. Heights are in pixels.
 * @property {number} widthMm
 * @property {string} name
 * @property {number} plotHeight Of a plot that is not square.
 * @property {number} drawingHeight Of a figure without axes.
 * @property {number} lineScale
 * @property {number} markerScale
 */

/** @type {JournalFormat[]} */
export const JOURNAL_FORMATS = [
  {
    widthMm: 85,
    name: "one column",
    plotHeight: 190,
    drawingHeight: 250,
    lineScale: 0.7,
    markerScale: 0.75,
  },
  {
    widthMm: 175,
    name: "two columns",
    plotHeight: 300,
    drawingHeight: 340,
    lineScale: 0.85,
    markerScale: 0.9,
  },
];

export const MM_PER_INCH = 25.4;
const POINTS_PER_INCH = 72;
const MM_PER_PIXEL = (POINTS_PER_PIXEL * MM_PER_INCH) / POINTS_PER_INCH;

const MARGIN = 2;
const LEGEND_TOP_GAP = 5;
const LEGEND_LINE_HEIGHT = 16;
const LEGEND_ENTRY_GAP = 12;
/** The multiples of its usual height to try for a chart whose texts collide. */
const TALLER_HEIGHTS = [1.15, 1.3, 1.5, 1.75, 2, 2.5];
const MAX_NARROWING_PASSES = 8;

/**
 * Draws a chart and its legend as one SVG at a journal's width.
 * @param {ChartSnapshot} snapshot
 * @param {{format: JournalFormat, dark: boolean}} options
 * @returns {VirtualNode}
 */
export function drawJournalFigure(snapshot, { format, dark }) {
  const width = format.widthMm / MM_PER_PIXEL;
  const innerWidth = Math.floor(width - 2 * MARGIN);
  const chart = drawTallEnough((stretch) =>
    drawChart(snapshot, { format, width: innerWidth, stretch }),
  );
  const entries = chart.fitted ? visibleEntries(snapshot.legend, chart.fitted) : snapshot.legend;
  const legend = drawLegend(entries, innerWidth);
  const height = Math.ceil(chart.size.height + legend.size.height) + 2 * MARGIN;

  /** @type {VirtualNode[]} */
  const parts = [
    ["rect", { width, height, fill: BACKGROUND }],
    ["g", { transform: `translate(${MARGIN},${MARGIN})` }, chart.nodes],
    ["g", { transform: `translate(${MARGIN},${MARGIN + chart.size.height})` }, legend.nodes],
  ];
  const attributes = {
    width: `${format.widthMm}mm`,
    height: `${(height * MM_PER_PIXEL).toFixed(3)}mm`,
    viewBox: `0 0 ${width.toFixed(3)} ${height}`,
    "font-family": FONT_FAMILY,
    "xml:space": "preserve",
  };
  return withTheme(withJournalFont(["svg", attributes, parts]), { dark });
}

/**
 * Returns the chart at the first height that gives its texts room, or else at its usual height.
 * @param {(stretch: number) => DrawnChart} draw
 */
function drawTallEnough(draw) {
  const usual = draw(1);
  if (hasRoomForTexts(usual)) {
    return usual;
  }
  for (const stretch of TALLER_HEIGHTS) {
    const taller = draw(stretch);
    if (taller.size.height === usual.size.height) {
      break; // It is square.
    }
    if (hasRoomForTexts(taller)) {
      return taller;
    }
  }
  return usual;
}

/** @param {DrawnChart} chart */
function hasRoomForTexts(chart) {
  const { texts, beyond } = measureChart(chart);
  const haveCollision = texts.some((text, index) =>
    texts.slice(0, index).some((other) => doOverlap(text, other)),
  );
  return !haveCollision && Math.max(beyond.top, beyond.bottom) <= MARGIN;
}

/** @param {DrawnChart} chart */
function measureChart({ nodes, size }) {
  const texts = measureTexts(nodes, size);
  const beyond = overhangs(texts, { left: 0, right: size.width, top: 0, bottom: size.height });
  return { texts, beyond };
}

/**
 * @param {ChartSnapshot} snapshot
 * @param {{format: JournalFormat, width: number, stretch: number}} options
 * @returns {DrawnChart}
 */
function drawChart({ figure, time = Infinity }, { format, width, stretch }) {
  const { drawing, picture } = figure;
  const size = { width, height: Math.round(stretch * format.drawingHeight) };
  if (drawing) {
    return fitDrawing(() => drawing, size);
  }
  if (picture) {
    const printPicture = {
      ...picture,
      minFontSize: TEXT_SIZE,
      maxFontSize: TITLE_SIZE,
      labelSpacing: LABEL_HEIGHT,
    };
    return fitDrawing((room) => drawPicture(printPicture, time, room), size);
  }
  const room = { width, height: Math.round(stretch * format.plotHeight) };
  return typesetFigure(figure, room, { ...format, textSize: TEXT_SIZE, titleSize: TITLE_SIZE });
}

/**
 * Narrows a figure without axes until the labels that run past its right edge have room there.
 * @param {(room: Size) => VirtualNode[]} draw It returns <svg> elements that fill the room.
 * @param {Size} size
 * @returns {DrawnChart}
 */
function fitDrawing(draw, size) {
  /** @type {(width: number) => DrawnChart} */
  const drawAt = (width) => {
    const room = { ...size, width };
    /** @type {VirtualNode[]} */
    const nodes = draw(room).map(([tag, attributes, content]) => [
      tag,
      { ...attributes, ...room, overflow: "visible" },
      content,
    ]);
    return { nodes, size };
  };
  let { width } = size;
  for (let pass = 0; pass < MAX_NARROWING_PASSES; pass++) {
    const excess = measureChart(drawAt(width)).beyond.right;
    if (excess < MARGIN / 2) {
      break;
    }
    width -= Math.ceil(excess);
  }
  return drawAt(width);
}

/**
 * Draws the entries in rows. A name that is too long for a row goes on over several lines.
 * @param {LegendEntry[]} entries
 * @param {number} width
 * @returns {DrawnChart}
 */
function drawLegend(entries, width) {
  const widthOf = (/** @type {string} */ text) => textWidth(text, TEXT_SIZE);
  const items = entries.map((entry) => {
    const [name] = entry;
    const lines = wrapText(name, widthOf, width - SAMPLE_WIDTH);
    return { entry, lines, width: SAMPLE_WIDTH + widthOf(name) + LEGEND_ENTRY_GAP };
  });

  /** @type {VirtualNode[]} */
  const nodes = [];
  let top = entries.length > 0 ? LEGEND_TOP_GAP : 0;
  for (const row of breakIntoRows(items, (item) => item.width, width + LEGEND_ENTRY_GAP)) {
    let x = 0;
    const middle = top + LEGEND_LINE_HEIGHT / 2;
    for (const item of row) {
      nodes.push(...drawLegendSample(item.entry, x, middle));
      for (const [index, line] of item.lines.entries()) {
        const y = middle + index * LEGEND_LINE_HEIGHT + BASELINE_DROP * TEXT_SIZE;
        // A pin's name is the user's text, so it must not be read as a label's markup.
        nodes.push(["text", { x: x + SAMPLE_WIDTH, y, "font-size": TEXT_SIZE, fill: INK }, line]);
      }
      x += item.width;
    }
    top += LEGEND_LINE_HEIGHT * Math.max(...row.map((item) => item.lines.length));
  }
  return { nodes, size: { width, height: top } };
}
