"""The model's parameters: one table drives validation, sliders, links and flags."""

import math
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any

ALTRUISM = ("eps_q", "eps_w")
MAX_CROWDING = 20  # the most bees a hive may start with, in multiples of k


class ParameterError(ValueError):
    """A value the model does not accept. The message names it and says what would do."""


def plain(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value)).removesuffix(".0")


def quoted(value: object, limit: int = 40) -> str:
    """A user's value as a message shows it: in quotes, on one line, and short."""
    text = repr(value)
    return text if len(text) <= limit else text[:limit] + "…"


@dataclass(frozen=True)
class Slider:
    low: float
    high: float
    step: float | None = None  # None for a logarithmic slider


@dataclass(frozen=True)
class Spec:
    label: str
    symbol: str
    low: float
    high: float
    slider: Slider
    help: str

    @property
    def accepted(self) -> str:
        if math.isinf(self.high):
            return f"from {plain(self.low)} up to {MAX_CROWDING} k"
        return f"from {plain(self.low)} to {plain(self.high)}"

    def allows(self, value: float) -> bool:
        return self.low <= value <= self.high and value != math.inf


def _row(default: float, *spec: Any) -> Any:
    return field(default=float(default), metadata={"spec": Spec(*spec)})


_SHARE = (0, 1, Slider(0, 1, 0.0025))
_LIFESPAN = (1, 1000, Slider(5, 365, 0.5))
_COST = (0.01, 100, Slider(0.1, 10))
_BEES = (0, math.inf, Slider(0, 5000, 1))


@dataclass(frozen=True, kw_only=True)
class Params:
    """One hive, frozen and validated. The defaults are the paper's example."""

    # fmt: off
    eps_q: float = _row(0.3, "Queen altruism", "ε_q", *_SHARE,
                        "The share of her energy that the queen passes to the drones.")
    eps_w: float = _row(0.5, "Worker altruism", "ε_w", *_SHARE,
                        "The share of their energy that workers pass to the queen.")
    k: float = _row(10_000, "Carrying capacity", "k", 100, 1e7, Slider(1e3, 1e5),
                    "The number of bees above which crowding shortens their lives.")
    lambda_w: float = _row(45, "Worker lifespan", "λ_w", *_LIFESPAN,
                           "The time steps that an uncrowded worker lives, on average.")
    lambda_d: float = _row(45, "Drone lifespan", "λ_d", *_LIFESPAN,
                           "The time steps that an uncrowded drone lives, unless he mates.")
    u_w: float = _row(3, "Worker egg cost", "u_w", *_COST,
                      "The energy that a worker spends on one egg. It can only become a drone.")
    u_q: float = _row(1.5, "Queen egg cost", "u_q", *_COST,
                      "The energy that the queen spends on one egg.")
    u_d: float = _row(0.5, "Fertilization cost", "u_d", *_COST,
                      "The energy that a drone spends to fertilize one egg.")
    w0: float = _row(30, "Starting workers", "w_0", *_BEES,
                     "The number of workers at time 0.")
    d0: float = _row(5, "Starting drones", "d_0", *_BEES,
                     "The number of drones at time 0.")
    t_end: float = _row(10_000, "Time span", "T", 1, 1e5, Slider(100, 10_000, 100),
                        "The number of time steps to simulate.")
    # fmt: on

    def __post_init__(self) -> None:
        for name, spec in SPECS.items():
            value = getattr(self, name)
            if isinstance(value, bool) or not isinstance(value, Real):
                raise refusal(name, quoted(value))
            try:
                number = float(value) + 0.0  # turns -0.0 into 0.0, so equal hives print alike
            except OverflowError:
                number = math.inf
            if not spec.allows(number):
                raise refusal(name, plain(number))
            object.__setattr__(self, name, number)
        if self.w0 + self.d0 > MAX_CROWDING * self.k:
            raise ParameterError(
                f"Starting bees (w0 + d0 = {plain(self.w0)} + {plain(self.d0)}) must be at most "
                f"{MAX_CROWDING} k = {plain(MAX_CROWDING * self.k)}. "
                "Start with fewer bees, or raise k."
            )


SPECS: dict[str, Spec] = {f.name: f.metadata["spec"] for f in fields(Params)}
CONSTANTS = tuple(name for name in SPECS if name not in ALTRUISM)


def title(name: str) -> str:
    return f"{SPECS[name].label} ({name})"


def refusal(name: str, shown: str) -> ParameterError:
    return ParameterError(f"{title(name)} must be a number {SPECS[name].accepted}, not {shown}.")


DEFAULTS = Params()


def constants(p: Params) -> dict[str, float]:
    """Everything but the altruism: all that a map of the altruism square depends on."""
    return {name: getattr(p, name) for name in CONSTANTS}


def changes(p: Params) -> dict[str, float]:
    """The values that differ from the defaults."""
    return {name: value for name, value in vars(p).items() if value != getattr(DEFAULTS, name)}
