"""A numeric question on the page: its field, and the verdict on what was typed there."""

from app.lessons.lesson import Step
from app.lessons.number_question import NumberQuestion
from app.lessons.typed_numbers import LONGEST_ANSWER, TypedNumber
from app.results.nodes import Node, node


def accuracy_note(question: NumberQuestion) -> str:
    """Say how near an answer must be. It tells nothing of the answer itself."""
    unit = f"In {question.unit}. " if question.unit else ""
    if question.tolerance.amount == 0:
        return f"{unit}Only the exact number counts."
    return f"{unit}An answer {question.tolerance.in_words} counts as right."


def number_field(question: NumberQuestion) -> list[Node]:
    """Return the field and the line under it, which scripts/lessons/number_field.mjs works."""
    field = node(
        "input",
        id="number-answer",
        type="text",
        inputmode="decimal",
        enterkeyhint="done",
        autocomplete="off",
        spellcheck="false",
        maxlength=LONGEST_ANSWER,
        placeholder="Your answer",
        aria_labelledby="question",
        aria_describedby="number-note number-problem",
    )
    # A phone's decimal keypad has no minus sign.
    sign = node(
        "button", "±", id="change-sign", data_action="change-sign", aria_label="Change sign"
    )
    submit = node("button", "Check", id="submit-number", data_action="submit-number")
    return [
        node("div", [sign, field, submit], class_="number-entry"),
        node("p", "", id="number-problem", role="alert"),
        node("p", accuracy_note(question), id="number-note", class_="hint"),
    ]


def number_verdict(
    step: Step, question: NumberQuestion, *, typed: TypedNumber | None
) -> list[Node]:
    """Return the opening of the explanation: whether she is right, any hint, and the answer."""
    answer = node("strong", f"The answer is {question.written_answer}. ")
    if typed is None:
        return [answer]
    value = question.value_of(typed)
    if question.is_right(value):
        return [node("strong", f"Right: {question.written_answer}. ")]
    hint = question.hint_for(value)
    return [node("strong", "Not quite. "), *step.nodes(f"{hint} " if hint else ""), answer]
