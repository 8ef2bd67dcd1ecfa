"""Reads an amount as a lesson's author writes it, such as "50 %", "1/45" or "2 × total".

Claims, answers, hints and tolerances all use it, so that what one of them takes, the others do.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass

from app.inputs.numbers import likely_values
from beehive_core.table import exact_text

from .typed_numbers import MULTIPLIERS, plain_spelling

_LONGEST_AMOUNT = 500  # characters; the limit keeps a garbled line from taking minutes
_ENDS_IN_NAME = re.compile(r"(?P<start>.*?)\$?(?P<name>[^\W\d]\w*)")
_TIMES = re.compile(r"( ?[*×·] ?| (of|times|x) )$")


@dataclass(frozen=True, kw_only=True)
class Amount:
    """A number, or that number times a fact."""

    number: float
    fact: str = ""

    @property
    def text(self) -> str:
        """Its plainest spelling, which has one meaning."""
        return f"{exact_text(self.number)} {self.fact}".strip()


def read_amount(
    text: str, *, facts: Collection[str] = (), allow_percent: bool = True, unit: str = ""
) -> list[Amount]:
    """Return all that the text could mean, which is nothing if it is no amount.

    Only the given `unit` may follow it. Any other word could be a misspelt fact.
    """
    text = " ".join(text.split())
    if len(text) > _LONGEST_AMOUNT:
        return []
    if unit.upper() in MULTIPLIERS and unit not in facts:  # as in 300 K, where the unit is K
        text = text.removesuffix(unit).rstrip()
    amounts = _readings(text, facts, allow_percent=allow_percent)
    if not amounts and unit and text.endswith(unit):
        return _readings(text.removesuffix(unit).rstrip(), facts, allow_percent=allow_percent)
    return amounts


def _readings(text: str, facts: Collection[str], *, allow_percent: bool) -> list[Amount]:
    numbers = [Amount(number=value) for value in _numbers(text, allow_percent=allow_percent)]
    found = _ENDS_IN_NAME.fullmatch(text)
    is_plain_number = bool(likely_values(text))  # though 1e4 seems to end in the name e4
    if is_plain_number or found is None or found["name"] not in facts:
        return numbers
    multiples = [Amount(number=value, fact=found["name"]) for value in _factors(found["start"])]
    # Without a space, a fact's name may also be the letter that stands for a thousand.
    return numbers + multiples if found["start"][-1:].isdigit() else multiples


def _factors(text: str) -> list[float]:
    """Return the readings of what stands before a fact."""
    text = plain_spelling(_TIMES.sub("", text))
    if text in ("", "-"):
        return [float(f"{text}1")]
    return _numbers(text, allow_percent=True)


def _numbers(text: str, *, allow_percent: bool) -> list[float]:
    """Return the readings of a number, which may be a fraction, or end in "thousand"."""
    text = plain_spelling(text)
    multiplier = 1.0
    found = _ENDS_IN_NAME.fullmatch(text)
    if found and found["name"].upper() in MULTIPLIERS:
        text, multiplier = found["start"], MULTIPLIERS[found["name"].upper()]
    numerator, slash, denominator = text.partition("/")
    divisors = likely_values(denominator.strip()) if slash else [1.0]
    return [
        multiplier * value / divisor
        for value in likely_values(numerator.strip(), allow_percent=allow_percent)
        for divisor in divisors
        if divisor != 0
    ]
