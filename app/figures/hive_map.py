"""The map of every hive: a layer of cells and its colour bar, under a model's own traces."""

import math
import textwrap
from typing import Any

import numpy as np

from app.inputs.axes import Axis, Plane
from app.results.wording import NO_VALUE, format_number
from beehive_core.model import Array, Numbers

from .axes import margin_for_ticks
from .colour_scales import NEGLIGIBLE, ColourScale, Gradient, Spacing, colour_scale, colour_spacing
from .map_layer import MapLayer
from .theme import (
    SMALL_TEXT_SIZE,
    Figure,
    Style,
    Theme,
    Trace,
    escape_markup,
    with_subscript_tags,
)
from .traces import pack_any_size, pack_array, point_trace

_PADDING = 0.035  # around the cells, as a share of an axis. It leaves room for a marker on the edge
_LEAST_LEFT_MARGIN = 46  # pixels
# The colour bar's position, in shares of the plotting area.
_BAR_LEFT = 1.01
_BAR_LENGTH = 0.84
_GAP_ABOVE_BAR = 0.02
_SHARP_GRID_SIZE = 101  # that of a preview, whose cells are drawn one by one
_LEAST_WITH_EXPONENT = 1e15  # in the text for screen readers
_HOVER_LINE_LENGTH = 24  # characters; a longer line would leave the map on a phone


def build_map(
    layer: MapLayer,
    values: Array,
    theme: Theme,
    *,
    overlays: list[Trace],
    caption: str,
    plane: Plane,
    plane_title: str = "",
    is_impossible: Numbers = False,
    impossible_label: str = "impossible",
    is_estimate: bool = False,
    colour_choice: str = "auto",
    noun: str = "hive",
) -> Figure:
    """Return the map of a layer's values, with the overlays drawn on top of the cells.

    `plane_title` stands for the axes' labels in the text for screen readers.
    `is_impossible` marks the cells that are left blank whatever the layer says of them.
    `colour_choice` is a link's `colour_scale`.
    """
    blank_label = _blank_label(layer, values, is_impossible, impossible_label)
    values = np.where(is_impossible, np.nan, values) if np.any(is_impossible) else values
    spacing = colour_spacing(layer, plane, colour_choice)
    scale = colour_scale(layer, values, spacing)
    traces = [_cells(layer, values, plane, scale.cells, blank_label=blank_label)]
    annotations = []
    if np.isfinite(values).any():
        traces.append(_colour_bar(scale, theme))
        annotations.append(_unit_label(layer, spacing, theme))
    traces += overlays
    if blank_label:
        traces.append(_blank_legend_entry(blank_label, theme, colour=layer.blank_colour))

    rows, columns = values.shape
    summary = _describe_values(layer, values, plane)
    left_margin = max(_LEAST_LEFT_MARGIN, *map(margin_for_ticks, (plane.y.low, plane.y.high)))
    cells = "cells, estimated" if is_estimate else f"{noun}s"
    figure = theme.figure(
        traces,
        alt=f"Map of {plane_title or _describe_axes(plane)}. {layer.description} {summary}",
        caption=f"{escape_markup(layer.label)}, {columns} × {rows} {cells}: {caption}",
        xaxis=_plotly_axis(plane.x, theme),
        yaxis=_plotly_axis(plane.y, theme) | {"scaleanchor": "x"},
        shapes=[_backdrop(plane, theme, colour=layer.blank_colour)],
        annotations=annotations,
        margin=theme.margin(left=left_margin, right=76, top=8, bottom=42),
        uirevision=" ".join(f"{axis.name} {axis.is_logarithmic}" for axis in plane.axes),
    )
    figure["layout"]["meta"] |= {
        "cells": {"columns": columns, "rows": rows},
        "isEstimate": is_estimate,
        "axes": plane.link_names,
        "colourScale": spacing,
    }
    return figure


def _blank_label(
    layer: MapLayer, values: Array, is_impossible: Numbers, impossible_label: str
) -> str:
    """Say what the map's blank cells mean, if it has any."""
    reasons = []
    if layer.blank_label and np.any(np.isnan(values) & np.logical_not(is_impossible)):
        reasons.append(layer.blank_label)
    if np.any(is_impossible):
        reasons.append(impossible_label)
    return ", or ".join(reasons)


def _cells(
    layer: MapLayer, values: Array, plane: Plane, gradient: Gradient, *, blank_label: str
) -> Trace:
    rows, columns = values.shape
    coordinates = f"{_hover_text(plane.x, 'x')}, {_hover_text(plane.y, 'y')}"
    # assets/scripts/charts/hover.mjs gives each cell a number or words, as `meta` tells it.
    value = "%{customdata:,.5~r}%{text}"
    name = layer.unit if layer.categories and layer.unit else layer.label
    return {
        "type": "heatmap",
        "name": escape_markup(layer.label),
        "z": pack_any_size(values),
        **_centres(plane.x, "x", cells=columns),
        **_centres(plane.y, "y", cells=rows),
        "zsmooth": "fast" if _is_smoothed(layer, plane, size=rows) else False,
        "hovertemplate": f"{coordinates}<br>{escape_markup(name)}: {value}<extra></extra>",
        "meta": _cell_words(layer, blank_label=blank_label),
        "showscale": False,
        "colorscale": gradient.stops,
        "zmin": gradient.low,
        "zmax": gradient.high,
    }


def _cell_words(layer: MapLayer, *, blank_label: str) -> dict[str, Any]:
    """Return the words that hovering shows in place of a number."""
    meanings = layer.category_meanings
    return {
        "categories": [
            f"{name}<br>{_wrapped(meanings[name])}" if name in meanings else name
            for name in layer.categories
        ],
        "blank": _blank_text(blank_label),
        "leastShown": NEGLIGIBLE if layer.kind == "amount" else 0,
        "negligible": _negligible_text(layer),
    }


def _blank_text(label: str) -> str:
    """Return the hover text of a blank cell.

    A label of several words goes under the layer's name, and a single word beside it.
    """
    if " " in label:
        return f"<br>{_wrapped(label)}"
    return label or NO_VALUE


def _wrapped(text: str) -> str:
    return "<br>".join(textwrap.wrap(text, _HOVER_LINE_LENGTH))


def _negligible_text(layer: MapLayer) -> str:
    """Return the hover text of a tiny value, such as what the solver leaves of a dead hive."""
    return f"under {NEGLIGIBLE}" if layer.is_logarithmic else "0"


def _hover_text(axis: Axis, letter: str) -> str:
    symbol = axis.name if axis.namespace else axis.spec.symbol or axis.spec.label.lower()
    name = with_subscript_tags(escape_markup(symbol))
    number_format = ".4~f" if axis.spec.is_share else ",.5~r"
    return f"{name} = %{{{letter}:{number_format}}}"


def _centres(axis: Axis, letter: str, *, cells: int) -> Style:
    """Say where the cells lie along x or y. A start and a step will do on a linear axis only."""
    if axis.is_logarithmic:
        return {letter: pack_array(axis.values(cells))}
    return {f"{letter}0": axis.low, f"d{letter}": (axis.high - axis.low) / (cells - 1)}


def _is_smoothed(layer: MapLayer, plane: Plane, *, size: int) -> bool:
    """Tell whether to smooth the cells.

    They are then drawn as one image, which is quicker than drawing them one by one.
    """
    # Nothing lies between whole numbers, and Plotly has no quick smoothing on a log axis.
    if any(axis.spec.whole or axis.is_logarithmic for axis in plane.axes):
        return False
    if size < _SHARP_GRID_SIZE:
        return not layer.categories  # large cells would blur into colours of no category
    return size > _SHARP_GRID_SIZE


def _colour_bar(scale: ColourScale, theme: Theme) -> Trace:
    """Return the colour bar's trace.

    It is an invisible point of its own, so that the bar can be logarithmic.
    """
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


def _unit_label(layer: MapLayer, spacing: Spacing, theme: Theme) -> Style:
    """Write the unit above the bar. The bar's own title would shorten it by an unknown amount."""
    # The same layer is linear over other axes, so this one must say that it is not.
    scale_note = "log scale" if spacing == "symlog" else ""
    return {
        "text": ",<br>".join(filter(None, [layer.unit, scale_note])),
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


def _blank_legend_entry(label: str, theme: Theme, *, colour: str) -> Trace:
    swatch = {"symbol": "square", "size": 12 * theme.scale, "color": theme.colour(colour)}
    return point_trace(label, math.nan, math.nan, swatch)


def _backdrop(plane: Plane, theme: Theme, *, colour: str) -> Style:
    """Return the grey square that shows through the cells without a value."""
    return {
        "type": "rect",
        "x0": plane.x.low - _overhang(plane.x),
        "x1": plane.x.high + _overhang(plane.x),
        "y0": plane.y.low - _overhang(plane.y),
        "y1": plane.y.high + _overhang(plane.y),
        "layer": "below",
        "fillcolor": theme.colour(colour),
        "line": {"width": 0},
    }


def _overhang(axis: Axis) -> float:
    """Return how far the outermost cells reach past an axis's ends, if that is enough to show."""
    return 0.5 if axis.spec.whole else 0.0


def _plotly_axis(axis: Axis, theme: Theme) -> Style:
    low, high = axis.position(axis.low), axis.position(axis.high)
    padding = _PADDING * (high - low)
    return theme.axis(
        escape_markup(axis.spec.label_with_symbol),
        type="log" if axis.is_logarithmic else "linear",
        range=[low - padding, high + padding],
        lowestTick=axis.low,
        minallowed=low - padding,
        maxallowed=high + padding,
        constrain="domain",
        showgrid=False,
        showline=False,
    )


def _describe_axes(plane: Plane) -> str:
    return f"{plane.x.spec.label.lower()} across, and {plane.y.spec.label.lower()} up"


def _describe_values(layer: MapLayer, values: Array, plane: Plane) -> str:
    """Sum up the cells in a sentence, for a screen reader."""
    if np.isnan(values).all():
        return "No cell has a value."
    if layer.categories:
        shares = [
            f"{name}: {(values == index).mean():.0%}" for index, name in enumerate(layer.categories)
        ]
        return ", ".join(shares) + "."
    row, column = np.unravel_index(np.nanargmax(values), values.shape)
    lowest, highest = _spoken(np.nanmin(values), layer), _spoken(values[row, column], layer)
    if lowest == highest:
        return f"Every value is {lowest}."
    rows, columns = values.shape
    x = plane.x.values(columns)[column]
    y = plane.y.values(rows)[row]
    return (
        f"Values run from {lowest} to {highest}, highest at {plane.x.spec.label.lower()} {x:,g} "
        f"and {plane.y.spec.label.lower()} {y:,g}."
    )


def _spoken(value: float, layer: MapLayer) -> str:
    if abs(value) >= _LEAST_WITH_EXPONENT:
        return f"{value:.3g}"
    return format_number(round(value, 6) if layer.kind == "amount" else value)
