"""The data files of the evolution model, for its tab and its command."""

import numpy as np

from app.results.exports import Arrays, DataTable
from beehive_core import Params
from beehive_core.evolution import Bred, Evolution, Rests, evolve


def path_table(params: Params, evolution: Evolution) -> DataTable:
    """Follow the path that selection predicts."""
    path = evolve(params, evolution)
    return DataTable(
        columns={
            "t": path.t,
            "path_eps_q": path.eps_q,
            "path_eps_w": path.eps_w,
            "path_total": path.total,
        },
        # The size of a bred run plays no part in the theory.
        scalars={**vars(params), "matings": evolution.matings, "policing": evolution.policing},
    )


def rest_columns(rests: Rests) -> Arrays:
    """Name the results of a scan apart from the altruisms at which its paths start."""
    return {
        "rest_eps_q": rests.eps_q,
        "rest_eps_w": rests.eps_w,
        "rest_total": rests.total,
        "is_at_rest": rests.is_at_rest.astype(float),
    }


def bred_table(params: Params, evolution: Evolution, bred: Bred) -> DataTable:
    """Tabulate a bred run by generation. Only the NPZ has room for its single hives."""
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
        scalars={**vars(params), **vars(evolution)},
        npz_arrays={
            **columns,
            "snapshots": bred.snapshots,
            "snapshot_generations": bred.snapshot_generations,
        },
    )
