"""Snap values that miss a limit only by rounding, like the 1.0000000000000004 of np.arange."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# As a share of the limit, or of 1 if that is more. It covers a million additions of one step.
ROUNDING_TOLERANCE = 1e-10
_SINGLE_PRECISION_TOLERANCE = 1e-6  # float32 rounds even a plain 0.01 to under 0.01


def tolerance_for(values: object) -> float:
    """Return the rounding tolerance for a number or an array, which depends on its precision."""
    if isinstance(values, np.ndarray | np.generic) and values.dtype.type is np.float32:
        return _SINGLE_PRECISION_TOLERANCE
    return ROUNDING_TOLERANCE


def snapped_to_range(
    values: Any, *, low: float, high: float, tolerance: float
) -> NDArray[np.float64]:
    """Move each value that is outside the range, but within the tolerance, to the nearer limit."""
    nearest = np.clip(values, low, high)
    return _snapped(values, nearest, allowed_error=tolerance * np.maximum(np.abs(nearest), 1))


def snapped_to_whole(values: Any, *, tolerance: float) -> NDArray[np.float64]:
    """Round each value that is within the tolerance of a whole number."""
    return _snapped(values, np.round(values), allowed_error=tolerance)


def _snapped(values: Any, nearest: Any, *, allowed_error: Any) -> NDArray[np.float64]:
    with np.errstate(invalid="ignore"):  # infinity minus infinity, which is rightly not close
        is_close = np.abs(values - nearest) <= allowed_error
    snapped: NDArray[np.float64] = np.where(is_close, nearest, values)
    return snapped
