"""The lines between the paper's regions, for its map and those of the models built on it."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from app.figures.theme import MAP_DARK, MAP_LIGHT, MAP_SALMON, Theme, Trace
from app.figures.traces import in_legend, line_trace
from app.inputs.axes import Plane
from beehive_core import Params, margins
from beehive_core.boundaries import named_curves
from beehive_core.curves import Curve
from beehive_core.model import Array

from ..model import SQUARE
from .contours import Margin, zero_contour

# Names of curves from beehive_core/boundaries.py. The first two separate living hives from dying
# ones. Along the others, living or dying, the number of drones takes over as the limit.
EDGE_OF_LIFE = ("energy_edge_of_life", "viability_drones")
LIMITING_FACTOR = ("limiting_factor", "energy_edge_of_g")


@dataclass(frozen=True, kw_only=True)
class _BoundaryLine:
    """One entry of the map's legend, which may join several of the core's curves."""

    label: str
    curve_names: tuple[str, ...]
    # Over other axes, it lies where the margin is zero and `only_where`, if any, is positive.
    margin: Margin
    only_where: Margin | None = None
    dash: str
    colour: str = MAP_LIGHT
    is_minor: bool = False  # it separates regions, so the legend popup lists it by their letters


_LINES = (
    _BoundaryLine(
        label="edge of life", curve_names=EDGE_OF_LIFE, margin=margins.life, dash="solid"
    ),
    # The paper's own solution has no region G, so its layers ask for this edge in place of ours.
    _BoundaryLine(
        label="edge of life", curve_names=("viability_energy",), margin=margins.energy, dash="solid"
    ),
    _BoundaryLine(
        label="drones run short",
        curve_names=LIMITING_FACTOR,
        margin=margins.drone_shortage,
        dash="dash",
        is_minor=True,
    ),
    _BoundaryLine(
        label="energy matches eggs",
        curve_names=("split",),
        margin=margins.right_of_split,
        only_where=margins.outside_region_g,
        dash="dot",
        is_minor=True,
    ),
    _BoundaryLine(
        label="as published",
        curve_names=("limiting_factor_published",),
        margin=margins.published_drone_shortage,
        only_where=margins.energy,
        dash="dashdot",
        colour=MAP_SALMON,
    ),
)


def boundary_traces(
    params: Params, theme: Theme, *, curve_names: Collection[str], plane: Plane = SQUARE
) -> list[Trace]:
    """Draw the named curves for a hive's constants."""
    lines = [line for line in _LINES if not set(line.curve_names).isdisjoint(curve_names)]
    if plane == SQUARE:
        return _solved_lines(lines, params, theme, curve_names=curve_names)
    traces = []
    for line in lines:
        x, y = zero_contour(line.margin, params, plane, only_where=line.only_where)
        if np.isfinite(x).any():
            traces += _outlined_line(line, x, y, theme)
    return traces


def _solved_lines(
    lines: list[_BoundaryLine], params: Params, theme: Theme, *, curve_names: Collection[str]
) -> list[Trace]:
    """Draw the lines on the paper's square, where each has a formula for its points."""
    curves = named_curves(params, curve_names)
    traces = []
    for line in lines:
        eps_q, eps_w = _joined([curves[name] for name in line.curve_names if name in curve_names])
        traces += _outlined_line(line, eps_q, eps_w, theme)
    return traces


def edge_of_life(params: Params) -> Curve:
    """Return the line between living and dying hives, for a map that draws it in its own style."""
    curves = named_curves(params, EDGE_OF_LIFE)
    return _joined([curves[name] for name in EDGE_OF_LIFE])


def _joined(curves: list[Curve]) -> Curve:
    gap = np.full((2, 1), np.nan)
    eps_q, eps_w = np.hstack([np.hstack([curve, gap]) for curve in curves])
    return Curve(eps_q=eps_q, eps_w=eps_w)


def _outlined_line(line: _BoundaryLine, x: Array, y: Array, theme: Theme) -> list[Trace]:
    """Draw a light line on a dark one, so that it shows over any cell."""
    outline = theme.line(MAP_DARK, width=3)
    on_map = theme.line(line.colour, width=1.4, dash=line.dash)
    legend = in_legend(outline=MAP_DARK, is_minor=line.is_minor)
    # Lines take the clicks that are meant for the cells, unless they skip hovering.
    return [
        line_trace(line.label, x, y, outline, opacity=0.7, hoverinfo="skip", showlegend=False),
        line_trace(line.label, x, y, on_map, hoverinfo="skip", meta=legend),
    ]
