// The axes of the map, which the keys `x` and `y` of the state choose. All tabs share the two keys.
import { schema } from "../base/schema.mjs";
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
/** @typedef {Record<AxisKey, string>} AxisNames Each is a key of `schema.axes`. */

/** @type {AxisKey[]} */
export const AXIS_KEYS = ["x", "y"];
/** The keys of the state that hold the axes' scales. */
export const SCALE_KEYS = { x: "x_scale", y: "y_scale" };

/**
 * Returns the chosen axes, or the open tab's default ones if it lacks either. `Model.plane` in
 * app/inputs/model.py has the same rule.
 * @returns {AxisNames}
 */
export function currentAxes() {
  const offered = currentModelTab()?.axes ?? [];
  const { x, y } = offered.includes(state.x) && offered.includes(state.y) ? state : defaultAxes();
  return { x, y };
}

/** Returns the open tab's default axes, or on a reading tab those of the first model. */
export function defaultAxes() {
  return currentModelTab()?.defaultAxes ?? schema.modelTabs[schema.defaults.tab].defaultAxes;
}

/**
 * Returns an axis's scale: "linear" or "log".
 * @param {AxisKey} axisKey
 */
export function currentScale(axisKey) {
  return schema.axes[currentAxes()[axisKey]].scales[state[SCALE_KEYS[axisKey]]];
}

/**
 * Returns the keys that a link must leave out, if the open tab does not offer one of the chosen
 * axes: those of both axes, and those of any scales that its default axes have no choice of.
 */
export function unavailableAxisKeys() {
  const offered = currentModelTab()?.axes ?? [];
  const isAnyForeign = offered.length > 0 && AXIS_KEYS.some((key) => !offered.includes(state[key]));
  if (!isAnyForeign) {
    return [];
  }
  const linearAxisKeys = AXIS_KEYS.filter((key) => !schema.axes[defaultAxes()[key]].allowsLog);
  return [...AXIS_KEYS, ...linearAxisKeys.map((key) => SCALE_KEYS[key])];
}

/**
 * Puts a parameter on one axis. If the other axis had it, that one gets what this one had.
 * @param {AxisKey} axisKey
 * @param {string} name
 */
export function chooseAxis(axisKey, name) {
  const axes = currentAxes();
  const otherAxisKey = axisKey === "x" ? "y" : "x";
  const candidates = [axes[otherAxisKey], axes[axisKey], defaultAxes()[otherAxisKey]];
  const otherName = candidates.find((candidate) => !haveCommonParameter(candidate, name));
  // A scale that the user chose belongs to its parameter, and goes where that goes.
  const scaleOf = (/** @type {string | undefined} */ axisName) => {
    const oldAxisKey = AXIS_KEYS.find((candidate) => state[candidate] === axisName);
    return oldAxisKey ? state[SCALE_KEYS[oldAxisKey]] : schema.defaults[SCALE_KEYS[axisKey]];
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
  const isAutomatic = scale === schema.axes[axes[axisKey]].scales.auto;
  const scaleKey = SCALE_KEYS[axisKey];
  changeState({ [scaleKey]: isAutomatic ? schema.defaults[scaleKey] : scale });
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
  const { parameters } = schema.axes[secondAxis];
  return schema.axes[firstAxis].parameters.some((name) => parameters.includes(name));
}

/**
 * Writes the query for a grid. It leaves out where the hive is on the map, so that moving it there
 * causes no request. Where the server could not use the default instead, it gives a fixed
 * placeholder.
 * @param {string[]} keys Of the state.
 */
export function gridQuery(keys) {
  const axes = currentAxes();
  const varied = AXIS_KEYS.flatMap((key) => schema.axes[axes[key]].parameters);
  const queries = [modelQuery(keys.filter((key) => !varied.includes(key)))];
  // A tab without menus has its default axes, whatever a query says.
  for (const key of currentModelTab()?.axes.length ? AXIS_KEYS : []) {
    const name = axes[key];
    const { standIns, allowsLog } = schema.axes[name];
    if (name !== schema.defaults[key]) {
      queries.push(`${key}=${encodeURIComponent(name)}`);
    }
    if (allowsLog) {
      queries.push(stateQuery([SCALE_KEYS[key]]));
    }
    for (const [parameter, standIn] of Object.entries(standIns)) {
      queries.push(`${encodeURIComponent(parameter)}=${standIn}`);
    }
  }
  return joinQueries(queries);
}

/**
 * Returns where the hive lies along an axis. If linked parameters differ, the first stands for all.
 * @param {string} axisName
 * @returns {number}
 */
export function valueOnAxis(axisName) {
  return state[schema.axes[axisName].parameters[0]];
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
    for (const name of schema.axes[axes[key]].parameters) {
      changes[name] = point[key];
    }
  }
  const linkedValues = new Set(schema.linked.map((name) => changes[name] ?? state[name]));
  if (linkedValues.size > 1) {
    changes.linked = "0";
  }
  changeState(changes);
}
