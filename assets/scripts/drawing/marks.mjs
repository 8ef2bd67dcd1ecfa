// Keeps the marks in a plot from hiding each other, on the screen and in exports, by greedy label
// placement. A plain marker, such as the star or this hive's ring, stays where it is. A label,
// which is a point with a text such as a pin or a region's letter, moves to the nearest free
// position. Every mark is treated as a circle.
import { plotArea } from "./figure.mjs";
import { isWithin, markersWithin } from "./traces.mjs";

/** @import { Axes, FittedFigure, Point, Trace } from "./figure.mjs" */
/** @typedef {Point & {radius: number, isOpen?: boolean}} Circle The area that a mark covers. */
/** @typedef {Circle & {id: string, index: number, trace: Trace}} Label */
/** @typedef {Map<string, Point>} Shifts The pixels by which labels have moved, by their ids. */

/** The space around a label that has moved. It lets a piece of its leader line show. */
const GAP_PX = 7;
const LEADER_WIDTH_PX = 2;
/** The radius of a text of one or two characters, in ems (multiples of the font's size). */
const TEXT_RADIUS_EM = 0.75;
/** A label this near the centre of a ring shows through it, and need not move. */
const CENTRED_WITHIN_PX = 1.5;
/** The search for a free position gives up at this many times the label's radius. */
const MAX_SHIFT_IN_RADII = 12;
/**
 * How far the corners of Plotly's symbols reach, in multiples of a circle's radius.
 * @type {Record<string, number | undefined>}
 */
const CORNER_REACH = { star: 1.3, diamond: 1.3, square: Math.SQRT2 };
const DIRECTION_COUNT = 16;
/** Unit vectors in order of preference: to the right first, and then anticlockwise. */
const ALL_DIRECTIONS = Array.from({ length: DIRECTION_COUNT }, (_, index) => {
  const angle = (2 * Math.PI * index) / DIRECTION_COUNT;
  return { x: Math.cos(angle), y: -Math.sin(angle) };
});
const UP_OR_DOWN = [
  { x: 0, y: -1 },
  { x: 0, y: 1 },
];

/**
 * Returns the figure with each label in a free position.
 * @param {FittedFigure} figure
 * @returns {FittedFigure}
 */
export function withClearMarks(figure) {
  const { data, axes } = figure;
  // A cloud of dots goes first, and so lies under the other marks.
  const ordered = [...data.filter(isCloud), ...data.filter((trace) => !isCloud(trace))];
  return { ...figure, data: withShifts(ordered, axes, findShifts(data, axes)) };
}

/** @param {Trace} trace */
export function hasLabels(trace) {
  return Boolean(trace.text && trace.textfont);
}

/**
 * Returns whether a trace has labels, other than those that plot_labels.mjs has placed.
 * @param {Trace} trace
 */
function isMovable(trace) {
  return hasLabels(trace) && !trace.backing;
}

/**
 * Returns the traces whose markers never move, and must not be hidden.
 * @param {Trace[]} traces
 */
export function plainMarkers(traces) {
  return traces.filter((trace) => trace.mode === "markers" && !isCloud(trace));
}

/** @param {Trace} trace */
export function isOpenMarker(trace) {
  return Boolean(trace.marker.symbol?.endsWith("-open"));
}

/** @param {Trace} trace */
function isCloud(trace) {
  return Boolean(trace.meta?.is_cloud);
}

/**
 * Returns how far to move each label that would overlap another mark.
 * @param {Trace[]} traces
 * @param {Axes} axes
 * @returns {Shifts}
 */
export function findShifts(traces, axes) {
  const occupied = plainMarkers(traces).flatMap((trace) => markerCircles(trace, axes));
  // Points in the legend, such as pins, are data and so choose before the letters of regions.
  const labelled = traces.filter(isMovable);
  const labels = [
    ...labelled.filter(({ showlegend }) => showlegend !== false),
    ...labelled.filter(({ showlegend }) => showlegend === false),
  ].flatMap((trace) => labelsWithin(trace, axes));

  // Labels that need not move are fixed first, so that one which moves cannot displace them.
  const covered = [];
  for (const label of labels) {
    if (occupied.every((other) => areApart(label, other, 0) || showsThrough(label, other))) {
      occupied.push(label);
    } else {
      covered.push(label);
    }
  }
  /** @type {Shifts} */
  const shifts = new Map();
  for (const label of covered) {
    const position = nearestFreePosition(label, occupied, axes);
    occupied.push(position);
    shifts.set(label.id, { x: position.x - label.x, y: position.y - label.y });
  }
  return shifts;
}

/**
 * Returns the traces with their labels moved. A label on a disc gets a leader line to its point.
 * @param {Trace[]} traces
 * @param {Axes} axes
 * @param {Shifts} shifts
 * @returns {Trace[]}
 */
export function withShifts(traces, axes, shifts) {
  return traces.flatMap((trace) => (isMovable(trace) ? shiftLabels(trace, axes, shifts) : [trace]));
}

/**
 * @param {Trace} trace
 * @param {Axes} axes
 * @param {Shifts} shifts
 * @returns {Trace[]} The leader lines, and then the trace.
 */
function shiftLabels(trace, axes, shifts) {
  const xAxis = axes[trace.xaxis ?? "x"];
  const shifted = { ...trace, x: Array.from(trace.x), y: Array.from(trace.y) };
  const leaders = [];
  for (const { id, index, x, y } of labelsWithin(trace, axes)) {
    const shift = shifts.get(id);
    // During a drag, a shift that is kept may carry a label out of the plot.
    if (!shift || !isWithin(xAxis, x + shift.x) || !isWithin(axes.y, y + shift.y)) {
      continue;
    }
    shifted.x[index] = xAxis.toValue(x + shift.x);
    shifted.y[index] = axes.y.toValue(y + shift.y);
    if (trace.marker) {
      const ends = { x: [trace.x[index], shifted.x[index]], y: [trace.y[index], shifted.y[index]] };
      const leader = { type: "scatter", mode: "lines", xaxis: trace.xaxis, ...ends };
      leaders.push(...leaderStyles(trace.marker).map((line) => ({ ...leader, line })));
    }
  }
  return [...leaders, shifted];
}

/**
 * Returns the strokes of a leader line, the lowest first. It has both of its marker's colours, and
 * so shows against any background that the marker does.
 * @param {Record<string, any>} marker
 */
function leaderStyles({ color, line: outline }) {
  if (!outline) {
    return [{ color, width: LEADER_WIDTH_PX }];
  }
  return [
    { color, width: 2 * LEADER_WIDTH_PX },
    { color: outline.color, width: LEADER_WIDTH_PX },
  ];
}

/**
 * @param {Trace} trace
 * @param {Axes} axes
 * @returns {Circle[]}
 */
function markerCircles(trace, axes) {
  const [shape] = (trace.marker.symbol ?? "circle").split("-");
  const reach = CORNER_REACH[shape] ?? 1;
  return markersWithin(trace, axes).map(({ x, y, radius }) => ({
    x,
    y,
    radius: reach * radius,
    isOpen: isOpenMarker(trace),
  }));
}

/**
 * Returns the labels of a trace that lie within the axes.
 * @param {Trace} trace
 * @param {Axes} axes
 * @returns {Label[]}
 */
function labelsWithin(trace, axes) {
  const { name, xaxis = "x", marker, textfont } = trace;
  const discRadius = ((marker?.size ?? 0) + (marker?.line?.width ?? 0)) / 2;
  const radius = Math.max(discRadius, TEXT_RADIUS_EM * textfont.size);
  /** @type {string[]} */
  const texts = trace.text;
  const labels = texts.map((text, index) => {
    // Regions come and go during a drag, so an index would not stay with its letter.
    const repeats = texts.slice(0, index).filter((other) => other === text).length;
    return {
      id: [name, xaxis, text, repeats].join(),
      index,
      trace,
      x: axes[xaxis].toPixel(trace.x[index] ?? NaN),
      y: axes.y.toPixel(trace.y[index] ?? NaN),
      radius,
    };
  });
  return labels.filter(({ x, y }) => isWithin(axes[xaxis], x) && isWithin(axes.y, y));
}

/**
 * Returns the nearest position where a label is clear of the other marks and within the plot. If
 * there is none, it returns the label's own.
 * @param {Label} label
 * @param {Circle[]} occupied
 * @param {Axes} axes
 * @returns {Circle}
 */
function nearestFreePosition(label, occupied, axes) {
  const { radius, trace } = label;
  const { left, right, top, bottom } = plotArea(axes[trace.xaxis ?? "x"], axes.y);
  // A bare label names what lies above and below it, so it must not move sideways. At the very
  // side of a plot, it may therefore overhang.
  const directions = trace.marker ? ALL_DIRECTIONS : UP_OR_DOWN;
  const sideMargin = trace.marker ? radius : 0;
  const isInPlot = (/** @type {Point} */ { x, y }) =>
    left + sideMargin <= x && x <= right - sideMargin && top + radius <= y && y <= bottom - radius;

  for (let distance = 1; distance <= MAX_SHIFT_IN_RADII * radius; distance++) {
    for (const { x, y } of directions) {
      const position = { x: label.x + distance * x, y: label.y + distance * y, radius };
      if (isInPlot(position) && occupied.every((other) => areApart(position, other, GAP_PX))) {
        return position;
      }
    }
  }
  return label;
}

/**
 * @param {Circle} first
 * @param {Circle} second
 * @param {number} gap
 */
function areApart(first, second, gap) {
  return distanceBetween(first, second) >= first.radius + second.radius + gap;
}

/**
 * Returns whether a label lies in the middle of a larger ring, which then does not hide it.
 * @param {Circle} label
 * @param {Circle} mark
 */
function showsThrough(label, mark) {
  const isCentred = distanceBetween(label, mark) <= CENTRED_WITHIN_PX;
  return Boolean(mark.isOpen) && isCentred && mark.radius > label.radius;
}

/**
 * @param {Point} first
 * @param {Point} second
 */
function distanceBetween(first, second) {
  return Math.hypot(first.x - second.x, first.y - second.y);
}
