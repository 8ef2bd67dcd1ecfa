"""The map of every hive's fate under seasons, with the paper's edge of life to compare."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.compute.computation import scan_plane
from app.figures.map_layer import MapLayer
from app.figures.theme import Figure, Theme, Trace
from app.inputs.axes import Plane
from app.inputs.hive import Hive
from app.models.paper.captions import format_parameters
from app.models.paper.figures.base_map import build_base_map
from app.models.paper.figures.boundary_lines import EDGE_OF_LIFE, boundary_traces
from app.models.paper.figures.contours import LATTICE_SIZE
from app.models.paper.model import SQUARE
from app.models.paper.planes import hives_over, is_over_altruism
from app.results.wording import OUR_MODEL_NOTICE
from beehive_core import Params, equilibrium, margins, optimum
from beehive_core.equilibrium import equilibria
from beehive_core.model import Array
from beehive_core.params import constants
from beehive_core.seasons import ScannedLives, Seasons
from beehive_core.seasons.estimate import EstimatedLives

from ..computation import lives_of
from ..fates import FATES, fates, survives
from ..model import MODEL
from ..outcome import HIGH_LABEL, LOW_LABEL, USED_PARAMETERS

_FATE_COLOURS = dict(zip(FATES, ["#3d3a42", "#8f8a96", "#35a07c", "#dce86a"], strict=True))


@dataclass(frozen=True, kw_only=True)
class SeasonsLayer(MapLayer):
    values: Callable[[ScannedLives], Array]  # from a grid to the cells


def _blank_where_dead(values: Array, grid: ScannedLives) -> Array:
    return np.where(survives(grid), values, np.nan)


def _sample(plane: Plane, n: int) -> ScannedLives:
    return lives_of(scan_plane(Hive.of(MODEL, {}), plane=plane, n=n))


def _sample_lows(plane: Plane, n: int) -> Array:
    grid = _sample(plane, n)
    return np.where(survives(grid), grid.low, 0)


def _sample_highs(plane: Plane, n: int) -> Array:
    return _sample(plane, n).high


# By the name that links use. The first is the default.
MAP_LAYERS = {
    "fate": SeasonsLayer(
        label="Fate",
        unit="",
        description="Whether a hive dies, is dying at the end, lasts, or lasts and swarms.",
        values=fates,
        categories=_FATE_COLOURS,
    ),
    "low": SeasonsLayer(
        label=LOW_LABEL,
        unit="Bees",
        sample_sizes=_sample_lows,
        description="The fewest bees in the final year, in any season.",
        values=lambda grid: _blank_where_dead(grid.low, grid),
        blank_label="dies",
    ),
    "high": SeasonsLayer(
        label=HIGH_LABEL,
        unit="Bees",
        sample_sizes=_sample_highs,
        description="The most bees in the final year, in any season.",
        values=lambda grid: _blank_where_dead(grid.high, grid),
        blank_label="dies",
    ),
    "swarms": SeasonsLayer(
        label="Swarms",
        unit="Swarms",
        description="The number of swarms in all the years that a hive lives.",
        values=lambda grid: grid.swarms,
    ),
}


def map_note(params: Params, plane: Plane = SQUARE) -> str:
    """Say how the map's hives fare in the paper."""
    if not _can_thrive_in_paper(params, plane):
        return "None of these hives thrives in the paper."
    if is_over_altruism(plane):
        return "Inside the line, hives thrive in the paper."
    if np.any(margins.life(hives_over(plane, params, LATTICE_SIZE)) <= 0):
        return "The line parts the hives that thrive in the paper from those that die out there."
    if "w0" in plane.parameters:
        return "In the paper, all of these hives thrive if they start with workers."
    return "All of these hives thrive in the paper."


def _can_thrive_in_paper(params: Params, plane: Plane) -> bool:
    if is_over_altruism(plane):
        return equilibrium(optimum(params)).total > 0
    hives = hives_over(plane, params, LATTICE_SIZE)
    return bool(np.any(equilibria(hives, hives.eps_q, hives.eps_w).total > 0))


def _paper_edge_traces(params: Params, plane: Plane, theme: Theme) -> list[Trace]:
    traces = boundary_traces(params, theme, curve_names=EDGE_OF_LIFE, plane=plane)
    return [trace | {"name": "the paper's edge"} for trace in traces]


def map_figure(
    params: Params,
    seasons: Seasons,
    grid: ScannedLives,
    theme: Theme,
    *,
    layer_name: str,
    plane: Plane = SQUARE,
    colour_choice: str = "auto",
) -> Figure:
    """Draw one of MAP_LAYERS. The map depends on all parameters but those on its axes."""
    layer = MAP_LAYERS[layer_name]
    edge = _paper_edge_traces(params, plane, theme) if _can_thrive_in_paper(params, plane) else []
    hive_names = [name for name in USED_PARAMETERS if name not in plane.parameters]
    own_names = constants(seasons, varied=plane.parameters)
    shared = f"{format_parameters(params, hive_names)}, {format_parameters(seasons, own_names)}"
    values = layer.values(grid)
    is_estimate = isinstance(grid, EstimatedLives)
    if is_estimate and not layer.categories:
        values = _to_three_digits(values)
    return build_base_map(
        layer,
        values,
        theme,
        overlays=edge,
        caption=f"{shared}<br>{OUR_MODEL_NOTICE}",
        plane=plane,
        params=params,
        is_estimate=is_estimate,
        colour_choice=colour_choice,
    )


def _to_three_digits(values: Array) -> Array:
    """Round an estimate, so that hovering claims no more than is known. It also packs smaller."""
    last_digit = 10 ** (np.floor(np.log10(np.maximum(values, 1))) - 2)
    rounded: Array = np.round(values / last_digit) * last_digit
    return rounded
