// Gives the teacher's page a map on which students' hives can move, on a goal and in free play.
import { UPPER_CHART_ID } from "../base/config.mjs";
import { schema } from "../base/schema.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";
import { defaultAxes } from "../state/axes.mjs";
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
  if ((isFreePlay() || stepDisplay?.kind === "goal") && state.large !== "map") {
    changeState({ large: schema.defaults.large }); // Another chart would cover the map.
  }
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
    changeState({ x: schema.defaults.x, y: schema.defaults.y });
  }
}

/**
 * Puts two of a goal's sliders on the map's axes, unless the default axes have them all.
 * @param {StepDisplay} stepDisplay
 */
function putGoalOnAxes({ controls }) {
  const usualAxes = [defaultAxes().y, defaultAxes().x];
  const axes = new Set(controls.flatMap((name) => axesForParameter(name, controls)));
  const otherAxes = [...axes].filter((axis) => !usualAxes.includes(axis));
  if (otherAxes.length > 0) {
    const freeUsualAxes = usualAxes.filter((axis) => axes.has(axis));
    const candidates = [...otherAxes, ...freeUsualAxes, ...usualAxes];
    changeState({ x: candidates[0], y: candidates[1] });
  }
}

/**
 * Returns the one axis that follows a parameter's slider, or none if the open map has no such axis.
 * @param {string} name
 * @param {string[]} controls All that the goal lets move.
 */
function axesForParameter(name, controls) {
  const areAllLinkedFree = schema.linked.every((linked) => controls.includes(linked));
  const isLinked = schema.linked.includes(name) && isSwitchOn("linked") && areAllLinkedFree;
  const moved = isLinked ? schema.linked : [name];
  const offered = currentModelTab()?.axes ?? [];
  return offered.filter((axis) => schema.axes[axis].parameters.join() === moved.join());
}
