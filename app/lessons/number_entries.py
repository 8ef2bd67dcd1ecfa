"""Reads a step's numeric `answer`, with its `tolerance`, `unit` and `hints`."""

import math
import re

from beehive_core.table import quoted

from .amounts import Amount, read_amount
from .entries import TomlTable, plain_text
from .errors import LessonError
from .names import NUMBER_KEYS, VALUES
from .number_question import Hint, NumberQuestion, Tolerance, write_number
from .texts import TextFiller
from .typed_numbers import LARGEST_ANSWER

DEFAULT_TOLERANCE = Tolerance(amount=0.01, is_relative=True)  # docs/lessons.md promises it

_PLUS_OR_MINUS = re.compile(r"^(±|\+/?[-−])")
_HINT_FORM = 'Write hints = [{ value = 20, text = "That is only the workers." }].'


def read_number_question(
    table: TomlTable, filler: TextFiller, *, parameters: dict[str, float]
) -> NumberQuestion | None:
    """Return the step's numeric question, or None if it asks for no number."""
    if not _asks_for_number(table):
        return None
    unit = plain_text(table, "unit").strip()
    answer = _read_value(table["answer"], filler, unit=unit, label="answer", key="answer")
    tolerance = _read_tolerance(table, filler, unit=unit)
    if answer == 0 and tolerance.is_relative:
        message = "an answer of 0 needs a tolerance that is no percentage, as in tolerance = 0.1."
        raise LessonError(message, key="tolerance" if "tolerance" in table else "answer")

    question = NumberQuestion(
        answer=answer,
        tolerance=tolerance,
        unit=unit,
        hints=_read_hints(table, filler, unit=unit),
        parameters=parameters,
        source=[table["answer"], table["tolerance"]] if "tolerance" in table else table["answer"],
    )
    for hint in question.hints:
        if question.is_right(hint.value):
            raise LessonError(
                f"the hint for {write_number(hint.value)} can never show, as that counts as right: "
                f"the answer is {question.written_answer}, {tolerance.in_words}. Change its value, "
                "or narrow the tolerance.",
                key="hints",
            )
    return question


def _asks_for_number(table: TomlTable) -> bool:
    """Tell whether the step's `answer` is a number to type. Raise for keys that need one."""
    has_other_task = bool(table.get("choices") or table.get("goal"))
    number_keys = [key for key in NUMBER_KEYS if key in table]
    if number_keys and has_other_task:
        message = f"{number_keys[0]} is for a numeric answer, and so not for choices or a goal."
        raise LessonError(f"{message} Remove one or the other.", key=number_keys[0])
    if number_keys and "answer" not in table:
        message = f'{number_keys[0]} needs an answer, as in answer = 250 or answer = "total".'
        raise LessonError(message, key=number_keys[0])
    answer = table.get("answer", 0)
    means_no_answer = isinstance(answer, int) and answer == 0  # as it always has, when alone
    return bool(number_keys) or not (has_other_task or means_no_answer)


def _read_value(entry: object, filler: TextFiller, *, unit: str, label: str, key: str) -> float:
    """Read a number, a fact, or a multiple of one such as "2 total"."""
    text = str(entry).strip()
    amounts = read_amount(text, facts=filler.values, unit=unit)
    if not amounts and isinstance(entry, str):
        _refuse_unknown_word(text, filler, key=key)
    amount = _only_reading(amounts, text, label=label, key=key)
    if not amount.fact:
        return amount.number

    value = filler.values[amount.fact]
    if isinstance(value, str) or not math.isfinite(value):
        found = quoted(value) if isinstance(value, str) else "no value"
        message = f"{label} must be a number, but the solver gives {found} for {amount.fact}."
        raise LessonError(f"{message} Choose another fact or hive.", key=key)
    return float(value) * amount.number


def _refuse_unknown_word(text: str, filler: TextFiller, *, key: str) -> None:
    """Raise if the text ends in a word that is no fact. After a number, that may be a unit."""
    *number, word = text.split() or [""]
    word = word.removeprefix("$")
    is_after_number = bool(read_amount(" ".join(number)))
    if word.isidentifier() and word not in filler.values and (is_after_number or not number):
        message = filler.names.why_unknown(word, known=filler.values, wanted=VALUES)
        if is_after_number:
            message += f' If it is the unit, add unit = "{word}".'
        raise LessonError(message, key=key)


def _only_reading(amounts: list[Amount], text: str, *, label: str, key: str) -> Amount:
    if len(amounts) > 1:
        listed = " or ".join(amount.text for amount in amounts)
        message = f"{label} {quoted(text)} could mean {listed}. Type the one you mean."
        raise LessonError(message, key=key)
    if not amounts or not abs(amounts[0].number) <= LARGEST_ANSWER:
        message = f"{label} must be a number such as 2.5, not {quoted(text)}."
        if key == "tolerance":
            raise LessonError(f'{message} It may also be a share, such as "2%".', key=key)
        message += ' It may also be a fact, or a multiple such as "2 total".'
        raise LessonError(message, key=key)
    return amounts[0]


def _read_tolerance(table: TomlTable, filler: TextFiller, *, unit: str) -> Tolerance:
    if "tolerance" not in table:
        return DEFAULT_TOLERANCE
    text = _PLUS_OR_MINUS.sub("", str(table["tolerance"]).strip()).strip()
    amounts = read_amount(text, unit=unit)
    names_a_fact = any(each.fact for each in read_amount(text, facts=filler.values))
    # A fact's name can look like a multiplier, as in "0.1k", which must not be read as 100.
    if names_a_fact and not (unit and text.endswith(unit)):
        message = f'tolerance cannot name a fact, as {quoted(text)} does. Write a number, or "2%".'
        raise LessonError(message, key="tolerance")
    amount = _only_reading(amounts, text, label="tolerance", key="tolerance").number
    if amount < 0:
        message = f'tolerance must be 0 or more, as in 50 or "2%", not {quoted(text)}.'
        raise LessonError(message, key="tolerance")
    return Tolerance(amount=amount, is_relative=text.endswith("%"))


def _read_hints(table: TomlTable, filler: TextFiller, *, unit: str) -> list[Hint]:
    entries = table.get("hints", [])
    hints = []
    for entry in entries if isinstance(entries, list) else [entries]:
        has_both = isinstance(entry, dict) and entry.keys() == {"value", "text"}
        if not has_both or not isinstance(entry["text"], str) or not entry["text"].strip():
            raise LessonError(f"a hint has a value and a text. {_HINT_FORM}", key="hints")
        value = _read_value(entry["value"], filler, unit=unit, label="a hint's value", key="hints")
        hints.append(Hint(value=value, text=filler.fill_in(entry["text"], key="hints")))
    return hints
