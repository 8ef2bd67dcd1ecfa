// Turns an SVG into a PNG for exports.mjs. A canvas writes neither a size on paper nor any text
// into its PNG, so this adds those chunks.
import { createElement } from "../base/dom.mjs";
import { bytesFromBase64 } from "../base/utilities.mjs";
import { MM_PER_INCH } from "../drawing/journal.mjs";

/** @import { Size } from "../drawing/figure.mjs" */

/**
 * The resolutions to try, in order. The second is for a device that refuses a canvas as large as
 * the first needs, as iPhones can.
 */
const DOTS_PER_INCH = [600, 300];
const MM_PER_METRE = 1000;

const SIGNATURE_BYTES = 8;
// A chunk has the length of its data, its type, its data, and a checksum of the type and the data.
const TYPE_OFFSET = 4;
const DATA_OFFSET = 8;
const CHECKSUM_BYTES = 4;
const CRC_POLYNOMIAL = 0xedb88320;
const UNIT_IS_METRE = 1;

/**
 * Returns the SVG at a multiple of its own size in pixels.
 * @param {Element} svg
 * @param {number} scale
 * @param {Record<string, string>} texts For the file to hold, by their keywords.
 */
export async function screenPng(svg, scale, texts) {
  const width = Number(svg.getAttribute("width")) * scale;
  const height = Number(svg.getAttribute("height")) * scale;
  const png = await rasterize(svg, { width, height });
  if (!png) {
    throw new Error("The browser could not make an image of this size.");
  }
  return withChunks(png, textChunks(texts));
}

/**
 * Returns a PNG that opens at the SVG's size, and holds these texts.
 * @param {Element} svg Its width and height are in millimetres.
 * @param {Record<string, string>} texts By their keywords.
 */
export async function printPng(svg, texts) {
  const widthMm = parseFloat(svg.getAttribute("width") ?? "");
  const heightMm = parseFloat(svg.getAttribute("height") ?? "");
  for (const dotsPerInch of DOTS_PER_INCH) {
    const width = Math.ceil((widthMm / MM_PER_INCH) * dotsPerInch);
    const pixelsPerMm = width / widthMm;
    const size = { width, height: Math.round(heightMm * pixelsPerMm) };
    const png = await rasterize(stretchedTo(svg, size), size);
    if (png) {
      return withChunks(png, [resolutionChunk(pixelsPerMm), ...textChunks(texts)]);
    }
  }
  throw new Error("The browser could not make an image of this size. Try SVG.");
}

/** @param {Record<string, string>} texts By their keywords. */
function textChunks(texts) {
  return Object.entries(texts).map(([keyword, text]) => textChunk(keyword, text));
}

/** @param {Element} svg */
export function svgBlob(svg) {
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

/**
 * Returns a copy that fills whole pixels, so that no edge of the image is left transparent.
 * @param {Element} svg
 * @param {Size} size
 */
function stretchedTo(svg, { width, height }) {
  const copy = /** @type {Element} */ (svg.cloneNode(true));
  copy.setAttribute("width", String(width));
  copy.setAttribute("height", String(height));
  copy.setAttribute("preserveAspectRatio", "none");
  return copy;
}

/**
 * Returns a copy whose cells a browser keeps sharp. It needs CSS for that, which our files lack.
 * @param {Element} svg
 */
function withSharpCells(svg) {
  const copy = /** @type {Element} */ (svg.cloneNode(true));
  for (const image of copy.querySelectorAll("[image-rendering=optimizeSpeed]")) {
    /** @type {SVGImageElement} */ (image).style.imageRendering = "pixelated";
  }
  return copy;
}

/**
 * Draws the SVG on a canvas of this size, and returns that as a PNG.
 * @param {Element} svg
 * @param {Size} size
 * @returns {Promise<Blob | null>} It is null if the browser refuses a canvas of this size.
 */
async function rasterize(svg, { width, height }) {
  const canvas = createElement("canvas", { width, height });
  const context = canvas.getContext("2d");
  if (!context) {
    return null;
  }
  const image = createElement("img", { src: URL.createObjectURL(svgBlob(withSharpCells(svg))) });
  try {
    await image.decode();
    context.drawImage(image, 0, 0, width, height);
  } finally {
    URL.revokeObjectURL(image.src);
  }
  // `toBlob` would wait for the browser to be idle, which can take a second.
  const [, base64] = canvas.toDataURL().split(",");
  if (!base64) {
    return null;
  }
  return new Blob([bytesFromBase64(base64)], { type: "image/png" });
}

/**
 * Puts the chunks after the header, and drops any resolution that the browser has written.
 * @param {Blob} png
 * @param {ArrayBuffer[]} newChunks
 */
async function withChunks(png, newChunks) {
  const file = await png.arrayBuffer();
  const view = new DataView(file);
  const chunks = [];
  let start = SIGNATURE_BYTES;
  while (start < file.byteLength) {
    const end = start + DATA_OFFSET + view.getUint32(start) + CHECKSUM_BYTES;
    const type = new TextDecoder().decode(file.slice(start + TYPE_OFFSET, start + DATA_OFFSET));
    if (type !== "pHYs") {
      chunks.push(file.slice(start, end));
    }
    start = end;
  }
  const [header, ...rest] = chunks;
  const signature = file.slice(0, SIGNATURE_BYTES);
  return new Blob([signature, header, ...newChunks, ...rest], { type: png.type });
}

/** @param {number} pixelsPerMm */
function resolutionChunk(pixelsPerMm) {
  const pixelsPerMetre = Math.round(pixelsPerMm * MM_PER_METRE);
  const data = new DataView(new ArrayBuffer(9));
  data.setUint32(0, pixelsPerMetre); // Across.
  data.setUint32(4, pixelsPerMetre); // Down.
  data.setUint8(8, UNIT_IS_METRE);
  return makeChunk("pHYs", new Uint8Array(data.buffer));
}

/**
 * Returns the chunk that holds a text under a keyword. More programs read tEXt, but only iTXt can
 * hold letters such as ε.
 * @param {string} keyword
 * @param {string} text
 */
function textChunk(keyword, text) {
  const encoder = new TextEncoder();
  const isAscii = /^[ -~\n]*$/.test(text);
  if (isAscii) {
    return makeChunk("tEXt", encoder.encode(`${keyword}\0${text}`));
  }
  // The four further zeros say that it has no compression, method, language or translated keyword.
  return makeChunk("iTXt", encoder.encode(`${keyword}\0\0\0\0\0${text}`));
}

/**
 * @param {string} type
 * @param {Uint8Array} data
 */
function makeChunk(type, data) {
  const dataEnd = DATA_OFFSET + data.length;
  const chunk = new ArrayBuffer(dataEnd + CHECKSUM_BYTES);
  const bytes = new Uint8Array(chunk);
  const view = new DataView(chunk);
  view.setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(type), TYPE_OFFSET);
  bytes.set(data, DATA_OFFSET);
  view.setUint32(dataEnd, crc32(bytes.subarray(TYPE_OFFSET, dataEnd)));
  return chunk;
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = 0xffffffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) {
      crc = crc & 1 ? (crc >>> 1) ^ CRC_POLYNOMIAL : crc >>> 1;
    }
  }
  return ~crc >>> 0;
}
