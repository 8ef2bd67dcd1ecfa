"""The data files of the seasons model, for its tab and its command."""

from collections.abc import Sequence

from app.inputs.axes import Axis
from app.results.exports import Arrays, DataTable, table_of_grid
from beehive_core import Params
from beehive_core.seasons import OUTPUTS, ScannedLives, Seasons, simulate


def years_table(params: Params, seasons: Seasons, times: list[float] | None = None) -> DataTable:
    """Follow one hive, with a row for each of these days, or else for each solver step."""
    life = simulate(params, seasons, times)
    results = {name: getattr(life, name) for name in OUTPUTS}
    return DataTable(
        columns={
            "t": life.t,
            "workers": life.workers,
            "drones": life.drones,
            "total": life.total,
            "forage": seasons.forage(life.t),
            "laying": life.laying,
        },
        scalars={**results, **vars(params), **vars(seasons)},
    )


def fates_table(
    params: Params, seasons: Seasons, grid: ScannedLives, *, axes: Sequence[Axis]
) -> DataTable:
    return table_of_grid(result_columns(grid), [params, seasons], axes=axes, n=max(grid.high.shape))


def result_columns(hives: ScannedLives) -> Arrays:
    """Return the results of the chosen years. A lifetime looks beyond them, and is left out."""
    return {name: getattr(hives, name) for name in OUTPUTS}
