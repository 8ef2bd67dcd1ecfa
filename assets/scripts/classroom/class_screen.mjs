// The class's screen is the one that the teacher has open: a screen of a lesson, or free play on a
// model's tab. Teachers' and students' pages both use these functions to compare it with their own,
// and to open it.
import { config } from "../base/config.mjs";
import { schema } from "../base/schema.mjs";
import { linkEdit } from "../state/address.mjs";
import { sendEdit } from "../state/edits.mjs";
import { isAnswered, isTabOpen, state, stateQuery } from "../state/state.mjs";

/**
 * @typedef {object} ClassScreen `ClassScreen` in app/classroom/screens.py explains each field.
 * @property {string} link
 * @property {string} tab
 * @property {string} lesson
 * @property {string} step
 * @property {boolean} isRevealed
 * @property {string} fingerprint
 * @property {number[]} choiceOrder
 * @property {boolean} isMissing
 * @property {number} handedOutAt
 */

/** The `guess` in a link that shows the answer to someone who chose nothing. */
export const NO_GUESS = 0;

/** @typedef {number | string} Vote A choice's number, a typed number's text, or NO_GUESS. */

const opening = {
  isUnderWay: false,
};

/** Returns whether a model's own tab is open. In a class, that is free play. */
export function isFreePlay() {
  return !isTabOpen("lessons") && state.tab in schema.modelTabs;
}

/** Returns the link to the page's own screen, or "" if a class cannot be there. */
export function linkToCurrentScreen() {
  if (isFreePlay()) {
    const keys = Object.keys(schema.defaults).filter((key) => !config.lessonKeys.includes(key));
    return `?${stateQuery(keys)}`;
  }
  return isTabOpen("lessons") && state.lesson ? `?${stateQuery(config.lessonKeys)}` : "";
}

/**
 * Returns whether the page shows this screen, though perhaps from before an edit to its lesson.
 * @param {ClassScreen} screen
 */
export function isOpen(screen) {
  if (!screen.lesson) {
    return isTabOpen(screen.tab);
  }
  const isSameStep = state.lesson === screen.lesson && state.step === screen.step;
  return isTabOpen("lessons") && isSameStep && isAnswered(state) === screen.isRevealed;
}

/**
 * Returns whether the page shows this screen, and has the same version of its step.
 * @param {ClassScreen} screen
 */
export function isOpenAndUpToDate(screen) {
  if (!isOpen(screen)) {
    return false;
  }
  if (!screen.lesson) {
    return true; // Free play has no versions.
  }
  const { fingerprint, choiceOrder } = state.stepDisplay;
  return fingerprint === screen.fingerprint && choiceOrder.join() === screen.choiceOrder.join();
}

/**
 * Opens the class's screen. It adds no history entry, as the user did not go there herself.
 * @param {ClassScreen} screen
 * @param {{guess: Vote}} options That vote is marked if the answer shows.
 */
export function openClassScreen(screen, { guess }) {
  const query = new URLSearchParams({ [keyOfVote(guess)]: String(guess) });
  const link = screen.isRevealed ? `${screen.link}&${query}` : screen.link;
  opening.isUnderWay = true;
  const onApplied = () => {
    opening.isUnderWay = false;
  };
  sendEdit(linkEdit(link), onApplied, { isImposed: true });
}

/**
 * Returns the vote that the open answer marks.
 * @returns {Vote}
 */
export function markedVote() {
  return state.typed || Number(state.guess);
}

/**
 * Returns the vote that a link casts on the open step, or NO_GUESS if it leads anywhere else.
 * @param {string} link
 * @returns {Vote}
 */
export function voteInLink(link) {
  const query = new URLSearchParams(link);
  const isOpenStep =
    query.get("lesson") === state.lesson && (query.get("step") ?? "1") === state.step;
  return isOpenStep ? query.get("typed") || Number(query.get("guess") ?? NO_GUESS) : NO_GUESS;
}

/** @param {Vote} vote */
function keyOfVote(vote) {
  return typeof vote === "string" ? "typed" : "guess";
}

/** Returns whether `openClassScreen` is under way. That includes the change of state at its end. */
export function isOpeningClassScreen() {
  return opening.isUnderWay;
}
