"""Writes and bounds the results of typed equations, which may have any size or sign."""

import math

import numpy as np

from app.results.wording import BILLION, NO_VALUE, format_number
from beehive_core.model import Array

_LARGEST_DRAWN = 1e300
_LEAST_WITHOUT_EXPONENT = 0.001
_TYPESET = str.maketrans("-", "−")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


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


def drawable(values: Array) -> Array:
    """Return the values with NaN for any that is so large that a range around it would overflow."""
    return np.where(np.abs(values) < _LARGEST_DRAWN, values, np.nan)
