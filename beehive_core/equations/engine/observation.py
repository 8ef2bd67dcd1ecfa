"""Watches the total from step to step: when it settles, and its extremes in the last stretch."""

import math

from beehive_core.settling import SETTLED, Speeds, last_crossing, peak_speed
from beehive_core.solver.compiled import inline

from .functions import maximum, minimum
from .vectors import Mask, Vector, any_lane, select
from .workspace import (
    END_SPEED,
    HIGH,
    IS_UNSETTLED,
    LOW,
    MEAN_SPEED,
    SPEED,
    START_SPEED,
    TOTAL,
    UNSETTLED_H,
    UNSETTLED_T,
    Accuracy,
    Workspace,
)

LAST_STRETCH = 0.2  # as a share of the time span
_ROUNDING = 4e-15  # the relative error that rounding can leave in a step's change of the total
# These three bound how closely the total is followed in the last stretch.
_CUBIC_TOLERANCES = 5  # its cubic term in a step, as a multiple of the change tolerance
_FINEST_STEP = 1e-5  # as a share of the time span
_NO_CHANGE = 1e-12


@inline
def start_of_last_stretch(work: Workspace) -> Vector:
    return (1 - LAST_STRETCH) * work.ports.t_end[0]


@inline
def observe_step(work: Workspace, t: Vector, h: Vector, is_accepted: Mask, is_start: Mask) -> None:
    """Take note of a step from the time t, after the hive has moved to its end."""
    lanes = work.lanes
    total = work.ports.total[0]
    speeds = _speeds(work, h)
    is_step = is_accepted & ~is_start
    settled_speed = max(_ROUNDING * abs(total) * (1 / h), SETTLED)
    _observe_settling(work, t, h, speeds, settled_speed, is_step)
    is_in_stretch = is_step & (t >= start_of_last_stretch(work))
    if any_lane(is_in_stretch):
        _observe_extremes(work, h, speeds, is_in_stretch)
    lanes[TOTAL] = select(is_accepted, total, lanes[TOTAL])
    lanes[SPEED] = select(is_accepted, speeds.end, lanes[SPEED])


@inline
def is_too_coarse_for_extremes(work: Workspace, accuracy: Accuracy, t: Vector, h: Vector) -> Mask:
    """Tell whether the total bends too much within a step of the last stretch.

    Error control sees only the states, and a total such as sin(x) can be far less smooth.
    """
    is_watched = (t >= start_of_last_stretch(work)) & (h > _FINEST_STEP * work.ports.t_end[0])
    if not any_lane(is_watched):
        return is_watched
    lanes = work.lanes
    speeds = _speeds(work, h)
    cubic_term = h * abs(speeds.start + speeds.end - 2 * speeds.mean)
    size = abs(lanes[TOTAL]) + abs(work.ports.total[0]) + max(lanes[HIGH] - lanes[LOW], 0.0)
    return is_watched & (
        cubic_term > _CUBIC_TOLERANCES * accuracy.change_tolerance * size + _NO_CHANGE
    )


@inline
def _speeds(work: Workspace, h: Vector) -> Speeds:
    """Return the total's speeds over the step that ends at ports.variables."""
    mean = (work.ports.total[0] - work.lanes[TOTAL]) * (1 / h)
    return Speeds(work.lanes[SPEED], mean, work.ports.total_speed[0])


@inline
def _observe_settling(
    work: Workspace, t: Vector, h: Vector, speeds: Speeds, settled_speed: Vector, is_step: Mask
) -> None:
    lanes = work.lanes
    scale = 1 / settled_speed
    scaled = Speeds(scale * speeds.start, scale * speeds.mean, scale * speeds.end)
    is_unsettled = is_step & (peak_speed(scaled) >= 1)
    lanes[UNSETTLED_T] = select(is_unsettled, t, lanes[UNSETTLED_T])
    lanes[UNSETTLED_H] = select(is_unsettled, h, lanes[UNSETTLED_H])
    lanes[START_SPEED] = select(is_unsettled, scaled.start, lanes[START_SPEED])
    lanes[MEAN_SPEED] = select(is_unsettled, scaled.mean, lanes[MEAN_SPEED])
    lanes[END_SPEED] = select(is_unsettled, scaled.end, lanes[END_SPEED])
    lanes[IS_UNSETTLED] = select(abs(scaled.end) < 1, 0.0, 1.0)


@inline
def _observe_extremes(work: Workspace, h: Vector, speeds: Speeds, is_in_stretch: Mask) -> None:
    """Widen LOW and HIGH to a step's ends, and to any turning point of the cubic between them."""
    lanes = work.lanes
    start, end = lanes[TOTAL], work.ports.total[0]
    s = select(speeds.start * speeds.end < 0, speeds.start / (speeds.start - speeds.end), 0.0)
    bend = (1 - s) * (speeds.start - speeds.mean) - s * (speeds.end - speeds.mean)
    turn = start + h * s * (speeds.mean + (1 - s) * bend)
    # A turn that is NaN is passed over, but a total that is NaN leaves both extremes so.
    low, high = min(turn, minimum(start, end)), max(turn, maximum(start, end))
    lanes[LOW] = select(is_in_stretch, minimum(low, lanes[LOW]), lanes[LOW])
    lanes[HIGH] = select(is_in_stretch, maximum(high, lanes[HIGH]), lanes[HIGH])


@inline
def convergence_time(work: Workspace, lane: int) -> float:
    """Return when a finished hive settled: 0 if it always was, and NaN if it still has not."""
    lanes = work.lanes
    if lanes[IS_UNSETTLED, lane]:
        return math.nan
    if lanes[UNSETTLED_H, lane] == 0:
        return 0.0
    speeds = Speeds(lanes[START_SPEED, lane], lanes[MEAN_SPEED, lane], lanes[END_SPEED, lane])
    return float(lanes[UNSETTLED_T, lane] + lanes[UNSETTLED_H, lane] * last_crossing(speeds))
