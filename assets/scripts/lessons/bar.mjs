// The bar at the bottom of a lesson: how the goal stands, which charts/refresh.mjs passes on from
// each hive reply, and the links onward.
//
// Next stands at the right end only while it is the thing to do. stray_presses.mjs keeps a second
// tap from whatever takes its place.
import { byId, render } from "../base/dom.mjs";
import { state } from "../state/state.mjs";
import { hasReachedGoal, markGoalReached } from "./arrangement.mjs";
import { bringExplanationIntoView } from "./overflow.mjs";
import { shrinkTextToFit } from "./panel.mjs";
import { onNewScreen } from "./step.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { StepDisplay } from "./step.mjs" */

/**
 * @typedef {object} GoalProgress
 * @property {boolean} met
 * @property {string[]} lines How the hive stands on each of the goal's conditions.
 */

export function startLessonBar() {
  onNewScreen(() => showGoal(null));
}

/** Returns the link to what the user should do next: go on, or else see the answer. */
export function onwardLink() {
  const ways = state.stepDisplay?.ways;
  if (!ways) {
    return "";
  }
  return ways.reveal && !hasReachedGoal() ? ways.reveal : ways.next;
}

/** Returns whether the hive meets the open goal right now. */
export function isGoalMet() {
  return byId("lesson-bar").classList.contains("met");
}

/**
 * Shows how the hive stands on the goal, and redraws the bar's links.
 * @param {GoalProgress | null} goal Null where there is no goal.
 */
export function showGoal(goal) {
  // The bar is kept ready under other tabs too, as a return from one need bring no new reply.
  /** @type {StepDisplay | null} */
  const stepDisplay = state.stepDisplay;
  const isMet = Boolean(goal?.met);
  if (isMet && stepDisplay?.kind === "goal") {
    markGoalReached();
  }

  const lines = goal?.lines ?? [];
  const isNewlyMet = isMet && !isGoalMet();
  const hasOtherHeight = isNewlyMet || lines.length !== byId("goal").childElementCount;
  drawBar(stepDisplay, { lines, met: isMet });
  if (hasOtherHeight) {
    shrinkTextToFit();
  }
  if (isNewlyMet) {
    bringExplanationIntoView();
  }
}

/**
 * @param {StepDisplay | null} stepDisplay
 * @param {GoalProgress} goal
 */
function drawBar(stepDisplay, { lines, met }) {
  render(byId("goal"), lines.map(listItem));
  render(byId("goal-reached"), met ? "Goal reached" : "");
  const explanation = stepDisplay && met ? stepDisplay.goalExplanation : [];
  render(byId("goal-explanation"), explanation);
  render(byId("lesson-links"), stepDisplay ? links(stepDisplay) : []);
  byId("lesson-bar").classList.toggle("met", met);
}

/**
 * @param {string} text
 * @returns {VirtualNode}
 */
function listItem(text) {
  return ["li", {}, text];
}

/**
 * @param {StepDisplay} stepDisplay
 * @returns {VirtualNode[]}
 */
function links({ kind, ways, asksForNumber }) {
  /** @type {VirtualNode[]} */
  const nodes = [];
  if (ways.back) {
    nodes.push(["a", { href: ways.back, id: "back", class: "button", "aria-label": "Back" }, "←"]);
  } else {
    // This keeps Back's place. Show me would take it, and one tap too many would show the answer.
    nodes.push(["button", { class: "button", disabled: "", "aria-label": "Back" }, "←"]);
  }
  if (onwardLink() === ways.next) {
    nodes.push(["a", { href: ways.next, id: "next", class: "button primary" }, ways.nextLabel]);
    return nodes;
  }
  nodes.push(["a", { href: ways.reveal, id: "show-me", class: "button" }, "Show me"]);
  if (kind === "goal") {
    nodes.push(["a", { href: ways.next, id: "next", class: "button" }, "Skip"]);
  }
  if (kind === "prediction") {
    const prompt = asksForNumber ? "Type a number" : "Pick an answer";
    nodes.push(["span", { class: "hint prompt" }, prompt]);
  }
  return nodes;
}
