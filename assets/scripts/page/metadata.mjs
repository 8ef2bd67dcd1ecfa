// The metadata that a journal's figure carries instead of a caption. exports.mjs puts it in the
// file, and docs/figures.md lists the fields.
import { config } from "../base/config.mjs";
import { unescapeMarkup } from "../drawing/markup.mjs";

/** @import { ChartSnapshot } from "../drawing/sheet.mjs" */

/**
 * A figure's fields. Their names are a PNG's keywords, of which all but Parameters and Equations are
 * standard. Only a model that a text defines has Equations.
 * @typedef {{Title: string, Description: string, Parameters: string, Software: string,
 *   Equations?: string}} Metadata
 */

const FIELDS_NAMESPACE = "urn:beehive-altruism:figure";

/**
 * @param {ChartSnapshot} snapshot
 * @param {Record<string, number>} parameters Those that the figure was drawn with, by link name.
 * @param {string} [definition] The text of its model.
 * @returns {Metadata}
 */
export function describeFigure({ figure, caption, moment }, parameters, definition) {
  const captionLines = moment ? [caption, moment] : [caption];
  const values = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  return {
    Title: figure.layout.meta.name,
    Description: captionLines.map(asPlainText).join("\n"),
    Parameters: values.join(", "),
    Software: config.product,
    ...(definition === undefined ? {} : { Equations: definition }),
  };
}

/**
 * @param {Element} svg
 * @param {Metadata} metadata
 */
export function addMetadataToSvg(svg, metadata) {
  const fields = Object.entries(metadata).map(([name, text]) =>
    elementWith(FIELDS_NAMESPACE, name.toLowerCase(), [text]),
  );
  const { namespaceURI } = svg;
  svg.prepend(
    elementWith(namespaceURI, "title", [metadata.Title]),
    elementWith(namespaceURI, "desc", [metadata.Description]),
    elementWith(namespaceURI, "metadata", [elementWith(FIELDS_NAMESPACE, "figure", fields)]),
  );
}

/**
 * @param {string | null} namespace
 * @param {string} tag
 * @param {(string | Element)[]} children A string stays text, whatever it holds.
 */
function elementWith(namespace, tag, children) {
  const element = document.createElementNS(namespace, tag);
  element.append(...children);
  return element;
}

/** @param {string} label In the markup of our own labels. */
function asPlainText(label) {
  const withoutTags = label
    .replaceAll("<br>", "\n")
    .replaceAll("<sub>", "_")
    .replace(/<\/sub>|<\/?i>/g, "");
  return unescapeMarkup(withoutTags);
}
