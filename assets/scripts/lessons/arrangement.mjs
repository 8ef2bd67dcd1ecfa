// Decides which chart cards are on show: all of them, only those that a lesson step is about, or
// as many as fit a projector or a phone. It sets the attributes and classes that the styles act on.
import { LOWER_CHART_ID, UPPER_CHART_ID } from "../base/config.mjs";
import { byId } from "../base/dom.mjs";
import { schema } from "../base/schema.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { changeState, currentModelTab, isSwitchOn, onStateChange, state } from "../state/state.mjs";
import { currentStepDisplay, isFocused, onNewScreen, showsOneChartAtATime } from "./step.mjs";

/**
 * @typedef {object} Arrangement
 * @property {string} stepKind The open step's `kind`, or "" outside a lesson.
 * @property {boolean} isFocused Whether the page hides what the step is not about.
 * @property {boolean} isForBeginners
 * @property {boolean} hasOtherChart Whether a step's second chart waits behind a button.
 * @property {string[]} cards The chart cards on show, the main one first.
 * @property {string[]} veiledCards
 */

const CARDS = [UPPER_CHART_ID, "map", LOWER_CHART_ID];

const shown = {
  /** Whether the user has reached this screen's goal, even if she has since left it again. */
  hasReachedGoal: false,
  /** How often she has pressed Other chart on this screen. */
  chartTurns: 0,
  /** The arrangement on the page, as JSON, so that an equal one is not applied again. */
  appliedArrangement: "",
};

export function startArrangement() {
  registerAction("wall", (choice) => changeState({ wall: choice }));
  registerAction("other-chart", turnToOtherChart);
  onNewScreen(() => {
    shown.hasReachedGoal = false;
    shown.chartTurns = 0;
  });
  onStateChange(arrangePage);

  // On a phone the first chart sticks under the verdict, and the styles need the verdict's height
  // to scroll a focused control clear of both.
  const verdict = byId("verdict");
  const observer = new ResizeObserver(() => {
    document.documentElement.style.setProperty("--verdict", `${verdict.clientHeight}px`);
  });
  observer.observe(verdict);
}

/**
 * Returns whether a card is veiled: covered up, as its chart would give the answer away.
 * @param {string} card
 */
export function isVeiled(card) {
  const stepDisplay = currentStepDisplay();
  if (!stepDisplay || shown.hasReachedGoal) {
    return false;
  }
  const chart = card === LOWER_CHART_ID ? state[lowerChartKey()] : card;
  return stepDisplay.hidden.includes(chart);
}

export function hasReachedGoal() {
  return shown.hasReachedGoal;
}

/** Records that the goal is reached, and unveils the charts for the rest of the screen. */
export function markGoalReached() {
  shown.hasReachedGoal = true;
  arrangePage();
}

function turnToOtherChart() {
  shown.chartTurns += 1;
  arrangePage();
  // The button that was pressed has gone with its card.
  const button = document.querySelector(".foremost .other-chart");
  /** @type {HTMLElement | null} */ (button)?.focus();
}

function arrangePage() {
  const arrangement = chooseArrangement();
  const description = JSON.stringify(arrangement);
  if (description === shown.appliedArrangement) {
    return;
  }
  shown.appliedArrangement = description;

  const root = document.documentElement;
  if (arrangement.stepKind) {
    root.dataset.step = arrangement.stepKind;
  } else {
    delete root.dataset.step;
  }
  root.toggleAttribute("data-focus", arrangement.isFocused);
  root.toggleAttribute("data-beginner", arrangement.isForBeginners);
  root.toggleAttribute("data-other-chart", arrangement.hasOtherChart);
  arrangeCards(arrangement);
}

/** @returns {Arrangement} */
function chooseArrangement() {
  const stepDisplay = currentStepDisplay();
  const arrangement = {
    stepKind: stepDisplay?.kind ?? "",
    isFocused: isFocused(),
    isForBeginners: Boolean(stepDisplay?.isForBeginners),
    hasOtherChart: false,
    cards: usualCards(),
    veiledCards: CARDS.filter(isVeiled),
  };
  if (!stepDisplay || !arrangement.isFocused) {
    return arrangement;
  }
  const cards = cardsOfStep(stepDisplay.charts);
  if (!showsOneChartAtATime()) {
    return { ...arrangement, cards };
  }
  const card = cards[shown.chartTurns % cards.length];
  return { ...arrangement, cards: [card], hasOtherChart: cards.length > 1 };
}

/**
 * Returns the cards of the charts that a step names, without the veiled ones.
 * @param {string[]} charts
 */
function cardsOfStep(charts) {
  const namedCards = charts.length > 0 ? charts.map(cardOfChart) : everyCardInTurn();
  const unveiledCards = namedCards.filter((card) => !isVeiled(card));
  return unveiledCards.length > 0 ? unveiledCards : [UPPER_CHART_ID];
}

/**
 * Returns all the cards, for a step that names no chart. One that the step's settings have picked
 * comes first.
 */
function everyCardInTurn() {
  if (isLowerChartProjected()) {
    return [LOWER_CHART_ID, UPPER_CHART_ID, "map"];
  }
  return state.wall === "map" ? ["map", UPPER_CHART_ID, LOWER_CHART_ID] : CARDS;
}

/**
 * Returns the card that holds a chart. A lesson names the map and the upper chart by their ids, and
 * each lower chart by its own name.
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

/**
 * Returns whether the lower chart replaces the map in present mode. Unless the presenter has
 * chosen, it does so when it is not the default chart.
 */
function isLowerChartProjected() {
  if (state.wall === "auto") {
    const key = lowerChartKey();
    return state[key] !== schema.defaults[key];
  }
  return state.wall === "view";
}

function lowerChartKey() {
  return currentModelTab()?.lowerChartKey ?? "";
}

/** @param {Arrangement} arrangement */
function arrangeCards(arrangement) {
  const { cards, veiledCards } = arrangement;
  byId("charts").dataset.cards = cards.join(" ");
  const foremostCard = arrangement.isFocused ? cards[0] : UPPER_CHART_ID;
  for (const card of CARDS) {
    const element = byId(`${card}-card`);
    element.hidden = !cards.includes(card);
    element.classList.toggle("veiled", veiledCards.includes(card));
    element.classList.toggle("foremost", card === foremostCard);
    const position = cards.indexOf(card);
    element.style.setProperty("--place", String(position));
  }
}
