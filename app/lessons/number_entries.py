"""Reads a step's numeric `answer`, with its `tolerance`, `unit` and `hints`."""

import math

from app.inputs.numbers import likely_values
from beehive_core.table import exact_text, quoted

from .entries import TomlTable, optional_entry, refuse_unknown
from .errors import LessonError
from .facts import FactValues
from .number_question import Hint, NumberQuestion, Tolerance, write_number
from .texts import TextFiller
from .typed_numbers import LARGEST_ANSWER

NUMBER_KEYS = ("tolerance", "unit", "hints")
DEFAULT_TOLERANCE = Tolerance(amount=0.01, is_relative=True)  # docs/lessons.md promises it

_HINT_FORM = 'Write hints = [{ value = 20, text = "That is only the workers." }].'


def read_number_question(
    table: TomlTable, filler: TextFiller, *, parameters: dict[str, float]
) -> NumberQuestion | None:
    """Return the step's numeric question, or None if it asks for no number."""
    if not _asks_for_number(table):
        return None
    answer = _read_value(table["answer"], filler.values, label="answer", key="answer")
    tolerance = _read_tolerance(table)
    if answer == 0 and tolerance.is_relative:
        message = "an answer of 0 needs a tolerance that is no percentage, as in tolerance = 0.1."
        raise LessonError(message, key="tolerance" if "tolerance" in table else "answer")

    question = NumberQuestion(
        answer=answer,
        tolerance=tolerance,
        unit=optional_entry(table, "unit", default="").strip(),
        hints=_read_hints(table, filler),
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


def _read_value(entry: object, facts: FactValues, *, label: str, key: str) -> float:
    """Read a number, a fact, or a multiple of one such as "2 total"."""
    words = str(entry).split()
    fact = words[-1].removeprefix("$") if words else ""
    if fact not in facts:
        if isinstance(entry, str) and len(words) == 1 and fact.isidentifier():
            refuse_unknown([fact], known=facts, key=key)
        return _read_number(str(entry), label=label, key=key)

    value = facts[fact]
    if isinstance(value, str) or not math.isfinite(value):
        found = quoted(value) if isinstance(value, str) else "no value"
        message = f"{label} must be a number, but the solver gives {found} for {fact}."
        raise LessonError(f"{message} Choose another fact or hive.", key=key)
    factor = " ".join(words[:-1])
    return float(value) * (_read_number(factor, label=label, key=key) if factor else 1)


def _read_number(text: str, *, label: str, key: str) -> float:
    readings = likely_values(text, allow_percent=True)
    if len(readings) > 1:
        listed = " or ".join(exact_text(reading) for reading in readings)
        message = f"{label} {quoted(text)} could mean {listed}. Type the one you mean."
        raise LessonError(message, key=key)
    if not readings or abs(readings[0]) > LARGEST_ANSWER:
        raise LessonError(f"{label} must be a number such as 2.5, not {quoted(text)}.", key=key)
    return readings[0]


def _read_tolerance(table: TomlTable) -> Tolerance:
    if "tolerance" not in table:
        return DEFAULT_TOLERANCE
    text = str(table["tolerance"]).strip().removeprefix("±").strip()
    amount = _read_number(text, label="tolerance", key="tolerance")
    if amount < 0:
        message = f'tolerance must be 0 or more, as in 50 or "2%", not {quoted(text)}.'
        raise LessonError(message, key="tolerance")
    return Tolerance(amount=amount, is_relative=text.endswith("%"))


def _read_hints(table: TomlTable, filler: TextFiller) -> list[Hint]:
    entries = table.get("hints", [])
    hints = []
    for entry in entries if isinstance(entries, list) else [entries]:
        has_both = isinstance(entry, dict) and entry.keys() == {"value", "text"}
        if not has_both or not isinstance(entry["text"], str) or not entry["text"].strip():
            raise LessonError(f"a hint has a value and a text. {_HINT_FORM}", key="hints")
        value = _read_value(entry["value"], filler.values, label="a hint's value", key="hints")
        hints.append(Hint(value=value, text=filler.fill_in(entry["text"], key="hints")))
    return hints
