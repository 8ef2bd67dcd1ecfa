// What a student's page tells the class about her hive, on a goal and in free play.
import { parameterKeys, schema } from "../base/schema.mjs";
import { hasReachedGoal } from "../lessons/arrangement.mjs";
import { isGoalMet } from "../lessons/bar.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";
import { currentModelTab, state } from "../state/state.mjs";
import { isFreePlay } from "./class_screen.mjs";

/** @import { Dashboard } from "../charts/dashboard.mjs" */

/**
 * Returns `HiveReport` of app/classroom/roster.py, or null if there is nothing to report.
 * @param {Dashboard} dashboard
 */
export function reportOfHive(dashboard) {
  const stepDisplay = currentStepDisplay();
  const isOnGoal = stepDisplay?.kind === "goal";
  if (!isOnGoal && !isFreePlay()) {
    return null;
  }
  // Until this screen's first reply, the end point is still that of the screen before.
  const { model, stepDisplay: requestedStep } = dashboard.hiveState;
  const isOtherStep = isOnGoal && requestedStep?.fingerprint !== stepDisplay.fingerprint;
  if (model !== state.model || isOtherStep) {
    return null;
  }
  const changedKeys = parameterKeys().filter((key) => state[key] !== schema.defaults[key]);
  const values = Object.fromEntries(changedKeys.map((key) => [key, state[key]]));
  const screenId = isOnGoal ? stepDisplay.fingerprint : state.tab;
  return {
    screen: screenId,
    values: { ...definitionChecksum(), ...values, ...dashboard.endPoint },
    isAtGoal: isOnGoal && isGoalMet(),
    hasReachedGoal: isOnGoal && hasReachedGoal(),
  };
}

/** Returns the checksum of the open tab's definition under its key, if the tab has one. */
function definitionChecksum() {
  const key = currentModelTab()?.definitionKey;
  return key ? { [key]: schema.checksums[key] } : {};
}
