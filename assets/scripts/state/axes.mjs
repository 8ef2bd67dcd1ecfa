// The axes of the map, which the keys `x` and `y` of the state choose. All tabs share the two keys.
import { config } from "../base/config.mjs";
import {
  changeState,
  currentModelTab,
  joinQueries,
  modelQuery,
  state,
  stateQuery,
} from "./state.mjs";

/** @import { StateValues } from "./state.mjs" */
/** @typedef {"x" | "y"} AxisKey */
/** @typedef {Record<AxisKey, string>} AxisNames Each is a key of `config.axes`. */

/** @type {AxisKey[]} */
export const AXIS_KEYS = ["x", "y"];
/** The keys of the state that hold the axes' scales. */
export const SCALE_KEYS = { x: "x_scale", y: "y_scale" };

/**
 * Returns the chosen axes, or the paper's if the open tab lacks either, as app/inputs/axes.py does.
 * @returns {AxisNames}
 */
export function currentAxes() {
  const offered = currentModelTab()?.axes ?? [];
  const { x, y } = offered.includes(state.x) && offered.includes(state.y) ? state : config.defaults;
  return { x, y };
}

/**
 * Returns "linear" or "log".
 * @param {AxisKey} key
 */
export function currentScale(key) {
  return config.axes[currentAxes()[key]].scales[state[SCALE_KEYS[key]]];
}

/** Returns the keys of both axes while either is another tab's, as a link must leave them out. */
export function foreignAxisKeys() {
  const offered = currentModelTab()?.axes ?? [];
  const isAnyForeign = offered.length > 0 && AXIS_KEYS.some((key) => !offered.includes(state[key]));
  return isAnyForeign ? [...AXIS_KEYS, ...Object.values(SCALE_KEYS)] : [];
}

/**
 * Puts a parameter on one axis. If the other axis had it, that one gets what this one had.
 * @param {AxisKey} key
 * @param {string} name
 */
export function chooseAxis(key, name) {
  const axes = currentAxes();
  const otherKey = key === "x" ? "y" : "x";
  const candidates = [axes[otherKey], axes[key], config.defaults[otherKey]];
  const otherName = candidates.find((candidate) => !overlap(candidate, name));
  // A scale that the user chose belongs to its parameter, and goes where that goes.
  const scaleOf = (/** @type {string | undefined} */ axisName) => {
    const oldKey = AXIS_KEYS.find((candidate) => state[candidate] === axisName);
    return oldKey ? state[SCALE_KEYS[oldKey]] : config.defaults[SCALE_KEYS[key]];
  };
  changeState({
    [key]: name,
    [otherKey]: otherName,
    [SCALE_KEYS[key]]: scaleOf(name),
    [SCALE_KEYS[otherKey]]: scaleOf(otherName),
  });
}

/**
 * @param {AxisKey} key
 * @param {string} scale "linear" or "log".
 */
export function chooseScale(key, scale) {
  const axes = currentAxes();
  const isAutomatic = scale === config.axes[axes[key]].scales.auto;
  const scaleKey = SCALE_KEYS[key];
  changeState({ [scaleKey]: isAutomatic ? config.defaults[scaleKey] : scale });
}

/** Writes the axes' scales for an export, even if automatic, as its route has other defaults. */
export function scalesQuery() {
  return joinQueries(Object.values(SCALE_KEYS).map((key) => `${key}=${state[key]}`));
}

/**
 * @param {string} firstAxis
 * @param {string} secondAxis
 */
function overlap(firstAxis, secondAxis) {
  const { parameters } = config.axes[secondAxis];
  return config.axes[firstAxis].parameters.some((name) => parameters.includes(name));
}

/**
 * Writes the query for a grid. It leaves out where the hive is on the map, so that moving it there
 * causes no request. Where the default would not do in its place, it gives a fixed stand-in.
 * @param {string[]} keys Of the state.
 */
export function gridQuery(keys) {
  const axes = currentAxes();
  const varied = AXIS_KEYS.flatMap((key) => config.axes[axes[key]].parameters);
  const queries = [modelQuery(keys.filter((key) => !varied.includes(key)))];
  for (const key of AXIS_KEYS) {
    const name = axes[key];
    const { standIn, allowsLog } = config.axes[name];
    if (name !== config.defaults[key]) {
      queries.push(`${key}=${name}`);
    }
    if (allowsLog) {
      queries.push(stateQuery([SCALE_KEYS[key]]));
    }
    if (standIn !== null) {
      queries.push(`${name}=${standIn}`);
    }
  }
  return joinQueries(queries);
}

/**
 * Returns where the hive lies along an axis. If its lifespans differ, the workers' stands for both.
 * @param {string} axisName
 * @returns {number}
 */
export function valueOnAxis(axisName) {
  return state[config.axes[axisName].parameters[0]];
}

/**
 * @param {AxisNames} axes
 * @param {{x?: number, y?: number}} point An axis that it leaves out keeps its values.
 */
export function moveHiveOnMap(axes, point) {
  /** @type {StateValues} */
  const changes = {};
  for (const key of AXIS_KEYS.filter((candidate) => candidate in point)) {
    for (const name of config.axes[axes[key]].parameters) {
      changes[name] = point[key];
    }
  }
  const linkedValues = new Set(config.linked.map((name) => changes[name] ?? state[name]));
  if (linkedValues.size > 1) {
    changes.linked = "0";
  }
  changeState(changes);
}
