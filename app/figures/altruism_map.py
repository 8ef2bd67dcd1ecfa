"""The map of both altruisms: a layer of cells and its colour bar, under a model's own traces."""

import math

import numpy as np

from app.results.wording import format_number
from beehive_core import Params
from beehive_core.model import Array
from beehive_core.solver.sweeping import axis

from .colour_scales import ColourScale, Gradient, colour_scale
from .map_layer import MapLayer
from .theme import MAP_DARK, MAP_LIGHT, SMALL_TEXT_SIZE, Figure, Style, Theme, Trace
from .traces import pack_array, point_trace

_PADDING = 0.035  # around the cells, which leaves room for a marker on their edge
# The colour bar's place, in shares of the plotting area.
_BAR_LEFT = 1.01
_BAR_LENGTH = 0.84
_GAP_ABOVE_BAR = 0.02
_SHARP_GRID_SIZE = 101  # the paper's preview, whose cells are drawn one by one


def build_map(
    layer: MapLayer,
    values: Array,
    theme: Theme,
    *,
    overlays: list[Trace],
    caption: str,
    is_estimate: bool = False,
) -> Figure:
    """Return the map of a layer's values, with the overlays drawn on top of the cells."""
    scale = colour_scale(layer, values)
    traces = [_cells(layer, values, scale.cells)]
    annotations = []
    if np.isfinite(values).any():
        traces.append(_colour_bar(scale, theme))
        annotations.append(_unit_label(layer, theme))
    traces += overlays
    if layer.blank_label and np.isnan(values).any():
        traces.append(_blank_legend_entry(layer, theme))

    size = len(values)
    summary = _describe_values(layer, values)
    cells = "cells, estimated" if is_estimate else "hives"
    figure = theme.figure(
        traces,
        alt=f"Map of queen and worker altruism. {layer.description} {summary}",
        caption=f"{layer.label}, {size} × {size} {cells}: {caption}",
        xaxis=_altruism_axis("Queen altruism ε_q", theme),
        yaxis=_altruism_axis("Worker altruism ε_w", theme) | {"scaleanchor": "x"},
        shapes=[_backdrop(theme)],
        annotations=annotations,
        margin=theme.margin(left=46, right=76, top=8, bottom=42),
        uirevision="map",
    )
    figure["layout"]["meta"]["size"] = size
    return figure


def best_hive_star(best: Params, theme: Theme) -> Trace:
    """Return the star that marks the altruism of the largest hive."""
    star = theme.marker("star", size=15, colour=MAP_LIGHT, outline=MAP_DARK)
    return point_trace("best hive", best.eps_q, best.eps_w, star)


def _cells(layer: MapLayer, values: Array, gradient: Gradient) -> Trace:
    size = len(values)
    hover = "ε<sub>q</sub> = %{x:.4~f}, ε<sub>w</sub> = %{y:.4~f}"
    if not layer.categories:
        hover += f"<br>{layer.label}: %{{z:,.5~r}}"
    return {
        "type": "heatmap",
        "name": layer.label,
        "z": pack_array(values),
        "x0": 0,
        "y0": 0,
        "dx": 1 / (size - 1),
        "dy": 1 / (size - 1),
        "zsmooth": "fast" if _is_smoothed(layer, size) else False,
        "hovertemplate": hover + "<extra></extra>",
        "showscale": False,
        "colorscale": gradient.stops,
        "zmin": gradient.low,
        "zmax": gradient.high,
    }


def _is_smoothed(layer: MapLayer, size: int) -> bool:
    """Smoothed cells are drawn as one image, which is quicker than drawing them one by one."""
    if size < _SHARP_GRID_SIZE:
        return not layer.categories  # large cells would blur into colours of no category
    return size > _SHARP_GRID_SIZE


def _colour_bar(scale: ColourScale, theme: Theme) -> Trace:
    """Put the bar on an unseen point of its own, so that it can be logarithmic."""
    marker = {
        "color": [scale.bar.low],
        "cmin": scale.bar.low,
        "cmax": scale.bar.high,
        "colorscale": scale.bar.stops,
        "showscale": True,
        "colorbar": {
            "x": _BAR_LEFT,
            "y": _PADDING,
            "yanchor": "bottom",
            "len": _BAR_LENGTH,
            "xpad": 0,
            "ypad": 0,
            "thickness": 11 * theme.scale,
            "outlinewidth": 0,
            "tickfont": theme.font(SMALL_TEXT_SIZE),
            **scale.bar_ticks,
        },
    }
    return point_trace("scale", math.nan, math.nan, marker, showlegend=False)


def _unit_label(layer: MapLayer, theme: Theme) -> Style:
    """Write the unit above the bar. The bar's own title would shorten it by an unknown amount."""
    return {
        "text": layer.unit,
        "font": theme.font(SMALL_TEXT_SIZE),
        "showarrow": False,
        "xref": "paper",
        "yref": "paper",
        "x": _BAR_LEFT,
        "y": _PADDING + _BAR_LENGTH + _GAP_ABOVE_BAR,
        "xanchor": "left",
        "yanchor": "bottom",
        "align": "left",
        "borderpad": 0,
    }


def _blank_legend_entry(layer: MapLayer, theme: Theme) -> Trace:
    swatch = {"symbol": "square", "size": 12 * theme.scale, "color": theme.colour("blank")}
    return point_trace(layer.blank_label, math.nan, math.nan, swatch)


def _backdrop(theme: Theme) -> Style:
    """Return the grey square that shows through the cells without a value."""
    return {
        "type": "rect",
        "x0": 0,
        "x1": 1,
        "y0": 0,
        "y1": 1,
        "layer": "below",
        "fillcolor": theme.colour("blank"),
        "line": {"width": 0},
    }


def _altruism_axis(title: str, theme: Theme) -> Style:
    return theme.axis(
        title,
        range=[-_PADDING, 1 + _PADDING],
        minallowed=-_PADDING,
        maxallowed=1 + _PADDING,
        constrain="domain",
        showgrid=False,
        showline=False,
    )


def _describe_values(layer: MapLayer, values: Array) -> str:
    """Sum up the cells in a sentence, for a screen reader."""
    if np.isnan(values).all():
        return "No cell has a value."
    if layer.categories:
        shares = [
            f"{name}: {(values == index).mean():.0%}" for index, name in enumerate(layer.categories)
        ]
        return ", ".join(shares) + "."
    row, column = np.unravel_index(np.nanargmax(values), values.shape)
    lowest = format_number(round(np.nanmin(values), 6))
    highest = format_number(round(values[row, column], 6))
    if lowest == highest:
        return f"Every value is {lowest}."
    altruisms = axis(len(values))
    return (
        f"Values run from {lowest} to {highest}, highest at queen altruism {altruisms[column]:g} "
        f"and worker altruism {altruisms[row]:g}."
    )
