// Decides which chart cards are on show: all of them, only those that a lesson step is about, as
// many as fit a projector or a phone, or one that is enlarged. It sets the attributes and classes
// that the styles act on.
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
 * @property {string} largeCard The one among `cards` that fills the stage, or "".
 */

export const CARDS = [UPPER_CHART_ID, "map", LOWER_CHART_ID];

const shown = {
  /** Whether the user has reached this screen's goal, even if she has since left it again. */
  hasReachedGoal: false,
  /** Where a step shows one chart at a time, the card that she has turned to on this screen. */
  turnedTo: "",
  /** The arrangement on the page, as JSON, so that an equal one is not applied again. */
  appliedArrangement: "",
};

export function startArrangement() {
  registerAction("wall", (choice) => changeState({ wall: choice }));
  registerAction("other-chart", turnToOtherChart);
  onNewScreen(() => {
    shown.hasReachedGoal = false;
    shown.turnedTo = "";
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

/**
 * Returns the card that fills the stage, or "". The state may name one that the screen does not
 * offer, and a link must not uncover a chart that a lesson step holds back.
 */
export function largeCard() {
  return offeredCards().includes(state.large) ? state.large : "";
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
  const cards = offeredCards();
  const nextCard = cards[(cards.indexOf(cardInTurn()) + 1) % cards.length];
  shown.turnedTo = nextCard;
  if (largeCard()) {
    changeState({ large: nextCard });
  }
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
  setRootData("step", arrangement.stepKind);
  setRootData("large", arrangement.largeCard);
  root.toggleAttribute("data-focus", arrangement.isFocused);
  root.toggleAttribute("data-beginner", arrangement.isForBeginners);
  root.toggleAttribute("data-other-chart", arrangement.hasOtherChart);
  arrangeCards(arrangement);
}

/**
 * @param {string} name
 * @param {string} value Empty to remove the attribute.
 */
function setRootData(name, value) {
  const { dataset } = document.documentElement;
  if (value) {
    dataset[name] = value;
  } else {
    delete dataset[name];
  }
}

/** @returns {Arrangement} */
function chooseArrangement() {
  const stepDisplay = currentStepDisplay();
  const takesTurns = isFocused() && showsOneChartAtATime();
  return {
    stepKind: stepDisplay?.kind ?? "",
    isFocused: isFocused(),
    isForBeginners: Boolean(stepDisplay?.isForBeginners),
    hasOtherChart: takesTurns && offeredCards().length > 1,
    cards: takesTurns ? [cardInTurn()] : cardsSideBySide(),
    veiledCards: CARDS.filter(isVeiled),
    largeCard: largeCard(),
  };
}

/** Returns the cards whose charts the user may see on this screen, the main one first. */
function offeredCards() {
  const stepDisplay = currentStepDisplay();
  if (!currentModelTab() || stepDisplay?.kind === "card") {
    return [];
  }
  if (stepDisplay && isFocused()) {
    return cardsOfStep(stepDisplay.charts);
  }
  return CARDS.filter((card) => !isVeiled(card));
}

/** Returns the card of a step that shows one chart at a time. */
function cardInTurn() {
  const cards = offeredCards();
  const chosenCard = largeCard() || shown.turnedTo;
  return cards.includes(chosenCard) ? chosenCard : (cards[0] ?? UPPER_CHART_ID);
}

/**
 * Returns the cards of a screen whose charts do not take turns. The styles fold all but an enlarged
 * one away. Those still count as on show, so that the Export menu goes on offering them.
 */
function cardsSideBySide() {
  const cards = isFocused() ? offeredCards() : usualCards();
  const large = largeCard();
  if (!large) {
    return cards;
  }
  return [large, ...cards.filter((card) => card !== large && !isVeiled(card))];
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
  const foremostCard = arrangement.isFocused || arrangement.largeCard ? cards[0] : UPPER_CHART_ID;
  for (const card of CARDS) {
    const element = byId(`${card}-card`);
    element.hidden = !cards.includes(card);
    element.classList.toggle("veiled", veiledCards.includes(card));
    element.classList.toggle("foremost", card === foremostCard);
    element.classList.toggle("large", card === arrangement.largeCard);
    const position = cards.indexOf(card);
    element.style.setProperty("--place", String(position));
  }
}
