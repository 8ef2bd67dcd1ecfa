"""The data files of the paper's model, for its tab and its commands."""

from collections.abc import Sequence

from app.inputs.axes import Axis
from app.results.exports import Arrays, DataTable, table_of_grid
from beehive_core import Params, simulate
from beehive_core.grid import OUTPUTS, Scan


def timeseries_table(params: Params, times: list[float] | None = None) -> DataTable:
    """Simulate the hive, with a row for each of these times, or else for each solver step."""
    trajectory = simulate(params, times)
    return DataTable(
        columns={
            "t": trajectory.t,
            "workers": trajectory.workers,
            "drones": trajectory.drones,
            "total": trajectory.total,
        },
        scalars={"convergence_time": trajectory.convergence_time, **vars(params)},
    )


def whole_steps_table(params: Params) -> DataTable:
    """Simulate the hive, with a row for each whole time step."""
    times = [float(step) for step in range(int(params.t_end) + 1)]
    return timeseries_table(params, times)


def grid_table(params: Params, grid: Scan, *, axes: Sequence[Axis]) -> DataTable:
    return table_of_grid(result_columns(grid), [params], axes=axes, n=max(grid.total.shape))


def result_columns(hives: Scan) -> Arrays:
    return {name: getattr(hives, name) for name in OUTPUTS}
