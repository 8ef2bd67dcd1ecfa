// Gives the teacher's page a map on which students' hives can move, on a goal and in free play.
import { UPPER_CHART_ID, config } from "../base/config.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";
import { changeState, currentModelTab, isSwitchOn, state } from "../state/state.mjs";
import { isFreePlay } from "./class_screen.mjs";

/** @import { StepDisplay } from "../lessons/step.mjs" */

/**
 * Returns the step with the map as its main chart, even if the lesson hides the map.
 * @param {StepDisplay} stepDisplay
 * @returns {StepDisplay}
 */
export function withMapFirst(stepDisplay) {
  const secondChart = stepDisplay.charts.find((chart) => chart !== "map") ?? UPPER_CHART_ID;
  return {
    ...stepDisplay,
    charts: ["map", secondChart],
    hidden: stepDisplay.hidden.filter((chart) => chart !== "map"),
  };
}

/** Sets the map up for a goal or for free play. Call it whenever the teacher opens a screen. */
export function prepareClassMap() {
  const stepDisplay = currentStepDisplay();
  if (stepDisplay?.hasGoal) {
    // An explanation that is about the usual map needs that map.
    const explainsUsualMap = stepDisplay.kind === "answer" && state.stepDisplay.charts[0] === "map";
    if (!explainsUsualMap) {
      putGoalOnAxes(stepDisplay);
    }
  } else if (isFreePlay()) {
    changeState({ wall: "map" });
  }
}

/** Puts a goal's map back on the default axes. Call it when the class has ended. */
export function restoreUsualMap() {
  if (currentStepDisplay()?.hasGoal) {
    changeState({ x: config.defaults.x, y: config.defaults.y });
  }
}

/**
 * Puts two of a goal's sliders on the map's axes, unless it has only the altruisms.
 * @param {StepDisplay} stepDisplay
 */
function putGoalOnAxes({ controls }) {
  const altruisms = [config.defaults.y, config.defaults.x];
  const axes = new Set(controls.flatMap((name) => axesForParameter(name, controls)));
  const constants = [...axes].filter((axis) => !altruisms.includes(axis));
  if (constants.length > 0) {
    const freeAltruisms = altruisms.filter((axis) => axes.has(axis));
    const candidates = [...constants, ...freeAltruisms, ...altruisms];
    changeState({ x: candidates[0], y: candidates[1] });
  }
}

/**
 * Returns the one axis that follows a parameter's slider, or none if the open map has no such axis.
 * @param {string} name
 * @param {string[]} controls All that the goal lets move.
 */
function axesForParameter(name, controls) {
  const areAllLinkedFree = config.linked.every((linked) => controls.includes(linked));
  const isLinked = config.linked.includes(name) && isSwitchOn("linked") && areAllLinkedFree;
  const moved = isLinked ? config.linked : [name];
  const offered = currentModelTab()?.axes ?? [];
  return offered.filter((axis) => config.axes[axis].parameters.join() === moved.join());
}
