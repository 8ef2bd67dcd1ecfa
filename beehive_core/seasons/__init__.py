"""Winters, swarms and new queens. This model is ours, and not the paper's: see docs/seasons.md."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from beehive_core.model import Array, Numbers, queen_rates
from beehive_core.params import Params
from beehive_core.solver.sweeping import sweep_in_chunks
from beehive_core.trajectory import counted

from . import kernel as solver
from .params import YEAR, Seasons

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
    climate = 1 / s.mean_bloom, s.amplitude / s.mean_bloom, s.warmth / p.k
    y_swarm = math.log(s.swarm_size / p.k) if s.swarm_share else math.inf
    habits = y_swarm, s.swarm_share, s.gap, s.queen_life
    return solver.Problem(*hive, *climate, *habits, s.years * YEAR, *accuracy)


def _dates(s: Seasons) -> Array:
    """When spring starts and ends, and the kinks: where forage passes 1, and where it runs out."""
    days = [0, solver.SPRING]
    for level in (s.mean_bloom - 1, -1) if s.amplitude else ():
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

    def fill(eps_q: Array, eps_w: Array, results: dict[str, Array]) -> None:
        rows = np.empty((eps_q.size, len(OUTPUTS)))
        solver.integrate_many(solver.new_lanes(), problem, dates, _rates(p, eps_q, eps_w), rows)
        for name, column in zip(OUTPUTS, rows.T, strict=True):
            results[name][:] = column

    return Lives(
        **sweep_in_chunks(
            fill, outputs=OUTPUTS, n=n, threads=threads, progress=progress, chunk_cells=CHUNK
        )
    )
