// A glide is a tween: it moves the sliders to new values in full view, as a hand would. edits.mjs
// starts one when a lesson step shows its answer.
import { parameterKeys, schema } from "../base/schema.mjs";
import { noteMovement, reducedMotion } from "./motion.mjs";
import { changeState, state } from "./state.mjs";

/** @import { StateValues } from "./state.mjs" */

/**
 * The steps of a glide. They are few and fixed, so that a whole class asks the server for the same
 * hives.
 */
const STEP_COUNT = 16;
const STEP_MS = 75;

const glide = {
  /** The values that each gliding parameter passes. Empty at rest. @type {Map<string, number[]>} */
  paths: new Map(),
  stepsTaken: 0,
  timer: 0,
};

/**
 * Starts to move the parameters among these changes.
 * @param {StateValues} changes
 * @returns {StateValues} The changes to apply at once.
 */
export function startGlide(changes) {
  const names = parameterKeys().filter(
    (name) => name in changes && name in state && changes[name] !== state[name],
  );
  if (reducedMotion.matches || names.length === 0) {
    return changes;
  }
  clearInterval(glide.timer);
  glide.paths = new Map(names.map((name) => [name, pathTo(name, changes[name])]));
  glide.stepsTaken = 0;
  document.documentElement.toggleAttribute("data-gliding", true);
  glide.timer = setInterval(takeStep, STEP_MS);
  noteMovement();
  return { ...changes, ...valuesAt(0) };
}

/** Jumps to the end of the glide, if there is one. */
export function finishGlide() {
  if (glide.paths.size === 0) {
    return;
  }
  const finalValues = valuesAt(1);
  clearInterval(glide.timer);
  glide.paths.clear();
  document.documentElement.toggleAttribute("data-gliding", false);
  changeState(finalValues);
}

/**
 * Returns the value that a parameter will have once any glide has ended.
 * @param {string} name
 */
export function valueAfterGlide(name) {
  return glide.paths.get(name)?.at(-1) ?? state[name];
}

/**
 * Returns the present value, the slider's stops on the way, and the target.
 * @param {string} name
 * @param {number} target
 * @returns {number[]}
 */
function pathTo(name, target) {
  const start = state[name];
  const low = Math.min(start, target);
  const high = Math.max(start, target);
  const stops = schema.parameters[name].stops.filter((stop) => low < stop && stop < high);
  if (target < start) {
    stops.reverse();
  }
  return [start, ...stops, target];
}

/**
 * Returns the gliding parameters' values at one moment of the glide.
 * @param {number} progress From 0 to 1.
 */
function valuesAt(progress) {
  /** @type {StateValues} */
  const values = {};
  for (const [name, path] of glide.paths) {
    values[name] = path[Math.round(progress * (path.length - 1))];
  }
  return values;
}

function takeStep() {
  noteMovement();
  glide.stepsTaken += 1;
  if (glide.stepsTaken < STEP_COUNT) {
    changeState(valuesAt(glide.stepsTaken / STEP_COUNT));
  } else {
    finishGlide();
  }
}

// A press of any kind ends the glide before it acts, so that the two never fight over a slider.
addEventListener("pointerdown", finishGlide, { capture: true });
addEventListener("keydown", finishGlide, { capture: true });
