"""The data files of the seasons model, for its tab and its command."""

from app.results.exports import DataTable, table_of_grid
from beehive_core import Params
from beehive_core.seasons import OUTPUTS, Lives, Seasons

from .outcome import seasons_outcome


def years_table(params: Params, seasons: Seasons) -> DataTable:
    """Follow one hive through the years."""
    hive = seasons_outcome(params, seasons)
    life = hive.life
    results = {name: getattr(life, name) for name in OUTPUTS}
    return DataTable(
        columns={
            "t": life.t,
            "workers": life.workers,
            "drones": life.drones,
            "total": life.total,
            "forage": seasons.forage(life.t),
            "laying": hive.laying(life.t),
        },
        scalars={**results, **vars(params), **vars(seasons)},
    )


def fates_table(params: Params, seasons: Seasons, grid: Lives) -> DataTable:
    return table_of_grid(grid, [params, seasons])
