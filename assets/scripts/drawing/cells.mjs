// Paints the map's cells on a canvas, a pixel each, for sketch.mjs. The browser then stretches the
// canvas over the axes. The cells are a Plotly heatmap, and are all of one size on the screen.
import { clamp } from "../base/utilities.mjs";
import { plotArea } from "./figure.mjs";

/** @import { Axes, Axis, Trace } from "./figure.mjs" */
/** @typedef {{value: number, red: number, green: number, blue: number}} ColourStop */

const BYTES_PER_PIXEL = 4;
const OPAQUE = 255;

/**
 * Paints the canvas, and lays it over the axes.
 * @param {HTMLCanvasElement} canvas
 * @param {Trace} heatmap
 * @param {Axes} axes
 */
export function showCells(canvas, heatmap, axes) {
  paintCells(canvas, heatmap);
  const { x, y, width, height } = cellsBox(heatmap, axes);
  const area = plotArea(axes.x, axes.y);
  // These are in the order of CSS: top, right, bottom, left.
  const overhangs = [area.top - y, x + width - area.right, y + height - area.bottom, area.left - x];
  const insets = overhangs.map((length) => `${Math.max(length, 0)}px`);
  Object.assign(canvas.style, {
    left: `${x}px`,
    top: `${y}px`,
    width: `${width}px`,
    height: `${height}px`,
    clipPath: `inset(${insets.join(" ")})`,
    imageRendering: heatmap.zsmooth ? "auto" : "pixelated",
  });
}

/**
 * Returns where all the cells lie, even those beyond a zoom.
 * @param {Trace} heatmap
 * @param {Axes} axes
 */
export function cellsBox(heatmap, axes) {
  const { z: rows, x, x0, dx, y, y0, dy } = heatmap;
  const [left, right] = outerEdges(axes.x, x ?? [x0, x0 + dx], rows[0].length);
  const [bottom, top] = outerEdges(axes.y, y ?? [y0, y0 + dy], rows.length);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/**
 * Returns the pixels at which the first cell along an axis begins and the last one ends.
 * @param {Axis} axis
 * @param {ArrayLike<number>} centres Of the cells, from the first. Two are enough.
 * @param {number} cellCount
 */
function outerEdges(axis, centres, cellCount) {
  const first = axis.toPixel(centres[0]);
  const cellLength = (axis.toPixel(centres[centres.length - 1]) - first) / (centres.length - 1);
  return [first - cellLength / 2, first + (cellCount - 0.5) * cellLength];
}

/**
 * Paints a heatmap on a canvas, a pixel for each cell. A cell without a value stays transparent.
 * @param {HTMLCanvasElement} canvas
 * @param {Trace} heatmap
 */
export function paintCells(canvas, heatmap) {
  const { z: rows, zmin, zmax } = heatmap;
  const width = rows[0].length;
  const height = rows.length;
  const stops = colourStops(heatmap);
  const image = new ImageData(width, height); // Its pixels start out transparent.
  const pixels = image.data;
  let offset = 0;
  // The heatmap's rows go upwards, and the canvas's downwards.
  for (let row = height - 1; row >= 0; row--) {
    for (const value of rows[row]) {
      if (!Number.isNaN(value)) {
        paintPixel(pixels, offset, clamp(value, zmin, zmax), stops);
      }
      offset += BYTES_PER_PIXEL;
    }
  }
  if (canvas.width !== width || canvas.height !== height) {
    canvas.width = width;
    canvas.height = height;
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/**
 * @param {Trace} heatmap
 * @returns {ColourStop[]}
 */
function colourStops({ colorscale, zmin, zmax }) {
  return colorscale.map((/** @type {[number, string]} */ [share, hex]) => ({
    value: zmin + share * (zmax - zmin),
    red: parseInt(hex.slice(1, 3), 16),
    green: parseInt(hex.slice(3, 5), 16),
    blue: parseInt(hex.slice(5, 7), 16),
  }));
}

/**
 * Blends the colours of the two stops around the value.
 * @param {Uint8ClampedArray} pixels
 * @param {number} offset
 * @param {number} value
 * @param {ColourStop[]} stops
 */
function paintPixel(pixels, offset, value, stops) {
  let above = 1;
  while (above < stops.length - 1 && stops[above].value <= value) {
    above += 1;
  }
  const low = stops[above - 1];
  const high = stops[above];
  const share = high.value === low.value ? 0 : (value - low.value) / (high.value - low.value);
  pixels[offset] = low.red + share * (high.red - low.red);
  pixels[offset + 1] = low.green + share * (high.green - low.green);
  pixels[offset + 2] = low.blue + share * (high.blue - low.blue);
  pixels[offset + 3] = OPAQUE;
}
