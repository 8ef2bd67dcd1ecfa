"""Tells from a run what it does at its end: whether it rests, repeats itself, or goes on changing.

Typed equations have no closed form, so none of this says what happens after the run.
"""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from beehive_core.equations.engine.observation import LAST_STRETCH
from beehive_core.model import Array

_STILL_SHARE = 1e-3  # of a state's size. It is at rest if it moves less in the last stretch
# A state under both of these has faded away, and is at rest too unless it grows.
_FADED_SHARE = 1e-4  # of its peak
_FADED_SIZE = 0.01
_CYCLE_STRETCH = 0.6  # the last share of the time span, in which a cycle must repeat
_CYCLE_TOLERANCE = 0.02  # by which its laps may differ, as a share of their range or length
_MOST_SWINGS_IN_A_LAP = 4


class Kind(Enum):
    REST = auto()
    CYCLE = auto()
    SWINGING = auto()  # up and down, in laps that differ or are too few to tell
    RISING = auto()
    FALLING = auto()
    CHANGING = auto()


@dataclass(frozen=True, kw_only=True)
class Behaviour:
    kind: Kind
    low: float  # the total's extremes in a cycle, or else in the last stretch
    high: float
    period: float = np.nan  # of a cycle

    @property
    def is_total_steady(self) -> bool:
        return self.high - self.low <= _STILL_SHARE * abs(self.high)


@np.errstate(over="ignore")  # a total may be any number
def find_behaviour(t: Array, *, total: Array, states: Array) -> Behaviour:
    """`states` has a row for each state, over the times `t`."""
    series = np.vstack([states, total])
    last_start = _first_step_of_last(LAST_STRETCH, t)
    last_totals = total[last_start:][np.isfinite(total[last_start:])]  # the last one always is
    low, high = float(last_totals.min()), float(last_totals.max())
    is_still = _is_still(series, start=last_start)

    start = _first_step_of_last(_CYCLE_STRETCH, t)
    # A pulse may come so seldom that the last stretch has none, so a still run can be a cycle too.
    moving = series[~_is_still(series, start=start), start:]
    crossings = _upward_crossings(t[start:], moving[0]) if len(moving) else np.empty(0)
    period = _period(t[start:], moving, crossings)
    if period is not None:
        lap = total[t >= t[-1] - period]
        return Behaviour(kind=Kind.CYCLE, low=lap.min(), high=lap.max(), period=period)

    changes = np.diff(last_totals)
    if is_still.all():
        kind = Kind.REST
    elif len(crossings) > 1:
        kind = Kind.SWINGING
    elif is_still[-1] or (changes.min() < 0 < changes.max()):
        kind = Kind.CHANGING
    else:
        kind = Kind.RISING if last_totals[-1] > last_totals[0] else Kind.FALLING
    return Behaviour(kind=kind, low=low, high=high)


def _first_step_of_last(share: float, t: Array) -> int:
    return max(int(t.searchsorted((1 - share) * t[-1], side="right")) - 1, 0)


def _is_still(series: Array, *, start: int) -> NDArray[np.bool_]:
    """Tell for each row whether it is at rest from this step on."""
    sizes = np.abs(series)
    stretch = sizes[:, start:]
    is_level = np.ptp(series[:, start:], axis=1) <= _STILL_SHARE * sizes[:, -1]
    earlier, later = (half.max(axis=1) for half in np.array_split(stretch, 2, axis=1))
    faded_size = np.minimum(_FADED_SHARE * sizes.max(axis=1), _FADED_SIZE)
    has_faded = (earlier <= faded_size) & (later <= earlier)
    return np.asarray(is_level | has_faded)


def _upward_crossings(t: Array, values: Array) -> Array:
    """Return the times at which the values rise through the middle of their range."""
    heights = values - (values.min() + values.max()) / 2
    before = np.flatnonzero((heights[:-1] < 0) & (heights[1:] >= 0))
    shares = heights[before] / (heights[before] - heights[before + 1])
    times: Array = t[before] + shares * (t[before + 1] - t[before])
    return times


def _period(t: Array, series: Array, crossings: Array) -> float | None:
    """Return the length of a lap, if two or more are all alike, and they go on to the end."""
    for swings in range(1, _MOST_SWINGS_IN_A_LAP + 1):
        lap_starts = crossings[::swings]
        if len(lap_starts) < 3:
            break
        lengths = np.diff(lap_starts)
        period = float(lengths.mean())
        goes_on = t[-1] - lap_starts[-1] <= (1 + _CYCLE_TOLERANCE) * period
        is_regular = np.ptp(lengths) <= _CYCLE_TOLERANCE * period
        if goes_on and is_regular and _are_laps_alike(series, t.searchsorted(lap_starts)):
            return period
    return None


def _are_laps_alike(series: Array, first_steps: NDArray[np.intp]) -> bool:
    """Tell whether every row reaches the same extremes in each lap."""
    allowed = _CYCLE_TOLERANCE * np.ptp(series, axis=1)
    for extreme in np.minimum, np.maximum:
        by_lap = extreme.reduceat(series, first_steps, axis=1)[:, :-1]  # the last is not whole
        if np.any(np.ptp(by_lap, axis=1) > allowed):
            return False
    return True
