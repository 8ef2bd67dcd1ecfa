"""How numbers and shared phrases are written, on the page and in figures."""

import math
import re

OUR_MODEL_NOTICE = "Our model, not the paper's"
OF_THE_BEST = "Of the best possible"  # the label of a statistic that several models give
NO_VALUE = "–"  # stands for a statistic that has no meaning for this hive
# A symbol such as ε_q. The first group is its letter, and the second its subscript.
SUBSCRIPTED_SYMBOL = re.compile(r"\b([ελuwd])_([qwd0])\b")
BILLION = 1e9
_LEAST_WITHOUT_EXPONENT = 0.001
_TYPESET = str.maketrans("-", "−")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def format_number(value: float, digits: int = 3) -> str:
    """Write a whole number from 100 up, and that many significant digits below 100."""
    if abs(value) >= 100:
        return f"{value:,.0f}"
    return f"{value:.{digits}g}"


def format_value(value: float, *, digits: int = 3) -> str:
    """Write a number as `format_number` does, or as 1.2 × 10¹⁵ if it is very large or small."""
    if not math.isfinite(value):
        return NO_VALUE
    if value == 0:
        return "0"
    if _LEAST_WITHOUT_EXPONENT <= abs(value) < BILLION:
        return format_number(value, digits).translate(_TYPESET)
    factor, exponent = f"{value:.1e}".split("e")
    power = str(int(exponent)).translate(_RAISED)
    return f"{factor.removesuffix('.0').translate(_TYPESET)} × 10{power}"


def format_amount(value: float) -> str:
    """Write a result for a reader, with words in place of an exponent."""
    if 0 < value < 0.001:
        return "under 0.001"
    if value > BILLION:
        return "over a billion"
    return format_number(value)


def format_percent(share: float) -> str:
    """Write a percentage, with a decimal where a whole number would pass for nothing or for all."""
    is_nearly_nothing = 0.0005 < share < 0.01
    is_nearly_all = 0.985 < share < 0.9995
    if is_nearly_nothing or is_nearly_all:
        return f"{share:.1%}"
    return f"{share:,.0%}"


def format_bees(value: float) -> str:
    """Write a whole number of bees from 10 up, and at most one decimal below 10."""
    if value >= 10:
        return f"{value:,.0f}"
    return f"{value:.1f}".removesuffix(".0")


def with_noun(number: str, noun: str) -> str:
    """Join a written number to its noun, as in "1 bee" and "2.5 bees"."""
    if number == "1":
        return f"1 {noun}"
    return f"{number} {noun}s"


def format_castes(*, workers: float, drones: float) -> str:
    """Write both castes, as in "30 workers and 1 drone"."""
    worker_text = with_noun(format_bees(workers), "worker")
    drone_text = with_noun(format_bees(drones), "drone")
    return f"{worker_text} and {drone_text}"
