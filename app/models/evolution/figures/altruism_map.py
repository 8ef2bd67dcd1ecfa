"""The map of selection, and what the page draws over it: a hive's path, and the bred hives."""

from typing import Any

import numpy as np

from app.figures.map_layer import MapLayer
from app.figures.theme import MAP_DARK, MAP_GREY, MAP_LIGHT, MAP_RED, Figure, Style, Theme, Trace
from app.figures.traces import (
    EARLIER_WIDTH,
    arrow_points,
    in_legend,
    line_trace,
    pack_array,
    point_trace,
)
from app.models.paper.captions import format_parameters
from app.models.paper.figures.base_map import best_hive_star, build_base_map
from app.models.paper.figures.boundary_lines import EDGE_OF_LIFE, boundary_traces
from app.models.paper.model import SQUARE
from app.results.wording import OUR_MODEL_NOTICE
from beehive_core import Params
from beehive_core.evolution import Bred, Evolution, best, policed, pressures
from beehive_core.model import Array
from beehive_core.params import CONSTANTS

from ..obstacles import any_hive_lives
from ..outcome import THEORY_PARAMETERS, EvolutionOutcome
from .altruism_charts import thinned

_ARROWS_PER_SIDE = 11
# Selection spans orders of magnitude, so an arrow grows only as a small power of it, within limits.
_ARROW_EXPONENT = 0.3
_SHORTEST_ARROW = 0.35
_LONGEST_ARROW = 1.2
_ARROW_SCALE = 1.2  # in multiples of the distance between arrows

_DIAMOND_SIZE = 24
_CLOUD_HIVES = 150  # of a bred run, as many as show over the map

_LAYER = MapLayer(
    label="Total bees",
    unit="Bees",
    description=(
        "Colours are the total at equilibrium under this policing. "
        "Where hives live, arrows show where selection pushes."
    ),
)
MAP_LAYERS = {"selection": _LAYER}


def map_figure(params: Params, evolution: Evolution, totals: Array, theme: Theme) -> Figure:
    """Draw the size of every hive under this policing, and where selection pushes it."""
    overlays = _selection_arrows(params, evolution, theme)
    if any_hive_lives(params, evolution):  # even if only between the cells
        overlays += boundary_traces(policed(params, evolution), theme, curve_names=EDGE_OF_LIFE)
        overlays.append(best_hive_star(best(params, evolution), theme))
    caption = (
        f"{format_parameters(params, CONSTANTS)}, {format_parameters(evolution, THEORY_PARAMETERS)}"
        f"<br>{OUR_MODEL_NOTICE}. {_LAYER.description}"
    )
    return build_base_map(
        _LAYER, totals, theme, params=params, plane=SQUARE, overlays=overlays, caption=caption
    )


def _selection_arrows(params: Params, evolution: Evolution, theme: Theme) -> list[Trace]:
    """Draw an arrow at each living hive of a lattice, as a light line on a dark one."""
    altruisms = (np.arange(_ARROWS_PER_SIDE) + 0.5) / _ARROWS_PER_SIDE
    eps_q, eps_w = np.meshgrid(altruisms, altruisms)
    selection = pressures(params, evolution, eps_q, eps_w)
    is_alive = selection.total > 0
    centres = (eps_q + 1j * eps_w)[is_alive]
    pushes = (selection.on_eps_q + 1j * selection.on_eps_w)[is_alive]

    lengths = np.clip(np.abs(pushes) ** _ARROW_EXPONENT, _SHORTEST_ARROW, _LONGEST_ARROW)
    directions = np.exp(1j * np.angle(pushes)) * lengths * _ARROW_SCALE / _ARROWS_PER_SIDE
    points = arrow_points(centres=centres, directions=directions)

    x = points.real
    y = points.imag
    outline = theme.line(MAP_DARK, width=2.6)
    line = theme.line(MAP_LIGHT, width=1.1)
    return [
        line_trace("selection", x, y, outline, opacity=0.55, hoverinfo="skip", showlegend=False),
        line_trace("selection", x, y, line, opacity=1, hoverinfo="skip", showlegend=False),
    ]


def path_traces(
    hive: EvolutionOutcome, theme: Theme, *, earlier: EvolutionOutcome | None = None
) -> list[Trace]:
    """Draw the hive's path to where it rests, over the earlier hive's. A dead hive has none."""
    traces = []
    if earlier is not None and earlier.is_worth_showing_behind(hive):
        traces += _path_and_rest(earlier, theme, is_earlier=True)
    if hive.is_alive:
        traces += _path_and_rest(hive, theme, is_earlier=False)
    return traces


def _path_and_rest(hive: EvolutionOutcome, theme: Theme, *, is_earlier: bool) -> list[Trace]:
    name = "path before" if is_earlier else "path"
    colour = MAP_GREY if is_earlier else MAP_RED
    outline = MAP_DARK if is_earlier else MAP_LIGHT
    eps_q = thinned(hive.path.eps_q)
    eps_w = thinned(hive.path.eps_w)
    width = EARLIER_WIDTH if is_earlier else 2.4
    traces = [
        line_trace(name, eps_q, eps_w, theme.line(outline, width=1.6 * width), showlegend=False),
        line_trace(name, eps_q, eps_w, theme.line(colour, width=width)),
    ]
    if hive.has_rest and not is_earlier:
        traces += _rest_diamond(hive.resting_eps_q, hive.resting_eps_w, theme)
    return traces


def _rest_diamond(eps_q: float, eps_w: float, theme: Theme) -> list[Trace]:
    """Mark where the hive rests. The diamond is open, so that the best hive's star shows in it."""

    def diamond(colour: str, *, width: float) -> Style:
        outline_width = width * theme.scale
        return theme.marker(
            "diamond-open", size=_DIAMOND_SIZE, colour=colour, outline_width=outline_width
        )

    return [
        point_trace("at rest", eps_q, eps_w, diamond(MAP_LIGHT, width=4), showlegend=False),
        point_trace("at rest", eps_q, eps_w, diamond(MAP_RED, width=2)),
    ]


def bred_cloud(bred: Bred, theme: Theme) -> dict[str, Any]:
    """Return the bred hives for the page to play over the map.

    The script gives `trace` one row of `x` and `y` for each generation in `times`.
    """
    dot = theme.marker("circle", size=5, colour=MAP_LIGHT, outline=MAP_DARK, outline_width=0.75)
    meta = in_legend() | {"is_cloud": True}  # the other marks lie over it, and do not give way
    snapshots = bred.snapshots[:, :_CLOUD_HIVES]
    return {
        "trace": point_trace("bred hives", 0, 0, dot, meta=meta),
        "x": pack_array(snapshots[..., 0]),
        "y": pack_array(snapshots[..., 1]),
        "times": bred.snapshot_generations.tolist(),
    }
