// Alone, a student's choice is a link to the answer (app/views/lessons/step.py). In a class, these
// functions make it a ballot on her page, and plain words on the teacher's. They do the same for the
// field of a numeric question.

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { StepDisplay } from "../lessons/step.mjs" */
/** @import { Vote } from "./class_screen.mjs" */

/**
 * Returns the step with its choices as buttons that cast a vote.
 * @param {StepDisplay} stepDisplay Of a prediction.
 * @param {{chosen: Vote, isOpen: boolean}} ballot `chosen` is a choice's number in the file.
 */
export function asBallot(stepDisplay, { chosen, isOpen }) {
  return withChoices(stepDisplay, (choice) => {
    const [, { id }, content] = choice;
    const attributes = {
      id,
      class: "choice",
      "data-action": "class-vote",
      "data-value": numberOf(choice),
      "aria-pressed": String(numberOf(choice) === chosen),
    };
    return ["button", isOpen ? attributes : { ...attributes, disabled: "" }, content];
  });
}

/**
 * Returns the step with a field whose button casts a vote.
 * @param {StepDisplay} stepDisplay Of a numeric question.
 * @param {{isOpen: boolean}} ballot
 * @returns {StepDisplay}
 */
export function asNumberBallot(stepDisplay, { isOpen }) {
  const attributes = { id: "submit-number", "data-action": "class-vote-number" };
  /** @type {VirtualNode} */
  const button = ["button", isOpen ? attributes : { ...attributes, disabled: "" }, "Vote"];
  /** @type {VirtualNode[]} */
  const panel = stepDisplay.panel.map((node) => {
    const [tag, entryAttributes] = node;
    if (!isNumberEntry(node)) {
      return node;
    }
    const parts = childrenOf(node).map((part) => (part[1].id === attributes.id ? button : part));
    return [tag, entryAttributes, parts];
  });
  return { ...stepDisplay, panel };
}

/**
 * Returns the step with its choices as plain text, and without any field, so that a stray click on
 * the projector cannot reveal the answer to the whole class.
 * @param {StepDisplay} stepDisplay Of a prediction.
 */
export function withPlainChoices(stepDisplay) {
  const panel = stepDisplay.panel.filter((node) => !isNumberEntry(node));
  return withChoices({ ...stepDisplay, panel }, ([, { id }, content]) => [
    "div",
    { id, class: "choice" },
    content,
  ]);
}

/**
 * Returns the letter under which the page shows a choice.
 * @param {StepDisplay} stepDisplay Of a prediction, as the server sent it.
 * @param {number} number The choice's number in the file.
 * @returns {string}
 */
export function letterOfChoice(stepDisplay, number) {
  const choices = stepDisplay.panel.filter(isListOfChoices).flatMap(childrenOf);
  const [, attributes] = choices.filter((choice) => numberOf(choice) === number)[0];
  return attributes["data-letter"];
}

/**
 * Returns the step with each of its choices passed through a function.
 * @param {StepDisplay} stepDisplay
 * @param {(choice: VirtualNode) => VirtualNode} change
 * @returns {StepDisplay}
 */
function withChoices(stepDisplay, change) {
  /** @type {VirtualNode[]} */
  const panel = stepDisplay.panel.map((node) => {
    const [tag, attributes] = node;
    return isListOfChoices(node) ? [tag, attributes, childrenOf(node).map(change)] : node;
  });
  return { ...stepDisplay, panel };
}

/** @param {VirtualNode} node */
function isListOfChoices([, attributes]) {
  return attributes.class === "choices";
}

/** @param {VirtualNode} node */
function isNumberEntry([, attributes]) {
  return attributes.class === "number-entry";
}

/** @param {VirtualNode} parent */
function childrenOf([, , content]) {
  return /** @type {VirtualNode[]} */ (content);
}

/**
 * Returns a choice's number in the lesson's file.
 * @param {VirtualNode} choice
 */
function numberOf([, attributes]) {
  return Number(attributes.id.replace("choice-", ""));
}
