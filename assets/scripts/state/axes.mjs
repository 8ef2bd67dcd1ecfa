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
/** @typedef {"x" | "y"} AxisKey The key of the state that chooses an axis. */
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
 * Returns an axis's scale: "linear" or "log".
 * @param {AxisKey} axisKey
 */
export function currentScale(axisKey) {
  return config.axes[currentAxes()[axisKey]].scales[state[SCALE_KEYS[axisKey]]];
}

/**
 * Returns the keys that a link must leave out: those of both axes and their scales, if the open tab
 * does not offer one of the chosen axes.
 */
export function unavailableAxisKeys() {
  const offered = currentModelTab()?.axes ?? [];
  const isAnyForeign = offered.length > 0 && AXIS_KEYS.some((key) => !offered.includes(state[key]));
  return isAnyForeign ? [...AXIS_KEYS, ...Object.values(SCALE_KEYS)] : [];
}

/**
 * Puts a parameter on one axis. If the other axis had it, that one gets what this one had.
 * @param {AxisKey} axisKey
 * @param {string} name
 */
export function chooseAxis(axisKey, name) {
  const axes = currentAxes();
  const otherAxisKey = axisKey === "x" ? "y" : "x";
  const candidates = [axes[otherAxisKey], axes[axisKey], config.defaults[otherAxisKey]];
  const otherName = candidates.find((candidate) => !haveCommonParameter(candidate, name));
  // A scale that the user chose belongs to its parameter, and goes where that goes.
  const scaleOf = (/** @type {string | undefined} */ axisName) => {
    const oldAxisKey = AXIS_KEYS.find((candidate) => state[candidate] === axisName);
    return oldAxisKey ? state[SCALE_KEYS[oldAxisKey]] : config.defaults[SCALE_KEYS[axisKey]];
  };
  changeState({
    [axisKey]: name,
    [otherAxisKey]: otherName,
    [SCALE_KEYS[axisKey]]: scaleOf(name),
    [SCALE_KEYS[otherAxisKey]]: scaleOf(otherName),
  });
}

/**
 * Sets an axis's scale. The scale that it would have anyway is stored as "auto".
 * @param {AxisKey} axisKey
 * @param {string} scale "linear" or "log".
 */
export function chooseScale(axisKey, scale) {
  const axes = currentAxes();
  const isAutomatic = scale === config.axes[axes[axisKey]].scales.auto;
  const scaleKey = SCALE_KEYS[axisKey];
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
function haveCommonParameter(firstAxis, secondAxis) {
  const { parameters } = config.axes[secondAxis];
  return config.axes[firstAxis].parameters.some((name) => parameters.includes(name));
}

/**
 * Writes the query for a grid. It leaves out where the hive is on the map, so that moving it there
 * causes no request. Where the server could not use the default instead, it gives a fixed
 * placeholder.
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
 * Sets the parameters on the map's axes to a point. It unlinks linked parameters that then differ.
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
