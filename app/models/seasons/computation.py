"""The slow work of the seasons model, as the previews and the job queue need it described."""

from app.compute.computation import PREVIEW_SIZE, Computation, ProgressCallback
from app.compute.scans import blanked, emptied_where_impossible, scan_along
from app.inputs.axes import Plane
from app.models.paper.planes import impossible_cells
from beehive_core import Params
from beehive_core.model import Array
from beehive_core.seasons import ScannedLives, Seasons, scan
from beehive_core.seasons.estimate import EstimatedLives, estimate

from .model import MODEL

ESTIMATED_PREVIEW_SIZE = 201  # finer than other models' previews, as edges between fates are sharp
UNUSED_PARAMETERS = ("t_end",)
AXES = MODEL.axes


def scan_plane(
    params: Params,
    seasons: Seasons,
    *,
    plane: Plane,
    n: int,
    threads: int | None = 1,
    progress: ProgressCallback | None = None,
) -> ScannedLives:
    """Return a grid in which every cell is computed."""
    return scan_along(scan, [params, seasons], plane.axes, n=n, threads=threads, progress=progress)


def estimated_size(n: int) -> int:
    """Return the cells along a side of the estimate that stands in for n × n hives."""
    return ESTIMATED_PREVIEW_SIZE if n == PREVIEW_SIZE else n


def estimate_for_map(
    params: Params,
    seasons: Seasons,
    *,
    plane: Plane,
    n: int,
    threads: int | None = 1,
    progress: ProgressCallback | None = None,
) -> EstimatedLives:
    """Return the rough grid or the preview. It is too little work to share out among threads."""

    def parameters_at(x: Array, y: Array) -> dict[str, Array]:
        return emptied_where_impossible(params, plane.parameters_at(x, y))

    size = estimated_size(n)
    grid = estimate(params, seasons, parameters_at=parameters_at, size=size, progress=progress)
    return blanked(grid, where=impossible_cells(plane, params, size))


_ESTIMATED_GRID = Computation(
    name="seasons-estimate",
    table_types=(Params, Seasons),
    compute=estimate_for_map,
    result_type=EstimatedLives,
    axes=AXES,
    is_slow=True,
)

GRID = Computation(
    name="seasons",
    table_types=(Params, Seasons),
    compute=scan_plane,
    result_type=ScannedLives,
    axes=AXES,
    is_slow=True,
    estimate=_ESTIMATED_GRID,
)
