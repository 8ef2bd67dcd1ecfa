"""Estimate a grid by adaptive mesh refinement, as computing every hive is too slow for a class.

Hives are simulated where the grid changes, and interpolated elsewhere. docs/seasons.md states how
close that comes to the full computation.
"""

from collections.abc import Callable, Mapping

import numpy as np

from beehive_core.model import Array
from beehive_core.params import Params
from beehive_core.solver.refining import (
    Mask,
    compute_every_cell,
    curvature_at_corners,
    halve_spacing,
    is_mixed,
)
from beehive_core.solver.scanning import Progress, Results
from beehive_core.table import with_arrays

from .grid import ACCURACY, RESULTS, ScannedLives, fill_chunk
from .params import Seasons

# Looser than a full grid's, which saves over half of the time and changes very few fates.
_ACCURACY = ACCURACY._replace(tolerance=3e-3)
# How far a cell may lie off the line between its neighbours, as a share of the highest value.
_SLIGHT_CURVATURE = 0.05  # on a smooth curve, interpolation then errs by about a quarter of this
_JUMP_CURVATURE = 0.25  # that of a jump by half the highest value
# Large enough for most rounds, as a chunk's longest-lived hives end it in nearly empty lanes.
_CHUNK_CELLS = 3000
_ROUGH_SIZE = 41
_FINE_SIZE = 201
# The rounds that halve the spacing, by the final size: 21 → 41, and 26 → 51 → 101 → 201.
_ROUNDS = {_ROUGH_SIZE: 1, _FINE_SIZE: 3}


class EstimatedLives(ScannedLives):
    """A grid in which many cells are interpolated. It is for drawing, and not for use as data."""


def estimate(
    p: Params,
    s: Seasons,
    *,
    parameters_at: Callable[[Array, Array], Mapping[str, Array]],
    size: int,
    progress: Progress | None = None,
) -> EstimatedLives:
    """Return a grid of 41 or 201 cells a side, indexed [y, x].

    parameters_at(x, y) gives the parameters that vary, for lists of positions from 0 to 1 along
    each side. They are not checked. `progress` is told the rounds done before each chunk of hives,
    and the estimate stops if it raises.
    """
    rounds = _ROUNDS[size]
    rounds_done = 0  # the loop below advances it, and `compute` reports it

    def compute(x: Array, y: Array) -> Results:
        results = {name: np.empty(x.size) for name in RESULTS}
        for start in range(0, x.size, _CHUNK_CELLS):
            if progress:
                progress(rounds_done, rounds)
            chunk = slice(start, start + _CHUNK_CELLS)
            parameters = parameters_at(x[chunk], y[chunk])
            parts = {name: values[chunk] for name, values in results.items()}
            fill_chunk(with_arrays(p, parameters), with_arrays(s, parameters), parts, _ACCURACY)
        return results

    first_size = (size - 1) // 2**rounds + 1
    grids = compute_every_cell(compute, first_size)
    for rounds_done in range(rounds):
        to_refine = _squares_of_mixed_fate(grids)
        # The last round would cost the most, so it adds only the jumps to the edges between fates.
        # In a rough map, whose one round is also its last, it adds nothing to those edges.
        if rounds_done < rounds - 1:
            to_refine |= is_mixed(grids["swarms"]) | _curved_squares(grids, _SLIGHT_CURVATURE)
        elif size != _ROUGH_SIZE:
            to_refine |= _curved_squares(grids, _JUMP_CURVATURE)
        grids = halve_spacing(grids, compute, to_refine)
        grids["swarms"] = np.round(grids["swarms"])  # a count has no halves
    return EstimatedLives(**grids)


def _squares_of_mixed_fate(grids: Results) -> Mask:
    lives = EstimatedLives(**grids)
    survives = lives.high > 0
    lasts_and_swarms = survives & ~lives.dying & (lives.swarms > 0)
    return is_mixed(survives) | is_mixed(lives.dying) | is_mixed(lasts_and_swarms)


def _curved_squares(grids: Results, threshold: float) -> Mask:
    low, high = grids["low"], grids["high"]
    low_is_curved: Mask = curvature_at_corners(low) > threshold * low.max()
    high_is_curved: Mask = curvature_at_corners(high) > threshold * high.max()
    return low_is_curved | high_is_curved
