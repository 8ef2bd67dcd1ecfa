// Decides which chart cards and controls are on show: all of them, only those that a lesson step
// is about, or the two charts that fit a projector. It sets the attributes and classes that the
// styles act on. The charts, the exports and the printout ask it about the present step.
import { LOWER_CHART_ID, UPPER_CHART_ID, config, parameterNames } from "../base/config.mjs";
import { byId, queryAll } from "../base/dom.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { baseState } from "../state/edits.mjs";
import { valueAfterGlide } from "../state/glide.mjs";
import {
  changeState,
  currentModelTab,
  isSwitchOn,
  isTabOpen,
  onStateChange,
  state,
  stateQuery,
} from "../state/state.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { StateValues } from "../state/state.mjs" */

/**
 * @typedef {object} StepDisplay What a step puts on show. app/views/lessons.py sends it as the
 *   state's key `stepDisplay`.
 * @property {string} model The model tab whose charts it uses.
 * @property {boolean} isForBeginners Whether the page leaves out its finer points.
 * @property {string} hiveQuery What it adds to the query of a hive request.
 * @property {string} mapQuery What it adds to the query of a map request.
 * @property {string[]} charts The charts that it is about. With none, the whole dashboard shows.
 * @property {string[]} controls The parameters that it is about.
 * @property {string[]} hidden The charts that would give the answer away.
 * @property {VirtualNode[]} goalExplanation What to show once its goal is reached.
 * @property {VirtualNode[]} worksheet The whole lesson, for printing.
 */

/**
 * @typedef {object} Arrangement
 * @property {boolean} isFocused Whether the page hides what the step is not about.
 * @property {boolean} hasNamedCharts Whether the step has picked the charts.
 * @property {boolean} isForBeginners
 * @property {string[]} cards The chart cards on show, in order.
 * @property {string[]} veiledCards
 * @property {string[]} namedControls The parameters that stay in sight while the page is focused.
 */

const CARDS = [UPPER_CHART_ID, "map", LOWER_CHART_ID];
const MIN_TYPE_SCALE = 0.6;
const TYPE_SCALE_STEP = 0.04;

const shown = {
  /** The place in a lesson, as a query. */
  stepQuery: "",
  /** Whether the user has reached this step's goal, which lifts the veils. */
  isGoalReached: false,
  /** The parameters that a link or another tab has changed from the step's. @type {string[]} */
  changedParameters: [],
  /** The arrangement on the page, as text to compare. */
  appliedArrangement: "",
};

export function startArrangement() {
  registerAction("wall", (choice) => changeState({ wall: choice }));
  onStateChange(followState);
  addEventListener("resize", shrinkTypeToFit);

  // On a phone the first chart sticks under the verdict, and the styles need the verdict's height
  // to scroll a focused control clear of both.
  const verdict = byId("verdict");
  const observer = new ResizeObserver(() => {
    document.documentElement.style.setProperty("--verdict", `${verdict.clientHeight}px`);
  });
  observer.observe(verdict);
}

/** @returns {StepDisplay | null} */
export function currentStepDisplay() {
  return isTabOpen("lessons") ? state.stepDisplay : null;
}

/**
 * Returns whether a card is covered, as its chart would give the answer away.
 * @param {string} card
 */
export function isVeiled(card) {
  const stepDisplay = currentStepDisplay();
  if (!stepDisplay || shown.isGoalReached) {
    return false;
  }
  const chart = card === LOWER_CHART_ID ? state[lowerChartKey()] : card;
  return stepDisplay.hidden.includes(chart);
}

/** Uncovers the veiled charts for the rest of this step. */
export function liftVeils() {
  shown.isGoalReached = true;
  arrangePage();
}

/** In present mode, shrinks the type until the lesson fits without scrolling. */
export function shrinkTypeToFit() {
  const { style } = document.documentElement;
  style.removeProperty("--fit");
  if (!isSwitchOn("present")) {
    return;
  }
  const controls = byId("controls");
  let scale = 1;
  // Both heights are rounded, so they may differ by a pixel when all fits.
  while (scale > MIN_TYPE_SCALE && controls.scrollHeight > controls.clientHeight + 1) {
    scale -= TYPE_SCALE_STEP;
    style.setProperty("--fit", String(scale));
  }
}

/** @param {StateValues} changes */
function followState(changes) {
  const stepQuery = stateQuery(config.lessonKeys);
  if (stepQuery !== shown.stepQuery) {
    shown.stepQuery = stepQuery;
    shown.isGoalReached = false;
  }
  // Nothing that a link or another tab has changed may be out of sight.
  if ("tab" in changes) {
    const isChanged = (/** @type {string} */ name) => valueAfterGlide(name) !== baseState()[name];
    shown.changedParameters = parameterNames.filter(isChanged);
  }
  arrangePage();
}

function arrangePage() {
  const arrangement = chooseArrangement();
  // Fitting the type makes the browser lay out the page, which is too slow for each move of a drag.
  const description = JSON.stringify([arrangement, state.present, state.model]);
  if (description === shown.appliedArrangement) {
    return;
  }
  shown.appliedArrangement = description;

  const root = document.documentElement;
  root.toggleAttribute("data-focus", arrangement.isFocused);
  root.toggleAttribute("data-named", arrangement.hasNamedCharts);
  root.toggleAttribute("data-beginner", arrangement.isForBeginners);
  arrangeCards(arrangement);
  markNamedControls(arrangement.namedControls);
  shrinkTypeToFit();
}

/** @returns {Arrangement} */
function chooseArrangement() {
  const stepDisplay = currentStepDisplay();
  const charts = stepDisplay?.charts ?? [];
  const controls = stepDisplay?.controls ?? [];
  const stepHasFocus = charts.length > 0 || (isSwitchOn("present") && controls.length > 0);
  const isFocused = stepHasFocus && !isSwitchOn("all");
  const hasNamedCharts = isFocused && charts.length > 0;
  return {
    isFocused,
    hasNamedCharts,
    isForBeginners: Boolean(stepDisplay?.isForBeginners),
    cards: hasNamedCharts ? charts.map(cardOfChart) : usualCards(),
    veiledCards: CARDS.filter(isVeiled),
    namedControls: stepDisplay ? [...controls, ...shown.changedParameters] : [],
  };
}

/**
 * A lesson names the map and the upper chart by their ids, and each lower chart by its own name.
 * @param {string} chart
 */
function cardOfChart(chart) {
  return CARDS.includes(chart) ? chart : LOWER_CHART_ID;
}

/** Returns all the cards, or in present mode the two that fit a projector. */
function usualCards() {
  if (!isSwitchOn("present")) {
    return CARDS;
  }
  return [isLowerChartProjected() ? LOWER_CHART_ID : "map", UPPER_CHART_ID];
}

/** Unless the presenter has chosen, the lower chart replaces the map when it is not the default. */
function isLowerChartProjected() {
  if (state.wall === "auto") {
    const key = lowerChartKey();
    return state[key] !== config.defaults[key];
  }
  return state.wall === "view";
}

function lowerChartKey() {
  return currentModelTab()?.lowerChartKey ?? "";
}

/** @param {Arrangement} arrangement */
function arrangeCards({ isFocused, cards, veiledCards }) {
  byId("charts").dataset.cards = cards.join(" ");
  const cardsInOrder = isFocused ? cards : CARDS;
  const foremostCard = cardsInOrder.find((card) => !veiledCards.includes(card));
  for (const card of CARDS) {
    const element = byId(`${card}-card`);
    element.hidden = !cards.includes(card);
    element.classList.toggle("veiled", veiledCards.includes(card));
    element.classList.toggle("foremost", card === foremostCard);
    element.style.setProperty("--place", String(cards.indexOf(card)));
  }
}

/**
 * Marks these controls, and unfolds the groups that hold them.
 * @param {string[]} names
 */
function markNamedControls(names) {
  for (const control of queryAll("[data-control]")) {
    const isNamed = names.includes(control.dataset.control ?? "");
    control.classList.toggle("named", isNamed);
    if (isNamed) {
      control.closest("details")?.setAttribute("open", "");
    }
  }
}
