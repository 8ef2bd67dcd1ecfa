"""The map of every hive's fate under seasons, with the paper's edge of life to compare."""

import numpy as np
from numpy.typing import NDArray

from app.figures.altruism_map import build_map
from app.figures.map_layer import MapLayer
from app.figures.theme import Figure, Theme
from app.models.paper.figures.boundary_lines import EDGE_OF_LIFE, boundary_traces
from app.results.wording import OUR_MODEL_NOTICE, format_parameters
from beehive_core import Params
from beehive_core.model import Array
from beehive_core.params import ALTRUISM
from beehive_core.seasons import Lives, Seasons

from ..outcome import USED_PARAMETERS

_FATE_COLOURS = {"dies": "#4a4650", "survives": "#56b4e9", "swarms": "#e69f00"}
_DIES, _SURVIVES, _SWARMS = range(len(_FATE_COLOURS))
_USED_CONSTANTS = tuple(name for name in USED_PARAMETERS if name not in ALTRUISM)


def _survives(grid: Lives) -> NDArray[np.bool_]:
    """The solver sets `high` to 0 for a hive that dies."""
    return grid.high > 0


def _fates(params: Params, grid: Lives) -> Array:
    fate_if_alive = np.where(grid.swarms > 0, _SWARMS, _SURVIVES)
    return np.where(_survives(grid), fate_if_alive, _DIES).astype(float)


def _blank_where_dead(values: Array, grid: Lives) -> Array:
    return np.where(_survives(grid), values, np.nan)


# By the name that links use. The first is the default.
MAP_LAYERS = {
    "fate": MapLayer(
        label="Fate",
        unit="Fate",
        description=(
            "Whether a hive dies, lasts to the end, or also swarms. Dark inside the line is what "
            "seasons take away: those hives thrive in the paper."
        ),
        values=_fates,
        categories=_FATE_COLOURS,
    ),
    "low": MapLayer(
        label="Winter low",
        unit="Bees",
        description="The fewest bees in the last year.",
        values=lambda params, grid: _blank_where_dead(grid.low, grid),
        blank_label="dies",
    ),
    "high": MapLayer(
        label="Summer high",
        unit="Bees",
        description="The most bees in the last year.",
        values=lambda params, grid: _blank_where_dead(grid.high, grid),
        blank_label="dies",
    ),
    "swarms": MapLayer(
        label="Swarms",
        unit="Swarms",
        description="The number of swarms.",
        values=lambda params, grid: grid.swarms,
        palette="Plasma",
    ),
}


def map_figure(
    params: Params, seasons: Seasons, grid: Lives, theme: Theme, *, layer_name: str
) -> Figure:
    """Draw one of MAP_LAYERS. The map depends on the hive's constants, and not on its altruism."""
    layer = MAP_LAYERS[layer_name]
    edge = [
        trace | {"name": "the paper's edge of life"}
        for trace in boundary_traces(params, theme, curve_names=EDGE_OF_LIFE)
    ]
    parameters = f"{format_parameters(params, _USED_CONSTANTS)}, {format_parameters(seasons)}"
    caption = f"{parameters}<br>{OUR_MODEL_NOTICE}"
    return build_map(layer, layer.values(params, grid), theme, overlays=edge, caption=caption)
