"""The slow work of the seasons model, as the previews and the job queue need it described."""

from app.compute.computation import Computation
from beehive_core import Params
from beehive_core.seasons import Lives, Seasons, sweep

GRID = Computation(
    name="seasons", table_types=(Params, Seasons), compute=sweep, result_type=Lives, is_slow=True
)
