"""The evolution model as a value. Its run is the path that selection predicts."""

from collections.abc import Mapping
from dataclasses import replace

from app.inputs.model import Arrays, ProgressCallback
from app.inputs.parameters import Values
from app.models.paper import model as paper
from app.models.paper.tables import parameters_of, params_of, table_of
from beehive_core import Params
from beehive_core.evolution import Evolution, evolve, scan
from beehive_core.model import Array


def tables_of(values: Values) -> tuple[Params, Evolution]:
    """Return the first two arguments of the core's calls."""
    return params_of(values), table_of(Evolution, values)


def _run(values: Values) -> Arrays:
    path = evolve(*tables_of(values))
    return {
        "t": path.t,
        "path_eps_q": path.eps_q,
        "path_eps_w": path.eps_w,
        "path_total": path.total,
    }


def _scan(
    values: Values,
    varied: Mapping[str, Array],
    *,
    threads: int | None,
    progress: ProgressCallback | None,
) -> Arrays:
    """Return where each path comes to rest, under other names than the altruisms at its start."""
    params, evolution = tables_of(values)
    rests = scan(params, evolution, threads=threads, progress=progress, **varied)
    return {
        "rest_eps_q": rests.eps_q,
        "rest_eps_w": rests.eps_w,
        "rest_total": rests.total,
        "is_at_rest": rests.is_at_rest.astype(float),
    }


MODEL = replace(
    paper.MODEL,
    name="evolution",
    parameters=paper.MODEL.parameters + parameters_of(Evolution),
    run=_run,
    scan=_scan,
    unused_parameters=("d0", "t_end"),
    has_axis_menus=False,  # its arrows and paths lie over both altruisms
)
