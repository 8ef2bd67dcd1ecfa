"""Bounds the results of typed equations, which may have any size or sign."""

import numpy as np

from app.results.wording import format_value as format_value
from beehive_core.model import Array

_LARGEST_DRAWN = 1e300


def drawable(values: Array) -> Array:
    """Return the values with NaN for any that is so large that a range around it would overflow."""
    return np.where(np.abs(values) < _LARGEST_DRAWN, values, np.nan)
