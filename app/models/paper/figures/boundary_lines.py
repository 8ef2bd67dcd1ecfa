"""The lines between the paper's regions, for its map and those of the models built on it."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from app.figures.theme import MAP_DARK, MAP_LIGHT, MAP_RED, MAP_SALMON, Theme, Trace
from app.figures.traces import line_trace
from beehive_core import Params, boundaries
from beehive_core.model import Array

# The names of the curves, in `beehive_core.boundaries`, that part living hives from dying ones.
EDGE_OF_LIFE = ("viability_energy", "viability_drones")


@dataclass(frozen=True)
class _BoundaryLine:
    """One entry of the map's legend, which may join several of the core's curves."""

    label: str
    curve_names: tuple[str, ...]
    dash: str
    colour: str = MAP_LIGHT
    legend_colour: str = "ink"  # a colour that shows over the cells may not show on the page


_LINES = (
    _BoundaryLine("viability", EDGE_OF_LIFE, dash="solid"),
    _BoundaryLine("limiting factor", ("limiting_factor",), dash="dash"),
    _BoundaryLine("split", ("split",), dash="dot"),
    _BoundaryLine(
        "as published",
        ("limiting_factor_published",),
        dash="dashdot",
        colour=MAP_SALMON,
        legend_colour=MAP_RED,
    ),
)


def boundary_traces(params: Params, theme: Theme, *, curve_names: Collection[str]) -> list[Trace]:
    """Draw the named curves of `beehive_core.boundaries` for a hive's constants."""
    curves = boundaries(params)
    gap = np.full((2, 1), np.nan)
    traces: list[Trace] = []
    for line in _LINES:
        pieces = [
            np.hstack([curves[name], gap]) for name in line.curve_names if name in curve_names
        ]
        if pieces:
            eps_q, eps_w = np.hstack(pieces)
            traces += _outlined_line(line, eps_q, eps_w, theme)
    return traces


def _outlined_line(line: _BoundaryLine, eps_q: Array, eps_w: Array, theme: Theme) -> list[Trace]:
    """Draw a light line on a dark one, and an empty one that stands for both in the legend."""
    outline = theme.line(MAP_DARK, width=3)
    on_map = theme.line(line.colour, width=1.4, dash=line.dash)
    in_legend = theme.line(line.legend_colour, width=1.4, dash=line.dash)
    # Lines take the clicks that are meant for the cells, unless they skip hovering.
    return [
        line_trace(
            line.label, eps_q, eps_w, outline, opacity=0.7, hoverinfo="skip", showlegend=False
        ),
        line_trace(line.label, eps_q, eps_w, on_map, hoverinfo="skip", showlegend=False),
        line_trace(line.label, [np.nan], [np.nan], in_legend, hoverinfo="skip"),
    ]
