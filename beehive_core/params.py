"""The parameters of the paper's model: the hive that all models share."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from .rounding import ROUNDING_TOLERANCE
from .table import (
    ParameterError,
    ParameterTable,
    exact_text,
    joined_stops,
    linear_stops,
    log_stops,
    parameter,
    specs,
)

ALTRUISM = ("eps_q", "eps_w")  # the two parameters that the paper's map varies
MAX_STARTING_FULLNESS = 20  # the most bees that a hive may start with, in multiples of k

_ALTRUISM_GROUP = "Altruism"
_HIVE_GROUP = "Hive"
_COSTS_GROUP = "Energy costs"
_START_GROUP = "Start and time span"

_ALTRUISM_STOPS = linear_stops(0, 1, step=0.0025)
_LIFESPAN_STOPS = joined_stops(
    linear_stops(5, 60, step=1),
    linear_stops(60, 365, step=5),
)
_COST_STOPS = log_stops(first_power=-1, last_power=1)
_STARTING_BEES_STOPS = joined_stops(
    linear_stops(0, 30, step=1),
    linear_stops(30, 100, step=5),
    linear_stops(100, 500, step=20),
    linear_stops(500, 1000, step=50),
    linear_stops(1000, 5000, step=100),
)


@dataclass(frozen=True, kw_only=True)
class Params(ParameterTable):
    """One hive, frozen and validated, which every call takes as `p`.

    The defaults are the paper's example. The formulas in reactions.py use these fields by name.
    """

    eps_q: float = parameter(
        default=0.3,
        group=_ALTRUISM_GROUP,
        label="Queen altruism",
        symbol="ε_q",
        low=0,
        high=1,
        stops=_ALTRUISM_STOPS,
        help="The share of her energy that the queen passes to the drones.",
    )
    eps_w: float = parameter(
        default=0.5,
        group=_ALTRUISM_GROUP,
        label="Worker altruism",
        symbol="ε_w",
        low=0,
        high=1,
        stops=_ALTRUISM_STOPS,
        help="The share of their energy that workers pass to the queen.",
    )
    k: float = parameter(
        default=10_000,
        group=_HIVE_GROUP,
        label="Carrying capacity",
        symbol="k",
        low=100,
        high=1e7,
        stops=log_stops(first_power=3, last_power=5),
        is_logarithmic=True,
        help="The number of bees above which crowding shortens their lives.",
    )
    lambda_w: float = parameter(
        default=45,
        group=_HIVE_GROUP,
        label="Worker lifespan",
        symbol="λ_w",
        low=1,
        high=1000,
        stops=_LIFESPAN_STOPS,
        help="The time steps that an uncrowded worker lives, on average.",
    )
    lambda_d: float = parameter(
        default=45,
        group=_HIVE_GROUP,
        label="Drone lifespan",
        symbol="λ_d",
        low=1,
        high=1000,
        stops=_LIFESPAN_STOPS,
        help="The time steps that an uncrowded drone lives, unless he mates.",
    )
    u_w: float = parameter(
        default=3,
        group=_COSTS_GROUP,
        label="Worker egg cost",
        symbol="u_w",
        low=0.01,
        high=100,
        stops=_COST_STOPS,
        is_logarithmic=True,
        help="The energy that a worker spends on one egg. It can only become a drone.",
    )
    u_q: float = parameter(
        default=1.5,
        group=_COSTS_GROUP,
        label="Queen egg cost",
        symbol="u_q",
        low=0.01,
        high=100,
        stops=_COST_STOPS,
        is_logarithmic=True,
        help="The energy that the queen spends on one egg.",
    )
    u_d: float = parameter(
        default=0.5,
        group=_COSTS_GROUP,
        label="Fertilization cost",
        symbol="u_d",
        low=0.01,
        high=100,
        stops=_COST_STOPS,
        is_logarithmic=True,
        help="The energy that a drone spends to fertilize one egg.",
    )
    w0: float = parameter(
        default=30,
        group=_START_GROUP,
        label="Starting workers",
        symbol="w_0",
        low=0,
        high=math.inf,
        high_in_words=f"{MAX_STARTING_FULLNESS} k",
        stops=_STARTING_BEES_STOPS,
        help="The number of workers at time 0.",
    )
    d0: float = parameter(
        default=5,
        group=_START_GROUP,
        label="Starting drones",
        symbol="d_0",
        low=0,
        high=math.inf,
        high_in_words=f"{MAX_STARTING_FULLNESS} k",
        stops=_STARTING_BEES_STOPS,
        help="The number of drones at time 0.",
    )
    t_end: float = parameter(
        default=10_000,
        group=_START_GROUP,
        label="Time span",
        symbol="T",
        low=1,
        high=1e5,
        stops=linear_stops(100, 10_000, step=100),
        help="The number of time steps to simulate.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if starts_too_full(self):
            raise too_full_refusal(self)


def starts_too_full(p: Params) -> Any:
    """Tell whether the starting bees exceed their limit, for one hive or for arrays of hives."""
    return p.w0 + p.d0 > MAX_STARTING_FULLNESS * p.k * (1 + ROUNDING_TOLERANCE)


def too_full_refusal(p: Params, *, where: str = "") -> ParameterError:
    """Return the error for a hive that starts with too many bees.

    `where` says which of many hives it is, as in " at index 3".
    """
    return ParameterError(
        f"Starting bees (w0 + d0 = {exact_text(p.w0)} + {exact_text(p.d0)}{where}) must be at most "
        f"{MAX_STARTING_FULLNESS} k = {exact_text(MAX_STARTING_FULLNESS * p.k)}. "
        "Start with fewer bees, or raise k."
    )


SPECS = specs(Params)
CONSTANTS = tuple(name for name in SPECS if name not in ALTRUISM)
DEFAULTS = Params()


def constants(table: ParameterTable, *, varied: Collection[str] = ALTRUISM) -> dict[str, float]:
    """Return every value but those that a grid varies, which is all that the grid depends on."""
    return {name: value for name, value in vars(table).items() if name not in varied}


def non_defaults(table: ParameterTable) -> dict[str, float]:
    """Return the values that differ from the table's defaults."""
    table_class = type(table)  # a dataclass keeps each default as an attribute of the class
    return {
        name: value for name, value in vars(table).items() if value != getattr(table_class, name)
    }
