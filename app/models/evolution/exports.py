"""The data files of the evolution model, for its tab and its command."""

import numpy as np

from app.inputs.hive import Hive
from app.inputs.model import Arrays
from app.results.exports import DataTable
from beehive_core.evolution import Bred

from .outcome import BREEDING_PARAMETERS


def path_table(hive: Hive) -> DataTable:
    """Follow the path that selection predicts, in which the size of a bred run plays no part."""
    return DataTable(columns=hive.run(), scalars=hive.constants(varied=BREEDING_PARAMETERS))


def bred_table(hive: Hive, results: Arrays) -> DataTable:
    """Tabulate a bred run by generation. Only the NPZ has room for its single hives."""
    bred = Bred(**results)
    columns: Arrays = {
        "generation": np.arange(bred.total.size),
        "mean_eps_q": bred.eps_q,
        "sd_eps_q": bred.eps_q_spread,
        "mean_eps_w": bred.eps_w,
        "sd_eps_w": bred.eps_w_spread,
        "mean_total": bred.total,
        "sd_total": bred.total_spread,
    }
    return DataTable(
        columns=columns,
        scalars=dict(hive.values),
        npz_arrays={
            **columns,
            "snapshots": bred.snapshots,
            "snapshot_generations": bred.snapshot_generations,
        },
    )
