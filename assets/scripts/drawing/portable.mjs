// Turns a drawn figure into the plain SVG 1.1 that editors and converters read alike, for
// page/exports.mjs. Browsers forgive far more. docs/figures.md lists what such a file keeps to.
import { SVG_NAMESPACE, createElement, render } from "../base/dom.mjs";
import { textWidth } from "./measure.mjs";
import { FONT_FAMILY } from "./typeface.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Size } from "./figure.mjs" */
/** @typedef {Record<string, any>} Attributes */

/**
 * @typedef {object} Context What an element takes from those around it.
 * @property {Size} viewport Percentages are shares of this.
 * @property {Attributes} textStyle
 * @property {VirtualNode[]} definitions The file's clips and gradients so far.
 */

const XLINK_NAMESPACE = "http://www.w3.org/1999/xlink";
const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

const DEFAULT_TEXT_STYLE = { "font-size": 16, "font-weight": 400, fill: "#000000" };
const LIGHTEST_BOLD = 600;
const HORIZONTAL_LENGTHS = ["x", "x1", "x2", "cx", "dx", "width"];
const VERTICAL_LENGTHS = ["y", "y1", "y2", "cy", "dy", "height", "r"];
/**
 * Matches the attributes to drop, which serve only the page's styles and scripts, or a screen's
 * pixels.
 */
const PAGE_ATTRIBUTE = /^(class$|style$|shape-rendering$|data-)/;
const RGBA = /^rgba\((.*)\)$/;
/** The share of a text's width that lies before its x. @type {Record<string, number>} */
const ANCHOR_SHARES = { start: 0, middle: 0.5, end: 1 };

/**
 * Returns the root element of a file that looks like the figure.
 * @param {VirtualNode} figure An <svg> with a view box that starts at the origin.
 */
export function toPortableSvg([, { width, height, viewBox }, content]) {
  const [, , viewWidth, viewHeight] = viewBox.split(" ").map(Number);
  /** @type {Context} */
  const context = {
    viewport: { width: viewWidth, height: viewHeight },
    textStyle: DEFAULT_TEXT_STYLE,
    definitions: [],
  };
  const parts = convertAll(content, context);
  const attributes = { version: "1.1", width, height, viewBox };
  // In one group, the figure is one object to select and move.
  /** @type {VirtualNode[]} */
  const children = [
    ["defs", {}, context.definitions],
    ["g", {}, parts],
  ];
  const container = createElement("div");
  render(container, [["svg", attributes, children]]);
  const [svg] = container.children;
  linkImagesByXlink(svg);
  giveUniqueIds(svg);
  return svg;
}

/**
 * @param {VirtualNode[2]} content
 * @param {Context} context
 * @returns {VirtualNode[]}
 */
function convertAll(content, context) {
  return Array.isArray(content) ? content.flatMap((node) => convert(node, context)) : [];
}

/**
 * Returns what stands for the node in the file. That is nothing if it draws nothing.
 * @param {VirtualNode} node
 * @param {Context} context
 * @returns {VirtualNode[]}
 */
function convert(node, context) {
  const [tag, pageAttributes, content] = node;
  if (tag === "linearGradient") {
    context.definitions.push(node);
    return [];
  }
  const attributes = plainAttributes(pageAttributes, context);
  if (tag === "svg") {
    return viewportAsGroup([tag, attributes, content], context);
  }
  if (tag === "text") {
    return selfContainedText([tag, attributes, content], context);
  }
  if (tag === "g") {
    const children = convertAll(content, context);
    return children.length > 0 ? [[tag, attributes, children]] : [];
  }
  if (tag === "path" && attributes.d === "") {
    return [];
  }
  // A larger figure may have a fill and a stroke of its own, which a shape would inherit.
  const paint = tag === "image" ? {} : { fill: "none", stroke: "none" };
  return [[tag, { ...paint, ...attributes }]];
}

/**
 * Returns the attributes with lengths as bare numbers, and opacity apart from colour.
 * @param {Attributes} attributes
 * @param {Context} context
 */
function plainAttributes(attributes, { viewport, textStyle }) {
  const fontSize = attributes["font-size"] ?? textStyle["font-size"];
  /** @type {Attributes} */
  const plain = {};
  for (const [name, value] of Object.entries(attributes)) {
    if (HORIZONTAL_LENGTHS.includes(name)) {
      plain[name] = toPixels(value, { whole: viewport.width, fontSize });
    } else if (VERTICAL_LENGTHS.includes(name)) {
      plain[name] = toPixels(value, { whole: viewport.height, fontSize });
    } else if (!PAGE_ATTRIBUTE.test(name)) {
      plain[name] = value;
    }
  }
  for (const paint of ["fill", "stroke"]) {
    const channels = plain[paint]?.match(RGBA)?.[1].split(",").map(Number);
    if (channels) {
      const [red, green, blue, alpha] = channels;
      const hex = [red, green, blue].map((channel) => channel.toString(16).padStart(2, "0"));
      plain[paint] = `#${hex.join("")}`;
      plain[`${paint}-opacity`] = alpha * (plain[`${paint}-opacity`] ?? 1);
    }
  }
  // In PDF and PostScript, a width of zero means the thinnest line that can be printed.
  if (plain["stroke-width"] === 0) {
    plain.stroke = "none";
    delete plain["stroke-width"];
  }
  return plain;
}

/**
 * @param {number | string} length In pixels, percent or em.
 * @param {{whole: number, fontSize: number}} units
 */
function toPixels(length, { whole, fontSize }) {
  const text = String(length);
  const number = parseFloat(text);
  if (text.endsWith("%")) {
    return rounded((number / 100) * whole);
  }
  return rounded(text.endsWith("em") ? number * fontSize : number);
}

/** @param {number} pixels */
function rounded(pixels) {
  return Number(pixels.toFixed(3));
}

/**
 * Turns a nested <svg> into a group with a transform. Editors differ on where an <svg> within
 * another lies and what it clips, but agree on groups.
 * @param {VirtualNode} node Its view box, if it has one, is stretched to fill it.
 * @param {Context} context
 * @returns {VirtualNode[]}
 */
function viewportAsGroup([, attributes, content], context) {
  const { x = 0, y = 0, viewBox, overflow } = attributes;
  const { width = context.viewport.width, height = context.viewport.height } = attributes;
  const view = viewBox?.split(" ").map(Number) ?? [0, 0, width, height];
  const [viewX, viewY, viewWidth, viewHeight] = view;
  const children = convertAll(content, {
    ...context,
    viewport: { width: viewWidth, height: viewHeight },
    textStyle: textStyleWith(attributes, context),
  });
  if (children.length === 0) {
    return [];
  }

  const scaleX = width / viewWidth;
  const scaleY = height / viewHeight;
  const matrix = [scaleX, 0, 0, scaleY, x - viewX * scaleX, y - viewY * scaleY];
  const transform = `matrix(${matrix.map((number) => Number(number.toFixed(6))).join(" ")})`;
  // Only a plot's edge has anything to cut, and needless clips get in an author's way.
  if (overflow !== "hidden") {
    return [["g", { transform }, children]];
  }
  const id = `clip-${context.definitions.length}`;
  const edge = { x: viewX, y: viewY, width: viewWidth, height: viewHeight };
  context.definitions.push(["clipPath", { id }, [["rect", edge]]]);
  return [["g", { transform }, [["g", { "clip-path": `url(#${id})` }, children]]]];
}

/**
 * Returns the style of text within an element that has these attributes.
 * @param {Attributes} attributes
 * @param {Context} context
 * @returns {Attributes}
 */
function textStyleWith(attributes, { textStyle }) {
  const entries = Object.entries(textStyle);
  return Object.fromEntries(entries.map(([name, value]) => [name, attributes[name] ?? value]));
}

/**
 * Returns a text that inherits nothing, and so looks the same within any other figure.
 * @param {VirtualNode} node
 * @param {Context} context
 * @returns {VirtualNode[]}
 */
function selfContainedText([, { dy: drop = 0, ...attributes }, content = ""], context) {
  const style = textStyleWith(attributes, context);
  /** @type {Attributes} */
  const text = {
    "text-anchor": "start",
    ...attributes,
    ...style,
    y: rounded(attributes.y + drop),
    stroke: "none",
    "font-family": FONT_FAMILY,
    "font-weight": weightName(style["font-weight"]),
    "xml:space": "preserve",
  };
  if (typeof content === "string") {
    return content.trim() === "" ? [] : [["text", text, content]];
  }

  // Some renderers centre each span by itself, so a text with spans is anchored at its start.
  const spans = content.filter(([, , piece]) => piece !== "").map(withNamedWeight);
  const width = spans.reduce((sum, span) => sum + spanWidth(span, text), 0);
  const x = rounded(text.x - ANCHOR_SHARES[text["text-anchor"]] * width);
  return [["text", { ...text, x, "text-anchor": "start" }, spans]];
}

/**
 * @param {VirtualNode} span
 * @returns {VirtualNode}
 */
function withNamedWeight([tag, attributes, content]) {
  const weight = attributes["font-weight"];
  return [tag, weight ? { ...attributes, "font-weight": weightName(weight) } : attributes, content];
}

/**
 * Returns "bold" or "normal". The font has these two weights, and an editor reports any other as a
 * missing font.
 * @param {number} weight
 */
function weightName(weight) {
  return weight >= LIGHTEST_BOLD ? "bold" : "normal";
}

/**
 * @param {VirtualNode} span
 * @param {Attributes} textAttributes
 */
function spanWidth([, attributes, content], textAttributes) {
  const style = { ...textAttributes, ...attributes };
  return textWidth(String(content), style["font-size"], style["font-weight"]);
}

/**
 * Moves each image's `href` to `xlink:href`, as SVG 1.1 knows no other. Every reader knows that
 * form, so the data need not stand twice.
 * @param {Element} svg
 */
function linkImagesByXlink(svg) {
  svg.setAttributeNS(XMLNS_NAMESPACE, "xmlns:xlink", XLINK_NAMESPACE);
  for (const image of svg.getElementsByTagNameNS(SVG_NAMESPACE, "image")) {
    image.setAttributeNS(XLINK_NAMESPACE, "xlink:href", image.getAttribute("href") ?? "");
    image.removeAttribute("href");
  }
}

/**
 * Names each clip and gradient after a hash of the whole figure. Different figures can then share
 * a document, and the same figure always makes the same file.
 * @param {Element} svg
 */
function giveUniqueIds(svg) {
  const definitions = [...svg.querySelectorAll("[id]")].map((element) => {
    const reference = `url(#${element.id})`;
    const uses = ["fill", "clip-path"].flatMap((name) =>
      [...svg.querySelectorAll(`[${name}="${reference}"]`)].map((referrer) => ({ referrer, name })),
    );
    return { element, uses };
  });
  const renameAll = (/** @type {string} */ prefix) => {
    for (const [index, { element, uses }] of definitions.entries()) {
      element.id = `${prefix}-${index}`;
      uses.forEach(({ referrer, name }) => referrer.setAttribute(name, `url(#${element.id})`));
    }
  };
  renameAll("figure"); // The page's own ids count its exports, and must not enter the hash.
  renameAll(`beehive-${hashOf(svg.outerHTML)}`);
}

/**
 * Returns the FNV-1a hash. The browser's own hashes are missing from a page on plain HTTP.
 * @param {string} text
 */
function hashOf(text) {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return (hash >>> 0).toString(16);
}
