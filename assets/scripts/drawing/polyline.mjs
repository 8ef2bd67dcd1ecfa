// Walks along the part of a trace's line that lies within the plot, in pixels. The labels and the
// arrowheads on a line find their positions here.
import { lineWithin } from "./cropping.mjs";
import { plotArea } from "./figure.mjs";

/** @import { Axes, Point, Trace } from "./figure.mjs" */
/** @typedef {Point & {angle: number}} Heading A point, and the direction of the line there. */

/**
 * Returns the pieces of a trace's line that lie within the plot.
 * @param {Trace} trace
 * @param {Axes} axes
 * @returns {Point[][]}
 */
export function visiblePieces(trace, axes) {
  const xAxis = axes[trace.xaxis ?? "x"];
  return lineWithin(trace, { xAxis, yAxis: axes.y, bounds: plotArea(xAxis, axes.y) });
}

/** @param {Point[]} piece */
export function lengthOf(piece) {
  let length = 0;
  for (let index = 1; index < piece.length; index++) {
    length += Math.hypot(piece[index].x - piece[index - 1].x, piece[index].y - piece[index - 1].y);
  }
  return length;
}

/**
 * Returns points at equal distances along a piece of line.
 * @param {Point[]} piece
 * @param {{first: number, spacing: number, most?: number}} options `first` is the distance of the
 *   first point from the piece's start, and `most` limits their number.
 * @returns {Heading[]}
 */
export function pointsAlong(piece, { first, spacing, most = Infinity }) {
  const points = [];
  let toNext = first;
  for (let index = 1; index < piece.length && points.length < most; index++) {
    const start = piece[index - 1];
    const run = piece[index].x - start.x;
    const drop = piece[index].y - start.y;
    const length = Math.hypot(run, drop);
    for (; toNext < length && points.length < most; toNext += spacing) {
      const share = toNext / length;
      points.push({
        x: start.x + share * run,
        y: start.y + share * drop,
        angle: Math.atan2(drop, run),
      });
    }
    toNext -= length;
  }
  return points;
}
