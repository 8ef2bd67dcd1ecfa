// Tracks whether a control is moving. Sliders, the map's marker and glides report each of their
// moves, and a debounce decides when all are at rest. Until then the charts are only sketched, and
// afterwards Plotly draws them.
import { clearBusy, setBusy } from "../base/messages.mjs";

/** The debounce delay: how long after the last move the controls count as at rest. */
const REST_AFTER_MS = 300;
const BUSY_SOURCE = Symbol("motion");

const motion = {
  /**
   * The debounce timer, which is set while a control counts as moving.
   * @type {number | undefined}
   */
  restTimer: undefined,
  /** @type {(() => void)[]} */
  restListeners: [],
};

/** The media query for a user who has asked the system for less animation. */
export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export function isMoving() {
  return motion.restTimer !== undefined;
}

/**
 * Calls the listener whenever the controls come to rest.
 * @param {() => void} listener
 */
export function onRest(listener) {
  motion.restListeners.push(listener);
}

/** Records that a control has moved, and restarts the debounce. */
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
