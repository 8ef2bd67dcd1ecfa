// Where a class is, and how a page gets there. Teachers' and students' pages both use this.
import { config } from "../base/config.mjs";
import { linkEdit } from "../state/address.mjs";
import { sendEdit } from "../state/edits.mjs";
import { isAnswered, isTabOpen, state, stateQuery } from "../state/state.mjs";

/**
 * @typedef {object} Place `ClassPlace` in app/classroom/places.py explains each field.
 * @property {string} link
 * @property {string} tab
 * @property {string} lesson
 * @property {string} step
 * @property {boolean} isRevealed
 * @property {string} fingerprint
 * @property {number[]} choiceOrder
 * @property {boolean} isMissing
 */

/** The `guess` in a link that shows the answer to someone who chose nothing. */
export const NO_GUESS = 0;

const opening = {
  isUnderWay: false,
};

/** Returns whether a model's own tab is open. In a class, that is free play. */
export function isFreePlay() {
  return !isTabOpen("lessons") && state.tab in config.modelTabs;
}

/** Returns the link to the open screen, or "" if a class cannot be there. */
export function linkToOpenScreen() {
  if (isFreePlay()) {
    const keys = Object.keys(config.defaults).filter((key) => !config.lessonKeys.includes(key));
    return `?${stateQuery(keys)}`;
  }
  return isTabOpen("lessons") && state.lesson ? `?${stateQuery(config.lessonKeys)}` : "";
}

/**
 * Returns whether the page shows this place, though perhaps from before an edit to its lesson.
 * @param {Place} place
 */
export function isOpen(place) {
  if (!place.lesson) {
    return isTabOpen(place.tab);
  }
  const isSameStep = state.lesson === place.lesson && state.step === place.step;
  return isTabOpen("lessons") && isSameStep && isAnswered(state) === place.isRevealed;
}

/**
 * Returns whether the page shows this place, and has the same version of its step.
 * @param {Place} place
 */
export function isOpenAndUpToDate(place) {
  if (!isOpen(place)) {
    return false;
  }
  if (!place.lesson) {
    return true; // Free play has no versions.
  }
  const { fingerprint, choiceOrder } = state.stepDisplay;
  return fingerprint === place.fingerprint && choiceOrder.join() === place.choiceOrder.join();
}

/**
 * Opens a place. The Back button gets no stop for it, as the user did not go there herself.
 * @param {Place} place
 * @param {{guess: number}} options That choice is marked if the answer shows.
 */
export function openPlace(place, { guess }) {
  const link = place.isRevealed ? `${place.link}&guess=${guess}` : place.link;
  opening.isUnderWay = true;
  sendEdit(linkEdit(link), () => {
    opening.isUnderWay = false;
  });
}

/** This is still true while the state changes to the place that `openPlace` asked for. */
export function isOpeningPlace() {
  return opening.isUnderWay;
}
