// The page's state: every key of a link. The server alone reads text (app/inputs/state.py).
import { config } from "../base/config.mjs";

/** @typedef {Record<string, any>} StateValues */

/** Empty until the server has read the link. Write to it through `change` alone. @type {StateValues} */
export const state = {};
/** @type {((changes: StateValues) => unknown)[]} */
const listeners = [];

/** @param {(changes: StateValues) => unknown} listener */
export const onStateChange = (listener) => listeners.push(listener);

/** @param {StateValues} changes */
export function changeState(changes) {
  Object.assign(state, changes);
  state.model = (state.tab === "lessons" && state.scene?.model) || state.tab; // whose charts show
  if (state.tab) for (const listener of listeners) listener(changes);
}

/** @param {StateValues} changes @returns {StateValues} With the parameters that are linked to them. */
export function withLinkedParameters(changes) {
  const moved = config.linked.find((name) => name in changes);
  if (!moved || state.linked !== "1") return changes;
  return { ...changes, ...Object.fromEntries(config.linked.map((x) => [x, changes[moved]])) };
}

/** @param {string} name @param {number} value */
export const setParameter = (name, value) => changeState(withLinkedParameters({ [name]: value }));

/** @param {string} tab */
export const isTabOpen = (tab) => state.tab === tab;

/** @param {string[]} keys @param {StateValues} defaults What to leave out. */
export function stateQuery(keys, defaults = config.defaults) {
  const pairs = new URLSearchParams();
  for (const key of keys.filter((key) => key in state)) {
    if (key === "pin") for (const pin of state.pin) pairs.append(key, pin);
    else if (state[key] !== defaults[key]) pairs.append(key, state[key]);
  }
  return pairs.toString().replaceAll("%3A", ":");
}

/** For the server, to which a lesson is just its model's tab. @param {string[]} keys */
export function modelQuery(keys) {
  const tab = state.model === config.defaults.tab ? "" : `tab=${state.model}`;
  return [stateQuery(keys.filter((key) => key !== "tab")), tab].filter(Boolean).join("&");
}
