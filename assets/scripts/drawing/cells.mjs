// A heatmap's cells on a canvas, a pixel each.

/** @import { Axis, Trace } from "./figure.mjs" */

/** @param {string} hex */
const channels = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));

/** @param {HTMLCanvasElement} canvas @param {Trace} trace */
export function paintCells(canvas, { z, zmin, zmax, colorscale }) {
  const n = z.length;
  const stops = colorscale.map((/** @type {any[]} */ stop) => zmin + stop[0] * (zmax - zmin));
  const colours = colorscale.map((/** @type {any[]} */ stop) => channels(stop[1]));
  const image = new ImageData(n, n);
  for (let row = 0, at = 0; row < n; row++) {
    for (const cell of z[n - 1 - row]) {
      const value = Math.min(Math.max(cell, zmin), zmax);
      let i = 1;
      while (i < stops.length - 1 && stops[i] <= value) i++;
      const share = (value - stops[i - 1]) / (stops[i] - stops[i - 1] || 1);
      const [low, high] = [colours[i - 1], colours[i]];
      for (let c = 0; c < 3; c++) image.data[at++] = low[c] + share * (high[c] - low[c]);
      image.data[at++] = Number.isNaN(cell) ? 0 : 255;
    }
  }
  if (canvas.width !== n) canvas.width = canvas.height = n;
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** Where all the cells lie, some perhaps beyond a zoom. @param {Trace} trace @param {Axis} x @param {Axis} y */
export function cellsBox({ dx, zsmooth }, x, y) {
  const [left, top] = [x.pixel(-dx / 2), y.pixel(1 + dx / 2)];
  const [width, height] = [x.pixel(1 + dx / 2) - left, y.pixel(-dx / 2) - top];
  return { left, top, width, height, rendering: zsmooth ? "auto" : "pixelated" };
}

/** @param {HTMLCanvasElement} canvas @param {Trace} trace @param {Axis} x @param {Axis} y */
export function placeCells(canvas, trace, x, y) {
  const { left, top, width, height, rendering } = cellsBox(trace, x, y);
  const beyond = [y.to - top, left + width - x.to, top + height - y.from, x.from - left];
  Object.assign(canvas.style, {
    left: `${left}px`,
    top: `${top}px`,
    width: `${width}px`,
    height: `${height}px`,
    clipPath: `inset(${beyond.map((length) => `${Math.max(length, 0)}px`).join(" ")})`,
    imageRendering: rendering,
  });
}
