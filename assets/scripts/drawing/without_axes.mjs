// Draws any figure that has no axes, for the screen (charts/chart.mjs) and for paper (sheet.mjs).
import { drawLiveEquations } from "./live_equations.mjs";
import { drawPicture } from "./picture.mjs";

/** @import { Figure, Size } from "./figure.mjs" */

/**
 * Returns the figure's nodes at a time, or nothing if it has axes.
 * @param {Figure} figure
 * @param {number} time
 * @param {Size} size
 */
export function drawWithoutAxes({ drawing, picture, live }, time, size) {
  if (picture) {
    return drawPicture(picture, time, size);
  }
  return live ? drawLiveEquations(live, time, size) : drawing;
}

/**
 * Returns whether a figure changes with the player's time.
 * @param {Figure} figure
 */
export function followsPlayer({ picture, live }) {
  return Boolean(picture ?? live);
}
