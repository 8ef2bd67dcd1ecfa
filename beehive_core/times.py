"""Check the times at which a caller wants a simulation's results."""

import sys
from collections.abc import Sized

import numpy as np
import psutil
from numpy.typing import ArrayLike, NDArray

from .model import Array
from .rounding import snapped_to_range, tolerance_for
from .table import ParameterError, exact_text, quoted

_BYTES_PER_TIME = 80  # the least that a simulation holds for each time, at its peak


def checked_times(times: ArrayLike, *, end: float, end_text: str, remedy: str) -> Array:
    """Return the times as a flat array, or raise ParameterError.

    `end` is the latest time allowed. For the message about a later one, `end_text` names it, as
    in "t_end = 100", and `remedy` says how to move it, as in "raise t_end".
    """
    _check_fit_in_memory(times)
    try:
        checked = np.array(times, dtype=float, ndmin=1)
    except (TypeError, ValueError, OverflowError):
        checked = None
    if checked is None or checked.ndim > 1:
        raise ParameterError(f"times must be a list of numbers, not {quoted(times)}.")

    if not _is_in_range(checked, end).all():  # asked first, as snapping takes memory
        checked = snapped_to_range(checked, low=0, high=end, tolerance=tolerance_for(times))
    is_in_range = _is_in_range(checked, end)
    if not is_in_range.all():
        first_bad = checked[~is_in_range][0]
        advice = f"Leave it out, or {remedy}." if first_bad > end else "Leave it out."
        raise ParameterError(
            f"A time must be from 0 to {end_text}, not {exact_text(first_bad)}. {advice}"
        )
    return checked


def _is_in_range(times: Array, end: float) -> NDArray[np.bool_]:
    return (times >= 0) & (times <= end)  # false for NaN too


def _check_fit_in_memory(times: ArrayLike) -> None:
    """Raise ParameterError if the results for so many times would not fit in memory.

    It checks before anything is allocated, as the system may kill a process that tries.
    """
    max_times = psutil.virtual_memory().total // _BYTES_PER_TIME
    count = _count(times)
    if count > max_times:
        amount = f"{count:,}" if count < sys.maxsize else f"over {sys.maxsize:,}"
        raise ParameterError(
            f"times holds {amount} values, but this machine's memory has room for at most "
            f"{max_times:,}. Choose fewer times, or leave them out to get the solver's own steps."
        )


def _count(times: ArrayLike) -> int:
    """Return how many times there are, without making an array of them."""
    if isinstance(times, np.ndarray):
        return times.size
    if not isinstance(times, Sized):
        return 1
    try:
        return len(times)
    except OverflowError:  # a range can be longer than `len` can tell
        return sys.maxsize
    except TypeError:  # another library's array of a single number
        return 1
