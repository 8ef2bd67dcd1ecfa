// Draws the arrows of a phase portrait (app/figures/portrait/) as ordinary lines. They are shaped
// in pixels, so that neither the plot's shape nor a zoom can skew them.
import { lengthOf, pointsAlong, visiblePieces } from "./polyline.mjs";

/** @import { Axes, Axis, FittedFigure, Point, Trace } from "./figure.mjs" */
/** @import { Heading } from "./polyline.mjs" */

/**
 * @typedef {object} Field The directions at the centres of a lattice's cells.
 * @property {number[]} x The lattice's two ends.
 * @property {number[]} y
 * @property {Float32Array[]} angles By row and column, as if the lattice were square. Where nothing
 *   moves, an angle is NaN.
 */

const FIELD_SPACING_PX = 26;
const FIELD_ARROW_PX = 13;
const FIELD_BARB_PX = 4;
/** The distance between two arrowheads on a line. A shorter line has one in its middle. */
const HEAD_SPACING_PX = 150;
const MAX_HEADS_PER_PIECE = 4;
const SHORTEST_PIECE_PX = 16;
/** The length of a barb, besides its share of the line's width. */
const HEAD_BARB_PX = 4;
const BARB_PER_LINE_WIDTH = 1.6;
const BARB_ANGLE = 0.5;
const GAP = { x: NaN, y: NaN };

/**
 * Returns the figure with the arrows of each `field`, and the heads of each line that `isDirected`.
 * @param {FittedFigure} figure
 * @returns {FittedFigure}
 */
export function withArrows(figure) {
  const { axes } = figure;
  const data = figure.data.flatMap((trace) => {
    if (trace.field) {
      return [{ ...trace, ...inValues(fieldArrows(trace.field, axes), axes) }];
    }
    return trace.isDirected ? [trace, arrowheads(trace, axes)] : [trace];
  });
  return { ...figure, data };
}

/**
 * @param {Field} field
 * @param {Axes} axes
 * @returns {Point[]}
 */
function fieldArrows({ x, y, angles }, axes) {
  const columns = spacedCells(axes.x, x, angles[0].length);
  const rows = spacedCells(axes.y, y, angles.length);
  const points = [];
  for (const row of rows.cells) {
    for (const column of columns.cells) {
      const squareAngle = angles[row.index][column.index];
      const angle = Math.atan2(
        rows.span * Math.sin(squareAngle),
        columns.span * Math.cos(squareAngle),
      );
      const centre = { x: column.pixel, y: row.pixel };
      const tip = { ...moved(centre, angle, FIELD_ARROW_PX / 2), angle };
      points.push(moved(centre, angle, -FIELD_ARROW_PX / 2), tip, GAP, ...head(tip, FIELD_BARB_PX));
    }
  }
  return points;
}

/**
 * Picks those of a lattice's cells along an axis that leave their arrows room.
 * @param {Axis} axis
 * @param {number[]} ends
 * @param {number} count
 */
function spacedCells(axis, [low, high], count) {
  const start = axis.toPixel(low);
  const span = axis.toPixel(high) - start;
  const stride = Math.ceil((FIELD_SPACING_PX * count) / Math.abs(span));
  const cells = [];
  for (let index = Math.floor(stride / 2); index < count; index += stride) {
    cells.push({ index, pixel: start + (span * (index + 0.5)) / count });
  }
  return { cells, span };
}

/**
 * @param {Trace} trace
 * @param {Axes} axes
 * @returns {Trace}
 */
function arrowheads(trace, axes) {
  const barb = HEAD_BARB_PX + BARB_PER_LINE_WIDTH * trace.line.width;
  const tips = visiblePieces(trace, axes).flatMap((piece) => {
    const length = lengthOf(piece);
    const first = Math.min(length, HEAD_SPACING_PX / 2) / 2 + barb / 2;
    const most = length < SHORTEST_PIECE_PX ? 0 : MAX_HEADS_PER_PIECE;
    return pointsAlong(piece, { first, spacing: HEAD_SPACING_PX, most });
  });
  const points = tips.flatMap((tip) => head(tip, barb));
  return {
    type: "scatter",
    mode: "lines",
    name: `direction of ${trace.name}`,
    line: { ...trace.line, dash: "solid" },
    hoverinfo: "skip",
    ...inValues(points, axes),
  };
}

/**
 * @param {Heading} tip
 * @param {number} barb Its length.
 */
function head(tip, barb) {
  const { angle } = tip;
  return [moved(tip, angle - BARB_ANGLE, -barb), tip, moved(tip, angle + BARB_ANGLE, -barb), GAP];
}

/**
 * @param {Point} point
 * @param {number} angle
 * @param {number} distance
 */
function moved({ x, y }, angle, distance) {
  return { x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle) };
}

/**
 * @param {Point[]} pixels
 * @param {Axes} axes
 */
function inValues(pixels, axes) {
  return {
    x: Float64Array.from(pixels, ({ x }) => axes.x.toValue(x)),
    y: Float64Array.from(pixels, ({ y }) => axes.y.toValue(y)),
  };
}
