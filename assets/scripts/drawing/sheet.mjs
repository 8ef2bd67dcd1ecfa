// Draws a sheet: a chart as one SVG that stands alone, with its caption above and its legend
// below. page/exports.mjs saves sheets as files, and page/print.mjs prints them. journal.mjs
// borrows parts of it.
import { config } from "../base/config.mjs";
import { withArrows } from "./arrows.mjs";
import { fitFigure } from "./figure.mjs";
import { visibleEntries } from "./legend.mjs";
import { withClearMarks } from "./marks.mjs";
import { breakIntoRows, textWidth } from "./measure.mjs";
import { withPlotLabels } from "./plot_labels.mjs";
import { drawWholeFigure, withTickMarks } from "./sketch.mjs";
import { PIXEL_SCALE, drawLabel, drawLine, drawPoints } from "./traces.mjs";
import { FONT_FAMILY } from "./typeface.mjs";
import { drawWithoutAxes } from "./without_axes.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Figure, LegendEntry, Size } from "./figure.mjs" */

/**
 * @typedef {object} ChartSnapshot
 * @property {Figure} figure
 * @property {LegendEntry[]} legend
 * @property {string} caption "<br>" separates its lines.
 * @property {number} [time] The player's, for a chart that follows it. A picture without one shows
 *   how things turn out.
 * @property {string} [moment] A last line of the caption, which states that time.
 */

const FONT_SIZE = 13;
/** The estimated width of a letter. It is generous, as the file's viewer picks the font. */
const LETTER_WIDTH = 0.56 * FONT_SIZE;
const LINE_HEIGHT = 19;
const MARGIN = 14;
const FIRST_BASELINE = MARGIN + 8;
/** The width of the y axis's title and of the gaps around the ticks' labels, in font sizes. */
const Y_TITLE_ROOM = 1.9;

// An entry of the legend has a sample, which is a piece of line or a marker, and then a name.
export const SAMPLE_WIDTH = 30;
const SAMPLE_LINE_LENGTH = 26;
const SAMPLE_MARKER_X = 18;
const SAMPLE_MARKER_SIZE = 10;
/** How far the middle of a sample lies above the baseline. */
const SAMPLE_RISE = 4;
const LEGEND_ENTRY_GAP = 12;

// The light theme's colours. A sheet is drawn first, and then all its colours get its theme.
export const [INK] = config.colours.ink;
export const [BACKGROUND] = config.colours.background;

const sheets = {
  /** The sheets with axes so far. A printed page holds several, and each needs ids of its own. */
  count: 0,
};

/**
 * Draws a chart with its caption and legend as one SVG.
 * @param {ChartSnapshot} snapshot
 * @param {{size: Size, dark?: boolean}} options The caption and the legend add to the height.
 * @returns {VirtualNode}
 */
export function drawSheet(snapshot, { size, dark = false }) {
  const innerWidth = size.width - 2 * MARGIN;
  const captionLines = [snapshot.caption, snapshot.moment ?? ""].flatMap((text) =>
    wrapCaption(text, innerWidth),
  );
  const chart = drawChart(snapshot, { width: innerWidth, height: size.height });
  const legendRows = breakIntoRows(chart.legend, legendEntryWidth, innerWidth);

  const chartLeft = (size.width - chart.size.width) / 2;
  const chartTop = MARGIN + captionLines.length * LINE_HEIGHT;
  const chartBottom = chartTop + chart.size.height;
  const page = {
    width: size.width,
    height: chartBottom + MARGIN + legendRows.length * LINE_HEIGHT,
  };

  /** @type {VirtualNode[]} */
  const parts = [
    ["rect", { ...page, fill: BACKGROUND }],
    ...captionLines.map(drawCaptionLine),
    ["svg", { x: chartLeft, y: chartTop, ...chart.size }, chart.nodes],
    ...legendRows.flatMap((row, index) =>
      drawLegendRow(row, chartBottom + (index + 1) * LINE_HEIGHT),
    ),
  ];
  const attributes = {
    ...page,
    viewBox: `0 0 ${page.width} ${page.height}`,
    "font-family": FONT_FAMILY,
    "xml:space": "preserve",
  };
  return withTheme(["svg", attributes, parts], { dark });
}

/**
 * @param {ChartSnapshot} snapshot
 * @param {Size} room
 * @returns {{nodes: VirtualNode[], size: Size, legend: LegendEntry[]}}
 */
function drawChart({ figure, legend, time = Infinity }, room) {
  const drawing = drawWithoutAxes(figure, time, room);
  if (drawing && figure.layout.meta.isText) {
    return { nodes: [["foreignObject", room, drawing]], size: room, legend };
  }
  if (drawing) {
    return { nodes: drawing, size: room, legend };
  }
  const unlabelled = withArrows(fitWithRoomForTicks(withTickMarks(figure), room));
  const fittedFigure = withClearMarks(withPlotLabels(unlabelled));
  const { width, height } = fittedFigure.layout;
  const id = `sheet-${sheets.count}`;
  sheets.count += 1;
  return {
    nodes: drawWholeFigure(fittedFigure, id),
    size: { width, height },
    legend: visibleEntries(legend, fittedFigure),
  };
}

/**
 * Widens the screen's margins for the tick marks, and for the long labels that a zoom brings.
 * @param {Figure} figure It has tick marks.
 * @param {Size} room
 */
function fitWithRoomForTicks(figure, room) {
  const { ticktext, tickfont, ticklen, title } = fitFigure(figure, room).axes.y.style;
  const widths = ticktext.map((/** @type {string} */ text) => textWidth(text, tickfont.size));
  const needed = Math.ceil(Y_TITLE_ROOM * title.font.size + Math.max(0, ...widths));
  const { l: left, r: right, t: top, b: bottom } = figure.layout.margin;
  const margin = {
    l: Math.max(left, needed) + ticklen,
    r: right + ticklen,
    t: top,
    b: bottom + ticklen,
  };
  return fitFigure({ ...figure, layout: { ...figure.layout, margin } }, room);
}

/**
 * @param {string} caption
 * @param {number} width
 * @returns {string[]}
 */
function wrapCaption(caption, width) {
  return caption.split("<br>").flatMap((line) => {
    const rows = breakIntoRows(splitIntoPhrases(line), labelWidth, width);
    return rows.map((phrases) => phrases.join(""));
  });
}

/**
 * Splits after each semicolon, or in a line without any, after each comma.
 * @param {string} line
 */
function splitIntoPhrases(line) {
  const separator = line.includes("; ") ? "; " : ", ";
  return line.match(new RegExp(`.*?${separator}|.+`, "gs")) ?? [];
}

/** @param {string} label Its tags take no room. */
function labelWidth(label) {
  return label.replace(/<.*?>/g, "").length * LETTER_WIDTH;
}

/**
 * @param {string} line
 * @param {number} index
 */
function drawCaptionLine(line, index) {
  const y = FIRST_BASELINE + index * LINE_HEIGHT;
  return drawLabel(line, { x: MARGIN, y, font: { size: FONT_SIZE, color: INK }, anchor: "start" });
}

/** @param {LegendEntry} entry */
function legendEntryWidth([name]) {
  const nameWidth = Math.max(name.length * LETTER_WIDTH, textWidth(name, FONT_SIZE));
  return SAMPLE_WIDTH + nameWidth + LEGEND_ENTRY_GAP;
}

/**
 * @param {LegendEntry[]} entries
 * @param {number} y The baseline.
 * @returns {VirtualNode[]}
 */
function drawLegendRow(entries, y) {
  /** @type {VirtualNode[]} */
  const nodes = [];
  let x = MARGIN;
  for (const entry of entries) {
    const [name] = entry;
    nodes.push(...drawLegendSample(entry, x, y - SAMPLE_RISE));
    nodes.push(["text", { x: x + SAMPLE_WIDTH, y, "font-size": FONT_SIZE, fill: INK }, name]);
    x += legendEntryWidth(entry);
  }
  return nodes;
}

/**
 * Draws the piece of line or the marker that stands before an entry's name.
 * @param {LegendEntry} entry
 * @param {number} x
 * @param {number} y
 */
export function drawLegendSample([, symbolOrDash, color, lineOutline], x, y) {
  const isLine = /solid|dot|dash/.test(symbolOrDash);
  if (isLine) {
    const line = { color, width: 2, dash: symbolOrDash };
    const trace = { mode: "lines", x: [x, x + SAMPLE_LINE_LENGTH], y: [y, y], line };
    const halo = { ...trace, line: { color: lineOutline, width: 5, dash: "solid" } };
    const traces = lineOutline ? [halo, trace] : [trace];
    return traces.flatMap((each) => drawLine(each, PIXEL_SCALE, PIXEL_SCALE));
  }
  const outline = { color: INK, width: 1 };
  const marker = { symbol: symbolOrDash, size: SAMPLE_MARKER_SIZE, color, line: outline };
  const trace = { mode: "markers", x: [x + SAMPLE_MARKER_X], y: [y], marker };
  return drawPoints(trace, PIXEL_SCALE, PIXEL_SCALE);
}

/**
 * Returns the node with every colour of either theme replaced by that of this theme.
 * @param {VirtualNode} node
 * @param {{dark: boolean}} theme
 * @returns {VirtualNode}
 */
export function withTheme([tag, attributes, content], theme) {
  /** @type {Record<string, any>} */
  const themedAttributes = {};
  for (const [name, value] of Object.entries(attributes)) {
    themedAttributes[name] = valueInTheme(value, theme);
  }
  if (Array.isArray(content)) {
    return [tag, themedAttributes, content.map((child) => withTheme(child, theme))];
  }
  return [tag, themedAttributes, content];
}

/**
 * Returns this theme's version of a colour. Anything but a theme's colour stays as it is.
 * @param {any} value
 * @param {{dark: boolean}} theme
 */
function valueInTheme(value, theme) {
  for (const [light, dark] of Object.values(config.colours)) {
    if (value === light || value === dark) {
      return theme.dark ? dark : light;
    }
  }
  return value;
}
