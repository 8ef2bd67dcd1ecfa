// The field of a numeric question, which app/views/lessons/number_entry.py draws. The server reads
// the text and judges it, so the page never has the right answer before she has given hers.
import { closestTarget, render } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { linkEdit } from "../state/address.mjs";
import { sendEdit } from "../state/edits.mjs";
import { pushEntry } from "../state/history.mjs";
import { isAnswered, isSwitchOn, state, stateQuery } from "../state/state.mjs";
import { currentStepDisplay } from "./step.mjs";

const EMPTY_FIELD = "Type a number first, such as 1500 or −0.25.";
const STARTS_A_NUMBER = /^[-\d.,]$/;
const MINUS_SIGN = /^[-−–]/;

export function startNumberField() {
  registerAction("submit-number", () => submitNumber(openAnswer), { isImmediate: true });
  registerAction("change-sign", changeSign);
  addEventListener("keydown", handleKeyDown, { capture: true }); // before the clicker's listener
  addEventListener("input", (event) => {
    if (event.target === field()) {
      showNumberProblem("");
    }
  });
  addEventListener("mousedown", (event) => {
    if (closestTarget(event, "#change-sign")) {
      event.preventDefault(); // The field keeps the focus, and so a phone keeps its keypad.
    }
  });
}

/**
 * Hands the field's text on, unless it is empty.
 * @param {(text: string) => void} send
 */
export function submitNumber(send) {
  const text = field()?.value.trim();
  showNumberProblem(text ? "" : EMPTY_FIELD);
  if (text) {
    send(text);
  }
}

/**
 * Says under the field why its text was not taken, and returns whether there is a field.
 * @param {string} problem Empty to take the message away.
 */
export function showNumberProblem(problem) {
  const input = field();
  const message = document.getElementById("number-problem");
  if (!input || !message) {
    return false;
  }
  input.setAttribute("aria-invalid", String(problem !== ""));
  render(message, problem);
  return true;
}

/** Returns the field, if the open step has one. */
function field() {
  const input = document.getElementById("number-answer");
  return input instanceof HTMLInputElement && currentStepDisplay() ? input : null;
}

/**
 * Opens the step's answer. Text that is no number leaves the step as it was, and the history too.
 * @param {string} typed
 */
function openAnswer(typed) {
  const link = `?${stateQuery(["lesson", "step"])}&${new URLSearchParams({ typed })}`;
  sendEdit(linkEdit(link), ({ problems }) => {
    if (isAnswered(state)) {
      pushEntry(); // The address is written later, so it is still the question's.
    } else if (showNumberProblem(problems.join(" "))) {
      showNotice("");
      field()?.focus();
    }
  });
}

function changeSign() {
  const input = field();
  if (input) {
    const text = input.value.trim();
    input.value = MINUS_SIGN.test(text) ? text.slice(1) : `−${text}`;
    input.focus();
  }
}

/** @param {KeyboardEvent} event */
function handleKeyDown(event) {
  const input = field();
  if (!input || event.altKey || event.ctrlKey || event.metaKey || event.isComposing) {
    return;
  }
  if (event.target === input && submits(event.key, { isEmpty: input.value === "" })) {
    event.preventDefault();
    event.stopPropagation();
    document.getElementById("submit-number")?.click(); // In a class, it casts a vote.
  } else if (STARTS_A_NUMBER.test(event.key) && !closestTarget(event, "input, select, textarea")) {
    input.focus(); // The character then lands there.
  }
}

/**
 * Returns whether a key submits the field. A clicker's forward does too, as it would otherwise show
 * the answer and drop what she has typed.
 * @param {string} key
 * @param {{isEmpty: boolean}} options
 */
function submits(key, { isEmpty }) {
  return key === "Enter" || (key === "PageDown" && isSwitchOn("present") && !isEmpty);
}
