// What is on show: a step's own charts and controls, or the two charts that fit a projector.
import { config, parameterNames } from "../base/config.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { queryAll, byId, render } from "../base/dom.mjs";
import { baseState } from "../state/edits.mjs";
import { valueAfterGlide } from "../state/glide.mjs";
import { changeState, onStateChange, stateQuery, isTabOpen, state } from "../state/state.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/**
 * @typedef {object} Scene
 * @property {string} model
 * @property {string} hive What the step adds to that route's query
 * @property {string} map
 * @property {string[]} charts None for the whole dashboard
 * @property {string[]} controls
 * @property {string[]} hidden The charts that would give the answer away
 * @property {VirtualNode[]} reward For reaching the goal
 * @property {VirtualNode[]} worksheet
 */

const CARDS = ["timeseries", "map", "insight"];
const SMALLEST = 0.6; // of present mode's type
let [reached, strays, shown] = [false, [""], ""];

/** @returns {Scene | null} */
export const currentStep = () => (isTabOpen("lessons") && state.scene) || null;

const viewKey = () => config.modelTabs[state.model]?.lowerChartKey;

/** @param {string} chart */
const cardOf = (chart) => (CARDS.includes(chart) ? chart : "insight");

/** @param {string} card */
export const isVeiled = (card) =>
  !reached && Boolean(currentStep()?.hidden.includes(card === "insight" ? state[viewKey()] : card));

/** @param {string[]} named */
function cards(named) {
  if (named.length) return named.map(cardOf);
  if (state.present === "0") return CARDS;
  const chosen =
    state.wall === "auto" ? state[viewKey()] !== config.defaults[viewKey()] : state.wall === "view";
  return [chosen ? "insight" : "map", "timeseries"];
}

/** Shrinks present mode's type until the lesson fits. */
export function shrinkTypeToFit() {
  const [{ style }, controls] = [document.documentElement, byId("controls")];
  style.removeProperty("--fit");
  for (let fit = 1; state.present === "1" && fit > SMALLEST;) {
    if (controls.scrollHeight <= controls.clientHeight + 1) return;
    style.setProperty("--fit", String((fit -= 0.04)));
  }
}

function arrange() {
  const { charts = [], controls = [], map = "" } = currentStep() ?? {};
  const focused =
    state.all === "0" && (charts.length > 0 || (state.present === "1" && controls.length > 0));
  const onShow = cards(focused ? charts : []);
  const named = currentStep() ? [...controls, ...strays] : [];
  const now = JSON.stringify([
    onShow,
    named,
    focused,
    map,
    CARDS.map(isVeiled),
    state.present,
    state.model,
  ]);
  if (now === shown) return;
  shown = now;

  const root = document.documentElement;
  root.toggleAttribute("data-focus", focused);
  root.toggleAttribute("data-named", focused && charts.length > 0);
  root.toggleAttribute("data-beginner", Boolean(map));
  byId("charts").dataset.cards = onShow.join(" ");
  const lead = (focused ? onShow : CARDS).find((card) => !isVeiled(card));
  for (const card of CARDS) {
    const { classList, style } = Object.assign(byId(`${card}-card`), {
      hidden: !onShow.includes(card),
    });
    classList.toggle("veiled", isVeiled(card));
    classList.toggle("foremost", card === lead);
    style.setProperty("--place", String(onShow.indexOf(card)));
  }
  for (const control of queryAll("[data-control]")) {
    if (control.classList.toggle("named", named.includes(control.dataset.control ?? ""))) {
      control.closest("details")?.setAttribute("open", "");
    }
  }
  shrinkTypeToFit();
}

/** @param {{met: boolean, lines: string[]} | null} goal */
export function showGoal(goal) {
  const met = Boolean(goal?.met);
  /** @type {VirtualNode[]} */
  const praise = [["strong", {}, "Goal reached. "], ...(currentStep()?.reward ?? [])];
  render(byId("goal-lines"), goal?.lines.map((line) => ["li", {}, line]) ?? []);
  render(byId("goal-reached"), met ? praise : []);
  const kind = goal ? (met ? "met" : "open") : "";
  if (kind === byId("goal").className) return;
  byId("goal").className = kind;
  reached ||= met && !state.guess;
  arrange();
  shrinkTypeToFit();
}

export function startFocus() {
  registerAction("wall", (wall) => changeState({ wall }));
  let place = "";
  onStateChange((changes) => {
    if (place !== stateQuery(config.lessonKeys))
      [place, reached] = [stateQuery(config.lessonKeys), false];
    // Nothing that a link or another tab has changed may be out of sight.
    if ("tab" in changes) {
      strays = parameterNames.filter((name) => valueAfterGlide(name) !== baseState()[name]);
    }
    arrange();
  });
  addEventListener("resize", shrinkTypeToFit);
  // On a phone the lead chart sticks under the verdict, and the focus must stay clear of both.
  new ResizeObserver(([{ target }]) => {
    document.documentElement.style.setProperty("--verdict", `${target.clientHeight}px`);
  }).observe(byId("verdict"));
}
