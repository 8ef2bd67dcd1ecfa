"""Lines of the exported script that the paper's model shares with those that build on it."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from app.inputs.axes import Plane
from app.inputs.pins import Pins
from app.results.script import ShownResults, axis_variables, grid_code
from beehive_core import Params
from beehive_core.params import ALTRUISM, MAX_STARTING_FULLNESS, non_defaults
from beehive_core.table import ParameterTable, exact_text, specs

from .planes import impossible_cells
from .tables import table_of

TableTypes = Iterable[type[ParameterTable]]

_PIN_COLOURS = ("limegreen", "plum", "tan", "turquoise")  # no caste's, and light behind a number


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
        tables = ", ".join(
            _table_text(table_of(table_type, pin.values)) for table_type in table_types
        )
        lines.append(
            f'    ("{mark}", {pin.label!r}, "{_PIN_COLOURS[pin.number - 1]}", [{tables}]),'
        )
    return [*lines, "]"]


def compute_cells_code(
    params: Params, plane: Plane, *, n: int, layer_code: Sequence[str]
) -> list[str]:
    """Return the code that lays out a map's hives as `varied`, around that which makes `cells`."""
    lines = grid_code(plane, n)
    if not np.any(impossible_cells(plane, params, n)):
        return [*lines, *layer_code]

    w0, d0, k = (axis_variables(plane).get(name, f"p.{name}") for name in ("w0", "d0", "k"))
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


def plot_markers_code(
    plane: Plane, *, tables: Mapping[type[ParameterTable], str], pins: Pins, shown: ShownResults
) -> list[str]:
    """Return the code that marks the hive and the pins.

    `tables` has the variable of each of the hive's tables, in the order of a pin's.
    """
    names = [axis.parameters[0] for axis in plane.axes]
    point = ", ".join(f"{tables[_table_with(name, tables)]}.{name}" for name in names)
    lines = [f'left.plot({point}, "ro", fillstyle="none", ms=17, zorder=4, label="this hive")']
    if not pins:
        return lines
    pin_point = ", ".join(
        f"tables[{list(tables).index(_table_with(name, tables))}].{name}" for name in names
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


def _table_text(table: ParameterTable) -> str:
    values = {name: value for name, value in vars(table).items() if name in ALTRUISM}
    values |= non_defaults(table)
    arguments = ", ".join(f"{name}={exact_text(value)}" for name, value in values.items())
    return f"{type(table).__name__}({arguments})"


def _table_with(name: str, table_types: TableTypes) -> type[ParameterTable]:
    return next(table_type for table_type in table_types if name in specs(table_type))
