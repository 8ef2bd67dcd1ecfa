"""The Python script that recomputes the Evolution tab's map, and its path or its bred run."""

from app.inputs.axes import SQUARE
from app.inputs.state import PageState
from app.results.script import Script, ShownResults, grid_line, map_lines, table_line
from beehive_core import Params
from beehive_core.evolution import Evolution

from .figures import MAP_LAYERS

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
    return Script(
        imports=[
            "from beehive_core import Params, evolution",
            "from beehive_core.evolution import Evolution",
        ],
        computing=[
            table_line("p", state.params),
            table_line("e", state.table(Evolution)) + "  # our model, and not the paper's",
            grid_line(SQUARE, shown.grid_size),
            "cells = evolution.pressures(p, e, x, y).total",
            "path = evolution.evolve(p, e)",
            *breeding,
        ],
        plotting=[
            *map_lines(SQUARE, label=layer.label, tables={Params: "p"}),
            'left.plot(path.eps_q, path.eps_w, color="red")',
            *(_PLOT_BRED_RUN if shown.has_long_run else _PLOT_PATH),
            "right.legend()",
        ],
    )
