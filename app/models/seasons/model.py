"""The seasons model as a value. It is the paper's, with further parameters and its own solver."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from app.inputs.model import Arrays, ProgressCallback
from app.inputs.parameters import Values
from app.models.paper import model as paper
from app.models.paper.tables import parameters_of, params_of, table_of
from beehive_core import Params
from beehive_core.model import Array
from beehive_core.seasons import OUTPUTS, Seasons, scan, simulate


def tables_of(values: Values) -> tuple[Params, Seasons]:
    """Return the first two arguments of the core's calls."""
    return params_of(values), table_of(Seasons, values)


def _run(values: Values, *, times: list[float] | None = None) -> Arrays:
    """Follow the hive, on these days or else at the solver's own steps."""
    params, seasons = tables_of(values)
    life = simulate(params, seasons, times)
    return {
        "t": life.t,
        "workers": life.workers,
        "drones": life.drones,
        "total": life.total,
        "forage": np.asarray(seasons.forage(life.t)),
        "laying": life.laying,
        **{name: np.array(getattr(life, name)) for name in OUTPUTS},
    }


def _scan(
    values: Values,
    varied: Mapping[str, Array],
    *,
    threads: int | None,
    progress: ProgressCallback | None,
) -> Arrays:
    params, seasons = tables_of(values)
    return vars(scan(params, seasons, threads=threads, progress=progress, **varied))


MODEL = replace(
    paper.MODEL,
    name="seasons",
    parameters=paper.MODEL.parameters + parameters_of(Seasons),
    run=_run,
    scan=_scan,
    unused_parameters=("t_end",),
    unexported_results=("lifetime",),  # it looks beyond the chosen years
)
