// Draws the map's cells as an image for a file or a printout, for sketch.mjs. The image holds only
// what the zoom shows. It is enlarged here, as many editors and renderers would blur the cells.
import { createElement } from "../base/dom.mjs";
import { cellsBox, paintCells } from "./cells.mjs";
import { plotArea } from "./figure.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Box } from "./comb.mjs" */
/** @import { Axes, Trace } from "./figure.mjs" */

// The least number of pixels along each side of the image.
const SHARP_IMAGE_PX = 2000;
const SMOOTH_IMAGE_PX = 400;

/**
 * Draws the visible cells as an embedded PNG, over a backdrop if any of them is blank.
 * @param {Trace} heatmap
 * @param {Axes} axes
 * @param {string} blankColour For cells without a value.
 * @returns {VirtualNode[]}
 */
export function drawCellsImage(heatmap, axes, blankColour) {
  const view = cellsInView(heatmap, axes);
  if (!view) {
    return [];
  }
  const { box, cells } = view;
  const source = createElement("canvas");
  paintCells(source, heatmap);

  // Each cell gets a whole number of pixels, so that all are of one size.
  const leastLength = heatmap.zsmooth ? SMOOTH_IMAGE_PX : SHARP_IMAGE_PX;
  const scaleX = Math.ceil(leastLength / cells.width);
  const scaleY = Math.ceil(leastLength / cells.height);
  const width = Math.round(scaleX * cells.width);
  const height = Math.round(scaleY * cells.height);
  const canvas = createElement("canvas", { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.imageSmoothingEnabled = Boolean(heatmap.zsmooth);
  context.drawImage(source, cells.x, cells.y, cells.width, cells.height, 0, 0, width, height);

  const sharpEdges = heatmap.zsmooth ? {} : { "image-rendering": "optimizeSpeed" };
  const image = { ...box, ...sharpEdges, preserveAspectRatio: "none", href: canvas.toDataURL() };
  /** @type {VirtualNode[]} */
  const backdrop = hasBlankCellsInView(heatmap, axes)
    ? [["rect", { ...box, fill: blankColour }]]
    : [];
  return [...backdrop, ["image", image]];
}

/**
 * Returns whether the plot shows any cell without a value.
 * @param {Trace} heatmap
 * @param {Axes} axes
 */
export function hasBlankCellsInView(heatmap, axes) {
  const view = cellsInView(heatmap, axes);
  if (!view) {
    return false;
  }
  const { x, y, width, height } = view.cells;
  /** @type {Float32Array[]} */
  const rowsFromTop = [...heatmap.z].reverse();
  return rowsFromTop
    .slice(Math.floor(y), Math.ceil(y + height))
    .some((row) => row.slice(Math.floor(x), Math.ceil(x + width)).some(Number.isNaN));
}

/**
 * Returns the part of the cells that lies within the plot, or nothing if a zoom has missed them.
 * @param {Trace} heatmap
 * @param {Axes} axes
 * @returns {{box: Box, cells: Box} | undefined} In pixels, and in cells from the top left.
 */
function cellsInView(heatmap, axes) {
  const whole = cellsBox(heatmap, axes);
  const area = plotArea(axes.x, axes.y);
  const x = Math.max(whole.x, area.left);
  const y = Math.max(whole.y, area.top);
  const width = Math.min(whole.x + whole.width, area.right) - x;
  const height = Math.min(whole.y + whole.height, area.bottom) - y;
  if (width <= 0 || height <= 0) {
    return undefined;
  }
  const cellWidth = whole.width / heatmap.z[0].length;
  const cellHeight = whole.height / heatmap.z.length;
  const cells = {
    x: (x - whole.x) / cellWidth,
    y: (y - whole.y) / cellHeight,
    width: width / cellWidth,
    height: height / cellHeight,
  };
  return { box: { x, y, width, height }, cells };
}
