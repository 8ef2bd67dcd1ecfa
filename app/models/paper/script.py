"""The Python script that recomputes the Explore tab's map and time series."""

from dataclasses import dataclass

from app.inputs.state import PageState
from app.results.script import (
    Script,
    ShownResults,
    castes_lines,
    cells_lines,
    map_lines,
    table_line,
)
from beehive_core import Params
from beehive_core.equilibrium import LETTERS
from beehive_core.table import exact_text

from .computation import GRID
from .figures import MAP_LAYERS
from .figures.time_span import FEWEST_BEES, TimeSpan
from .outcome import paper_outcome


@dataclass(frozen=True, kw_only=True)
class _Recipe:
    """How a script computes the `cells` of one layer."""

    lines: list[str]
    calls: tuple[str, ...] = ()  # the functions of beehive_core that the lines use
    standard_imports: tuple[str, ...] = ()


_REPLACE = ("from dataclasses import replace",)
_NAMESPACE = ("from types import SimpleNamespace",)

_EXACT = ["exact = np.vectorize(lambda **values: equilibrium(replace(p, **values)).total)"]
_REGIONS = [
    "@np.vectorize(otypes=[float])",
    "def region(**values):",
    "    hive = replace(p, **values)",
    f'    return "{LETTERS}".index(equilibrium(hive).region) if hive.w0 > 0 else np.nan',
]
# The paper's own formulas are no public calls, so a script states them as published.py does.
_ENERGY_LIMITED = [
    "h = SimpleNamespace(**vars(p) | varied)",
    "b = h.eps_w * np.minimum((1 - h.eps_q) / h.u_q, h.eps_q / h.u_d) * np.ones(x.shape)",
    "formula = h.k * (1 + np.log(np.maximum(h.lambda_w * b, 1 / np.e)))  # the paper's, from 0 up",
]
_VIABLE = [*_ENERGY_LIMITED, "viable = np.where((formula > h.k) & (h.w0 > 0), formula, 0)"]
_WEDGE = [
    *_VIABLE,
    "eggs = (1 - h.eps_w) / h.u_w + h.eps_w * ((1 - h.eps_q) / h.u_q)",
    "unsolved = (eggs <= 2 * b + b / h.lambda_d) & (h.lambda_w * b > 1)",
]

# By the names in MAP_LAYERS.
_RECIPES = {
    "total": _Recipe(lines=["cells = scan(p, **varied).total"], calls=("scan",)),
    "ratio": _Recipe(lines=["cells = scan(p, **varied).drones_per_worker"], calls=("scan",)),
    "time": _Recipe(lines=["cells = scan(p, **varied).convergence_time"], calls=("scan",)),
    "exact": _Recipe(
        lines=[*_EXACT, "cells = exact(**varied)"],
        calls=("equilibrium",),
        standard_imports=_REPLACE,
    ),
    "error": _Recipe(
        lines=[*_EXACT, "cells = abs(exact(**varied) - scan(p, **varied).total)"],
        calls=("equilibrium", "scan"),
        standard_imports=_REPLACE,
    ),
    "regions": _Recipe(
        lines=[*_REGIONS, "cells = region(**varied)"],
        calls=("equilibrium",),
        standard_imports=_REPLACE,
    ),
    "paper-ab": _Recipe(lines=[*_ENERGY_LIMITED, "cells = formula"], standard_imports=_NAMESPACE),
    "paper-viable": _Recipe(lines=[*_VIABLE, "cells = viable"], standard_imports=_NAMESPACE),
    "paper": _Recipe(
        lines=[*_WEDGE, "cells = np.where(unsolved, np.nan, viable)"], standard_imports=_NAMESPACE
    ),
    "paper-error": _Recipe(
        lines=[
            *_WEDGE,
            "cells = np.where(unsolved, np.nan, abs(viable - scan(p, **varied).total))",
        ],
        calls=("scan",),
        standard_imports=_NAMESPACE,
    ),
}


def write_script(state: PageState, shown: ShownResults) -> Script:
    params = state.params
    plane = GRID.plane(state)
    layer = MAP_LAYERS[state.options["layer"]]
    recipe = _RECIPES[state.options["layer"]]
    return Script(
        standard_imports=recipe.standard_imports,
        imports=[f"from beehive_core import {', '.join(['Params', *recipe.calls, 'simulate'])}"],
        computing=[
            table_line("p", params),
            *cells_lines(params, plane, n=shown.grid_size, layer_lines=recipe.lines),
            "run = simulate(p)",
        ],
        plotting=[
            *map_lines(
                plane,
                label=layer.label,
                tables={Params: "p"},
                is_logarithmic=layer.is_logarithmic,
                categories=list(layer.categories),
            ),
            *castes_lines(time_label="Time", options=_time_series_options(state)),
        ],
    )


def _time_series_options(state: PageState) -> str:
    span = TimeSpan.covering([paper_outcome(state.params)], whole_span=state.is_on("whole"))
    options = f", xlim=(0, {exact_text(span.shown_until)})"
    if state.is_on("log"):
        options += f', yscale="log", ylim=({FEWEST_BEES}, 2 * run.total.max() + 1)'
    return options
