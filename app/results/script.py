"""Writes the Python script of the Export menu, which recomputes and plots a tab's results.

Each model's `script.py` gives the lines that call its public functions. Those leave the map's
values in `cells`, which `script_map.py` plots. A user's text must go in as a string literal.
"""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from app.inputs.axes import Axis, Plane
from app.inputs.zoom import Zoom
from beehive_core.table import exact_text

from .exports import PRODUCT

SCRIPT_FILE = "script.py"

_DOCSTRING = f'''"""Recompute and plot a map and a hive of {PRODUCT}.

That package is not on PyPI. To install it and Matplotlib, run this in a clone of its repository:
    pip install . matplotlib
"""'''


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


def string_literal(text: str) -> str:
    """Return Python code for a text, whatever it holds. JSON's escapes are also Python's."""
    return json.dumps(text, ensure_ascii=False)


def grid_code(plane: Plane, n: int) -> list[str]:
    """Return the code that leaves each cell's point in `x` and `y`, and its values in `varied`."""
    arguments = ", ".join(f"{name}={variable}" for name, variable in axis_variables(plane).items())
    return [
        f"n = {n}  # cells along an axis, as on the page. Raise it for a finer map",
        f"x, y = np.meshgrid({_values_text(plane.x)}, {_values_text(plane.y)})",
        f"varied = dict({arguments})",
    ]


def zoom_code(shown: ShownResults) -> list[str]:
    """Return the code that zooms both plots as the page's are. It must follow all plotting."""
    lines = []
    for axes, zoom in ("left", shown.map_zoom), ("right", shown.upper_zoom):
        limits = [f"{letter}lim={zoom[letter]}" for letter in ("x", "y") if letter in zoom]
        if limits:
            lines.append(f"{axes}.set({', '.join(limits)})  # the page's zoom")
    return lines


def axis_variables(plane: Plane) -> dict[str, str]:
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
