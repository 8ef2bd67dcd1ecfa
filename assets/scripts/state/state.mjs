// The page state: the value of every key that a link can hold. Controls change it, and everything
// else on the page follows it. Only the server turns text into state (app/inputs/state.py).
import { config } from "../base/config.mjs";
import { syncChannels } from "../net/channel.mjs";

/** @import { ModelTab } from "../base/config.mjs" */
/**
 * Values by key. A parameter is a number, a choice a string, a switch "0" or "1", and `pin` a list.
 * @typedef {Record<string, any>} StateValues
 */

/**
 * It is empty until the server has read the link. Write to it through `changeState` alone.
 * Besides a link's keys it has `model`, the name of the model tab whose charts are on show.
 * @type {StateValues}
 */
export const state = {};

/** @type {((changes: StateValues) => void)[]} */
const listeners = [];

/** @param {(changes: StateValues) => void} listener */
export function onStateChange(listener) {
  listeners.push(listener);
}

/**
 * Applies the changes, sends the requests that they call for, and tells the listeners.
 * @param {StateValues} changes
 */
export function changeState(changes) {
  Object.assign(state, changes);
  if (!isStateLoaded()) {
    return;
  }
  const isInLessonStep = isTabOpen("lessons") && state.scene;
  state.model = isInLessonStep ? state.scene.model : state.tab;
  syncChannels();
  for (const listener of listeners) {
    listener(changes);
  }
}

/**
 * @param {string} name
 * @param {number} value
 */
export function setParameter(name, value) {
  changeState(withLinkedParameters({ [name]: value }));
}

/**
 * Returns the changes together with those of the parameters that move along with them.
 * @param {StateValues} changes
 * @returns {StateValues}
 */
export function withLinkedParameters(changes) {
  const leader = config.linked.find((name) => name in changes);
  if (!leader || !isSwitchOn("linked")) {
    return changes;
  }
  const followers = Object.fromEntries(config.linked.map((name) => [name, changes[leader]]));
  return { ...changes, ...followers };
}

export function isStateLoaded() {
  return "tab" in state;
}

/** @param {string} tab */
export function isTabOpen(tab) {
  return state.tab === tab;
}

/** @param {string} key */
export function isSwitchOn(key) {
  return state[key] === "1";
}

/**
 * Returns the model tab whose charts are on show, if any are.
 * @returns {ModelTab | undefined}
 */
export function currentModelTab() {
  return config.modelTabs[state.model];
}

/**
 * Writes these keys of the state as a query, without those that have their default.
 * @param {string[]} keys
 * @param {StateValues} defaults
 */
export function stateQuery(keys, defaults = config.defaults) {
  const query = new URLSearchParams();
  for (const key of keys.filter((name) => name in state)) {
    if (key === "pin") {
      for (const pin of state.pin) {
        query.append(key, pin);
      }
    } else if (state[key] !== defaults[key]) {
      query.append(key, state[key]);
    }
  }
  return query.toString().replaceAll("%3A", ":"); // Pins are easier to read with their colons.
}

/**
 * Writes a query for the server, to which a lesson is just its model's tab.
 * @param {string[]} keys
 */
export function modelQuery(keys) {
  const values = stateQuery(keys.filter((key) => key !== "tab"));
  const tab = state.model === config.defaults.tab ? "" : `tab=${state.model}`;
  return joinQueries([values, tab]);
}

/**
 * Joins those of the queries that are not empty.
 * @param {(string | undefined)[]} queries
 */
export function joinQueries(queries) {
  return queries.filter(Boolean).join("&");
}
