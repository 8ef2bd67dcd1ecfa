"""Chooses which steps of a run to keep, as one may have many thousands."""

import numpy as np
from numpy.typing import NDArray

from app.figures.traces import thinning_mask
from beehive_core.model import Array

_POINTS_ACROSS = 100  # for the time that a chart shows
_POINTS_PER_RANGE = 40  # for a curve's change by as much as its whole range


@np.errstate(over="ignore", invalid="ignore")  # a total may be any number
def steps_to_keep(t: Array, curves: Array, *, shown_until: float, most: int) -> NDArray[np.bool_]:
    """Keep about `most` steps or fewer: many where the curves move, and few where they are flat.

    `curves` has a row for each. A curve that swings too often for that keeps its turning points.
    """
    curves = np.nan_to_num(curves, posinf=0, neginf=0)
    ranges = np.ptp(curves, axis=1, keepdims=True)
    changes = np.diff(curves, axis=1) / np.where(ranges > 0, ranges, 1)
    points = _POINTS_ACROSS * (np.minimum(t / shown_until, 1) + t / t[-1] / 4)
    points[1:] += _POINTS_PER_RANGE * np.abs(changes).max(axis=0).cumsum()
    if points[-1] <= most:
        return thinning_mask(points)

    is_kept = thinning_mask(points * most / points[-1])
    is_turn = np.any(changes[:, 1:] * changes[:, :-1] < 0, axis=0)
    if is_turn.sum() <= 2 * most:
        is_kept[1:-1] |= is_turn
    return is_kept
