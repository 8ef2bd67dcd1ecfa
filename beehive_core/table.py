"""Tables of parameters, of which each model has one.

A table is a frozen dataclass whose fields are declared with `parameter`. That one declaration
drives the field's validation, its slider, its key in a link and its flag on the command line.
"""

import copy
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .rounding import ROUNDING_TOLERANCE, snapped_to_range, snapped_to_whole, tolerance_for

Stops: TypeAlias = tuple[float, ...]  # the round values, rising, that a slider can land on

_STOP_DIGITS = 9  # rounding to this many removes the noise of adding steps up


class ParameterError(ValueError):
    """A value that the model does not accept. The message names it and says what would do."""


def exact_text(value: float) -> str:
    """Return the shortest text that reads back as exactly this number."""
    if isinstance(value, int):
        return str(value)
    return repr(float(value)).removesuffix(".0")


def quoted(value: object, limit: int = 40) -> str:
    """Return a user's value as a message shows it: in quotes, on one line, and short."""
    text = repr(value)
    return text if len(text) <= limit else text[:limit] + "…"


def unwrap_scalar(value: Any) -> Any:
    """Return the number in a 0-d array, such as one from an NPZ file, and any other value as is."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return value.item()
    return value


def linear_stops(start: float, end: float, *, step: float) -> Stops:
    """Return evenly spaced stops that include both ends."""
    count = round((end - start) / step) + 1
    return tuple(round(float(start) + index * step, _STOP_DIGITS) for index in range(count))


def joined_stops(*ranges: Stops) -> Stops:
    """Return the stops of several ranges as those of one slider."""
    return tuple(sorted(set().union(*ranges)))


def log_stops(*, first_power: int, last_power: int) -> Stops:
    """Return round stops between two powers of ten, spaced almost as on a log scale."""
    ranges = []
    for power in range(first_power, last_power):
        unit = 10.0**power
        ranges.append(linear_stops(unit, 2 * unit, step=0.05 * unit))
        ranges.append(linear_stops(2 * unit, 5 * unit, step=0.1 * unit))
        ranges.append(linear_stops(5 * unit, 10 * unit, step=0.25 * unit))
    return joined_stops(*ranges)


@dataclass(frozen=True, kw_only=True)
class ParameterSpec:
    """What validation, the page and the command line know of one parameter."""

    group: str  # the heading over its control
    label: str  # its name in plain words
    symbol: str  # its letter in the equations, or empty
    low: float  # the least accepted value, or minus infinity if any is
    high: float  # the greatest accepted value, or infinity
    high_in_words: str  # an upper limit that depends on other parameters, or empty
    whole: bool  # whether it must be a whole number
    stops: Stops  # of its slider; any other accepted value can be typed
    is_logarithmic: bool  # whether those stops are spaced by ratio, as a map's axis then is
    help: str

    @property
    def accepted(self) -> str:
        """The accepted range in words, such as "from 0 to 1"."""
        if self.low == -math.inf:
            return "such as 0.5 or -2e3"
        upper = f"to {exact_text(self.high)}" if self.high < math.inf else "up"
        if self.high_in_words:
            upper += f" to {self.high_in_words}"
        return f"from {exact_text(self.low)} {upper}"

    @property
    def label_with_symbol(self) -> str:
        return f"{self.label} {self.symbol}".rstrip()

    @property
    def is_share(self) -> bool:
        """Whether it is a part of a whole, which may be typed as a percentage."""
        return self.high <= 1

    def allows(self, value: float) -> bool:
        """Tell whether the value is finite, in range, and whole if it has to be."""
        if abs(value) == math.inf or not self.low <= value <= self.high:
            return False
        return not self.whole or value % 1 == 0

    def allows_each(self, values: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Apply `allows` to each value of an array."""
        is_allowed = np.isfinite(values) & (values >= self.low) & (values <= self.high)
        if self.whole:
            is_allowed &= values == np.floor(values)
        return is_allowed

    def snapped(self, value: float, *, tolerance: float = ROUNDING_TOLERANCE) -> float:
        """Return the value, or the nearest accepted one if it misses that only by rounding."""
        if self.allows(value):  # most are, and NumPy is slow for one number
            return value
        return float(self.snapped_each(np.array(value), tolerance=tolerance))

    def snapped_each(self, values: NDArray[np.float64], *, tolerance: float) -> NDArray[np.float64]:
        """Apply `snapped` to each value of an array."""
        if self.whole:
            values = snapped_to_whole(values, tolerance=tolerance)
        return snapped_to_range(values, low=self.low, high=self.high, tolerance=tolerance)

    def title(self, name: str) -> str:
        """Return what messages call the parameter, given the name of its field."""
        return f"{self.label} ({name})"

    def refusal(self, name: str, shown: str) -> ParameterError:
        """Return the error for a bad value, which the message gives as `shown`."""
        kind = "a whole number" if self.whole else "a number"
        return ParameterError(f"{self.title(name)} must be {kind} {self.accepted}, not {shown}.")


def parameter(
    *,
    default: float,
    group: str,
    label: str,
    symbol: str = "",
    low: float,
    high: float,
    high_in_words: str = "",
    whole: bool = False,
    stops: Stops,
    is_logarithmic: bool = False,
    help: str,
) -> Any:
    """Declare one field of a table. ParameterSpec explains the arguments.

    Like `dataclasses.field`, it is typed Any so that the field can be annotated as a number.
    """
    spec = ParameterSpec(
        group=group,
        label=label,
        symbol=symbol,
        low=low,
        high=high,
        high_in_words=high_in_words,
        whole=whole,
        stops=stops,
        is_logarithmic=is_logarithmic,
        help=help,
    )
    return field(default=default if whole else float(default), metadata={"spec": spec})


@dataclass(frozen=True)
class ParameterTable:
    """The base of every model's table. It checks each value, and stores a plain float or int."""

    def __post_init__(self) -> None:
        for name, spec in specs(type(self)).items():
            object.__setattr__(self, name, checked_number(name, spec, getattr(self, name)))


Table = TypeVar("Table", bound=ParameterTable)


def with_arrays(table: Table, values: Mapping[str, Any]) -> Table:
    """Return a copy of the table that stands for many hives, as some of its fields are arrays.

    Names that are not the table's are ignored. Nothing is checked, and the copy is only for
    formulas that broadcast.
    """
    hives = copy.copy(table)
    for name in vars(table).keys() & values.keys():
        object.__setattr__(hives, name, values[name])
    return hives


def specs(table: type[ParameterTable]) -> dict[str, ParameterSpec]:
    """Return the specs of a table's fields by name, in the table's order."""
    return {declared.name: declared.metadata["spec"] for declared in fields(table)}


def checked_number(name: str, spec: ParameterSpec, value: Any) -> float:
    """Return the value as a float, or as an int if it must be whole, or raise ParameterError."""
    tolerance = ROUNDING_TOLERANCE
    if type(value) is not float:  # most values are floats, and these checks are slow
        tolerance = tolerance_for(value)
        value = unwrap_scalar(value)
        if isinstance(value, bool) or not isinstance(value, Real):
            raise spec.refusal(name, quoted(value))
    try:
        number = float(value) + 0.0  # turns -0.0 into 0.0, so that equal hives print alike
    except OverflowError:
        number = math.inf
    if not spec.allows(number):
        number = spec.snapped(number, tolerance=tolerance)
        if not spec.allows(number):
            raise spec.refusal(name, exact_text(number))
    if not spec.whole:
        return number
    if isinstance(value, Integral):
        return int(value)  # beyond 2^53, the float has lost digits
    return int(number)
