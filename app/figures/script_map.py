"""The part of the exported Python script that plots its map as the page does."""

from app.inputs.axes import Axis, Plane
from app.results.script import string_literal
from app.results.wording import SUBSCRIPTED_SYMBOL

from .colour_scales import SYMLOG_RATIO, Spacing
from .map_layer import MapLayer

_PADDING = 0.035  # around the cells, as a share of an axis. It leaves room for a marker on the edge

# They follow colour_scales.py, but from the script's own cells, so that a user may change its hive.
_NORM_CODE: dict[Spacing, list[str]] = {
    "linear": ["norm = mpl.colors.Normalize(0, np.nanmax(cells, initial=1))"],
    "log": [
        "floor = max(cells.min(where=cells > 0, initial=np.nanmax(cells, initial=0)), 0.001)",
        "top = min(np.nanmax(cells, initial=3 * floor), 1e6 * max(floor, 1))",
        "norm = mpl.colors.LogNorm(floor, top)",
    ],
    "symlog": [
        "top = np.nanmax(cells, initial=10)",
        f"norm = mpl.colors.SymLogNorm(max(top / {SYMLOG_RATIO}, 1), 0.77, vmin=0, vmax=top)",
    ],
}


def plot_cells_code(layer: MapLayer, plane: Plane, spacing: Spacing) -> list[str]:
    """Return the code that plots `cells` on the page's scales, with a colour bar."""
    if layer.categories:
        count = len(layer.categories)
        lines = [f"norm = mpl.colors.Normalize(-0.5, {count - 0.5})"]
        palette = f"mpl.colors.ListedColormap({list(layer.categories.values())})"
        ticks = f".set_ticks(range({count}), labels={list(layer.categories)})"
    elif layer.kind == "difference":
        lines = ["norm = mpl.colors.CenteredNorm(0, np.nanmax(abs(cells), initial=0) or 1)"]
        palette = 'mpl.colormaps["PRGn"]'
        ticks = ""
    else:
        lines = _NORM_CODE[spacing] if layer.kind == "amount" else ["norm = mpl.colors.Normalize()"]
        palette = 'mpl.colormaps["viridis"]'
        ticks = ""
    shown = "np.maximum(cells, floor)" if spacing == "log" else "cells"  # or a zero would be blank
    return [
        *lines,
        f'palette = {palette}.with_extremes(bad="lightgrey")',
        f"mesh = left.pcolormesh(x, y, {shown}, norm=norm, cmap=palette, rasterized=True)",
        f"figure.colorbar(mesh, label={label_code(layer.label)}){ticks}",
        _axis_code("x", plane.x),
        _axis_code("y", plane.y),
    ]


def label_code(label: str) -> str:
    """Return a string literal that Matplotlib shows as the label, even if a user wrote that."""
    without_formulas = label.replace("$", r"\$")
    return string_literal(SUBSCRIPTED_SYMBOL.sub(r"$\1_\2$", without_formulas))


def _axis_code(letter: str, axis: Axis) -> str:
    """Return the code that sets the label, scale and limits of the axis "x" or "y".

    The limits are fixed, so that a marker beyond the map does not widen it.
    """
    low, high = axis.position(axis.low), axis.position(axis.high)
    padding = _PADDING * (high - low)
    limits = [low - padding, high + padding]
    if axis.is_logarithmic:
        limits = [10**exponent for exponent in limits]
    title = label_code(axis.spec.label_with_symbol)
    scale = f'{letter}scale="log", ' if axis.is_logarithmic else ""
    return f"left.set({letter}label={title}, {scale}{letter}lim=({limits[0]:g}, {limits[1]:g}))"
