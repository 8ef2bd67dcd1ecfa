"""Find the convergence time within a step: the last moment at which |N'| is at least SETTLED.

A step gives N' at both ends and its mean over the step. Those three numbers fix a parabola,
which shows a last swing of an oscillating hive even when both ends miss it.
"""

import math
from typing import NamedTuple

from .solver.compiled import inline

SETTLED = 1e-5  # bees per time step
_SCAN_POINTS = 12  # a multiple of 3, so that the scan visits the points that `peak_speed` tried
_DECAY_FIT_TOLERANCE = 0.01  # an exponential stands for a step if its mean speed is this close


class Speeds(NamedTuple):
    """N' over one step, in units of the speed that counts as settled."""

    start: float
    mean: float
    end: float


@inline
def _speed_at(speeds: Speeds, fraction: float) -> float:
    """Return the parabola's speed at a fraction of the way through the step."""
    bulge = 6 * speeds.mean - 3 * (speeds.start + speeds.end)
    straight = speeds.start + fraction * (speeds.end - speeds.start)
    return straight + fraction * (1 - fraction) * bulge


@inline
def peak_speed(speeds: Speeds) -> float:
    """Return about the highest |speed| in a step."""
    early = _speed_at(speeds, 1 / 3)
    late = _speed_at(speeds, 2 / 3)
    return max(max(abs(speeds.start), abs(speeds.end)), max(abs(early), abs(late)))


@inline
def last_crossing(speeds: Speeds) -> float:
    """Return the fraction of a step after which |speed| stays under 1."""
    # Pure decay may span many e-folds in one step, which no parabola follows.
    if abs(speeds.start) >= 1 and 0 < speeds.end / speeds.start < 1:
        e_folds = math.log(speeds.start / speeds.end)
        mean_of_decay = (speeds.start - speeds.end) / e_folds
        if abs(mean_of_decay - speeds.mean) <= _DECAY_FIT_TOLERANCE * abs(speeds.mean):
            return math.log(abs(speeds.start)) / e_folds

    later_speed = speeds.end
    for index in range(_SCAN_POINTS - 1, -1, -1):
        speed = _speed_at(speeds, index / _SCAN_POINTS)
        if abs(speed) >= 1:
            excess = speed - math.copysign(1.0, speed)
            return (index + excess / (speed - later_speed)) / _SCAN_POINTS
        later_speed = speed
    return 0.5  # the swing only grazed the threshold
