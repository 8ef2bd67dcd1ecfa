"""The Python script that recomputes the Seasons tab's map and years."""

from app.figures.colour_scales import colour_spacing
from app.figures.script_map import plot_cells_code
from app.inputs.scales import COLOUR_SCALE_KEY
from app.inputs.state import PageState
from app.models.paper.figures.boundary_lines import EDGE_OF_LIFE
from app.models.paper.planes import has_workers
from app.models.paper.script_boundaries import (
    NAMESPACE_IMPORT,
    compute_rates_code,
    plot_boundaries_code,
)
from app.models.paper.script_parts import (
    compute_cells_code,
    pins_code,
    plot_castes_code,
    plot_markers_code,
    table_code,
)
from app.results.script import Script, ShownResults, zoom_code
from beehive_core import Params
from beehive_core.seasons import Seasons

from .computation import GRID, estimated_size
from .figures import MAP_LAYERS
from .model import MODEL, tables_of

# By the names in MAP_LAYERS. A fate is a position in FATES.
_CELLS = {
    "fate": "np.select([hives.high == 0, hives.dying, hives.swarms == 0], [0, 1, 2], default=3)",
    "low": "np.where(hives.high > 0, hives.low, np.nan)",
    "high": "np.where(hives.high > 0, hives.high, np.nan)",
    "swarms": "hives.swarms",
}


def write_script(state: PageState, shown: ShownResults) -> Script:
    """Return the tab's script. Where the page shows an estimate, it computes every cell."""
    params, seasons = tables_of(state.values)
    plane = MODEL.plane(state.options)
    request = GRID.request_for_map(state.hive(MODEL.name), plane, shown.grid_size)
    size = shown.grid_size if request.computation is GRID else estimated_size(shown.grid_size)
    layer_name = state.options["outcome"]
    layer = MAP_LAYERS[layer_name]
    layer_code = ["hives = seasons.scan(p, s, **varied)", f"cells = {_CELLS[layer_name]}"]
    curve_names = EDGE_OF_LIFE if has_workers(plane, params) else ()
    edge = plot_boundaries_code(
        params, plane, curve_names=curve_names, edge_label="the paper's edge"
    )
    return Script(
        standard_imports=[NAMESPACE_IMPORT] if edge else [],
        imports=[
            "from beehive_core import Params, seasons",
            "from beehive_core.seasons import Seasons",
        ],
        computing=[
            table_code("p", params),
            table_code("s", seasons) + "  # our model, and not the paper's",
            *pins_code(state.pins, [Params, Seasons], shown),
            *compute_cells_code(params, plane, n=size, layer_code=layer_code),
            *(compute_rates_code() if edge else []),
            "run = seasons.simulate(p, s)",
        ],
        plotting=[
            *plot_cells_code(
                layer, plane, colour_spacing(layer, plane, state.options[COLOUR_SCALE_KEY])
            ),
            *plot_markers_code(
                plane, tables={Params: "p", Seasons: "s"}, pins=state.pins, shown=shown
            ),
            *edge,
            *plot_castes_code(
                pins=state.pins,
                simulate="seasons.simulate",
                time_label="Years",
                time_unit="seasons.YEAR",
            ),
            *zoom_code(shown),
        ],
    )
