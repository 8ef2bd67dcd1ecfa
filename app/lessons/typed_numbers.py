"""Reads a student's numeric answer, such as "31,096 bees", "−0,58", "3.1 × 10^4" or "1/45"."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from app.inputs.numbers import possible_values
from beehive_core.table import ParameterError, quoted

LONGEST_ANSWER = 60  # characters
LARGEST_ANSWER = 1e100  # so that sums and ranges of answers cannot overflow

MULTIPLIERS = {"K": 1e3, "THOUSAND": 1e3, "MILLION": 1e6, "BILLION": 1e9}  # in any case
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑", "-"))
_SUPERSCRIPT = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLAIN_DIGITS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
# What may come before the number, as in "N ≈ about 300".
_LEAD_IN = re.compile(r"^(?:[^\W\d]\w*'? ?(?=[=≈]))?[=≈~ ]*(?:about |roughly )?", re.IGNORECASE)
_POWER_OF_TEN = re.compile(r"(?:^(-?)|(?<=\d) ?[x×*·] ?)10 ?(?:\^|\*\*) ?\(?([-+]?\d+)\)?")
_NUMBER_AND_WORDS = re.compile(r"(?P<number>.*\d)\.?(?P<percent> ?%)? ?(?P<words>\D*)")
# A shorter word, as in "2 pi" or "3 x", is more likely a part of a formula.
_UNIT = re.compile(r"/? ?[^\W\d_]{3,}(?:[ /]+[^\W\d_]+)*")


@dataclass(frozen=True, kw_only=True)
class TypedNumber:
    """A student's answer. Links and classes keep its text, which reads the same a second time."""

    text: str  # as she typed it, without any words around the number
    readings: tuple[float, ...]  # all that it could mean, the likeliest first


def read_typed_number(
    typed: str, *, unit: str = "", parameters: Mapping[str, float] | None = None
) -> TypedNumber:
    """Read an answer, or raise ParameterError.

    It may be a multiple of one of the `parameters`, so "2K" can be 2,000 or twice a parameter K.
    """
    found = None
    if len(typed) <= LONGEST_ANSWER:
        found = _NUMBER_AND_WORDS.fullmatch(plain_spelling(typed, unit=unit))
    if found is None:
        raise _unreadable(typed)

    text = found["number"]
    readings = _readings_of_fraction(text)
    words = found["words"].rstrip(". ")
    first_word, _, other_words = words.partition(" ")
    meanings = [MULTIPLIERS.get(first_word.upper()), (parameters or {}).get(first_word)]
    factors = [factor for factor in meanings if factor is not None]
    if found["percent"]:
        # The question may ask for a share, or for a number of percent.
        text, factors = f"{text}%", [0.01, 1]
    elif factors:
        text, words = f"{text} {first_word}", other_words
    if not readings or (words and not _UNIT.fullmatch(words)):
        raise _unreadable(typed)

    # Rounding drops the last bit's error, which would turn 58% into 0.5800000000000001.
    values = [float(f"{value * factor:.15g}") for factor in factors or [1] for value in readings]
    if not all(abs(value) <= LARGEST_ANSWER for value in values):
        raise ParameterError(f"{quoted(typed)} is too large. Type a number under 1e100.")
    return TypedNumber(text=text, readings=tuple(dict.fromkeys(values)))


def plain_spelling(typed: str, *, unit: str = "") -> str:
    """Return the answer with plain signs and spaces, and without its lead-in or the step's unit."""
    text = " ".join(typed.translate(_DASHES).split())
    if unit:
        text = text.removesuffix(unit).rstrip()
    text = _SUPERSCRIPT.sub(lambda raised: "^" + raised[0].translate(_PLAIN_DIGITS), text)
    return _POWER_OF_TEN.sub(_as_exponent, _LEAD_IN.sub("", text))


def _as_exponent(power: re.Match[str]) -> str:
    sign, exponent = power.groups()
    stands_alone = sign is not None
    return f"{sign}1e{exponent}" if stands_alone else f"e{exponent}"


def _readings_of_fraction(text: str) -> list[float]:
    """Return the readings of a number, or of one number over another."""
    numerator, slash, denominator = text.partition("/")
    divisors = possible_values(denominator.strip()) if slash else [1.0]
    return [
        value / divisor
        for value in possible_values(numerator.strip())
        for divisor in divisors
        if divisor != 0 and math.isfinite(divisor)
    ]


def _unreadable(typed: str) -> ParameterError:
    return ParameterError(
        f"{quoted(typed)} cannot be read as one number. Type it like 1500, −0.25 or 1/3."
    )
