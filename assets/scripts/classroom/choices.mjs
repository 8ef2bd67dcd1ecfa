// Alone, a student's choice is a link to the answer (app/views/lessons/step.py). In a class, these
// functions make it a ballot on her page, and plain words on the teacher's.

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { StepDisplay } from "../lessons/step.mjs" */

/**
 * Returns the step with its choices as buttons that cast a vote.
 * @param {StepDisplay} stepDisplay Of a prediction.
 * @param {{chosen: number, isOpen: boolean}} ballot `chosen` is a choice's number in the file.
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
 * Returns the step with its choices as plain text, so that a stray click on the projector cannot
 * reveal the answer to the whole class.
 * @param {StepDisplay} stepDisplay Of a prediction.
 */
export function withPlainChoices(stepDisplay) {
  return withChoices(stepDisplay, ([, { id }, content]) => [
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
  const choices = stepDisplay.panel.filter(isListOfChoices).flatMap(choicesIn);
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
    return isListOfChoices(node) ? [tag, attributes, choicesIn(node).map(change)] : node;
  });
  return { ...stepDisplay, panel };
}

/** @param {VirtualNode} node */
function isListOfChoices([, attributes]) {
  return attributes.class === "choices";
}

/** @param {VirtualNode} list */
function choicesIn([, , content]) {
  return /** @type {VirtualNode[]} */ (content);
}

/**
 * Returns a choice's number in the lesson's file.
 * @param {VirtualNode} choice
 */
function numberOf([, attributes]) {
  return Number(attributes.id.replace("choice-", ""));
}
