"""Reads and tests a lesson's claims, such as `total > 2 total_before`."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from app.inputs.numbers import likely_values
from beehive_core.table import ParameterError, ParameterSpec, exact_text, quoted

from .facts import BEFORE, FactValues

# How near two numbers must be for `=` to hold. docs/lessons.md promises the first.
RELATIVE_TOLERANCE = 1e-3
ABSOLUTE_TOLERANCE = 1e-6

_OPERATOR = re.compile("([<>=])")


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One comparison, worked out for a hive. The reader checks it, and a goal reports it."""

    subject: str  # the left side, as the lesson writes it
    left: Any  # the value of each side: a number or a word
    operator: str  # <, > or =
    right: Any
    holds: bool


def evaluate_claim(text: str, values: FactValues, *, words: Collection[str]) -> Claim:
    """Work out a claim. A side is a fact, a number times a fact, a number, or one of the words."""
    try:
        left_text, operator, right_text = _OPERATOR.split(text)
        left = _value_of_side(left_text, values, words)
        right = _value_of_side(right_text, values, words)
        holds = _compare(left, operator, right)
    except (ValueError, TypeError):
        raise ParameterError(f"cannot read {quoted(text)}. Write it like 'total > 2 k'.") from None
    return Claim(subject=left_text.strip(), left=left, operator=operator, right=right, holds=holds)


def readings_of_claim(
    text: str, values: FactValues, *, specs: Mapping[str, ParameterSpec]
) -> list[str]:
    """Return each claim that the text could mean, in the spelling that `evaluate_claim` reads.

    "total > 10.000" gives "total > 10" and "total > 10000".
    """
    try:
        left, operator, right = _OPERATOR.split(text)
    except ValueError:
        return [text]
    lefts = _readings_of_side(left, values, limits=specs.get(right.strip().removesuffix(BEFORE)))
    rights = _readings_of_side(right, values, limits=specs.get(left.strip().removesuffix(BEFORE)))
    if lefts == [left] and rights == [right]:
        return [text]
    return [f"{one.strip()} {operator} {other.strip()}" for one in lefts for other in rights]


def true_reading(
    text: str, readings: list[str], values: FactValues, *, words: Collection[str], is_goal: bool
) -> str:
    """Return the reading that the solver bears out, or raise if it is false or in doubt."""
    claims = [evaluate_claim(reading, values, words=words) for reading in readings]
    true_readings = [
        reading for reading, claim in zip(readings, claims, strict=True) if claim.holds
    ]
    first = claims[0]
    if not true_readings:
        sides = f"{first.left} and {first.right}".replace("nan", "no value")
        raise ParameterError(f"{quoted(text)} is false: the solver gives {sides}.")

    # An equation is not true by chance. Nor does it matter which was meant if all are true,
    # except in a goal, where the student must reach the number.
    is_true_either_way = true_readings == readings and not is_goal
    if len(readings) == 1 or first.operator == "=" or is_true_either_way:
        return true_readings[0]
    listed = " or ".join(quoted(reading) for reading in readings)
    raise ParameterError(f"{quoted(text)} could mean {listed}. Type the one you mean.")


def _readings_of_side(side: str, values: FactValues, *, limits: ParameterSpec | None) -> list[str]:
    """Return each reading of one side of a claim.

    As for a flag, the range of a parameter on the other side may rule a reading out.
    """
    words = side.split()
    fact = words.pop() if words and words[-1] in values else ""
    number = " ".join(words)
    is_share = bool(fact) or (limits is not None and limits.is_share)
    readings = likely_values(number, allow_percent=is_share)
    if limits and not fact:
        readings = [value for value in readings if limits.allows(value)] or readings
    if not readings or _reads_as(number, readings):
        return [side]
    return [f"{exact_text(value)} {fact}" for value in readings]


def _reads_as(number: str, readings: list[float]) -> bool:
    try:
        return [_read_number(number)] == readings
    except ValueError:
        return False


def _value_of_side(side: str, values: FactValues, words: Collection[str]) -> Any:
    *factor, name = side.split()
    if name in values and factor:
        return _read_number(" ".join(factor)) * values[name]
    if name in values:
        return values[name]
    if name in words:
        return name
    return _read_number(side)


def _read_number(text: str) -> float:
    if re.search(r"[1-9]\d*,\d{3}\b", text):
        raise ValueError("The comma of 1,000 could be a decimal mark or a thousands mark.")
    return float(text.replace(",", "."))


def _compare(left: Any, operator: str, right: Any) -> bool:
    if operator == "<":
        return bool(left < right)
    if operator == ">":
        return bool(left > right)
    if isinstance(left, str):
        return bool(left == right)
    return math.isclose(left, right, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
