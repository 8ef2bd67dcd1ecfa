// Chooses the entries for the legend of an exported or printed figure. A reader cannot zoom out on
// paper, so it lists only what the plot shows.
import { hasBlankCellsInView } from "./cells_image.mjs";
import { fillWithin, lineWithin } from "./cropping.mjs";
import { plotArea } from "./figure.mjs";
import { unescapeMarkup } from "./markup.mjs";
import { blankCellColour, findHeatmap } from "./sketch.mjs";
import { markersWithin } from "./traces.mjs";

/** @import { Axes, FittedFigure, LegendEntry, Point, Trace } from "./figure.mjs" */

/** The least area of a fill that counts as visible, in square pixels. */
const LEAST_VISIBLE_AREA = 0.1;

/**
 * Returns the legend's entries whose traces or cells are in view.
 * @param {LegendEntry[]} legend
 * @param {FittedFigure} figure
 */
export function visibleEntries(legend, figure) {
  return legend.filter((entry) => isEntryVisible(entry, figure));
}

/**
 * Returns the traces that go by an entry's name. Several may share one, as two levels do.
 * @param {LegendEntry} entry
 * @param {Trace[]} traces
 */
export function tracesOfEntry([name], traces) {
  return traces.filter((trace) => trace.type === "scatter" && nameInLegend(trace) === name);
}

/**
 * Returns whether the plot shows what an entry stands for. `in_legend` in app/figures/traces.py
 * explains a trace's `meta`.
 * @param {LegendEntry} entry
 * @param {FittedFigure} figure
 */
function isEntryVisible(entry, figure) {
  const { data, axes } = figure;
  const [, , colour] = entry;
  const heatmap = findHeatmap(figure);
  if (heatmap && colour === blankCellColour(figure)) {
    return hasBlankCellsInView(heatmap, axes);
  }
  return tracesOfEntry(entry, data).some((trace) => {
    const { explains = [], is_note: isNote = false } = trace.meta ?? {};
    if (explains.length > 0) {
      return data.some((other) => explains.includes(other.name) && isInView(other, axes));
    }
    return isNote || isInView(trace, axes);
  });
}

/**
 * @param {Trace} trace
 * @returns {string}
 */
function nameInLegend({ name = "", meta }) {
  return meta?.label || unescapeMarkup(name);
}

/**
 * @param {Trace} trace
 * @param {Axes} axes
 */
function isInView(trace, axes) {
  if (!trace.mode.includes("lines")) {
    return markersWithin(trace, axes).length > 0;
  }
  const xAxis = axes[trace.xaxis ?? "x"];
  const plot = { xAxis, yAxis: axes.y, bounds: plotArea(xAxis, axes.y) };
  const hasLine = trace.line.width > 0 && lineWithin(trace, plot).length > 0;
  return hasLine || areaOf(fillWithin(trace, plot)) > LEAST_VISIBLE_AREA;
}

/**
 * Returns a polygon's area, by the shoelace formula.
 * @param {Point[]} corners
 */
function areaOf(corners) {
  let twiceArea = 0;
  for (const [index, corner] of corners.entries()) {
    const next = corners[(index + 1) % corners.length];
    twiceArea += corner.x * next.y - next.x * corner.y;
  }
  return Math.abs(twiceArea) / 2;
}
