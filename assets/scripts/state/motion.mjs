// Whether a control is moving. Sliders, the map's marker and glides report each of their moves.
// Meanwhile the charts are only sketched, and once all is at rest Plotly draws them.
import { clearBusy, setBusy } from "../base/messages.mjs";

const REST_AFTER_MS = 300;
const BUSY_SOURCE = Symbol("motion");

const motion = {
  /** It runs for as long as a control counts as moving. @type {number | undefined} */
  restTimer: undefined,
  /** @type {(() => void)[]} */
  restListeners: [],
};

/** It matches if the user has asked the system for less animation. */
export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export function isMoving() {
  return motion.restTimer !== undefined;
}

/** @param {() => void} listener */
export function onRest(listener) {
  motion.restListeners.push(listener);
}

export function noteMovement() {
  setBusy(BUSY_SOURCE);
  clearTimeout(motion.restTimer);
  motion.restTimer = setTimeout(comeToRest, REST_AFTER_MS);
}

function comeToRest() {
  motion.restTimer = undefined;
  for (const listener of motion.restListeners) {
    listener();
  }
  clearBusy(BUSY_SOURCE);
}
