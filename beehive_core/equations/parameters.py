"""Describes a text's parameters: the paper's as they are, and its own from their lines."""

import math
from dataclasses import replace
from typing import NamedTuple

from beehive_core.params import DEFAULTS, SPECS
from beehive_core.table import ParameterSpec, Stops, exact_text

from .errors import EquationError
from .reader.checks import System
from .reader.printing import formula_text
from .reader.spelling import shortened
from .reader.syntax import END_TIME, Formula, Statement
from .translation import constant_value

OWN_GROUP = "Own parameters"

_SLIDER_STEPS = 200
_STOP_DIGITS = 12  # rounding to this many removes the noise of dividing a range
_END_TIME_LIMITS = (1e-9, 1e30)
_LARGEST_END = 1e300  # of a slider, whose length must be finite too


class Parameter(NamedTuple):
    default: float
    spec: ParameterSpec


def describe_parameters(system: System) -> dict[str, Parameter]:
    """Return the text's own parameters in its order, and then the paper's that it uses."""
    own = {name: _own_parameter(line) for name, line in system.own_parameters.items()}
    # The limit of the starting bees to 20 k is for the paper's crowding, which a text may not have.
    return own | {
        name: Parameter(getattr(DEFAULTS, name), replace(SPECS[name], high_in_words=""))
        for name in system.paper_parameters
    }


def _own_parameter(line: Statement) -> Parameter:
    default = _value(line.formula, line)
    low, high = _END_TIME_LIMITS if line.name == END_TIME else (-math.inf, math.inf)
    if not low <= default <= high:
        raise EquationError(
            line.position,
            f"t_end must be from {low:g} to {high:g}, not {exact_text(default)}. Write a time "
            "span such as t_end = 365.",
        )
    stops = _slider_stops(line, default)
    spec = ParameterSpec(
        group=OWN_GROUP,
        label=line.label or "The parameter",
        symbol="",
        low=low,
        high=high,
        high_in_words="",
        whole=False,
        stops=tuple(stop for stop in stops if low <= stop <= high) or (default, 2 * default),
        is_logarithmic=False,
        help="",
    )
    return Parameter(default, spec)


def _slider_stops(line: Statement, default: float) -> Stops:
    """Return the stops of the line's range, or else of a sensible one around its default."""
    if line.slider:
        low, high = (_value(end, line) for end in line.slider)
        if low >= high:
            raise EquationError(
                line.position,
                f"The range of {shortened(line.name)} must rise, and [{exact_text(low)}, "
                f"{exact_text(high)}] does not. Write the lower end first, as in [0, 1].",
            )
        return _even_stops(low, high)
    # Another model's time span has nothing to do with the paper's.
    paper_spec = None if line.name == END_TIME else SPECS.get(line.name)
    if paper_spec is not None and paper_spec.stops[0] <= default <= paper_spec.stops[-1]:
        return paper_spec.stops
    far_end = 2 * default if default else 1.0
    return _even_stops(min(far_end, 0.0), max(far_end, 0.0))


def _even_stops(low: float, high: float) -> Stops:
    step = (high - low) / _SLIDER_STEPS
    inner = (float(f"{low + index * step:.{_STOP_DIGITS}g}") for index in range(1, _SLIDER_STEPS))
    return (low, *dict.fromkeys(stop for stop in inner if low < stop < high), high)


def _value(formula: Formula, line: Statement) -> float:
    """Return the value of a default or of an end of a range."""
    value = constant_value(formula)
    if value is None or abs(value) > _LARGEST_END:
        raise EquationError(
            line.position,
            f"{shortened(formula_text(formula))} is not a number from -1e300 to 1e300. Write "
            f"plain numbers, as in {shortened(line.name)} = 1 in [0, 2].",
        )
    return value + 0.0  # turns -0.0 into 0.0
