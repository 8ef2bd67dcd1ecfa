"""The parameters of the paper's model."""

import math
from dataclasses import dataclass
from functools import partial

from .table import ParameterError, ParameterTable, exact_text, linear_stops, log_stops, row, specs

ALTRUISM = ("eps_q", "eps_w")
MAX_CROWDING = 20  # the most bees a hive may start with, in multiples of k

_altruism, _hive, _cost, _start = (
    partial(row, group) for group in ("Altruism", "Hive", "Energy costs", "Start and time span")
)
_SHARE = (0, 1, linear_stops(0, (1, 0.0025)))
_LIFESPAN = (1, 1000, linear_stops(5, (60, 1), (365, 5)))
_COST = (0.01, 100, log_stops(-1, 1))
_BEES = (0, math.inf, linear_stops(0, (30, 1), (100, 5), (500, 20), (1000, 50), (5000, 100)))
_ROOM = f"{MAX_CROWDING} k"


@dataclass(frozen=True, kw_only=True)
class Params(ParameterTable):
    """One hive, frozen and validated. The defaults are the paper's example."""

    # fmt: off
    eps_q: float = _altruism(0.3, "Queen altruism", "ε_q", *_SHARE,
                             "The share of her energy that the queen passes to the drones.")
    eps_w: float = _altruism(0.5, "Worker altruism", "ε_w", *_SHARE,
                             "The share of their energy that workers pass to the queen.")
    k: float = _hive(10_000, "Carrying capacity", "k", 100, 1e7, log_stops(3, 5),
                     "The number of bees above which crowding shortens their lives.")
    lambda_w: float = _hive(45, "Worker lifespan", "λ_w", *_LIFESPAN,
                            "The time steps that an uncrowded worker lives, on average.")
    lambda_d: float = _hive(45, "Drone lifespan", "λ_d", *_LIFESPAN,
                            "The time steps that an uncrowded drone lives, unless he mates.")
    u_w: float = _cost(3, "Worker egg cost", "u_w", *_COST,
                       "The energy that a worker spends on one egg. It can only become a drone.")
    u_q: float = _cost(1.5, "Queen egg cost", "u_q", *_COST,
                       "The energy that the queen spends on one egg.")
    u_d: float = _cost(0.5, "Fertilization cost", "u_d", *_COST,
                       "The energy that a drone spends to fertilize one egg.")
    w0: float = _start(30, "Starting workers", "w_0", *_BEES,
                       "The number of workers at time 0.", _ROOM)
    d0: float = _start(5, "Starting drones", "d_0", *_BEES,
                       "The number of drones at time 0.", _ROOM)
    t_end: float = _start(10_000, "Time span", "T", 1, 1e5, linear_stops(100, (10_000, 100)),
                          "The number of time steps to simulate.")
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.w0 + self.d0 > MAX_CROWDING * self.k:
            raise ParameterError(
                f"Starting bees (w0 + d0 = {exact_text(self.w0)} + {exact_text(self.d0)}) must be at most "
                f"{MAX_CROWDING} k = {exact_text(MAX_CROWDING * self.k)}. "
                "Start with fewer bees, or raise k."
            )


SPECS = specs(Params)
CONSTANTS = tuple(name for name in SPECS if name not in ALTRUISM)
DEFAULTS = Params()


def constants(table: ParameterTable) -> dict[str, float]:
    """Everything but the altruism: all that a map of the altruism square depends on."""
    return {name: value for name, value in vars(table).items() if name not in ALTRUISM}


def non_defaults(table: ParameterTable) -> dict[str, float]:
    """The values that differ from the defaults."""
    return {name: x for name, x in vars(table).items() if x != getattr(type(table), name)}
