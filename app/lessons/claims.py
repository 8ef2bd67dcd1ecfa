"""Tests a claim, such as `total > 2 total_before`. claim_entries.py reads other spellings."""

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
_ROUNDING = 1e-9  # relative: a value on the very limit of ≤ or ≥ meets it

_OPERATOR = re.compile("([<>=≤≥])")


class UnreadableClaimError(ParameterError):
    """A text that is no claim."""

    remedy = "Write it like 'total > 2 k'."


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One comparison, worked out for a hive. The reader checks it, and a goal reports it."""

    subject: str  # the left side, as the lesson writes it
    left: Any  # the value of each side: a number or a word
    operator: str  # <, >, =, ≤ or ≥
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
        message = f"cannot read {quoted(text)}. {UnreadableClaimError.remedy}"
        raise UnreadableClaimError(message) from None
    return Claim(subject=left_text.strip(), left=left, operator=operator, right=right, holds=holds)


def _value_of_side(side: str, values: FactValues, words: Collection[str]) -> Any:
    *factor, name = side.split()
    if name in values and factor:
        return read_plain_number(" ".join(factor)) * values[name]
    if name in values:
        return values[name]
    if name in words:
        return name
    return read_plain_number(side)


def read_plain_number(text: str) -> float:
    if re.search(r"[1-9]\d*,\d{3}\b", text):
        raise ValueError("The comma of 1,000 could be a decimal mark or a thousands mark.")
    return float(text.replace(",", "."))


def _compare(left: Any, operator: str, right: Any) -> bool:
    if operator == "<":
        return bool(left < right)
    if operator == ">":
        return bool(left > right)
    if operator in "≤≥":
        is_within = left < right if operator == "≤" else left > right
        return bool(is_within) or math.isclose(left, right, rel_tol=_ROUNDING)
    if isinstance(left, str):
        return bool(left == right)
    return math.isclose(left, right, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
