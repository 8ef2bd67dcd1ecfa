"""The parameters along which a map or a command varies a hive."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from beehive_core.model import Array
from beehive_core.solver.scanning import even_shares
from beehive_core.table import ParameterSpec

from .parameters import LinkedParameters, Parameter, Values, link_key

AXIS_KEYS = ("x", "y")  # the axes' link keys, which are also their flags


@dataclass(frozen=True, kw_only=True)
class Axis:
    """A range of one parameter, or of several linked ones at once."""

    name: str  # in flags and files
    namespace: str  # that of its parameters
    parameters: tuple[str, ...]  # their names; all get the same value
    spec: ParameterSpec
    low: float
    high: float
    is_logarithmic: bool
    log_start: float  # its `low` when the page shows it on a log scale

    @property
    def link_name(self) -> str:
        """The value of a link's x or y that chooses it."""
        return link_key(self.namespace, self.name)

    @property
    def parameter_keys(self) -> list[str]:
        return [link_key(self.namespace, name) for name in self.parameters]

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

    def value_of(self, values: Values) -> float:
        """Return where a hive lies. If linked parameters differ, the first stands for all."""
        return values[self.parameters[0]]

    def has_one_value_for(self, values: Values) -> bool:
        return len({values[name] for name in self.parameters}) == 1

    def overlaps(self, other: "Axis") -> bool:
        return not set(self.parameter_keys).isdisjoint(other.parameter_keys)


def slider_axes(
    parameters: Iterable[Parameter], linked: LinkedParameters | None
) -> dict[str, Axis]:
    """Return by name an axis that spans each parameter's slider, and one for the linked ones."""
    axes = {}
    for parameter in parameters:
        axis = _slider_axis(parameter)
        if linked is not None and parameter.name == linked.names[0]:
            joint_spec = replace(parameter.spec, label=linked.label, symbol=linked.symbol)
            axes[linked.axis_name] = replace(
                axis, name=linked.axis_name, parameters=linked.names, spec=joint_spec
            )
        axes[parameter.name] = axis
    return axes


def _slider_axis(parameter: Parameter) -> Axis:
    stops = parameter.spec.stops
    return Axis(
        name=parameter.name,
        namespace=parameter.namespace,
        parameters=(parameter.name,),
        spec=parameter.spec,
        low=stops[0],
        high=stops[-1],
        is_logarithmic=parameter.spec.is_logarithmic,
        log_start=parameter.log_axis_start or stops[0],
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
    def link_names(self) -> dict[str, str]:
        """What a link says of it, by link key."""
        return {"x": self.x.link_name, "y": self.y.link_name}

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.x.parameters + self.y.parameters

    def parameters_at(self, x_shares: Array, y_shares: Array) -> dict[str, Array]:
        """Return the parameters at points that lie from 0 to 1 along each axis."""
        along_x = dict.fromkeys(self.x.parameters, self.x.values_at(x_shares))
        along_y = dict.fromkeys(self.y.parameters, self.y.values_at(y_shares))
        return along_x | along_y

    def point_of(self, values: Values) -> MapPoint:
        return MapPoint(x=self.x.value_of(values), y=self.y.value_of(values))

    def is_within_range(self, values: Values) -> bool:
        """Tell whether a hive lies on the map, as a typed value may lie beyond its slider."""
        return all(axis.low <= axis.value_of(values) <= axis.high for axis in self.axes)

    def has_one_value_per_axis(self, values: Values) -> bool:
        """Tell whether a hive has a single value on each axis.

        This is false only for linked parameters that differ, on the axis that moves them all.
        """
        return all(axis.has_one_value_for(values) for axis in self.axes)
