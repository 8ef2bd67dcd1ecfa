"""A question whose answer is a number: what counts as right, and the hints for known mistakes."""

import math
from dataclasses import dataclass
from typing import Any

from app.results.wording import format_number
from beehive_core.table import exact_text

from .typed_numbers import TypedNumber, read_typed_number

_ROUNDING = 1e-9  # relative: an answer on the very edge of the tolerance is right
_FEWEST_DIGITS = 3
_MOST_DIGITS = 15
_SMALLEST_WITH_EXPONENT = 1e12


def write_number(value: float, *, error: float = 0) -> str:
    """Write a number for a reader, with the fewest digits that come within `error` of it."""
    value += 0.0  # which turns a negative zero into zero
    is_nearly_whole = abs(round(value) - value) <= error
    if is_nearly_whole and 100 <= abs(value) < _SMALLEST_WITH_EXPONENT:
        return format_number(value).replace("-", "−")
    for digits in range(_FEWEST_DIGITS, _MOST_DIGITS + 1):
        if abs(float(f"{value:.{digits}g}") - value) <= error:
            break
    return f"{value:,.{digits}g}".replace("-", "−")


@dataclass(frozen=True, kw_only=True)
class Tolerance:
    amount: float  # a share of the answer if it is relative, and otherwise in the answer's unit
    is_relative: bool

    def around(self, value: float) -> float:
        """Return how far from this value an answer may lie."""
        return self.amount * abs(value) if self.is_relative else self.amount

    def allows(self, answer: float, *, near: float) -> bool:
        return abs(answer - near) <= self.around(near) + _ROUNDING * abs(near)

    @property
    def in_words(self) -> str:
        if self.amount == 0:
            return "exactly"
        if self.is_relative:
            return f"within {exact_text(round(100 * self.amount, 10))}%"
        return f"within {write_number(self.amount)}"


@dataclass(frozen=True, kw_only=True)
class Hint:
    """What to tell a student whose answer is near a known wrong value."""

    value: float
    text: str


@dataclass(frozen=True, kw_only=True)
class NumberQuestion:
    """The numeric part of a step. A class keeps a copy, and so needs no lesson file to judge."""

    answer: float
    tolerance: Tolerance
    unit: str
    hints: list[Hint]
    parameters: dict[str, float]  # of the hive, as an answer may be a multiple of one
    # The file's own entry for the answer, with any tolerance, for the step's fingerprint. Unlike
    # the value of a fact, it does not change with the solver's last digits.
    source: object

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "NumberQuestion":
        """Read what `dataclasses.asdict` made of a question."""
        parts: dict[str, Any] = {
            "tolerance": Tolerance(**fields["tolerance"]),
            "hints": [Hint(**hint) for hint in fields["hints"]],
        }
        return cls(**fields | parts)

    def read(self, typed: str) -> TypedNumber:
        """Read a student's answer, or raise ParameterError."""
        return read_typed_number(typed, unit=self.unit, parameters=self.parameters)

    def value_of(self, typed: TypedNumber) -> float:
        """Return what she most likely meant. Of 31.096 and 31,096, she gets the better one."""
        right = [value for value in typed.readings if self.is_right(value)]
        known = [value for value in typed.readings if self.hint_for(value)]
        return min(right or known or typed.readings, key=self._distance_in_scale)

    def is_right(self, value: float) -> bool:
        return self.tolerance.allows(value, near=self.answer)

    def hint_for(self, value: float) -> str:
        """Return the text of the nearest hint that a wrong value falls under, if there is one."""
        hints = [hint for hint in self.hints if self.tolerance.allows(value, near=hint.value)]
        if not hints or self.is_right(value):
            return ""
        return min(hints, key=lambda hint: abs(hint.value - value)).text

    def rounded(self, value: float) -> str:
        """Write the answer or a hint's value, rounded by less than half of the tolerance."""
        return write_number(value, error=self.tolerance.around(value) / 2)

    def with_unit(self, number: str) -> str:
        return f"{number} {self.unit}".rstrip()

    @property
    def written_answer(self) -> str:
        return self.with_unit(self.rounded(self.answer))

    def _distance_in_scale(self, value: float) -> float:
        """Compare by ratio, in which 90,000 is nearer to 30,000 than 90 is."""
        if value == 0 or self.answer == 0:
            return abs(value)
        return abs(math.log(abs(value)) - math.log(abs(self.answer)))
