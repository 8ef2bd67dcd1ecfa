"""A model's parameters as data, and the two ways in which they can depend on each other."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from beehive_core.table import ParameterError, ParameterSpec

Values = Mapping[str, float]  # of one model's parameters, by name
LinkValues = Mapping[str, float]  # of any model's, by link key

LONGEST_NAME = 100  # characters
LINKED_KEY = "linked"  # the link key of the switch for `LinkedParameters`

_STOP_COUNT = 101
# The significant digits of a stop. Even stops are round already, but for the noise of division.
_EVEN_STOP_DIGITS = 12
_LOG_STOP_DIGITS = 3


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """One number of a model. Its slider, link key, axis, flag and column all follow from this."""

    name: str
    default: float
    spec: ParameterSpec  # its label, range and scale
    log_axis_start: float | None = None  # where a map's log axis starts, if below the slider
    # Empty for a parameter that all models share. One that a definition brings has the link key of
    # that definition, so that it may have any name, even one that a link has another use for.
    namespace: str = ""

    @cached_property
    def key(self) -> str:
        """Its key in a link, and in the page's state."""
        return link_key(self.namespace, self.name)


def slider_spec(
    label: str,
    low: float,
    high: float,
    *,
    group: str,
    whole: bool = False,
    is_logarithmic: bool = False,
    help: str = "",
) -> ParameterSpec:
    """Return the spec of a parameter whose slider spans all that it accepts."""
    if is_logarithmic:
        points, digits = np.geomspace(low, high, _STOP_COUNT), _LOG_STOP_DIGITS
    else:
        points, digits = np.linspace(low, high, _STOP_COUNT), _EVEN_STOP_DIGITS
    rounded = {float(round(point) if whole else f"{point:.{digits}g}") for point in points[1:-1]}
    return ParameterSpec(
        group=group,
        label=label,
        symbol="",
        low=low,
        high=high,
        high_in_words="",
        whole=whole,
        stops=(low, *sorted(stop for stop in rounded if low < stop < high), high),
        is_logarithmic=is_logarithmic,
        help=help,
    )


def is_usable_name(name: str) -> bool:
    """Tell whether a definition may give a parameter this name. It goes into links and ids."""
    return name.isidentifier() and len(name) <= LONGEST_NAME


def link_key(namespace: str, name: str) -> str:
    return f"{namespace}.{name}" if namespace else name


@dataclass(frozen=True, kw_only=True)
class JointLimit:
    """A rule that several parameters must keep together, besides each one's own range.

    It holds on every tab, so only the first model that has these parameters may bring it.
    """

    # A value for each of those parameters, which leaves the others the most room. It stands in
    # where the real one is of no use, as for a parameter on an axis.
    stand_ins: Values
    is_broken: Callable[[Mapping[str, Any]], Any]  # by a hive's values, which may be arrays
    refusal: Callable[[Values], ParameterError]  # for one hive that breaks it
    breach: str  # completes "Hives that … are left blank"


@dataclass(frozen=True, kw_only=True)
class LinkedParameters:
    """Parameters that share one slider and one axis, until the user unlinks them."""

    names: tuple[str, ...]  # where their values differ, the first stands for all
    axis_name: str
    label: str
    symbol: str
    switch_label: str
    first_in_words: str  # completes "this hive (at …)"
