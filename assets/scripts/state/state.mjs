// The page state: the value of every key that a link can hold. Controls change it, and everything
// else on the page follows it. Only the server turns text into state (app/inputs/state.py).
import { schema } from "../base/schema.mjs";
import { syncChannels } from "../net/channel.mjs";

/** @import { ModelTab, Schema } from "../base/schema.mjs" */
/**
 * Values by key. A parameter is a number, a choice a string, a switch "0" or "1", and `pin` a list.
 * @typedef {Record<string, any>} StateValues
 */

/**
 * The page state. It is empty until the server has read the link. Write to it through `changeState`
 * alone. Besides the definitions with their drafts, the parameters, and the options of each model's
 * map and charts, it has these keys:
 *   tab          the open tab
 *   x, y         the axes of the map (axes.mjs)
 *   x_scale, y_scale, colour_scale   the map's scales, which are "auto" unless the user chooses
 *   map_zoom, upper_zoom, lower_zoom   each chart's zoom as text, or "" (charts/zoom_links.mjs)
 *   pin          the pinned hives, each as its text in a link
 *   present      a switch: present mode, for a projector
 *   wall         the card beside the time series in present mode: "map", "view" (the lower chart),
 *                or "auto" (the lower chart, unless it shows its default)
 *   large        the id of the chart that is enlarged, or "none"
 *   linked       a switch: the parameters in `schema.linked` move together
 *   all          a switch: a lesson shows the whole dashboard, but for what would spoil it
 *   lesson       the open lesson's name, or ""
 *   step         the number of its open step, or ""
 *   guess        "" until the step is answered, and then the choice's number, or "0" for "Show me"
 *   stepDisplay  what the step puts on show (lessons/step.mjs), or null
 *   model        the tab whose content is on show: the open one, or in a lesson step its model's
 * A link holds all but the last two.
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
  const isInLessonStep = isTabOpen("lessons") && state.stepDisplay;
  state.model = isInLessonStep ? state.stepDisplay.model : state.tab;
  syncChannels();
  for (const listener of listeners) {
    listener(changes);
  }
}

/**
 * Takes on another schema, and forgets the keys that it lacks. Follow it at once with `changeState`,
 * to give the new keys their values.
 * @param {Schema} newSchema
 */
export function replaceSchema(newSchema) {
  for (const key of Object.keys(schema.defaults)) {
    if (!(key in newSchema.defaults)) {
      delete state[key];
    }
  }
  Object.assign(schema, newSchema);
}

/**
 * Sets a parameter, and any that are linked to it.
 * @param {string} key
 * @param {number} value
 */
export function setParameter(key, value) {
  changeState(withLinkedParameters({ [key]: value }));
}

/**
 * Returns the changes together with those of the parameters that move along with them.
 * @param {StateValues} changes
 * @returns {StateValues}
 */
export function withLinkedParameters(changes) {
  const leader = schema.linked.find((name) => name in changes);
  if (!leader || !isSwitchOn("linked")) {
    return changes;
  }
  const followers = Object.fromEntries(schema.linked.map((name) => [name, changes[leader]]));
  return { ...changes, ...followers };
}

export function isStateLoaded() {
  return "tab" in state;
}

/** @param {string} tab */
export function isTabOpen(tab) {
  return state.tab === tab;
}

/**
 * Returns whether these values are those of a lesson step after its answer.
 * @param {StateValues} values
 */
export function isAnswered(values) {
  return Boolean(values.guess);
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
  return schema.modelTabs[state.model];
}

/** Returns whether the open tab has a control for each of the linked parameters. */
export function hasAllLinked() {
  const controls = currentModelTab()?.controls ?? [];
  return schema.linked.every((key) => controls.includes(key));
}

/** Returns what the open tab calls one choice of its parameters. */
export function hiveNoun() {
  return currentModelTab()?.noun ?? "hive";
}

/**
 * Writes these keys of the state as a query, without those that have their default.
 * @param {string[]} keys
 * @param {StateValues} defaults
 */
export function stateQuery(keys, defaults = schema.defaults) {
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
  return query.toString().replaceAll("%3A", ":"); // Pins and zooms read better with their colons.
}

/**
 * Writes a query for the server, to which a lesson is just its model's tab.
 * @param {string[]} keys
 */
export function modelQuery(keys) {
  const values = stateQuery(keys.filter((key) => key !== "tab"));
  const tab = state.model === schema.defaults.tab ? "" : `tab=${state.model}`;
  return joinQueries([values, tab]);
}

/**
 * Joins those of the queries that are not empty.
 * @param {(string | undefined)[]} queries
 */
export function joinQueries(queries) {
  return queries.filter(Boolean).join("&");
}
