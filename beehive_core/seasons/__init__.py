"""Winters, swarms and new queens. This model is ours, and not the paper's: see docs/seasons.md."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from beehive_core.grid import swept
from beehive_core.model import Array, Numbers, queen_rates
from beehive_core.params import Params
from beehive_core.table import ParameterTable, linear_stops, log_stops, row, whole_row
from beehive_core.trajectory import counted

from . import kernel as solver
from .slopes import YEAR

__all__ = ["YEAR", "Seasons", "simulate", "sweep"]
OUTPUTS = ("survived", "low", "high", "swarms")
ONE_HIVE, CELL = (1e-7, 2.5), (3e-5, 30.0)  # the tolerance, and the longest step in days
CHUNK = 1500  # cells
KINDS = {
    solver.SUPERSEDURE: "supersedure",
    solver.SWARM: "swarm",
    solver.NEW_QUEEN: "new queen",
    solver.DEATH: "death",
}
_MORE = "Swarms, queens and years"
_main, _more = partial(row, "Seasons"), partial(row, _MORE)


@dataclass(frozen=True, kw_only=True)
class Seasons(ParameterTable):
    """A climate and a hive's habits, frozen and validated. A time step is a day."""

    # fmt: off
    amplitude: float = _main(1, "Seasonality", "s", 0, 3, linear_stops(0, (3, 0.05)),
                             "The seasons' strength. Above 1, some days have no flowers.")
    warmth: float = _main(1000, "Warmth needed", "h", 0, 1e6,
                          linear_stops(0, (2000, 50), (5000, 100), (20_000, 500)),
                          "In a hive of this many bees, deep winter doubles deaths.")
    swarm_size: float = _main(35_000, "Swarm size", "", 100, 1e8, log_stops(3, 6),
                              "The number of bees at which a hive swarms, if it is spring.")
    swarm_share: float = _more(0.5, "Share who leave", "", 0, 0.9, linear_stops(0, (0.9, 0.01)),
                               "The share of workers who leave in a swarm. 0 is no swarming.")
    gap: float = _more(21, "Gap", "", 0, 90, linear_stops(0, (90, 1)),
                       "The days until a new queen lays.")
    queen_life: float = _more(730, "Queen's life", "", 30, 3650, linear_stops(30, (730, 10), (3650, 73)),
                              "The days that a queen lays before she is replaced.")
    years: int = whole_row(_MORE, 5, "Years", "", 1, 20, linear_stops(1, (20, 1)),
                           "The years to simulate, from the start of a spring.")
    # fmt: on

    @property
    def mean(self) -> float:
        """Of max(0, 1 + s sin), which forage is divided by."""
        s = self.amplitude
        return 1.0 if s <= 1 else 0.5 + (math.asin(1 / s) + math.sqrt(s * s - 1)) / math.pi

    def forage(self, t: Numbers) -> Numbers:
        return np.maximum(0, 1 + self.amplitude * np.sin(math.tau * t / YEAR)) / self.mean


class Event(NamedTuple):
    t: float
    kind: str  # one of KINDS


@dataclass(frozen=True, eq=False)
class Life:
    """Read-only arrays, to the last day or the hive's death. A swarm's time comes twice.

    survived is in years. low and high are of the last year's total, and 0 if the hive died.
    """

    t: Array
    workers: Array
    drones: Array
    total: Array
    events: tuple[Event, ...]
    survived: float
    low: float
    high: float
    swarms: int


@dataclass(frozen=True, eq=False)
class Lives:
    """Rising axes of length n, and results as in Life, indexed [eps_w, eps_q]."""

    eps_q: Array
    eps_w: Array
    survived: Array
    low: Array
    high: Array
    swarms: Array


def _problem(p: Params, s: Seasons, accuracy: tuple[float, float]) -> solver.Problem:
    hive = p.k, 1 / p.lambda_w, 1 / p.lambda_d, p.w0, p.d0
    climate = 1 / s.mean, s.amplitude / s.mean, s.warmth / p.k
    y_swarm = math.log(s.swarm_size / p.k) if s.swarm_share else math.inf
    habits = y_swarm, s.swarm_share, s.gap, s.queen_life
    return solver.Problem(*hive, *climate, *habits, s.years * YEAR, *accuracy)


def _dates(s: Seasons) -> Array:
    """When spring starts and ends, and the kinks: where forage passes 1, and where it runs out."""
    days = [0, solver.SPRING]
    for level in (s.mean - 1, -1) if s.amplitude else ():
        if abs(level) < s.amplitude:
            day = math.asin(level / s.amplitude) / math.tau * YEAR
            days += [day % YEAR, YEAR / 2 - day]
    return np.unique(YEAR * np.arange(s.years + 1)[:, None] + days)


def _rates(p: Params, eps_q: Numbers, eps_w: Numbers) -> Array:
    q, beta = queen_rates(p, eps_q)
    return np.stack([(1 - eps_w) / p.u_w, eps_w * q, eps_w * beta], axis=-1)


def simulate(p: Params, s: Seasons) -> Life:
    """Follow p's hive through the years. p.t_end is not used."""
    problem, rates = _problem(p, s, ONE_HIVE), _rates(p, p.eps_q, p.eps_w)
    rows, (survived, low, high, swarms) = solver.integrate_one(
        solver.new_lanes(), problem, _dates(s), rates
    )
    marked = rows[rows[:, 3] > 0].tolist()
    events = tuple(
        Event(t, kind) for t, *_, bits in marked for bit, kind in KINDS.items() if int(bits) & bit
    )
    t, y, z, _ = rows[(rows[:, 3] == 0) | (rows[:, 3].astype(int) & solver.SWARM > 0)].T
    return Life(*counted(p, t, y, z, 0), events, survived, low, high, int(swarms))


def sweep(
    p: Params,
    s: Seasons,
    n: int = 401,
    threads: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Lives:
    """Simulate n × n hives with p's constants. threads and progress are as in the paper's sweep."""
    problem, dates = _problem(p, s, CELL), _dates(s)

    def fill(eps_q: Array, eps_w: Array, results: Array) -> None:
        rows = np.empty(results.shape[::-1])
        solver.integrate_many(solver.new_lanes(), problem, dates, _rates(p, eps_q, eps_w), rows)
        results[:] = rows.T

    return Lives(*swept(fill, len(OUTPUTS), n, threads, progress, CHUNK))
