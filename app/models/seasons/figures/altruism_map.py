"""The map of every hive's fate under seasons, with the paper's edge of life to compare."""

import numpy as np

from app.figures.altruism_map import build_map
from app.figures.map_layer import MapLayer
from app.figures.theme import Figure, Theme, Trace
from app.models.paper.figures.boundary_lines import EDGE_OF_LIFE, boundary_traces
from app.results.wording import OUR_MODEL_NOTICE, format_parameters
from beehive_core import Params, equilibrium, optimum
from beehive_core.model import Array
from beehive_core.params import ALTRUISM
from beehive_core.seasons import Lives, Seasons
from beehive_core.seasons.estimate import EstimatedLives

from ..fates import FATES, fates, survives
from ..outcome import HIGH_LABEL, LOW_LABEL, USED_PARAMETERS

_FATE_COLOURS = dict(zip(FATES, ["#3d3a42", "#8f8a96", "#35a07c", "#dce86a"], strict=True))
_USED_CONSTANTS = tuple(name for name in USED_PARAMETERS if name not in ALTRUISM)


def _blank_where_dead(values: Array, grid: Lives) -> Array:
    return np.where(survives(grid), values, np.nan)


# By the name that links use. The first is the default.
MAP_LAYERS = {
    "fate": MapLayer(
        label="Fate",
        unit="",
        description="Whether a hive dies, is dying at the end, lasts, or lasts and swarms.",
        values=lambda params, grid: fates(grid),
        categories=_FATE_COLOURS,
    ),
    "low": MapLayer(
        label=LOW_LABEL,
        unit="Bees",
        description="The fewest bees in the final year, in any season.",
        values=lambda params, grid: _blank_where_dead(grid.low, grid),
        blank_label="dies",
    ),
    "high": MapLayer(
        label=HIGH_LABEL,
        unit="Bees",
        description="The most bees in the final year, in any season.",
        values=lambda params, grid: _blank_where_dead(grid.high, grid),
        blank_label="dies",
    ),
    "swarms": MapLayer(
        label="Swarms",
        unit="Swarms",
        description="The number of swarms in all the years that a hive lives.",
        values=lambda params, grid: grid.swarms,
    ),
}


def map_note(params: Params) -> str:
    """Say how the map's hives fare in the paper."""
    if _can_thrive_in_paper(params):
        return "Inside the line, hives thrive in the paper."
    return "None of these hives thrives in the paper."


def _can_thrive_in_paper(params: Params) -> bool:
    return equilibrium(optimum(params)).total > 0


def _paper_edge_traces(params: Params, theme: Theme) -> list[Trace]:
    traces = boundary_traces(params, theme, curve_names=EDGE_OF_LIFE)
    return [trace | {"name": "the paper's edge of life"} for trace in traces]


def map_figure(
    params: Params, seasons: Seasons, grid: Lives, theme: Theme, *, layer_name: str
) -> Figure:
    """Draw one of MAP_LAYERS. The map depends on the hive's constants, and not on its altruism."""
    layer = MAP_LAYERS[layer_name]
    edge = _paper_edge_traces(params, theme) if _can_thrive_in_paper(params) else []
    parameters = f"{format_parameters(params, _USED_CONSTANTS)}, {format_parameters(seasons)}"
    caption = f"{parameters}<br>{OUR_MODEL_NOTICE}"
    values = layer.values(params, grid)
    is_estimate = isinstance(grid, EstimatedLives)
    if is_estimate and not layer.categories:
        values = _to_three_digits(values)
    return build_map(layer, values, theme, overlays=edge, caption=caption, is_estimate=is_estimate)


def _to_three_digits(values: Array) -> Array:
    """Round an estimate, so that hovering claims no more than is known. It also packs smaller."""
    last_digit = 10 ** (np.floor(np.log10(np.maximum(values, 1))) - 2)
    rounded: Array = np.round(values / last_digit) * last_digit
    return rounded
