// Whether a control is on the move. While it is, charts are sketched; at rest, Plotly draws them.
import { setBusy } from "../base/messages.mjs";

const REST_AFTER = 300; // ms
/** @type {(() => unknown)[]} */
const listeners = [];
let timer = 0;

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
export const isMoving = () => timer !== 0;

/** @param {() => unknown} listener */
export const onRest = (listener) => listeners.push(listener);

export function noteMovement() {
  clearTimeout(timer);
  setBusy("motion", true);
  timer = setTimeout(() => {
    timer = 0;
    listeners.forEach((listener) => listener());
    setBusy("motion", false);
  }, REST_AFTER);
}
