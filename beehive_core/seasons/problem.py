"""Put the parameters of a hive under seasons in the kernel's terms."""

import math
from typing import NamedTuple

import numpy as np

from beehive_core.model import Numbers, queen_rates
from beehive_core.params import Params
from beehive_core.solver.compiled import inline
from beehive_core.solver.lanes import Records, as_records

from .params import SPRING, YEAR, Seasons, mean_bloom_at


class Problem(NamedTuple):
    """One hive in the kernel's terms. The kernel takes it as a record with these fields."""

    # The paper's rates per worker, at a forage of 1. The queen's eggs are kept apart from the
    # workers', as she lays none during a gap.
    worker_eggs: float
    queen_eggs: float
    energy_limit: float  # b: the fertilizations that energy allows
    worker_mortality: float  # 1/λ_w
    drone_mortality: float  # 1/λ_d
    k: float
    w0: float
    d0: float
    forage_middle: float  # these three are as in slopes.SeasonalHive
    forage_swing: float
    warmth_per_k: float
    # The days of a year on which the slopes have a kink, or 0 in a climate without that kink.
    cold_begins: float  # forage falls under 1
    cold_ends: float
    dearth_begins: float  # forage runs out
    dearth_ends: float
    swarm_y: float  # the y = ln(N/k) at which a hive swarms; infinite for no swarming
    death_level: float  # the y + z = ln(w/k) of one worker, under which a hive dies
    swarm_share: float
    gap: float
    queen_life: float
    last_day: float


class Accuracy(NamedTuple):
    """The error tolerance and step limit of the integration. All hives of a scan share them."""

    tolerance: float  # the error allowed in a step and in locating an event, relative to N and w
    max_step: float  # in days


def make_problems(p: Params, s: Seasons, count: int = 1) -> Records:
    """Return a Problem for each of so many hives. Each field is a number, or one for each."""
    queen = queen_rates(p, p.eps_q)
    mean_bloom = mean_bloom_at(s.amplitude)
    cold_begins, cold_ends = _crossing_days(mean_bloom - 1, amplitude=s.amplitude)
    dearth_begins, dearth_ends = _crossing_days(-1, amplitude=s.amplitude)
    swarm_y: Numbers = np.where(s.swarm_share > 0, np.log(s.swarm_size / p.k), math.inf)
    problem = Problem(
        worker_eggs=(1 - p.eps_w) / p.u_w,
        queen_eggs=p.eps_w * queen.egg_yield,
        energy_limit=p.eps_w * queen.fertilization_yield,
        worker_mortality=1 / p.lambda_w,
        drone_mortality=1 / p.lambda_d,
        k=p.k,
        w0=p.w0,
        d0=p.d0,
        forage_middle=1 / mean_bloom,
        forage_swing=s.amplitude / mean_bloom,
        warmth_per_k=s.warmth / p.k,
        cold_begins=cold_begins,
        cold_ends=cold_ends,
        dearth_begins=dearth_begins,
        dearth_ends=dearth_ends,
        swarm_y=swarm_y,
        death_level=-np.log(p.k),
        swarm_share=s.swarm_share,
        gap=s.gap,
        queen_life=s.queen_life,
        last_day=s.years * YEAR,
    )
    return as_records(problem, count)


def _crossing_days(level: Numbers, *, amplitude: Numbers) -> tuple[Numbers, Numbers]:
    """Return the days on which amplitude × sin(2πt/365) falls under a level, and rises over it.

    Both are 0 if it never does.
    """
    passes = abs(level) < amplitude
    sine = level / np.where(passes, amplitude, math.inf)
    rising_day = np.arcsin(sine) / math.tau * YEAR
    return np.where(passes, YEAR / 2 - rising_day, 0.0), rising_day % YEAR


@inline
def next_breakpoint(problem: Problem, t: float) -> float:
    """Return the first day after t on which a step must end, whatever the hive's state.

    Those are the start and the end of each spring, and the kinks in the slopes.
    """
    year_start = YEAR * math.floor(t / YEAR)
    next_date = year_start + YEAR
    kinks = (problem.cold_begins, problem.cold_ends, problem.dearth_begins, problem.dearth_ends)
    for day_of_year in (0.0, SPRING, *kinks):
        if t < year_start + day_of_year < next_date:
            next_date = year_start + day_of_year
    return next_date
