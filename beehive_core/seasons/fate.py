"""Follow a hive beyond its last day, a year at a time, to learn whether it is dying.

A shrinking hive may only be settling to a smaller size, and a growing one may yet fail. So a hive
is followed until it dies, settles or reaches the horizon. Crowding and swarms are all that hold a
hive's growth back. Without either it has not settled, and nothing stops a steady decline.

Changes of queen drift through the seasons, and one that comes before a winter can end a hive that
had settled. So a settled hive is followed until LOOKAHEAD years past the chosen last day. A scan
skips those years for a hive that would survive the worst gap, or that swarmed and kept its size.
"""

import math

from beehive_core.solver.compiled import inline
from beehive_core.solver.lanes import Lanes

from .params import HORIZON, LOOKAHEAD, YEAR
from .problem import Problem

# Both are falls of ln w in a year.
_SETTLED_FALL = 0.01  # a full hive that loses no more has kept its workers
_MIN_SIGNIFICANT_FALL = 1e-4  # a smaller one may be the solver's error

# Safety factors for `_survives_worst_gap`, which test_fate.py checks against long runs.
_GAP_FACTOR = 1.1  # on the deaths in a gap, which crowding hastens
_WORST_GAP_FACTOR = 3.0  # the same for the workers alone, which drones may crowd out
_MIN_SAFE_WORKERS = 10.0


@inline
def add_year_if_unsettled(lanes: Lanes, lane: int, problem: Problem) -> bool:
    """Extend a finished lane by a year if its fate is still open, and tell whether it was.

    The fate is open while the hive has not settled, and while a change of queen may yet end it.
    """
    if _ended_early(lanes, lane):
        return False
    year = round(lanes.last_day[lane] / YEAR) - 1
    if year > 0:  # the starting bees have seen no winter, so they are nothing to compare with
        fall = _fall_in_last_year(lanes, lane)
        has_swarmed = lanes.last_swarm_year[lane] == year
        was_full = lanes.highest_y[lane] > 0 or has_swarmed
        if was_full and fall <= _SETTLED_FALL:
            lanes.has_only_fallen[lane] = False
            # A hive that swarmed and kept its size does so again, on dates that do not drift.
            repeats = has_swarmed and fall >= -_SETTLED_FALL
            if repeats or _survives_worst_gap(lanes, lane, problem):
                return False
            return add_year_of_lookahead(lanes, lane, problem)
        if fall < _MIN_SIGNIFICANT_FALL:
            lanes.has_only_fallen[lane] = False
    if lanes.last_day[lane] >= HORIZON * YEAR:
        return False
    _add_year(lanes, lane)
    return True


@inline
def add_year_of_lookahead(lanes: Lanes, lane: int, problem: Problem) -> bool:
    """Extend a living hive by a year, up to LOOKAHEAD extra ones, and tell whether it was."""
    if _ended_early(lanes, lane) or lanes.last_day[lane] >= problem.last_day + LOOKAHEAD * YEAR:
        return False
    _add_year(lanes, lane)
    return True


@inline
def lifetime_of(lanes: Lanes, lane: int, problem: Problem) -> float:
    """Return the years until the death of a hive that gets no further year, as in Life."""
    if _ended_early(lanes, lane):
        return float(lanes.t[lane] / YEAR)
    if lanes.has_only_fallen[lane]:  # all the way to the horizon
        fall_to_death = lanes.y[lane] + lanes.z[lane] - problem.death_level
        return float(HORIZON + fall_to_death / _fall_in_last_year(lanes, lane))
    return math.inf


@inline
def _add_year(lanes: Lanes, lane: int) -> None:
    lanes.last_day[lane] += YEAR
    lanes.attempts[lane] = 0.0


@inline
def _survives_worst_gap(lanes: Lanes, lane: int, problem: Problem) -> bool:
    """Estimate whether last year's low would have stayed above death after the worst-timed gap.

    A gap takes a share of the bees. Cold then takes a number, which is at most about `warmth`
    times the shortfall in forage, however few are left. All numbers are in units of k.
    """
    lifespans_in_gap = problem.gap * problem.worker_mortality
    least_forage = max(0.0, problem.forage_middle - problem.forage_swing)
    lost_to_cold = (1 - least_forage) * problem.warmth_per_k
    without_cold = math.exp(lanes.lowest_y[lane]) + lost_to_cold
    outlasts_cold = without_cold * math.exp(-_GAP_FACTOR * lifespans_in_gap) > lost_to_cold

    log_workers = lanes.lowest_y[lane] + lanes.z[lane] - _WORST_GAP_FACTOR * lifespans_in_gap
    keeps_workers = log_workers > problem.death_level + math.log(_MIN_SAFE_WORKERS)
    return bool(outlasts_cold and keeps_workers)


@inline
def _ended_early(lanes: Lanes, lane: int) -> bool:
    """Tell whether the hive died, which alone ends a lane before its last day."""
    return bool(lanes.t[lane] < lanes.last_day[lane])


@inline
def _fall_in_last_year(lanes: Lanes, lane: int) -> float:
    return float(lanes.log_workers_a_year_ago[lane] - (lanes.y[lane] + lanes.z[lane]))
