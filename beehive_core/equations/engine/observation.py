"""Watches the total from step to step: when it settles, and its extremes in the last stretch."""

import math

from beehive_core.settling import SETTLED, Speeds, last_crossing, peak_speed
from beehive_core.solver.compiled import inline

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
    Workspace,
)

LAST_STRETCH = 0.2  # as a share of the time span
_ROUNDING = 4e-15  # the relative error that rounding can leave in a step's change of the total


@inline
def start_of_last_stretch(work: Workspace) -> Vector:
    return (1 - LAST_STRETCH) * work.ports.t_end[0]


@inline
def observe_step(work: Workspace, t: Vector, h: Vector, is_accepted: Mask, is_start: Mask) -> None:
    """Take note of a step from the time t, after the hive has moved to its end."""
    n, lanes, ports = work.n, work.lanes, work.ports
    total = ports.total[0]
    speed = ports.jacobian[n * (n + 1) + n]
    size_of_terms = abs(total)
    for i in range(n):
        by_state = ports.jacobian[n * (n + 1) + i]
        speed += by_state * work.velocity[i]
        size_of_terms += abs(by_state * work.y[i])
    per_h = 1 / h
    speeds = Speeds(lanes[SPEED], (total - lanes[TOTAL]) * per_h, speed)

    is_step = is_accepted & ~is_start
    settled_speed = max(_ROUNDING * size_of_terms * per_h, SETTLED)
    _observe_settling(work, t, h, speeds, settled_speed, is_step)
    is_in_stretch = is_step & (t >= start_of_last_stretch(work))
    if any_lane(is_in_stretch):
        _observe_extremes(work, h, speeds, is_in_stretch)
    lanes[TOTAL] = select(is_accepted, total, lanes[TOTAL])
    lanes[SPEED] = select(is_accepted, speed, lanes[SPEED])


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
    lanes[LOW] = select(is_in_stretch, min(min(turn, min(start, end)), lanes[LOW]), lanes[LOW])
    lanes[HIGH] = select(is_in_stretch, max(max(turn, max(start, end)), lanes[HIGH]), lanes[HIGH])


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
