"""Writes the Python script of the Export menu, which recomputes and plots a tab's results.

Each model's `script.py` gives the lines that call its public functions. Those leave the map's
values in `cells`, which `script_map.py` plots. The only text of a user's in a script is a pin's
name, which `pins_code` writes as a string literal.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np

from app.inputs.axes import Axis, Plane
from app.inputs.pins import Pins
from app.inputs.setups import TableTypes
from app.inputs.zoom import Zoom
from beehive_core import Params
from beehive_core.params import ALTRUISM, MAX_STARTING_FULLNESS, non_defaults
from beehive_core.table import ParameterTable, exact_text

from .exports import PRODUCT

SCRIPT_FILE = "script.py"

_DOCSTRING = f'''"""Recompute and plot a map and a hive of {PRODUCT}.

That package is not on PyPI. To install it and Matplotlib, run this in a clone of its repository:
    pip install . matplotlib
"""'''
_PIN_COLOURS = ("limegreen", "plum", "tan", "turquoise")  # no caste's, and light behind a number


@dataclass(frozen=True, kw_only=True)
class ShownResults:
    """What the page shows that is no part of its state."""

    grid_size: int  # as the page asked for it
    has_long_run: bool
    starred_pins: Collection[int] = ()  # the numbers of those whose settings are not the map's
    map_zoom: Zoom = field(default_factory=dict)
    upper_zoom: Zoom = field(default_factory=dict)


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
            _DOCSTRING,
            "",
            *self.standard_imports,
            "import matplotlib as mpl",
            "import matplotlib.pyplot as plt",
            "import numpy as np",
            *self.imports,
            "",
            *self.computing,
            "",
            'figure, (left, right) = plt.subplots(1, 2, figsize=(11, 5.5), layout="constrained")',
            *self.plotting,
            "right.legend()",
            "marks, names = left.get_legend_handles_labels()",
            'legend = figure.legend(marks, names, loc="outside lower center", ncols=3)',
            "plt.setp(legend.get_texts(), parse_math=False)  # a $ in a pin's name is no formula",
            "plt.show()",
        ]
        return "\n".join(lines) + "\n"


def table_code(variable: str, table: ParameterTable) -> str:
    """Return a statement such as p = Params(eps_q=0.3, eps_w=0.5, k=500)."""
    return f"{variable} = {_table_text(table)}"


def pins_code(pins: Pins, table_types: TableTypes, shown: ShownResults) -> list[str]:
    """Return the code that lists each pin's mark, name, colour and tables, if there are pins."""
    if not pins:
        return []
    lines = ["pins = ["]
    for pin in pins:
        mark = f"{pin.number}*" if pin.number in shown.starred_pins else str(pin.number)
        tables = ", ".join(_table_text(pin.setup.table(table_type)) for table_type in table_types)
        lines.append(
            f'    ("{mark}", {pin.label!r}, "{_PIN_COLOURS[pin.number - 1]}", [{tables}]),'
        )
    return [*lines, "]"]


def grid_code(plane: Plane, n: int) -> list[str]:
    """Return the code that leaves each cell's point in `x` and `y`, and its values in `varied`."""
    arguments = ", ".join(f"{name}={variable}" for name, variable in _variables(plane).items())
    return [
        f"n = {n}  # cells along an axis, as on the page. Raise it for a finer map",
        f"x, y = np.meshgrid({_values_text(plane.x)}, {_values_text(plane.y)})",
        f"varied = dict({arguments})",
    ]


def compute_cells_code(
    params: Params, plane: Plane, *, n: int, layer_code: Sequence[str]
) -> list[str]:
    """Return the code that lays out a map's hives as `varied`, around that which makes `cells`."""
    lines = grid_code(plane, n)
    if not np.any(plane.impossible_cells(params, n)):
        return [*lines, *layer_code]

    w0, d0, k = (_variables(plane).get(name, f"p.{name}") for name in ("w0", "d0", "k"))
    return [
        *lines,
        f"too_full = {w0} + {d0} > {MAX_STARTING_FULLNESS} * {k}  # such hives are left blank",
        f"varied |= dict(w0=np.where(too_full, 0, {w0}), d0=np.where(too_full, 0, {d0}))",
        *layer_code,
        "cells = np.where(too_full, np.nan, cells)",
    ]


def plot_castes_code(
    *, pins: Pins, simulate: str, time_label: str, time_unit: str = "", options: str = ""
) -> list[str]:
    """Return the code that plots the bees of `run` over time, and the total of each pin.

    `simulate` is the script's name for the function that follows one hive, and `time_unit` its
    name for what the times are divided by, if anything.
    """
    time = f"t / {time_unit}" if time_unit else "t"
    lines = [
        'for name, style in ("workers", "C1"), ("drones", "C0--"), ("total", "k"):',
        f"    right.plot(run.{time}, getattr(run, name), style, label=name.capitalize())",
    ]
    if pins:
        lines += [
            "for mark, name, colour, tables in pins:",
            f"    pinned = {simulate}(*tables)",
            f'    right.plot(pinned.{time}, pinned.total, "-.", color=colour, label="Pin " + mark)',
        ]
    return [*lines, f'right.set(xlabel="{time_label}", ylabel="Bees"{options})']


def zoom_code(shown: ShownResults) -> list[str]:
    """Return the code that zooms both plots as the page's are. It must follow all plotting."""
    lines = []
    for axes, zoom in ("left", shown.map_zoom), ("right", shown.upper_zoom):
        limits = [f"{letter}lim={zoom[letter]}" for letter in ("x", "y") if letter in zoom]
        if limits:
            lines.append(f"{axes}.set({', '.join(limits)})  # the page's zoom")
    return lines


def _table_text(table: ParameterTable) -> str:
    values = {name: value for name, value in vars(table).items() if name in ALTRUISM}
    values |= non_defaults(table)
    arguments = ", ".join(f"{name}={exact_text(value)}" for name, value in values.items())
    return f"{type(table).__name__}({arguments})"


def _variables(plane: Plane) -> dict[str, str]:
    """Return the script's variable for each parameter on an axis."""
    return dict.fromkeys(plane.x.parameters, "x") | dict.fromkeys(plane.y.parameters, "y")


def _values_text(axis: Axis) -> str:
    """Return the expression for `Axis.values`."""
    low, high = exact_text(axis.low), exact_text(axis.high)
    if axis.spec.whole:  # a map has room for every whole number of a slider
        return f"np.arange({low}, {exact_text(axis.high + 1)})"
    if axis.is_unit_range:
        return "np.arange(n) / (n - 1)"
    spacing = "geomspace" if axis.is_logarithmic else "linspace"
    return f"np.{spacing}({low}, {high}, n)"
