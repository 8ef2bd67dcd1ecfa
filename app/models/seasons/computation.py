"""The slow work of the seasons model, as the previews and the job queue need it described."""

from app.compute.computation import PREVIEW_SIZE, Computation, ProgressCallback
from beehive_core import Params
from beehive_core.seasons import Lives, Seasons, sweep
from beehive_core.seasons.estimate import EstimatedLives, estimate

ESTIMATED_PREVIEW_SIZE = 201  # finer than other models' previews, as edges between fates are sharp


def estimate_for_map(
    params: Params,
    seasons: Seasons,
    *,
    n: int,
    threads: int | None = 1,
    progress: ProgressCallback | None = None,
) -> EstimatedLives:
    """Return the rough grid or the preview. It is too little work to share out among threads."""
    size = ESTIMATED_PREVIEW_SIZE if n == PREVIEW_SIZE else n
    return estimate(params, seasons, size=size, progress=progress)


_ESTIMATED_GRID = Computation(
    name="seasons-estimate",
    table_types=(Params, Seasons),
    compute=estimate_for_map,
    result_type=EstimatedLives,
    is_slow=True,
)

GRID = Computation(
    name="seasons",
    table_types=(Params, Seasons),
    compute=sweep,
    result_type=Lives,
    is_slow=True,
    estimate=_ESTIMATED_GRID,
)
