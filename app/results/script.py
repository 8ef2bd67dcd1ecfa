"""Writes the Python script of the Export menu, which recomputes and plots a tab's results.

Each model's `script.py` gives the lines that call its public functions. Those leave the map's
values in `cells`. Only checked numbers and our own words go into a script.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from app.inputs.axes import Axis, Plane
from beehive_core import Params
from beehive_core.params import ALTRUISM, MAX_STARTING_FULLNESS, non_defaults
from beehive_core.table import ParameterTable, exact_text

from .exports import PRODUCT
from .wording import SUBSCRIPTED_SYMBOL

SCRIPT_FILE = "script.py"
MOST_LINES = 30


@dataclass(frozen=True, kw_only=True)
class ShownResults:
    """What the page shows that is no part of its state."""

    grid_size: int  # as the page asked for it
    has_long_run: bool


@dataclass(frozen=True, kw_only=True)
class Script:
    """The parts of a script, each as lines of Python."""

    imports: Sequence[str]  # from beehive_core
    computing: Sequence[str]
    plotting: Sequence[str]  # on the axes `left` and `right`
    standard_imports: Sequence[str] = ()  # from Python's own library

    @property
    def text(self) -> str:
        lines = [
            f'"""Recompute and plot a map and a hive of {PRODUCT}. It needs Matplotlib."""',
            "",
            *self.standard_imports,
            "import matplotlib.pyplot as plt",
            "import numpy as np",
            *self.imports,
            "",
            *self.computing,
            "",
            'figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4.5), layout="constrained")',
            *self.plotting,
            "plt.show()",
        ]
        if len(lines) > MOST_LINES:  # without its blank lines, even the longest script fits
            lines = [line for line in lines if line]
        return "\n".join(lines) + "\n"


def table_line(variable: str, table: ParameterTable) -> str:
    """Return a line such as p = Params(eps_q=0.3, eps_w=0.5, k=500)."""
    values = {name: value for name, value in vars(table).items() if name in ALTRUISM}
    values |= non_defaults(table)
    arguments = ", ".join(f"{name}={exact_text(value)}" for name, value in values.items())
    return f"{variable} = {type(table).__name__}({arguments})"


def grid_line(plane: Plane, n: int) -> str:
    """Return the line that leaves the place of each cell in `x` and `y`."""
    return f"x, y = np.meshgrid({_values_text(plane.x, n)}, {_values_text(plane.y, n)})"


def cells_lines(params: Params, plane: Plane, *, n: int, layer_lines: Sequence[str]) -> list[str]:
    """Return the lines that lay out a map's hives as `varied`, around those that make `cells`."""
    variables = dict.fromkeys(plane.x.parameters, "x") | dict.fromkeys(plane.y.parameters, "y")
    arguments = ", ".join(f"{name}={variable}" for name, variable in variables.items())
    lines = [grid_line(plane, n), f"varied = dict({arguments})"]
    if not np.any(plane.impossible_cells(params, n)):
        return [*lines, *layer_lines]

    w0, d0, k = (variables.get(name, f"p.{name}") for name in ("w0", "d0", "k"))
    return [
        *lines,
        f"too_full = {w0} + {d0} > {MAX_STARTING_FULLNESS} * {k}  # such hives are left blank",
        f"varied |= dict(w0=np.where(too_full, 0, {w0}), d0=np.where(too_full, 0, {d0}))",
        *layer_lines,
        "cells = np.where(too_full, np.nan, cells)",
    ]


def map_lines(
    plane: Plane,
    *,
    label: str,
    tables: Mapping[type[ParameterTable], str],
    is_logarithmic: bool = False,
    categories: Sequence[str] = (),
) -> list[str]:
    """Return the lines that plot `cells`, and mark the hive. `tables` has their variables."""
    shown = "cells"
    preparing = []
    colours = ""
    ticks = ""
    if categories:
        count = len(categories)
        colours = f', cmap=plt.get_cmap("viridis", {count}), vmin=-0.5, vmax={count - 0.5}'
        ticks = f'.set_ticks(range({count}), labels="{" ".join(categories)}".split())'
    elif is_logarithmic:
        floor = "max(cells.min(where=cells > 0, initial=1e9), 0.001)"  # as on the page
        preparing = [f"floor = {floor}  # of the log scale"]
        shown = "np.maximum(cells, floor)"
        colours = ', norm="log", vmin=floor, vmax=np.nanmax(cells, initial=3 * floor)'

    place = ", ".join(f"{tables[axis.table_type]}.{axis.parameters[0]}" for axis in plane.axes)
    options = []
    for key, axis in zip("xy", plane.axes, strict=True):
        options.append(f'{key}label="{_title(axis)}"')
        if axis.is_logarithmic:
            options.append(f'{key}scale="log"')
    return [
        *preparing,
        f"mesh = left.pcolormesh(x, y, {shown}{colours}, rasterized=True)",
        f'figure.colorbar(mesh, label="{label}"){ticks}',
        f'left.plot({place}, "o", color="red", fillstyle="none", markersize=12)',
        f"left.set({', '.join(options)})",
    ]


def castes_lines(*, time_label: str, options: str = "") -> list[str]:
    """Return the lines that plot the bees of `run` over time."""
    return [
        'for name, style in ("workers", "C1"), ("drones", "C0--"), ("total", "k"):',
        "    right.plot(run.t, getattr(run, name), style, label=name.capitalize())",
        f'right.set(xlabel="{time_label}", ylabel="Bees"{options})',
        "right.legend()",
    ]


def _values_text(axis: Axis, n: int) -> str:
    """Return the expression for `Axis.values`."""
    low, high = exact_text(axis.low), exact_text(axis.high)
    if axis.spec.whole:  # a map has room for every whole number of a slider
        return f"np.arange({low}, {exact_text(axis.high + 1)})"
    if axis.is_unit_range:
        return f"np.arange({n}) / {n - 1}"
    spacing = "geomspace" if axis.is_logarithmic else "linspace"
    return f"np.{spacing}({low}, {high}, {n})"


def _title(axis: Axis) -> str:
    """Write a symbol such as ε_q in Matplotlib's markup for subscripts."""
    return SUBSCRIPTED_SYMBOL.sub(r"$\1_\2$", axis.spec.label_with_symbol)
