"""The slow work of the seasons model, as the previews and the job queue need it described."""

from app.compute.computation import Computation
from beehive_core import Params
from beehive_core.seasons import Lives, Seasons, sweep

from .estimate import EstimatedLives, estimate

_ESTIMATED_GRID = Computation(
    name="seasons-estimate",
    table_types=(Params, Seasons),
    compute=estimate,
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
