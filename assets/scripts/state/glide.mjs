// Moves the controls to new values in full view, as a hand would.
import { config, parameterNames } from "../base/config.mjs";
import { reducedMotion, noteMovement } from "./motion.mjs";
import { changeState, state } from "./state.mjs";

/** @import { StateValues } from "./state.mjs" */

// Few and fixed, so that a class asks the server for the same hives.
const [STEPS, STEP_MS] = [16, 75];
let land = () => {};
/** Where the controls are gliding to, if anywhere. @type {StateValues} */
export let destination = {};

/** @param {string} name @param {number} to @returns {number[]} The stops on the way. */
function route(name, to) {
  const from = state[name];
  const between = config.sliders[name].stops.filter((stop) => (stop - from) * (stop - to) < 0);
  return [from, ...(to < from ? between.reverse() : between), to];
}

/** Jumps to the end of any glide. */
export const finishGlide = () => land();

/** @param {StateValues} changes @returns {StateValues} Those that apply at once. */
export function startGlide(changes) {
  const names = parameterNames.filter((name) => name in changes && changes[name] !== state[name]);
  if (reducedMotion.matches || !names.length) return changes;
  const routes = names.map((name) => route(name, changes[name]));
  /** @param {number} share */
  const at = (share) =>
    Object.fromEntries(routes.map((to, i) => [names[i], to[Math.round(share * (to.length - 1))]]));
  let step = 0;
  const timer = setInterval(
    () => (noteMovement(), ++step < STEPS ? changeState(at(step / STEPS)) : land()),
    STEP_MS,
  );
  land = () => {
    clearInterval(timer);
    [land, destination] = [() => {}, {}];
    changeState(at(1));
  };
  destination = at(1);
  noteMovement();
  return { ...changes, ...at(0) };
}

for (const type of ["pointerdown", "keydown"]) addEventListener(type, finishGlide, true);
