"""The part of the exported Python script that plots its map as the page does."""

from collections.abc import Mapping

from app.inputs.axes import Axis, Plane
from app.inputs.pins import Pins
from app.results.script import ShownResults
from app.results.wording import SUBSCRIPTED_SYMBOL
from beehive_core.table import ParameterTable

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
    else:
        lines = _NORM_CODE[spacing]
        palette = 'mpl.colormaps["viridis"]'
        ticks = ""
    shown = "np.maximum(cells, floor)" if spacing == "log" else "cells"  # or a zero would be blank
    return [
        *lines,
        f'palette = {palette}.with_extremes(bad="lightgrey")',
        f"mesh = left.pcolormesh(x, y, {shown}, norm=norm, cmap=palette, rasterized=True)",
        f'figure.colorbar(mesh, label="{layer.label}"){ticks}',
        _axis_code("x", plane.x),
        _axis_code("y", plane.y),
    ]


def plot_markers_code(
    plane: Plane, *, tables: Mapping[type[ParameterTable], str], pins: Pins, shown: ShownResults
) -> list[str]:
    """Return the code that marks the hive and the pins.

    `tables` has the variable of each of the hive's tables, in the order of a pin's.
    """
    point = ", ".join(f"{tables[axis.table_type]}.{axis.parameters[0]}" for axis in plane.axes)
    lines = [f'left.plot({point}, "ro", fillstyle="none", ms=17, zorder=4, label="this hive")']
    if not pins:
        return lines
    pin_point = ", ".join(
        f"tables[{list(tables).index(axis.table_type)}].{axis.parameters[0]}" for axis in plane.axes
    )
    lines += [
        "for mark, name, colour, tables in pins:",
        f"    place = {pin_point}",
        '    left.plot(*place, "o", color=colour, mec="black", ms=14, zorder=3, label=name)',
        '    left.annotate(mark, place, ha="center", va="center_baseline", fontsize=9)',
    ]
    if shown.starred_pins:
        lines.append('left.plot([], [], " ", label="* has other settings than the map")')
    return lines


def _axis_code(letter: str, axis: Axis) -> str:
    """Return the code that sets the label, scale and limits of the axis "x" or "y".

    The limits are fixed, so that a marker beyond the map does not widen it.
    """
    low, high = axis.position(axis.low), axis.position(axis.high)
    padding = _PADDING * (high - low)
    limits = [low - padding, high + padding]
    if axis.is_logarithmic:
        limits = [10**exponent for exponent in limits]
    title = SUBSCRIPTED_SYMBOL.sub(r"$\1_\2$", axis.spec.label_with_symbol)
    scale = f'{letter}scale="log", ' if axis.is_logarithmic else ""
    return f'left.set({letter}label="{title}", {scale}{letter}lim=({limits[0]:g}, {limits[1]:g}))'
