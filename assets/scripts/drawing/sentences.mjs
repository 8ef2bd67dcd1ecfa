// Takes our explanatory sentences out of a chart, for an author who will write her own. The data,
// the parameters and the names of things stay. page/exports.mjs offers this.
import { tracesOfEntry } from "./legend.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Figure } from "./figure.mjs" */
/** @import { ChartSnapshot } from "./sheet.mjs" */

/**
 * The attribute that holds a sentence's replacement. See `as_sentence` in app/figures/drawing.py.
 */
const SHORT_LABEL = "data-short-label";
/** The `name` of an annotation that is a sentence. */
const SENTENCE = "sentence";

/**
 * @param {ChartSnapshot} snapshot
 * @returns {ChartSnapshot}
 */
export function withoutSentences(snapshot) {
  const { figure, legend, caption } = snapshot;
  const parameterLines = caption.split("<br>").filter((line) => line.includes(" = "));
  return {
    ...snapshot,
    figure: figureWithoutSentences(figure),
    legend: legend.filter(
      (entry) => !tracesOfEntry(entry, figure.data).some((trace) => trace.meta?.is_note),
    ),
    caption: parameterLines.join("<br>"),
  };
}

/**
 * @param {Figure} figure
 * @returns {Figure}
 */
function figureWithoutSentences(figure) {
  const { drawing, picture, layout } = figure;
  if (drawing) {
    return { ...figure, drawing: drawing.map(withShortLabels) };
  }
  if (picture) {
    return { ...figure, picture: { ...picture, hasShortLabels: true } };
  }
  /** @type {Record<string, any>[]} */
  const annotations = layout.annotations ?? [];
  const labels = annotations.filter((annotation) => annotation.name !== SENTENCE);
  return { ...figure, layout: { ...layout, annotations: labels } };
}

/**
 * @param {VirtualNode} node
 * @returns {VirtualNode}
 */
function withShortLabels([tag, attributes, content]) {
  if (SHORT_LABEL in attributes) {
    return [tag, attributes, attributes[SHORT_LABEL]];
  }
  return [tag, attributes, Array.isArray(content) ? content.map(withShortLabels) : content];
}
