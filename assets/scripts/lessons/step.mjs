// What the server has said about the open screen of a lesson. The other lesson scripts, the charts
// and the printout all ask here.
import { config } from "../base/config.mjs";
import {
  isSwitchOn,
  isTabOpen,
  joinQueries,
  onStateChange,
  state,
  stateQuery,
} from "../state/state.mjs";
import { phoneScreen } from "../state/theme.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */

/**
 * @typedef {object} Navigation Where a screen leads, as in app/views/lessons/links.py.
 * @property {string} next
 * @property {string} nextLabel
 * @property {string} back
 * @property {string} reveal
 * @property {string} previousScreen
 */

/**
 * @typedef {object} StepDisplay What a screen shows. app/views/lessons/ sends it in the state.
 * @property {"prediction" | "open question" | "goal" | "answer" | "card"} kind An open question has
 *   no right answer. A card has no charts: it is an opening card, or the summary.
 * @property {boolean} hasGoal Whether the step is a goal, even once its answer shows.
 * @property {boolean} asksForNumber Whether its prediction is typed, and not picked from choices.
 * @property {string} fingerprint An id that changes when an edit to the lesson's file changes what
 *   the step asks. A card has none.
 * @property {number[]} choiceOrder Its choices' numbers in the file, in the order of their letters.
 * @property {VirtualNode[]} panel Its words.
 * @property {Navigation} ways Its navigation links, under their name on the wire.
 * @property {string} model The model tab whose charts it uses.
 * @property {boolean} isForBeginners Whether the page leaves out its finer points.
 * @property {string} hiveQuery What it adds to the query of a hive request.
 * @property {string} mapQuery What it adds to the query of a map request.
 * @property {string[]} charts The charts that it is about. With none, all show, or take turns.
 * @property {string[]} controls The parameters that it is about.
 * @property {string[]} parameters All that its model has before any change of the definition.
 * @property {boolean} hasEditor Whether the student may change the model's definition.
 * @property {number} editorLine The first line of the definition that the step changes, or 0.
 * @property {string[]} hidden The charts that would give the answer away.
 * @property {VirtualNode[]} goalExplanation What to show once its goal is reached.
 */

const display = {
  /** @type {((stepDisplay: StepDisplay) => StepDisplay) | null} */
  adapter: null,
};

/**
 * Returns what the open screen shows, after any adapter, or null outside a lesson.
 * @returns {StepDisplay | null}
 */
export function currentStepDisplay() {
  const stepDisplay = isTabOpen("lessons") ? state.stepDisplay : null;
  return stepDisplay && display.adapter ? display.adapter(stepDisplay) : stepDisplay;
}

/**
 * Lets another part of the page change each step's panel and charts. The page follows at the next
 * change of state.
 * @param {((stepDisplay: StepDisplay) => StepDisplay) | null} adapter Null to stop.
 */
export function adaptSteps(adapter) {
  display.adapter = adapter;
}

/**
 * Returns an id that changes with every screen of a lesson, and when an edited step is opened
 * again. A visit to another tab keeps it.
 */
export function currentScreenId() {
  return joinQueries([stateQuery(config.lessonKeys), state.stepDisplay?.fingerprint]);
}

/** Returns an id that changes with every screen of a lesson, and also with the tab. */
export function currentPlaceId() {
  return `${state.tab} ${currentScreenId()}`;
}

/**
 * Calls the listener whenever another screen of a lesson opens, or the lesson is left.
 * @param {() => void} listener
 */
export function onNewScreen(listener) {
  let lastScreenId = "";
  onStateChange(() => {
    const screenId = currentScreenId();
    if (screenId !== lastScreenId) {
      lastScreenId = screenId;
      listener();
    }
  });
}

/** Returns whether the student has yet to choose, so that nothing may move the hive. */
export function isPredicting() {
  return currentStepDisplay()?.kind === "prediction";
}

/**
 * Returns whether the page hides what the step is not about. A step that names no chart shows the
 * whole dashboard, but only where there is room for it.
 */
export function isFocused() {
  const stepDisplay = currentStepDisplay();
  if (!stepDisplay) {
    return false;
  }
  if (stepDisplay.kind === "card") {
    return true;
  }
  return !isSwitchOn("all") && (stepDisplay.charts.length > 0 || showsOneChartAtATime());
}

/** Returns whether a step shows its charts one at a time, as on a phone or a projector. */
export function showsOneChartAtATime() {
  return phoneScreen.matches || isSwitchOn("present");
}
