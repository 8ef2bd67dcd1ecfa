"""The evolution model's map and bred run, as the previews and the job queue need them described."""

import numpy as np

from app.compute.computation import GridComputation, RunComputation
from app.inputs.axes import Plane
from app.inputs.hive import Hive
from app.inputs.model import Arrays, ProgressCallback
from beehive_core import ParameterError
from beehive_core.evolution import breed, pressures
from beehive_core.solver.scanning import even_shares

from .model import tables_of

MOST_BEES = 1e9  # queens and drones bred in one run on the page, which then takes under a minute


def _selection_grid(
    hive: Hive, *, plane: Plane, n: int, threads: int | None, progress: ProgressCallback | None
) -> Arrays:
    """Compute the size of every hive over the paper's square, under the present policing.

    It is a closed form, so it needs no threads and reports no progress.
    """
    params, evolution = tables_of(hive.values)
    shares = even_shares(n)
    return {"total": pressures(params, evolution, shares, shares[:, np.newaxis]).total}


def _bred_run(hive: Hive, progress: ProgressCallback | None) -> Arrays:
    params, evolution = tables_of(hive.values)
    return vars(breed(params, evolution, progress=progress))


def _refuse_too_many_bees(hive: Hive) -> None:
    _, evolution = tables_of(hive.values)
    bees = evolution.hives * evolution.generations * (1 + evolution.matings)
    if bees > MOST_BEES:
        raise ParameterError(
            f"This run needs {bees:,} queens and drones, and the page breeds {MOST_BEES:,.0f} "
            "at most. Choose fewer hives or generations, or use the command “beehive evolve”."
        )


GRID = GridComputation(compute=_selection_grid, is_closed_form=True)
BREEDING = RunComputation(name="bred", compute=_bred_run, check_limits=_refuse_too_many_bees)
