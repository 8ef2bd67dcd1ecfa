"""The map's grid under seasons, whose previews are estimated, as every hive is slow to solve."""

import numpy as np

from app.compute.computation import PREVIEW_SIZE, GridComputation
from app.inputs.axes import Plane, parameters_along
from app.inputs.hive import Hive, blanked
from app.inputs.model import Arrays, ProgressCallback
from beehive_core.model import Array
from beehive_core.seasons import ScannedLives
from beehive_core.seasons.estimate import EstimatedLives, estimate
from beehive_core.seasons.grid import RESULTS

from .model import tables_of

ESTIMATED_PREVIEW_SIZE = 201  # finer than other models' previews, as edges between fates are sharp
_ESTIMATE_MARK = "is_estimate"  # a further entry among an estimate's results


def estimated_size(n: int) -> int:
    """Return the cells along a side of the estimate that stands in for n × n hives."""
    return ESTIMATED_PREVIEW_SIZE if n == PREVIEW_SIZE else n


def estimate_for_map(
    hive: Hive,
    *,
    plane: Plane,
    n: int,
    threads: int | None = 1,
    progress: ProgressCallback | None = None,
) -> Arrays:
    """Return the rough grid or the preview. It is too little work to share out among threads."""

    def parameters_at(x: Array, y: Array) -> dict[str, Array]:
        return hive.made_possible(plane.parameters_at(x, y))

    params, seasons = tables_of(hive.values)
    size = estimated_size(n)
    grid = estimate(params, seasons, parameters_at=parameters_at, size=size, progress=progress)
    is_impossible = hive.is_impossible_with(parameters_along(plane.axes, size))
    return blanked(vars(grid), where=is_impossible) | {_ESTIMATE_MARK: np.array(True)}


def lives_of(results: Arrays) -> ScannedLives:
    """Return a scan's or an estimate's results as the core's type for them."""
    lives_type = EstimatedLives if _ESTIMATE_MARK in results else ScannedLives
    return lives_type(**{name: results[name] for name in RESULTS})


GRID = GridComputation(
    is_slow=True, estimate=GridComputation(name="estimate", compute=estimate_for_map, is_slow=True)
)
