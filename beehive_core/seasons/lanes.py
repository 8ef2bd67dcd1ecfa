"""What the kernel keeps of each hive under seasons, and how a hive enters and leaves a lane."""

import math
from typing import NamedTuple

import numpy as np

from beehive_core.slopes import HIVE_FIELDS, SLOPES_FIELDS, Hive, store_hive, stored_hive
from beehive_core.solver.compiled import inline
from beehive_core.solver.lanes import Lanes, Workspace, lanes_dtype

from .params import YEAR
from .problem import Problem
from .slopes import SeasonalHive

FIRST_STEP = 0.05  # days
_MIN_FIRST_STEP = 1e-7
_NO_BEES = 1e-100  # stands for 0, which has no logarithm

_LANES_DTYPE = lanes_dtype(
    {
        **HIVE_FIELDS,  # as they are at present, with or without a laying queen
        **SLOPES_FIELDS,
        "forage_middle": np.float64,  # these four are the part of the Problem that a step needs
        "forage_swing": np.float64,
        "warmth_per_k": np.float64,
        "death_level": np.float64,
        "queen_change_day": np.float64,  # when the queen is replaced, or the gap ends
        "pause_day": np.float64,  # that day or the next breakpoint, which no step may pass
        "swarm_y": np.float64,  # the y that makes a swarm at present; infinite if none can leave
        "swarms": np.float64,  # their number so far
        "last_swarm_year": np.int64,
        "last_day": np.float64,  # the problem's, or a later one while the hive is followed on
        "lowest_y": np.float64,  # the range of y since a year before that day
        "highest_y": np.float64,
        "log_workers_a_year_ago": np.float64,  # y + z at that time
        # Flags, as Numba has no arrays of booleans inside a record.
        "queen_lays": np.int64,
        "has_only_fallen": np.int64,  # it lost workers in each year for which it was followed on
        "is_paused": np.int64,  # the lane waits for its events to be handled, or has ended
    }
)


class Summary(NamedTuple):
    """The four outputs of a hive that has ended, as in Life."""

    survived: float
    low: float
    high: float
    swarms: float


def new_workspace() -> Workspace:
    """Return working memory for one call of the kernel."""
    return np.zeros(1, _LANES_DTYPE)


@inline
def load_hive(lanes: Lanes, lane: int, problem: Problem) -> None:
    """Put a hive into a lane, paused on day 0. Handling that day's events sets it going."""
    store_hive(lanes, lane, make_hive(problem, queen_lays=True))
    lanes.forage_middle[lane] = problem.forage_middle
    lanes.forage_swing[lane] = problem.forage_swing
    lanes.warmth_per_k[lane] = problem.warmth_per_k
    lanes.death_level[lane] = problem.death_level

    total = max(problem.w0 + problem.d0, _NO_BEES)
    lanes.t[lane] = 0.0
    lanes.y[lane] = math.log(total / problem.k)
    lanes.z[lane] = math.log(max(problem.w0, _NO_BEES) / total)
    # A lone worker's first dip under 1 may be brief, and the step must not miss it.
    lanes.h[lane] = min(FIRST_STEP, _MIN_FIRST_STEP + abs(problem.w0 - 1))
    lanes.attempts[lane] = 0.0

    lanes.queen_lays[lane] = True
    lanes.queen_change_day[lane] = problem.queen_life
    lanes.last_day[lane] = problem.last_day
    lanes.has_only_fallen[lane] = True
    lanes.swarms[lane] = 0.0
    lanes.last_swarm_year[lane] = -1
    lanes.is_paused[lane] = True


@inline
def make_hive(problem: Problem, queen_lays: bool) -> Hive:
    """Return a problem's rates at a forage of 1, with or without a laying queen."""
    return Hive(
        eggs=problem.worker_eggs + (problem.queen_eggs if queen_lays else 0.0),
        energy_limit=problem.energy_limit if queen_lays else 0.0,
        worker_mortality=problem.worker_mortality,
        drone_mortality=problem.drone_mortality,
    )


@inline
def stored_seasonal_hive(lanes: Lanes, lane: int) -> SeasonalHive:
    """Return all that the slopes need to know for a lane's next step."""
    return SeasonalHive(
        hive=stored_hive(lanes, lane),
        t=lanes.t[lane],
        forage_middle=lanes.forage_middle[lane],
        forage_swing=lanes.forage_swing[lane],
        warmth_per_k=lanes.warmth_per_k[lane],
    )


@inline
def seasonal_hive(problem: Problem, t: float, queen_lays: bool) -> SeasonalHive:
    """Return all that the slopes need to know for a step from day t, without using a lane."""
    return SeasonalHive(
        hive=make_hive(problem, queen_lays),
        t=t,
        forage_middle=problem.forage_middle,
        forage_swing=problem.forage_swing,
        warmth_per_k=problem.warmth_per_k,
    )


@inline
def summarize(lanes: Lanes, lane: int, problem: Problem) -> Summary:
    """Return the outputs of a lane's hive, which has died or reached the last day."""
    survived = lanes.t[lane] / YEAR
    if lanes.t[lane] < problem.last_day:
        return Summary(survived=survived, low=0.0, high=0.0, swarms=lanes.swarms[lane])
    return Summary(
        survived=survived,
        low=problem.k * math.exp(lanes.lowest_y[lane]),
        high=problem.k * math.exp(lanes.highest_y[lane]),
        swarms=lanes.swarms[lane],
    )
