"""The Python script that recomputes the Seasons tab's map and years."""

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
from beehive_core.seasons import Seasons

from .computation import GRID, estimated_size
from .figures import MAP_LAYERS

# By the names in MAP_LAYERS. A fate is a position in FATES.
_CELLS = {
    "fate": "np.select([hives.high == 0, hives.dying, hives.swarms == 0], [0, 1, 2], default=3)",
    "low": "np.where(hives.high > 0, hives.low, np.nan)",
    "high": "np.where(hives.high > 0, hives.high, np.nan)",
    "swarms": "hives.swarms",
}


def write_script(state: PageState, shown: ShownResults) -> Script:
    """Where the page shows an estimate, the script computes each of its cells."""
    plane = GRID.plane(state)
    request = GRID.request_for_map(state, shown.grid_size)
    size = shown.grid_size if request.computation is GRID else estimated_size(shown.grid_size)
    layer_name = state.options["outcome"]
    layer = MAP_LAYERS[layer_name]
    layer_lines = ["hives = seasons.scan(p, s, **varied)", f"cells = {_CELLS[layer_name]}"]
    return Script(
        imports=[
            "from beehive_core import Params, seasons",
            "from beehive_core.seasons import Seasons",
        ],
        computing=[
            table_line("p", state.params),
            table_line("s", state.table(Seasons)) + "  # our model, and not the paper's",
            *cells_lines(state.params, plane, n=size, layer_lines=layer_lines),
            "run = seasons.simulate(p, s)",
        ],
        plotting=[
            *map_lines(
                plane,
                label=layer.label,
                tables={Params: "p", Seasons: "s"},
                categories=list(layer.categories),
            ),
            *castes_lines(time_label="Day"),
        ],
    )
