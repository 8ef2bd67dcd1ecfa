"""The Python script that recomputes the Explore tab's map and time series."""

from dataclasses import dataclass

from app.figures.colour_scales import colour_spacing
from app.figures.script_map import plot_cells_code
from app.inputs.axes import Plane
from app.inputs.scales import COLOUR_SCALE_KEY
from app.inputs.state import PageState
from app.results.script import Script, ShownResults, zoom_code
from beehive_core import Params, equilibrium, optimum
from beehive_core.equilibrium import LETTERS
from beehive_core.table import exact_text

from .figures import MAP_LAYERS
from .figures.boundary_lines import EDGE_OF_LIFE
from .figures.map_layers import PaperLayer
from .figures.time_span import FEWEST_BEES, TimeSpan
from .model import MODEL
from .outcome import paper_outcome
from .planes import has_workers, is_over_altruism
from .script_boundaries import (
    NAMESPACE_IMPORT,
    compute_rates_code,
    plot_best_hive_code,
    plot_boundaries_code,
)
from .script_parts import (
    compute_cells_code,
    pins_code,
    plot_castes_code,
    plot_markers_code,
    table_code,
)
from .tables import params_of


@dataclass(frozen=True, kw_only=True)
class _Recipe:
    """How a script computes the `cells` of one layer."""

    lines: list[str]
    calls: tuple[str, ...] = ()  # the functions of beehive_core that the lines use
    standard_imports: tuple[str, ...] = ()
    uses_rates: bool = False  # those of `compute_rates_code`


_REPLACE = ("from dataclasses import replace",)

_EXACT = ["exact = np.vectorize(lambda **values: equilibrium(replace(p, **values)).total)"]
_REGIONS = [
    "@np.vectorize(otypes=[float])",
    "def region(**values):",
    "    hive = replace(p, **values)",
    f'    return "{LETTERS}".index(equilibrium(hive).region) if hive.w0 > 0 else np.nan',
]
# The paper's own formulas are no public calls, so a script states them as published.py does.
_ENERGY_LIMITED = [
    "births = h.lambda_w * b * np.ones(x.shape)  # in a worker's life",
    "formula = h.k * (1 + np.log(np.maximum(births, 1 / np.e)))  # the paper's, from 0 up",
]
_VIABLE = [*_ENERGY_LIMITED, "viable = np.where((formula > h.k) & (h.w0 > 0), formula, 0)"]
_WEDGE = [
    *_VIABLE,
    "unsolved = (a <= 2 * b + b / h.lambda_d) & (births > 1)",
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
    "paper-ab": _Recipe(lines=[*_ENERGY_LIMITED, "cells = formula"], uses_rates=True),
    "paper-viable": _Recipe(lines=[*_VIABLE, "cells = viable"], uses_rates=True),
    "paper": _Recipe(
        lines=[*_WEDGE, "cells = np.where(unsolved, np.nan, viable)"], uses_rates=True
    ),
    "paper-error": _Recipe(
        lines=[
            *_WEDGE,
            "cells = np.where(unsolved, np.nan, abs(viable - scan(p, **varied).total))",
        ],
        calls=("scan",),
        uses_rates=True,
    ),
}


def write_script(state: PageState, shown: ShownResults) -> Script:
    params = params_of(state.values)
    plane = MODEL.plane(state.options)
    layer = MAP_LAYERS[state.options["layer"]]
    recipe = _RECIPES[state.options["layer"]]
    boundaries = plot_boundaries_code(params, plane, curve_names=_curve_names(state, layer, plane))
    rates = compute_rates_code() if recipe.uses_rates or boundaries else []
    star = plot_best_hive_code("optimum(p)", plane) if _has_best_hive(params, plane) else []
    calls = sorted([*recipe.calls, "simulate", *(["optimum"] if star else [])])
    return Script(
        standard_imports=[*recipe.standard_imports, *([NAMESPACE_IMPORT] if rates else [])],
        imports=[f"from beehive_core import Params, {', '.join(calls)}"],
        computing=[
            table_code("p", params),
            *pins_code(state.pins, [Params], shown),
            *compute_cells_code(
                params, plane, n=shown.grid_size, layer_code=[*rates, *recipe.lines]
            ),
            "run = simulate(p)",
        ],
        plotting=[
            *plot_cells_code(
                layer, plane, colour_spacing(layer, plane, state.options[COLOUR_SCALE_KEY])
            ),
            *plot_markers_code(plane, tables={Params: "p"}, pins=state.pins, shown=shown),
            *star,
            *boundaries,
            *plot_castes_code(
                pins=state.pins,
                simulate="simulate",
                time_label="Time",
                options=_time_series_options(state),
            ),
            *zoom_code(shown),
        ],
    )


def _curve_names(state: PageState, layer: PaperLayer, plane: Plane) -> tuple[str, ...]:
    """Name the curves on the page's map."""
    if not has_workers(plane, params_of(state.values)):
        return ()
    if state.lesson.is_for_beginners:
        return EDGE_OF_LIFE
    if state.is_on("published"):
        return (*layer.curve_names, "limiting_factor", "limiting_factor_published")
    return layer.curve_names


def _has_best_hive(params: Params, plane: Plane) -> bool:
    return is_over_altruism(plane) and equilibrium(optimum(params)).total > 0


def _time_series_options(state: PageState) -> str:
    hive = paper_outcome(params_of(state.values))
    span = TimeSpan.of_time_series(hive, pins=state.pins, whole_span=state.is_on("whole"))
    options = f", xlim=(0, {exact_text(span.shown_until)})"
    if state.is_on("log"):
        options += f', yscale="log", ylim=({FEWEST_BEES}, 2 * right.dataLim.ymax + 1)'
    return options
