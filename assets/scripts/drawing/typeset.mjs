// Lays out a figure with axes for journal.mjs. It gives the figure text and lines that suit paper,
// and then fits the margins to the text that is in them.
import { withClearLabels } from "./labels.mjs";
import { plotArea } from "./figure.mjs";
import { labelWidth, measureTexts, overhangs, wrapText } from "./measure.mjs";
import { drawWholeFigure, withTickMarks } from "./sketch.mjs";
import { fitWithClearTicks } from "./ticks.mjs";
import { drawLabel } from "./traces.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { AxisStyle, Figure, FittedFigure, Size, Trace } from "./figure.mjs" */

/**
 * @typedef {object} PrintStyle
 * @property {number} textSize
 * @property {number} titleSize
 * @property {number} lineScale It multiplies the widths that lines have on the screen.
 * @property {number} markerScale
 */
/** @typedef {{l: number, r: number, t: number, b: number}} Margin As in Plotly's layout. */

/**
 * The size of an axis's title on the screen: TEXT_SIZE in app/figures/theme.py, which present mode
 * enlarges.
 */
const SCREEN_TITLE_SIZE = 13;
/**
 * The radius of the largest marker. Each margin is at least this, so that one on the edge shows
 * whole.
 */
const LARGEST_MARKER_RADIUS_PX = 15;
const MAX_MARGIN_PASSES = 6;
const FIGURE_ID = "figure";

// These are shares of the font's size.
const Y_TITLE_ROOM = 1.65;
const X_TITLE_BASELINE = 1.05;
const X_TITLE_LINE_HEIGHT = 1.25;
const ROOM_FOR_SUBSCRIPT = 0.25;
/** The least diameter of a marker that has a label in it. */
const SMALLEST_DISC = 1.35;

/**
 * Draws a figure with axes for paper, with margins that fit its text.
 * @param {Figure} figure
 * @param {Size} room The whole width, and the height of the plot alone. A square plot ignores that.
 * @param {PrintStyle} style
 * @returns {{nodes: VirtualNode[], size: Size, fitted: FittedFigure}}
 */
export function typesetFigure(figure, room, style) {
  const printFigure = withPrintStyle(withTickMarks(figure), style);
  const fitted = fitWithMargin(printFigure, room, findMargin(printFigure, room, style));
  const titles = drawXTitles(fitted, figure, style);
  return {
    nodes: [...drawWholeFigure(fitted, FIGURE_ID), ...titles.nodes],
    size: { width: room.width, height: fitted.layout.height + titles.height },
    fitted,
  };
}

/**
 * Returns the figure with the sizes of text, lines and markers that suit paper. The x axes lose
 * their titles here, as `drawXTitles` can wrap them and the sketch cannot.
 * @param {Figure} figure
 * @param {PrintStyle} style
 * @returns {Figure}
 */
function withPrintStyle(figure, style) {
  const layout = { ...figure.layout };
  for (const layoutKey of Object.keys(layout).filter((name) => /^[xy]axis/.test(name))) {
    /** @type {AxisStyle} */
    const { title, tickfont } = layout[layoutKey];
    const text = layoutKey.startsWith("x") ? "" : title.text;
    layout[layoutKey] = {
      ...layout[layoutKey],
      title: { text, font: { ...title.font, size: style.titleSize } },
      tickfont: { ...tickfont, size: style.textSize },
    };
  }
  layout.annotations = layout.annotations?.map((/** @type {Record<string, any>} */ annotation) => ({
    ...annotation,
    font: { ...annotation.font, size: style.textSize },
  }));
  const screenScale = layout.font.size / SCREEN_TITLE_SIZE;
  const traceStyle = { ...style, markerScale: style.markerScale / screenScale };
  return { data: figure.data.map((trace) => traceWithPrintStyle(trace, traceStyle)), layout };
}

/**
 * @param {Trace} trace
 * @param {PrintStyle} style
 * @returns {Trace}
 */
function traceWithPrintStyle(trace, { textSize, lineScale, markerScale }) {
  const styled = { ...trace };
  const { line, marker, textfont, plotLabel } = trace;
  if (line?.width) {
    styled.line = { ...line, width: line.width * lineScale };
  }
  if (textfont) {
    styled.textfont = { ...textfont, size: textSize };
  }
  if (plotLabel) {
    styled.plotLabel = { ...plotLabel, font: { ...plotLabel.font, size: textSize } };
  }
  if (marker?.colorbar) {
    const { colorbar } = marker;
    const tickfont = { ...colorbar.tickfont, size: textSize };
    const thickness = colorbar.thickness * markerScale;
    styled.marker = { ...marker, colorbar: { ...colorbar, tickfont, thickness } };
  } else if (marker) {
    const size = Math.max(marker.size * markerScale, trace.text ? SMALLEST_DISC * textSize : 0);
    const outline = marker.line && { ...marker.line, width: marker.line.width * lineScale };
    styled.marker = { ...marker, size, line: outline };
  }
  return styled;
}

/**
 * @param {Figure} figure
 * @param {Size} room
 * @param {Margin} margin
 */
function fitWithMargin(figure, room, margin) {
  const isSquare = Boolean(figure.layout.yaxis.scaleanchor);
  const height = (isSquare ? room.width : room.height) + margin.t + margin.b;
  const layout = { ...figure.layout, margin };
  return withClearLabels(fitWithClearTicks({ ...figure, layout }, { width: room.width, height }));
}

/**
 * Returns the margin that gives all the text room. It starts from the figure's own margin. A new
 * margin can bring new ticks, so it measures again until all the text has room.
 * @param {Figure} figure
 * @param {Size} room
 * @param {PrintStyle} style
 * @returns {Margin}
 */
function findMargin(figure, room, style) {
  // A map's cells have no text, and are slow to draw.
  const data = figure.data.filter((trace) => trace.type !== "heatmap");
  const marginNeededWith = (/** @type {Margin} */ margin) =>
    measureMargin(fitWithMargin({ ...figure, data }, room, margin), style);

  const margin = marginNeededWith(figure.layout.margin);
  const sides = /** @type {(keyof Margin)[]} */ (Object.keys(margin));
  for (let pass = 0; pass < MAX_MARGIN_PASSES; pass++) {
    const needed = marginNeededWith(margin);
    const shortSides = sides.filter((side) => needed[side] > margin[side]);
    if (shortSides.length === 0) {
      break;
    }
    for (const side of shortSides) {
      margin[side] = needed[side];
    }
  }
  return margin;
}

/**
 * Returns the margin that the figure's text needs, where it lies now.
 * @param {FittedFigure} figure
 * @param {PrintStyle} style
 * @returns {Margin}
 */
function measureMargin(figure, { titleSize, markerScale }) {
  const { width, height, margin, yaxis } = figure.layout;
  const texts = measureTexts(drawWholeFigure(figure, FIGURE_ID), { width, height });
  const plot = {
    left: margin.l,
    right: width - margin.r,
    top: margin.t,
    bottom: height - margin.b,
  };
  const unrotatedTexts = texts.filter((text) => !text.isRotated);
  const { left, right, top, bottom } = overhangs(unrotatedTexts, plot);
  const titleRoom = yaxis.title.text ? Y_TITLE_ROOM * titleSize : 0;
  const markerRoom = LARGEST_MARKER_RADIUS_PX * markerScale;
  return {
    l: Math.ceil(Math.max(left + titleRoom, markerRoom)),
    r: Math.ceil(Math.max(right + 1, markerRoom)),
    t: Math.ceil(Math.max(top, markerRoom)),
    b: Math.ceil(Math.max(bottom, markerRoom)),
  };
}

/**
 * Draws each x axis's title under the figure, on as many lines as its panel's width calls for.
 * @param {FittedFigure} fitted
 * @param {Figure} original It still has the titles.
 * @param {PrintStyle} style
 */
function drawXTitles({ layout, axes }, original, { titleSize }) {
  const { y: yAxis, ...xAxes } = axes;
  const lineHeight = X_TITLE_LINE_HEIGHT * titleSize;
  const firstBaseline = layout.height + X_TITLE_BASELINE * titleSize;
  const widthOf = (/** @type {string} */ text) => labelWidth(text, titleSize);
  const titles = Object.values(xAxes).map((xAxis) => {
    const { left, width } = plotArea(xAxis, yAxis);
    const { font } = xAxis.style.title;
    const lines = wrapText(original.layout[xAxis.layoutKey].title.text, widthOf, width);
    return lines.map((line, index) =>
      drawLabel(line, { x: left + width / 2, y: firstBaseline + index * lineHeight, font }),
    );
  });
  const lineCount = Math.max(...titles.map((lines) => lines.length));
  return { nodes: titles.flat(), height: lineCount * lineHeight + ROOM_FOR_SUBSCRIPT * titleSize };
}
