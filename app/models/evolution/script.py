"""The Python script that recomputes the Evolution tab's map, and its path or its bred run."""

from app.figures.script_map import plot_cells_code
from app.inputs.state import PageState
from app.models.paper.figures.boundary_lines import EDGE_OF_LIFE
from app.models.paper.model import SQUARE
from app.models.paper.script_boundaries import (
    NAMESPACE_IMPORT,
    compute_rates_code,
    plot_best_hive_code,
    plot_boundaries_code,
)
from app.models.paper.script_parts import pins_code, plot_markers_code, table_code
from app.results.script import Script, ShownResults, grid_code, zoom_code
from beehive_core import Params
from beehive_core.evolution import Evolution, policed

from .figures import MAP_LAYERS
from .model import tables_of
from .obstacles import any_hive_lives

_PLOT_PATH = [
    'right.plot(path.t, path.eps_q, "C6", label="Queen")',
    'right.plot(path.t, path.eps_w, "C1", label="Workers")',
    'right.set(xlabel="Evolutionary time", ylabel="Altruism", ylim=(0, 1))',
]
_PLOT_BRED_RUN = [
    'right.plot(run.eps_q, "C6", label="Queen, mean")',
    'right.plot(run.eps_w, "C1", label="Workers, mean")',
    'right.set(xlabel="Generation", ylabel="Altruism", ylim=(0, 1))',
]


def write_script(state: PageState, shown: ShownResults) -> Script:
    (layer,) = MAP_LAYERS.values()
    breeding = ["run = evolution.breed(p, e)"] if shown.has_long_run else []
    params, evolution = tables_of(state.values)
    has_life = any_hive_lives(params, evolution)
    marks = []
    if has_life:
        marks += plot_best_hive_code("evolution.best(p, e)", SQUARE)
        marks += plot_boundaries_code(policed(params, evolution), SQUARE, curve_names=EDGE_OF_LIFE)
    return Script(
        standard_imports=[NAMESPACE_IMPORT] if has_life else [],
        imports=[
            "from beehive_core import Params, evolution",
            "from beehive_core.evolution import Evolution",
        ],
        computing=[
            table_code("p", params),
            table_code("e", evolution) + "  # our model, and not the paper's",
            *pins_code(state.pins, [Params, Evolution], shown),
            *grid_code(SQUARE, shown.grid_size),
            "cells = evolution.pressures(p, e, x, y).total",
            *(compute_rates_code("evolution.policed(p, e)") if has_life else []),
            "path = evolution.evolve(p, e)",
            *breeding,
        ],
        plotting=[
            *plot_cells_code(layer, SQUARE, "linear"),
            *plot_markers_code(SQUARE, tables={Params: "p"}, pins=state.pins, shown=shown),
            *marks,
            'left.plot(path.eps_q, path.eps_w, color="red", label="path")',
            *(_PLOT_BRED_RUN if shown.has_long_run else _PLOT_PATH),
            *zoom_code(shown),
        ],
    )
