"""What the models' parameters share: a row drives validation, a slider, a link key and a flag."""

import math
from dataclasses import dataclass, field, fields, replace
from numbers import Integral, Real
from typing import Any

import numpy as np


class ParameterError(ValueError):
    """A value the model does not accept. The message names it and says what would do."""


def exact_text(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return str(value) if isinstance(value, int) else repr(float(value)).removesuffix(".0")


def quoted(value: object, limit: int = 40) -> str:
    """A user's value as a message shows it: in quotes, on one line, and short."""
    text = repr(value)
    return text if len(text) <= limit else text[:limit] + "…"


def scalar(value: Any) -> Any:
    """A 0-d array, such as a parameter from an NPZ file, as the number that it holds."""
    return value.item() if isinstance(value, np.ndarray) and value.ndim == 0 else value


Stops = tuple[float, ...]  # the round values, rising, that a slider can land on


def linear_stops(start: float, *runs: tuple[float, float]) -> Stops:
    """From start, each run (end, step) in turn."""
    stops = [float(start)]
    for end, step in runs:
        low = stops[-1]
        stops += [round(low + (i + 1) * step, 9) for i in range(round((end - low) / step))]
    return tuple(stops)


def log_stops(first: int, last: int) -> Stops:
    """From 10^first to 10^last, spaced almost as on a log scale."""
    runs = (2, 0.05), (5, 0.1), (10, 0.25)
    units = [10.0**power for power in range(first, last)]
    return linear_stops(
        units[0], *((end * unit, step * unit) for unit in units for end, step in runs)
    )


@dataclass(frozen=True)
class ParameterSpec:
    group: str  # the heading over its control
    label: str
    symbol: str
    low: float
    high: float
    stops: Stops
    help: str
    top: str = ""  # in words, an upper limit that depends on other parameters
    whole: bool = False

    @property
    def accepted(self) -> str:
        upper = f"to {exact_text(self.high)}" if self.high < math.inf else "up"
        upper += self.top and f" to {self.top}"
        return f"from {exact_text(self.low)} {upper}"

    @property
    def label_with_symbol(self) -> str:
        return f"{self.label} {self.symbol}".rstrip()

    @property
    def is_share(self) -> bool:
        return self.high <= 1

    def allows(self, value: float) -> bool:
        return (
            self.low <= value <= self.high and value != math.inf and not (self.whole and value % 1)
        )

    def title(self, name: str) -> str:
        return f"{self.label} ({name})"

    def refusal(self, name: str, shown: str) -> ParameterError:
        kind = "a whole number" if self.whole else "a number"
        return ParameterError(f"{self.title(name)} must be {kind} {self.accepted}, not {shown}.")


def row(group: str, default: float, *spec: Any) -> Any:
    return field(default=float(default), metadata={"spec": ParameterSpec(group, *spec)})


def whole_row(group: str, default: int, *spec: Any) -> Any:
    return field(
        default=default, metadata={"spec": replace(ParameterSpec(group, *spec), whole=True)}
    )


@dataclass(frozen=True)
class ParameterTable:
    """A frozen dataclass whose fields are rows."""

    def __post_init__(self) -> None:
        for name, spec in specs(type(self)).items():
            value = scalar(getattr(self, name))
            if type(value) is not float and (type(value) is bool or not isinstance(value, Real)):
                raise spec.refusal(name, quoted(value))
            try:
                number = float(value) + 0.0  # turns -0.0 into 0.0, so equal hives print alike
            except OverflowError:
                number = math.inf
            if not spec.allows(number):
                raise spec.refusal(name, exact_text(number))
            exact = value if isinstance(value, Integral) else number  # a seed may pass 2^53
            object.__setattr__(self, name, int(exact) if spec.whole else number)


_specs: dict[type[ParameterTable], dict[str, ParameterSpec]] = {}


def specs(table: type[ParameterTable]) -> dict[str, ParameterSpec]:
    """A table's rows, by name."""
    if table not in _specs:
        _specs[table] = {f.name: f.metadata["spec"] for f in fields(table)}
    return _specs[table]
