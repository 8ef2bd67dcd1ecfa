// Keeps the labels in and beside a plot clear of each other and of its edges, for typeset.mjs.
import { withArrows } from "./arrows.mjs";
import { plotArea } from "./figure.mjs";
import { withClearMarks } from "./marks.mjs";
import { labelWidth, wrapText } from "./measure.mjs";
import { withPlotLabels } from "./plot_labels.mjs";

/** @import { Axes, FittedFigure } from "./figure.mjs" */
/** @typedef {Record<string, any>} Annotation A Plotly annotation. */

/** How far a colour bar's unit is raised, to clear the label of the bar's top tick. */
const UNIT_LIFT_PX = 3;

/**
 * Returns the figure with its annotations fitted to the plot, its arrows drawn, and each label
 * in a free position.
 * @param {FittedFigure} figure
 * @returns {FittedFigure}
 */
export function withClearLabels({ data, layout, axes }) {
  const annotations = fitAnnotations(layout.annotations ?? [], axes);
  return withClearMarks(
    withPlotLabels(withArrows({ data, layout: { ...layout, annotations }, axes })),
  );
}

/**
 * Wraps the sentences over the plot, and keeps a colour bar's unit clear of its ticks.
 * @param {Annotation[]} annotations
 * @param {Axes} axes
 */
function fitAnnotations(annotations, axes) {
  const { width, height } = plotArea(axes.x, axes.y);
  return annotations.map((annotation) => {
    const { x, y, yref } = annotation;
    const isOverPlot = x < 1; // An annotation's x is a share of the plot's width.
    if (isOverPlot) {
      return wrapAnnotation(annotation, (1 - x) * width);
    }
    const isUnit = yref === "paper";
    return isUnit ? { ...annotation, y: y + UNIT_LIFT_PX / height } : annotation;
  });
}

/**
 * Returns the annotation with its text wrapped to a width in pixels. Its own line breaks stay.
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
