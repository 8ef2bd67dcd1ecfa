"""The altruism square: a layer of cells under boundaries, letters and markers."""

import math
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
from plotly.colors import sequential
from scipy.ndimage import distance_transform_cdt

from app.models.paper.figures.map_layers import LAYERS, MapLayer
from app.models.paper.regions import describe_regions
from app.results.wording import format_number, format_parameters
from beehive_core import Params, boundaries, equilibrium, optimum
from beehive_core.equilibrium import LETTERS, equilibria
from beehive_core.grid import Grid
from beehive_core.model import Array
from beehive_core.params import CONSTANTS
from beehive_core.solver.sweeping import axis

from .theme import MAP_DARK, MAP_LIGHT, Figure, Theme, point
from .traces import line_trace, pack_array

RIM = 0.035
BAR_X, BAR_LENGTH = 1.01, 0.84
NEGLIGIBLE = 1e-3  # the foot of a log scale
EDGE = ("viability_energy", "viability_drones")
_CURVES = (
    ("viability", EDGE, "solid", MAP_LIGHT),
    ("limiting factor", ("limiting_factor",), "dash", MAP_LIGHT),
    ("split", ("split",), "dot", MAP_LIGHT),
    ("as published", ("limiting_factor_published",), "dashdot", "#ff8a70"),
)


def altruism_map(
    p: Params,
    grid: Grid,
    name: str,
    theme: Theme,
    published: bool = False,
    bare: bool = False,
    beginner: bool = False,
) -> Figure:
    """Depends on p's constants only. A bare map has no letters or best hive; a plain one has
    no letters, and no line but the edge of life."""
    layer = LAYERS[name]
    marks: list[Figure] = []
    both = ("limiting_factor", "limiting_factor_published") if published else ()
    if p.w0:  # otherwise no line parts anything
        marks += lines(p, theme, EDGE if beginner else (*layer.curves, *both))
    if p.w0 and not bare:
        best = optimum(p)
        marks += [] if beginner else [_letters(p, theme)]
        marks += [star(best, theme)] if equilibrium(best).total else []
    caption = f"{format_parameters(p, CONSTANTS)}<br>{describe_regions(p)}"
    return square(layer, layer.values(p, grid), marks, theme, caption)


def square(
    layer: MapLayer, values: Array, marks: list[Figure], theme: Theme, caption: str
) -> Figure:
    n = len(values)
    cells = {
        "type": "heatmap",
        "name": layer.label,
        "z": pack_array(values),
        "x0": 0,
        "y0": 0,
        "dx": 1 / (n - 1),
        "dy": 1 / (n - 1),
        # Smoothed cells are drawn as one image, and not one by one.
        "zsmooth": "fast" if n > 101 or (n < 101 and not layer.classes) else False,
        "hovertemplate": "ε<sub>q</sub> = %{x:.4~f}, ε<sub>w</sub> = %{y:.4~f}"
        + ("" if layer.classes else f"<br>{layer.label}: %{{z:,.5~r}}")
        + "<extra></extra>",
        "showscale": False,
    }
    colours, key = (_class_colours if layer.classes else _colours)(layer, values, theme)
    scale = [key] if np.isfinite(values).any() else []
    data = [cells | colours, *scale, *marks]
    if layer.blank and np.isnan(values).any():
        swatch = {"symbol": "square", "size": 12 * theme.scale, "color": theme.colour("blank")}
        data.append(point(layer.blank, math.nan, math.nan, "square", theme, marker=swatch))

    # The rim leaves room for a marker on the square's edge.
    whole = {"range": [-RIM, 1 + RIM], "minallowed": -RIM, "maxallowed": 1 + RIM}
    flat = {"constrain": "domain", "showgrid": False, "showline": False, **whole}
    backdrop = {"type": "rect", "x0": 0, "x1": 1, "y0": 0, "y1": 1, "layer": "below"}
    return theme.figure(
        data,
        f"Map of queen and worker altruism. {layer.about} {_extremes(layer, values)}",
        f"{layer.label}, {n} × {n} hives: {caption}",
        xaxis=theme.axis("Queen altruism ε_q", **flat),
        yaxis=theme.axis("Worker altruism ε_w", scaleanchor="x", **flat),
        shapes=[backdrop | {"fillcolor": theme.colour("blank"), "line": {"width": 0}}],
        annotations=[_unit(layer, theme)] * len(scale),
        showlegend=False,
        legend=theme.legend(),
        margin=theme.margin(46, 76, 8, 42),
        uirevision="map",
    )


def _key(theme: Theme, scale: Any, low: float, high: float, **ticks: Any) -> Figure:
    """The colour bar, on a trace of its own so that it can be logarithmic."""
    bar = {"x": BAR_X, "y": RIM, "yanchor": "bottom", "len": BAR_LENGTH, "xpad": 0, "ypad": 0}
    bar |= {"thickness": 11 * theme.scale, "outlinewidth": 0, "tickfont": theme.font(12), **ticks}
    marker = {"color": [low], "cmin": low, "cmax": high, "colorscale": scale, "colorbar": bar}
    marker |= {"showscale": True}
    return point("scale", math.nan, math.nan, "circle", theme, marker=marker, showlegend=False)


def _unit(layer: MapLayer, theme: Theme) -> Figure:
    """As the bar's own title, it would shorten the bar by an amount that only Plotly knows."""
    place = {"xref": "paper", "yref": "paper", "x": BAR_X, "y": RIM + BAR_LENGTH + 0.02}
    anchors = {"xanchor": "left", "yanchor": "bottom", "align": "left", "borderpad": 0}
    return {"text": layer.unit, "font": theme.font(12), "showarrow": False, **place, **anchors}


def _colours(layer: MapLayer, values: Array, theme: Theme) -> tuple[Figure, Figure]:
    palette = getattr(sequential, layer.palette)
    even = np.linspace(0, 1, len(palette))
    known = values[np.isfinite(values)]
    high = float(known.max(initial=0))
    ticks: dict[str, Any]
    if layer.log:
        low = max(float(known.min(initial=high)), NEGLIGIBLE)
        high = min(max(high, 3 * low), 1e6 * max(low, 1))
        # The cells keep their real values for hovering, so the colours' stops are spaced instead.
        stops = (np.geomspace(low, high, len(palette)) - low) / (high - low)
        steps = (1, 2, 5) if high / low < 1e3 else (1,)
        marks = [s * 10.0**e for e in range(-3, 13) for s in steps if low <= s * 10.0**e <= high]
        ticks = {"tickvals": np.log10(marks).tolist(), "ticktext": list(map(format_number, marks))}
        span = math.log10(low), math.log10(high)
    else:
        low, high, stops, ticks = 0.0, max(high, 1.0), even, {"tickformat": ",~r"}
        span = low, high

    def scale(at: Array) -> list[Any]:
        return list(zip([0, *at[1:-1].tolist(), 1], palette, strict=True))

    cells = {"colorscale": scale(stops), "zmin": low, "zmax": high}
    return cells, _key(theme, scale(even), *span, **ticks)


def _class_colours(layer: MapLayer, values: Array, theme: Theme) -> tuple[Figure, Figure]:
    count, colours = len(layer.classes), layer.classes.values()
    scale = [[(i + j) / count, colour] for i, colour in enumerate(colours) for j in (0, 1)]
    ticks = {"tickvals": list(range(count)), "ticktext": list(layer.classes)}
    cells = {"colorscale": scale, "zmin": -0.5, "zmax": count - 0.5}
    return cells, _key(theme, scale, -0.5, count - 0.5, **ticks)


def lines(p: Params, theme: Theme, wanted: Collection[str]) -> Iterator[Figure]:
    curves = boundaries(p)
    for label, names, dash, colour in _CURVES:
        pieces = [np.append(curves[n], [[np.nan]] * 2, axis=1) for n in names if n in wanted]
        if not pieces:
            continue
        x, y = np.hstack(pieces)
        # Lines steal the clicks of the cells unless they skip hovering.
        shared = {"hoverinfo": "skip", "showlegend": False}
        yield line_trace(label, x, y, theme.line(MAP_DARK, 3), opacity=0.7, **shared)
        yield line_trace(label, x, y, theme.line(colour, 1.4, dash), **shared)
        # White would not show in the legend, so an empty line stands in.
        ink = theme.line("ink" if colour == MAP_LIGHT else "#e8432e", 1.4, dash)
        yield line_trace(label, [np.nan], [np.nan], ink, hoverinfo="skip")


def _letters(p: Params, theme: Theme) -> Figure:
    shares = axis(101)
    regions = equilibria(p, shares, shares[:, None])[2]
    x, y, text = [], [], []
    for index in np.unique(regions):
        depth = distance_transform_cdt(np.pad(regions == index, 1))[1:-1, 1:-1]
        deepest = np.argwhere(depth == depth.max())
        row, column = deepest[len(deepest) // 2]
        x.append(float(np.clip(shares[column], 0.025, 0.975)))
        y.append(float(np.clip(shares[row], 0.025, 0.975)))
        text.append(LETTERS[index])
    disc = {"size": 18 * theme.scale, "color": "rgba(28,25,20,0.72)"}
    font = theme.font(12) | {"color": MAP_LIGHT, "weight": 700}
    letters = {"x": x, "y": y, "text": text, "mode": "markers+text", "textfont": font}
    return point("regions", 0, 0, "circle", theme, marker=disc, showlegend=False) | letters


def star(best: Params, theme: Theme) -> Figure:
    marker = {"symbol": "star", "size": 16 * theme.scale, "color": MAP_LIGHT}
    marker["line"] = {"color": MAP_DARK, "width": 1.5}
    return point("best hive", best.eps_q, best.eps_w, "star", theme, marker=marker)


def _extremes(layer: MapLayer, values: Array) -> str:
    if np.isnan(values).all():
        return "No cell has a value."
    if layer.classes:
        shares = ((name, (values == i).mean()) for i, name in enumerate(layer.classes))
        return ", ".join(f"{name}: {share:.0%}" for name, share in shares) + "."
    row, column = np.unravel_index(np.nanargmax(values), values.shape)
    low, high = format_number(round(np.nanmin(values), 6)), format_number(values[row, column])
    places = axis(len(values))
    return (
        f"Values run from {low} to {high}, highest at queen altruism {places[column]:g} "
        f"and worker altruism {places[row]:g}."
    )
