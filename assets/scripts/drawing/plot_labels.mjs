// Places the labels of app/figures/plot_labels.py beside what they name, by greedy label placement.
// Each label tries some positions around some points of its trace, and takes the cheapest that is
// free. Unlike the labels of marks.mjs, these are words, and so are treated as rectangles.
import { plotArea } from "./figure.mjs";
import { plainMarkers } from "./marks.mjs";
import { LABEL_HEIGHT, doOverlap, labelWidth } from "./measure.mjs";
import { lengthOf, pointsAlong, visiblePieces } from "./polyline.mjs";
import { isWithin, markersWithin } from "./traces.mjs";

/** @import { Axes, FittedFigure, Point, Size, Trace } from "./figure.mjs" */
/** @import { Bounds } from "./measure.mjs" */
/** @typedef {Point & {radius: number, cost: number}} Anchor A point that a label may stand by. */
/** @typedef {{id: string, bounds: Bounds, cost: number}} Position */
/** @typedef {Map<string, string>} Choices The id of each label's position. */

/** A plot that is narrower than this, in multiples of the font's size, gets the short texts. */
const SMALL_PLOT_EM = 44;
const ANCHORS_PER_LINE = 14;
const GAP_PX = 3;
const PADDING_PX = 3;
/** The side of the squares in which the plot's lines are looked up. */
const CELL_PX = 4;
/** No line is followed for more cells than this, as a chaotic one may be endless. */
const MAX_CELLS_PER_PIECE = 2000;
/** Standing a whole line's length from the wanted point costs as much as hiding so many cells. */
const COST_OF_DISTANCE = 8;
/** Where a label may lie from its anchor, in order of preference. y grows downwards. */
const SIDES = [
  { x: 0, y: -1 },
  { x: 0, y: 1 },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
  { x: 1, y: -1 },
  { x: -1, y: -1 },
  { x: 1, y: 1 },
  { x: -1, y: 1 },
];
const COST_OF_LATER_SIDE = 0.01;

/**
 * Returns the figure with a trace of text for each label that has room.
 * @param {FittedFigure} figure
 * @param {Choices} [choices] A label keeps its position from here while that is free, so that it
 *   does not dodge about during a drag. The new positions are written to it.
 * @returns {FittedFigure}
 */
export function withPlotLabels(figure, choices = new Map()) {
  const { data, axes } = figure;
  const occupied = plainMarkers(data)
    .flatMap((trace) => markersWithin(trace, axes))
    .map((marker) => boundsAround(marker, { width: 2 * marker.radius, height: 2 * marker.radius }));
  /** @type {Set<string> | undefined} */
  let crossedCells;
  const labels = [];
  const labelled = data.filter((trace) => trace.plotLabel && textToShow(trace, axes));
  // A marker's label has the fewest positions to choose from.
  labelled.sort((first, second) => Number("marker" in second) - Number("marker" in first));
  for (const [index, trace] of labelled.entries()) {
    const key = `${index} ${trace.name}`; // Several traces may share a name.
    const text = textToShow(trace, axes);
    const positions = possiblePositions(trace, sizeOf(text, trace.plotLabel.font.size), axes);
    const free = positions.filter(
      ({ bounds }) => !occupied.some((other) => doOverlap(bounds, other)),
    );
    if (free.length === 0) {
      continue;
    }
    let position = free.find(({ id }) => id === choices.get(key));
    if (!position) {
      crossedCells ??= cellsOnLines(data, axes);
      position = cheapest(free, crossedCells);
    }
    choices.set(key, position.id);
    occupied.push(position.bounds);
    labels.push(labelTrace(trace, text, position.bounds, axes));
  }
  return { ...figure, data: [...data, ...labels] };
}

/**
 * @param {Trace} trace
 * @param {Axes} axes
 * @returns {string}
 */
function textToShow({ plotLabel, xaxis = "x" }, axes) {
  const isSmall = plotArea(axes[xaxis], axes.y).width < SMALL_PLOT_EM * plotLabel.font.size;
  return isSmall ? plotLabel.shortText : plotLabel.text;
}

/**
 * @param {string} text
 * @param {number} fontSize
 * @returns {Size}
 */
function sizeOf(text, fontSize) {
  const roomForBold = 1.06;
  const width = roomForBold * labelWidth(text, fontSize) + 2 * PADDING_PX;
  return { width, height: LABEL_HEIGHT * fontSize };
}

/**
 * Returns the positions beside a trace that lie within the plot.
 * @param {Trace} trace
 * @param {Size} size The label's.
 * @param {Axes} axes
 * @returns {Position[]}
 */
function possiblePositions(trace, size, axes) {
  const plot = plotArea(axes[trace.xaxis ?? "x"], axes.y);
  const sides = trace.plotLabel.centre ? [{ x: 0, y: 0 }, ...SIDES] : SIDES;
  const positions = [];
  for (const [anchorIndex, anchor] of anchorsOf(trace, axes).entries()) {
    const reach = anchor.radius + GAP_PX;
    for (const [sideIndex, side] of sides.entries()) {
      const centre = {
        x: anchor.x + side.x * (reach + size.width / 2),
        y: anchor.y + side.y * (reach + size.height / 2),
      };
      const cost = anchor.cost + COST_OF_LATER_SIDE * sideIndex;
      positions.push({
        id: `${anchorIndex} ${sideIndex}`,
        bounds: boundsAround(centre, size),
        cost,
      });
    }
  }
  return positions.filter(
    ({ bounds: { left, right, top, bottom } }) =>
      plot.left <= left && right <= plot.right && plot.top <= top && bottom <= plot.bottom,
  );
}

/**
 * @param {Trace} trace
 * @param {Axes} axes
 * @returns {Anchor[]}
 */
function anchorsOf(trace, axes) {
  const { centre, near } = trace.plotLabel;
  if (centre) {
    const xAxis = axes[trace.xaxis ?? "x"];
    const point = { x: xAxis.toPixel(centre[0]), y: axes.y.toPixel(centre[1]) };
    const isInView = isWithin(xAxis, point.x) && isWithin(axes.y, point.y);
    return isInView ? [{ ...point, radius: 0, cost: 0 }] : [];
  }
  const points = trace.marker ? markersWithin(trace, axes) : pointsOnLine(trace, axes);
  return points.map((point, index) => ({
    ...point,
    cost: COST_OF_DISTANCE * Math.abs((index + 0.5) / points.length - near),
  }));
}

/**
 * @param {Trace} trace
 * @param {Axes} axes
 */
function pointsOnLine(trace, axes) {
  const pieces = visiblePieces(trace, axes);
  const spacing = pieces.reduce((sum, piece) => sum + lengthOf(piece), 0) / ANCHORS_PER_LINE;
  return pieces
    .flatMap((piece) => pointsAlong(piece, { first: spacing / 2, spacing }))
    .map(({ x, y }) => ({ x, y, radius: trace.line.width / 2 }));
}

/**
 * Returns the cells through which a line runs. A direction field is everywhere, and does not count.
 * @param {Trace[]} traces
 * @param {Axes} axes
 */
function cellsOnLines(traces, axes) {
  const lines = traces.filter(({ mode, line, field }) => mode === "lines" && line.width && !field);
  const steps = { first: 0, spacing: CELL_PX, most: MAX_CELLS_PER_PIECE };
  const points = lines
    .flatMap((trace) => visiblePieces(trace, axes))
    .flatMap((piece) => pointsAlong(piece, steps));
  return new Set(points.map(({ x, y }) => `${cellOf(x)} ${cellOf(y)}`));
}

/** @param {number} pixel */
function cellOf(pixel) {
  return Math.floor(pixel / CELL_PX);
}

/**
 * @param {Position[]} positions
 * @param {Set<string>} crossedCells
 */
function cheapest(positions, crossedCells) {
  const costs = positions.map(({ bounds, cost }) => cost + countHidden(bounds, crossedCells));
  return positions[costs.indexOf(Math.min(...costs))];
}

/**
 * @param {Bounds} bounds
 * @param {Set<string>} crossedCells
 */
function countHidden({ left, right, top, bottom }, crossedCells) {
  let count = 0;
  for (let column = cellOf(left); column <= cellOf(right); column++) {
    for (let row = cellOf(top); row <= cellOf(bottom); row++) {
      count += crossedCells.has(`${column} ${row}`) ? 1 : 0;
    }
  }
  return count;
}

/**
 * @param {Point} centre
 * @param {Size} size
 * @returns {Bounds}
 */
function boundsAround({ x, y }, { width, height }) {
  return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
}

/**
 * @param {Trace} trace The one that is labelled.
 * @param {string} text
 * @param {Bounds} bounds
 * @param {Axes} axes
 * @returns {Trace}
 */
function labelTrace({ name, xaxis = "x", plotLabel }, text, { left, right, top, bottom }, axes) {
  return {
    type: "scatter",
    mode: "text",
    name: `label of ${name}`,
    xaxis,
    x: [axes[xaxis].toValue((left + right) / 2)],
    y: [axes.y.toValue((top + bottom) / 2)],
    text: [text],
    textfont: plotLabel.font,
    backing: { width: right - left, height: bottom - top, fill: plotLabel.backing },
  };
}
