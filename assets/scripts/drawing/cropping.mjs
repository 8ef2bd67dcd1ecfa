// Crops the geometry of a trace's line and fill to a rectangle. An SVG clip path would only hide
// the rest, and after a zoom a vector editor would find shapes that reach metres beyond the sheet.
import { clamp } from "../base/utilities.mjs";
import { plotArea } from "./figure.mjs";
import { PIXEL_SCALE, drawLine } from "./traces.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Axis, Point, Trace } from "./figure.mjs" */
/** @import { Bounds } from "./measure.mjs" */
/** @typedef {(point: Point) => number} Side The signed distance inside one side of a rectangle. */

/** Pixels are clamped to this, as zero on a log axis lies at infinity. */
const FARTHEST_PX = 1e12;
/** The cut ends of a line lie this far outside the plot, where its clip path hides them. */
const OVERHANG_PX = 4;
/** This point separates two parts of a line. */
const GAP = { x: NaN, y: NaN };

/**
 * Draws as much of a trace's line and fill as the plot shows.
 * @param {Trace} trace
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 * @returns {VirtualNode[]}
 */
export function drawCroppedLine(trace, xAxis, yAxis) {
  if (!trace.mode.includes("lines")) {
    return [];
  }
  const { left, right, top, bottom } = plotArea(xAxis, yAxis);
  const bounds = {
    left: left - OVERHANG_PX,
    right: right + OVERHANG_PX,
    top: top - OVERHANG_PX,
    bottom: bottom + OVERHANG_PX,
  };
  /** @type {(points: Point[], fill?: string) => VirtualNode[]} */
  const drawThrough = (points, fill) => {
    const x = points.map((point) => point.x);
    const y = points.map((point) => point.y);
    return drawLine({ ...trace, x, y, fill }, PIXEL_SCALE, PIXEL_SCALE);
  };
  const corners = fillWithin(trace, { xAxis, yAxis, bounds });
  const lines = trace.line.width > 0 ? lineWithin(trace, { xAxis, yAxis, bounds }) : [];
  const [fill] = drawThrough(corners, "toself");
  const [line] = drawThrough(lines.flatMap((points) => [...points, GAP]));
  return [fill, line];
}

/**
 * Returns the parts of a trace's line that lie within the bounds, in pixels.
 * @param {Trace} trace
 * @param {{xAxis: Axis, yAxis: Axis, bounds: Bounds}} plot
 * @returns {Point[][]}
 */
export function lineWithin(trace, { xAxis, yAxis, bounds }) {
  let lines = unbrokenLines(trace, xAxis, yAxis);
  for (const side of sidesOf(bounds)) {
    lines = lines.flatMap((line) => partsInside(line, side));
  }
  return lines.filter((line) => line.length > 1);
}

/**
 * Returns the corners of the part of a trace's fill that lies within the bounds, in pixels.
 * @param {Trace} trace
 * @param {{xAxis: Axis, yAxis: Axis, bounds: Bounds}} plot
 * @returns {Point[]}
 */
export function fillWithin(trace, { xAxis, yAxis, bounds }) {
  let corners = trace.fill ? unbrokenLines(trace, xAxis, yAxis).flat() : [];
  if (trace.fill === "tozeroy" && corners.length > 0) {
    const y = finitePixel(yAxis, 0);
    corners.push({ x: corners[corners.length - 1].x, y }, { x: corners[0].x, y });
  }
  // Sutherland–Hodgman polygon clipping: each side in turn cuts the outline and closes it again.
  for (const side of sidesOf(bounds)) {
    corners = partsInside([...corners, ...corners.slice(0, 1)], side).flat();
  }
  return corners;
}

/**
 * Returns a trace's points in pixels, split into a new line at each one that is not a number.
 * @param {Trace} trace
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 */
function unbrokenLines(trace, xAxis, yAxis) {
  /** @type {Point[][]} */
  const lines = [[]];
  for (let index = 0; index < trace.x.length; index++) {
    const x = finitePixel(xAxis, trace.x[index]);
    const y = finitePixel(yAxis, trace.y[index]);
    if (Number.isNaN(x) || Number.isNaN(y)) {
      lines.push([]);
    } else {
      lines[lines.length - 1].push({ x, y });
    }
  }
  return lines;
}

/**
 * @param {Axis} axis
 * @param {number} value
 */
function finitePixel(axis, value) {
  return clamp(axis.toPixel(value), -FARTHEST_PX, FARTHEST_PX);
}

/**
 * @param {Bounds} bounds
 * @returns {Side[]}
 */
function sidesOf({ left, right, top, bottom }) {
  return [({ x }) => x - left, ({ x }) => right - x, ({ y }) => y - top, ({ y }) => bottom - y];
}

/**
 * Returns the parts of a line that are inside one side, each up to where it crosses that side.
 * @param {Point[]} line
 * @param {Side} depthOf
 */
function partsInside(line, depthOf) {
  /** @type {Point[][]} */
  const parts = [[]];
  for (const [index, point] of line.entries()) {
    const previous = line[Math.max(index - 1, 0)];
    const isInside = depthOf(point) >= 0;
    const wasInside = depthOf(previous) >= 0;
    if (isInside && !wasInside) {
      parts.push([]);
    }
    const part = parts[parts.length - 1];
    if (isInside !== wasInside) {
      const share = depthOf(previous) / (depthOf(previous) - depthOf(point));
      part.push({
        x: previous.x + share * (point.x - previous.x),
        y: previous.y + share * (point.y - previous.y),
      });
    }
    if (isInside) {
      part.push(point);
    }
  }
  return parts;
}
