"""The evolution model's map and bred run, as the previews and the job queue need them described."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from app.compute.computation import Computation, ComputeRequest, ProgressCallback
from app.inputs.axes import Plane
from beehive_core import ParameterError, Params
from beehive_core.evolution import Bred, Evolution, breed, pressures
from beehive_core.result import Result
from beehive_core.solver.scanning import even_shares

MOST_BEES = 1e9  # queens and drones bred in one run on the page, which then takes under a minute


@dataclass(frozen=True, kw_only=True, repr=False)
class SelectionGrid(Result):
    """The size of every hive under the present policing. The map shows it behind its arrows."""

    total: NDArray[np.float64]  # a row for each eps_w, and a column for each eps_q


def _selection_grid(
    params: Params,
    evolution: Evolution,
    *,
    plane: Plane,
    n: int,
    threads: int | None,
    progress: ProgressCallback | None,
) -> SelectionGrid:
    """Compute every hive's size over the paper's square.

    It is a closed form, so it needs no threads and reports no progress.
    """
    shares = even_shares(n)
    total = pressures(params, evolution, shares, shares[:, np.newaxis]).total
    return SelectionGrid(total=total)


def _bred_run(
    params: Params,
    evolution: Evolution,
    *,
    plane: Plane,
    n: int,
    threads: int | None,
    progress: ProgressCallback | None,
) -> Bred:
    """Breed the hives. A run has no grid, and its generations cannot be shared among threads."""
    return breed(params, evolution, progress=progress)


def _refuse_too_many_bees(request: ComputeRequest) -> None:
    _, evolution = request.tables
    bees = evolution.hives * evolution.generations * (1 + evolution.matings)
    if bees > MOST_BEES:
        raise ParameterError(
            f"This run needs {bees:,} queens and drones, and the page breeds {MOST_BEES:,.0f} "
            "at most. Choose fewer hives or generations, or use the command “beehive evolve”."
        )


GRID = Computation(
    name="selection",
    table_types=(Params, Evolution),
    compute=_selection_grid,
    result_type=SelectionGrid,
    is_closed_form=True,
)

BREEDING = Computation(
    name="bred",
    table_types=(Params, Evolution),
    compute=_bred_run,
    result_type=Bred,
    is_long_run=True,
    check_limits=_refuse_too_many_bees,
)
