"""The parameters along which a map or a command varies a hive."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from beehive_core.model import Array
from beehive_core.params import SPECS, Params
from beehive_core.solver.scanning import even_shares
from beehive_core.table import ParameterSpec, ParameterTable, specs

from .setups import HiveSetup, TableTypes

LIFESPANS = ("lambda_w", "lambda_d")  # the page moves them together while `linked` is on
BOTH_LIFESPANS = "lambda"  # the name of the axis that does the same
AXIS_KEYS = ("x", "y")  # the axes' link keys, which are also their flags
# A grid ignores a table's own value of a parameter that it varies, but the table must still be
# valid. These values leave the others the most room under the limit on starting bees.
STAND_INS = {"k": SPECS["k"].high, "w0": 0.0, "d0": 0.0}


@dataclass(frozen=True, kw_only=True)
class Axis:
    """A range of one parameter, or of both lifespans at once."""

    name: str  # in links and flags
    table_type: type[ParameterTable]
    parameters: tuple[str, ...]  # all get the same value
    spec: ParameterSpec
    low: float
    high: float
    is_logarithmic: bool

    @property
    def is_unit_range(self) -> bool:
        return (self.low, self.high) == (0, 1)

    def values(self, n: int) -> Array:
        """Return n evenly spaced values, or fewer if there are not that many whole numbers."""
        if self.is_logarithmic:
            values = np.geomspace(self.low, self.high, n)
        elif self.is_unit_range:
            values = even_shares(n)
        else:
            values = np.linspace(self.low, self.high, n)
        return np.unique(np.round(values)) if self.spec.whole else values

    def values_at(self, shares: Array) -> Array:
        """Return the values at these shares of the way from `low` to `high`."""
        if self.is_logarithmic:
            return self.low * (self.high / self.low) ** shares
        return self.low + (self.high - self.low) * shares

    def position(self, value: float) -> float:
        """Return where a value lies in Plotly's terms, which on a log scale is its exponent."""
        return math.log10(value) if self.is_logarithmic else value

    def value_of(self, hive: HiveSetup) -> float:
        """Return a hive's value. If its lifespans differ, that of the workers stands for both."""
        value: float = getattr(hive.table(self.table_type), self.parameters[0])
        return value

    def has_one_value_for(self, hive: HiveSetup) -> bool:
        table = hive.table(self.table_type)
        return len({getattr(table, name) for name in self.parameters}) == 1

    def overlaps(self, other: "Axis") -> bool:
        return not set(self.parameters).isdisjoint(other.parameters)


def slider_axes(table_types: TableTypes, *, without: Collection[str] = ()) -> dict[str, Axis]:
    """Return by name an axis that spans each parameter's slider, and one for both lifespans."""
    axes = {}
    for table_type in table_types:
        for name, spec in specs(table_type).items():
            if name in without:
                continue
            axis = slider_axis(name, spec, table_type=table_type)
            if name == LIFESPANS[0]:
                joint_spec = replace(spec, label="Lifespan", symbol="λ")
                axes[BOTH_LIFESPANS] = replace(
                    axis, name=BOTH_LIFESPANS, parameters=LIFESPANS, spec=joint_spec
                )
            axes[name] = axis
    return axes


def slider_axis(name: str, spec: ParameterSpec, *, table_type: type[ParameterTable]) -> Axis:
    return Axis(
        name=name,
        table_type=table_type,
        parameters=(name,),
        spec=spec,
        low=spec.stops[0],
        high=spec.stops[-1],
        is_logarithmic=spec.is_logarithmic,
    )


def parameters_along(axes: Sequence[Axis], n: int) -> dict[str, Array]:
    """Return the arrays for a scan along x alone, or over x and y with results indexed [y, x]."""
    parameters: dict[str, Array] = {}
    for position, axis in enumerate(axes):
        values = axis.values(n) if position == 0 else axis.values(n)[:, None]
        parameters |= dict.fromkeys(axis.parameters, values)
    return parameters


class MapPoint(NamedTuple):
    """Where a hive lies on a map, as its values of the parameters on the axes."""

    x: float
    y: float


@dataclass(frozen=True)
class Plane:
    """The two axes of a map."""

    x: Axis
    y: Axis

    @property
    def axes(self) -> tuple[Axis, Axis]:
        return self.x, self.y

    @property
    def names(self) -> dict[str, str]:
        """The axes' names, by their link keys."""
        return {"x": self.x.name, "y": self.y.name}

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.x.parameters + self.y.parameters

    def parameters_at(self, x_shares: Array, y_shares: Array) -> dict[str, Array]:
        """Return the parameters at points that lie from 0 to 1 along each axis."""
        along_x = dict.fromkeys(self.x.parameters, self.x.values_at(x_shares))
        along_y = dict.fromkeys(self.y.parameters, self.y.values_at(y_shares))
        return along_x | along_y

    def point_of(self, hive: HiveSetup) -> MapPoint:
        return MapPoint(x=self.x.value_of(hive), y=self.y.value_of(hive))

    def is_within_range(self, hive: HiveSetup) -> bool:
        """Tell whether a hive lies on the map, as a typed value may lie beyond its slider."""
        return all(axis.low <= axis.value_of(hive) <= axis.high for axis in self.axes)

    def has_one_value_per_axis(self, hive: HiveSetup) -> bool:
        """Tell whether a hive has a single value on each axis.

        This is false only for unequal lifespans, on the axis that moves both.
        """
        return all(axis.has_one_value_for(hive) for axis in self.axes)


_HIVE_AXES = slider_axes([Params])
SQUARE = Plane(x=_HIVE_AXES["eps_q"], y=_HIVE_AXES["eps_w"])  # the paper's map


def chosen_plane(options: Mapping[str, str], offered: Mapping[str, Axis]) -> Plane:
    """Return the plane that a page's options name, or the paper's if either axis is not offered.

    assets/scripts/state/axes.mjs has the same rule.
    """
    if options["x"] in offered and options["y"] in offered:
        return Plane(x=offered[options["x"]], y=offered[options["y"]])
    return SQUARE
