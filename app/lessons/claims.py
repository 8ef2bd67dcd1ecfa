"""Reads and tests a lesson's claims, such as `total > 2 total_before`."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from beehive_core.table import ParameterError, quoted

from .facts import FactValues

# How near two numbers must be for `=` to hold. docs/lessons.md promises the first.
RELATIVE_TOLERANCE = 1e-3
ABSOLUTE_TOLERANCE = 1e-6


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One comparison, worked out for a hive. The reader checks it, and a goal reports it."""

    subject: str  # the left side, as the lesson writes it
    left: Any  # the value of each side: a number or a word
    sign: str  # <, > or =
    right: Any
    holds: bool


def evaluate_claim(text: str, values: FactValues, *, words: Collection[str]) -> Claim:
    """Work out a claim. A side is a fact, a number times a fact, a number, or one of the words."""
    try:
        left_text, sign, right_text = re.split("([<>=])", text)
        left = _value_of_side(left_text, values, words)
        right = _value_of_side(right_text, values, words)
        holds = _compare(left, sign, right)
    except (ValueError, TypeError):
        raise ParameterError(f"cannot read {quoted(text)}. Write it like 'total > 2 k'.") from None
    return Claim(subject=left_text.strip(), left=left, sign=sign, right=right, holds=holds)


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


def _compare(left: Any, sign: str, right: Any) -> bool:
    if sign == "<":
        return bool(left < right)
    if sign == ">":
        return bool(left > right)
    if isinstance(left, str):
        return bool(left == right)
    return math.isclose(left, right, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
