// Keeps the labels in and beside a plot clear of each other, for typeset.mjs. On the screen a
// reader can zoom in on labels that collide, but on paper she cannot.
import { plotArea } from "./figure.mjs";
import { LABEL_HEIGHT, doOverlap, labelWidth, wrapText } from "./measure.mjs";
import { annotationPixel } from "./sketch.mjs";
import { isWithin, markersWithin } from "./traces.mjs";

/** @import { Axes, FittedFigure, Point, Size, Trace } from "./figure.mjs" */
/** @import { Bounds } from "./measure.mjs" */
/** @typedef {Record<string, any>} Annotation One of Plotly's. */

const UNIT_LIFT_PX = 3;
const LABEL_GAP_PX = 5; // Between two markers, this lets a piece of line show.
const LEADER_WIDTH_PX = 1.25;
/** How far a label may move, in multiples of its own size. */
const FARTHEST_MOVE = 6;
const UP_OR_DOWN = [
  { x: 0, y: -1 },
  { x: 0, y: 1 },
];
const ANY_WAY = [{ x: 1, y: 0 }, { x: -1, y: 0 }, ...UP_OR_DOWN];

/**
 * @param {FittedFigure} figure
 * @returns {FittedFigure}
 */
export function withClearLabels({ data, layout, axes }) {
  const annotations = placeAnnotations(layout.annotations ?? [], axes);
  return { data: separatePointLabels(data, axes), layout: { ...layout, annotations }, axes };
}

/**
 * Wraps the sentences over the plot, and keeps the labels beside it clear of each other.
 * @param {Annotation[]} annotations
 * @param {Axes} axes
 */
function placeAnnotations(annotations, axes) {
  const { width, height } = plotArea(axes.x, axes.y);
  const placed = [];
  const levelLabels = [];
  for (const annotation of annotations) {
    const { x, y, yref } = annotation;
    const isOverPlot = x < 1; // It is a share of the plot's width.
    if (isOverPlot) {
      placed.push(wrapAnnotation(annotation, (1 - x) * width));
    } else if (yref === "paper") {
      // It is a colour bar's unit, which on a small map would touch the highest tick.
      placed.push({ ...annotation, y: y + UNIT_LIFT_PX / height });
    } else {
      levelLabels.push(annotation);
    }
  }
  return [...placed, ...joinLevelLabels(levelLabels, axes)];
}

/**
 * @param {Annotation} annotation
 * @param {number} width
 * @returns {Annotation}
 */
function wrapAnnotation(annotation, width) {
  const widthOf = (/** @type {string} */ text) => labelWidth(text, annotation.font.size);
  /** @type {string[]} */
  const lines = annotation.text.split("<br>");
  const text = lines.flatMap((line) => wrapText(line, widthOf, width)).join("<br>");
  return { ...annotation, text };
}

/**
 * Labels that would collide become one, such as "2, 1", with the highest first. Moved apart, they
 * would point at other levels. A label whose level a zoom has left out is dropped.
 * @param {Annotation[]} annotations
 * @param {Axes} axes
 * @returns {Annotation[]}
 */
function joinLevelLabels(annotations, axes) {
  const area = plotArea(axes.x, axes.y);
  const pixelOf = (/** @type {Annotation} */ annotation) => annotationPixel(annotation, axes);
  const middleOf = (/** @type {Annotation[]} */ group) =>
    (pixelOf(group[0]) + pixelOf(group[group.length - 1])) / 2;
  const highestFirst = annotations
    .filter((annotation) => isWithin(axes.y, pixelOf(annotation)))
    .sort((first, second) => pixelOf(first) - pixelOf(second));

  /** @type {Annotation[][]} */
  const groups = [];
  for (const label of highestFirst) {
    const group = groups.at(-1);
    if (group && pixelOf(label) - middleOf(group) < LABEL_HEIGHT * label.font.size) {
      group.push(label);
    } else {
      groups.push([label]);
    }
  }
  return groups.map((group) => ({
    ...group[0],
    text: group.map((label) => label.text).join(", "),
    yref: "paper",
    y: (area.bottom - middleOf(group)) / area.height,
  }));
}

/**
 * Moves each labelled point that another would cover. A marker that has moved gets a line to where
 * it belongs. Points in the legend, such as pins, are data and so choose first. The rest, such as
 * the letters of regions, also give way to open markers, such as this hive's ring.
 * @param {Trace[]} traces
 * @param {Axes} axes
 * @returns {Trace[]}
 */
function separatePointLabels(traces, axes) {
  const xAxes = Object.values(axes).filter((axis) => axis !== axes.y);
  const right = Math.max(...xAxes.map((axis) => axis.highPixel));
  const places = new Places({ ...plotArea(axes.x, axes.y), right });
  const labelled = traces.filter((trace) => trace.text && trace.textfont);
  const rings = traces.filter((trace) => trace.marker?.symbol?.endsWith("-open"));

  /** @type {Map<Trace, Trace[]>} */
  const replacements = new Map();
  for (const trace of labelled.filter(({ showlegend }) => showlegend !== false)) {
    replacements.set(trace, placeLabels(trace, axes, places));
  }
  for (const { x, y, radius } of rings.flatMap((trace) => markersWithin(trace, axes))) {
    places.reserve({ x, y }, { width: 2 * radius, height: 2 * radius });
  }
  for (const trace of labelled.filter(({ showlegend }) => showlegend === false)) {
    replacements.set(trace, placeLabels(trace, axes, places));
  }
  return traces.flatMap((trace) => replacements.get(trace) ?? [trace]);
}

/**
 * Returns the lines to the points that have moved, and the trace with its points in free places.
 * @param {Trace} trace
 * @param {Axes} axes
 * @param {Places} places
 * @returns {Trace[]}
 */
function placeLabels(trace, axes, places) {
  const xAxis = axes[trace.xaxis ?? "x"];
  const yAxis = axes.y;
  const { marker } = trace;
  // A bare label names what lies above and below it, so it must not move sideways.
  const directions = marker ? ANY_WAY : UP_OR_DOWN;
  const placed = { ...trace, x: Array.from(trace.x), y: Array.from(trace.y) };
  const leaders = [];
  for (const [index, text] of trace.text.entries()) {
    const point = {
      x: xAxis.toPixel(trace.x[index] ?? NaN),
      y: yAxis.toPixel(trace.y[index] ?? NaN),
    };
    if (!isWithin(xAxis, point.x) || !isWithin(yAxis, point.y)) {
      continue;
    }
    const place = places.reserveNearest(point, roomForLabel(text, trace), directions);
    if (place === point) {
      continue;
    }
    placed.x[index] = xAxis.toValue(place.x);
    placed.y[index] = yAxis.toValue(place.y);
    if (marker) {
      const x = [trace.x[index], placed.x[index]];
      const y = [trace.y[index], placed.y[index]];
      const leader = { type: "scatter", mode: "lines", xaxis: trace.xaxis, x, y };
      leaders.push(...leaderStyles(marker).map((line) => ({ ...leader, line })));
    }
  }
  return [...leaders, placed];
}

/**
 * A line has its marker's colour and outline, and so shows wherever the marker does.
 * @param {Record<string, any>} marker
 */
function leaderStyles({ color, line: outline }) {
  const core = { color, width: LEADER_WIDTH_PX };
  return outline ? [{ color: outline.color, width: 2 * LEADER_WIDTH_PX }, core] : [core];
}

/**
 * @param {string} text
 * @param {Trace} trace
 * @returns {Size}
 */
function roomForLabel(text, { marker, textfont }) {
  const markerSize = marker?.size ?? 0;
  return {
    width: Math.max(labelWidth(text, textfont.size), markerSize) + LABEL_GAP_PX,
    height: Math.max(LABEL_HEIGHT * textfont.size, markerSize + LABEL_GAP_PX),
  };
}

/** The places that labels have taken within an area. */
class Places {
  #area;
  /** @type {Bounds[]} */
  #taken = [];

  /** @param {Bounds} area No label moves out of it. */
  constructor(area) {
    this.#area = area;
  }

  /**
   * @param {Point} centre
   * @param {Size} size
   */
  reserve(centre, size) {
    this.#taken.push(boundsAround(centre, size));
  }

  /**
   * Returns the wanted centre itself if that is free, or if no place near it is.
   * @param {Point} wanted
   * @param {Size} size
   * @param {Point[]} directions In which the label may move, the preferred one first.
   */
  reserveNearest(wanted, size, directions) {
    const candidates = [wanted];
    const farthest = FARTHEST_MOVE * size.height;
    for (let distance = 1; distance <= farthest; distance++) {
      const moved = directions.map(({ x, y }) => ({
        x: wanted.x + distance * x,
        y: wanted.y + distance * y,
      }));
      candidates.push(...moved.filter((centre) => this.#contains(boundsAround(centre, size))));
    }
    const place = candidates.find((centre) => this.#isFree(boundsAround(centre, size))) ?? wanted;
    this.reserve(place, size);
    return place;
  }

  /** @param {Bounds} bounds */
  #contains({ left, right, top, bottom }) {
    const area = this.#area;
    // A letter at the very side of a slice can only move up, so it may overhang there.
    const middle = (left + right) / 2;
    return area.left <= middle && middle <= area.right && area.top <= top && bottom <= area.bottom;
  }

  /** @param {Bounds} bounds */
  #isFree(bounds) {
    return !this.#taken.some((other) => doOverlap(bounds, other));
  }
}

/**
 * @param {Point} centre
 * @param {Size} size
 * @returns {Bounds}
 */
function boundsAround({ x, y }, { width, height }) {
  return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
}
