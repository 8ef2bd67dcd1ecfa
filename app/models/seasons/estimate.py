"""Estimates the map's grid from a part of its hives, as computing them all is too slow for a class.

Hives are simulated where the map changes, and interpolated elsewhere. docs/seasons.md states how
close that comes to the full computation.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE, ProgressCallback
from app.compute.refining import (
    Mask,
    Results,
    bend_at_corners,
    compute_every_cell,
    halve_spacing,
    spread_of_corners,
)
from beehive_core import Params
from beehive_core.seasons import Lives, Seasons
from beehive_core.seasons.grid import follow_hives
from beehive_core.solver.sweeping import axis

from .fates import fates

# Looser than a full grid's, which halves the time and changes about one fate in a thousand.
_TOLERANCE = 1e-3
_LARGEST_BEND = 0.05  # of the colour scale; halving the spacing leaves about a quarter of a bend


@dataclass(frozen=True, kw_only=True)
class _Plan:
    """How a grid is reached: its first size, and the number of times that its spacing is halved."""

    first_size: int
    rounds: int


# By the size that is asked for. A preview gets twice as many cells a side, for smooth edges.
_PLANS = {
    ROUGH_SIZE: _Plan(first_size=21, rounds=1),  # 21, 41
    PREVIEW_SIZE: _Plan(first_size=26, rounds=3),  # 26, 51, 101, 201
}


class EstimatedLives(Lives):
    """A grid in which most cells are interpolated. The map says so, and no export holds one."""


def estimate(
    params: Params,
    seasons: Seasons,
    *,
    n: int,
    threads: int | None = 1,
    progress: ProgressCallback | None = None,
) -> EstimatedLives:
    """Return the rough grid or the preview. It is too little work to share out among threads."""
    plan = _PLANS[n]
    compute = partial(follow_hives, params, seasons, tolerance=_TOLERANCE)
    grids = compute_every_cell(compute, plan.first_size)
    for rounds_done in range(plan.rounds):
        if progress:
            progress(rounds_done, plan.rounds)
        doubtful = _squares_of_mixed_fate(grids)
        # The last round would cost the most. Only the edges between fates need it, to look smooth.
        if rounds_done < plan.rounds - 1:
            doubtful |= _squares_of_uneven_values(grids)
        grids = halve_spacing(grids, compute, doubtful)
        grids["swarms"] = np.round(grids["swarms"])  # a count has no halves
    return _as_lives(grids)


def _squares_of_mixed_fate(grids: Results) -> Mask:
    return spread_of_corners(fates(_as_lives(grids))) > 0


def _squares_of_uneven_values(grids: Results) -> Mask:
    uneven = spread_of_corners(grids["swarms"]) > 0
    for name in "low", "high":
        bees = grids[name]
        uneven |= bend_at_corners(bees) > _LARGEST_BEND * bees.max()
    return uneven


def _as_lives(grids: Results) -> EstimatedLives:
    size = len(grids["swarms"])
    return EstimatedLives(eps_q=axis(size), eps_w=axis(size), **grids)
