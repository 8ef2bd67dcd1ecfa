"""The one data file of the paper's model that is not a plain run or a grid."""

from app.inputs.hive import Hive
from app.results.exports import DataTable
from app.results.hive_tables import run_table


def whole_steps_table(hive: Hive) -> DataTable:
    """Simulate the hive, with a row for each whole time step."""
    times = [float(step) for step in range(int(hive.values["t_end"]) + 1)]
    return run_table(hive, hive.run(times=times))
