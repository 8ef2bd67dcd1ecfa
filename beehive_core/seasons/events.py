"""The discrete events between steps: changes of queen, swarms and death.

A *gap* is the time between two queens, in which none lays.
"""

import math

from beehive_core.slopes import store_hive, store_slopes
from beehive_core.solver.compiled import inline
from beehive_core.solver.lanes import Lanes

from .lanes import FIRST_STEP, make_hive, stored_seasonal_hive
from .params import SPRING, YEAR
from .problem import Problem, next_breakpoint
from .slopes import slopes

# Several events can fall on one moment, so a set of events is a bit mask. They happen in this
# order. A new queen has two bits, as she may start to lay, swarm at once, and leave a successor.
NO_EVENTS = 0
SUPERSEDURE = 1
NEW_QUEEN = 2
SWARM = 4
NEW_QUEEN_AFTER_SWARM = 8
DEATH = 16

_THRESHOLD_TOLERANCE = 1e-12  # a logarithm this close to a threshold has reached it


@inline
def handle_events(lanes: Lanes, lane: int, problem: Problem) -> int:
    """Apply whatever is due in a paused lane, and return the set of events that happened.

    The lane then goes on, or stays paused if its hive has died or reached the last day.
    """
    t = lanes.t[lane]
    if t == lanes.last_day[lane] - YEAR:
        lanes.lowest_y[lane] = lanes.y[lane]
        lanes.highest_y[lane] = lanes.y[lane]
        lanes.log_workers_a_year_ago[lane] = lanes.y[lane] + lanes.z[lane]
    if t >= lanes.last_day[lane]:
        return NO_EVENTS
    if _has_died(lanes, lane, problem):
        return DEATH

    events = _supersede_if_due(lanes, lane, problem)
    events |= _end_gap_if_due(lanes, lane, problem)
    events |= _swarm_if_due(lanes, lane, problem)
    if _end_gap_if_due(lanes, lane, problem):  # the gap after a swarm may have no length
        events |= NEW_QUEEN_AFTER_SWARM

    if _has_died(lanes, lane, problem):  # a swarm may take the last worker
        return events | DEATH
    _resume(lanes, lane, problem)
    return events


@inline
def _has_died(lanes: Lanes, lane: int, problem: Problem) -> bool:
    """Tell whether the workers have fallen to one. A hive that starts with one is alive."""
    margin = _THRESHOLD_TOLERANCE if lanes.t[lane] > 0 else -_THRESHOLD_TOLERANCE
    return bool(lanes.y[lane] + lanes.z[lane] < problem.death_level + margin)


@inline
def _supersede_if_due(lanes: Lanes, lane: int, problem: Problem) -> int:
    """Start a gap if the queen's life is over. Return that event, or none."""
    if lanes.queen_lays[lane] and lanes.t[lane] >= lanes.queen_change_day[lane]:
        _start_gap(lanes, lane, problem)
        return SUPERSEDURE
    return NO_EVENTS


@inline
def _end_gap_if_due(lanes: Lanes, lane: int, problem: Problem) -> int:
    """Let a new queen lay if the gap is over. Return that event, or none."""
    if not lanes.queen_lays[lane] and lanes.t[lane] >= lanes.queen_change_day[lane]:
        lanes.queen_lays[lane] = True
        lanes.queen_change_day[lane] = lanes.t[lane] + problem.queen_life
        return NEW_QUEEN
    return NO_EVENTS


@inline
def _swarm_if_due(lanes: Lanes, lane: int, problem: Problem) -> int:
    """Set the y that makes a swarm, and swarm if the hive is there. Return that event, or none."""
    lanes.swarm_y[lane] = problem.swarm_y if _may_swarm(lanes, lane) else math.inf
    if lanes.y[lane] >= lanes.swarm_y[lane] - _THRESHOLD_TOLERANCE:
        _swarm(lanes, lane, problem)
        return SWARM
    return NO_EVENTS


@inline
def _start_gap(lanes: Lanes, lane: int, problem: Problem) -> None:
    lanes.queen_lays[lane] = False
    lanes.queen_change_day[lane] = lanes.t[lane] + problem.gap


@inline
def _may_swarm(lanes: Lanes, lane: int) -> bool:
    """Tell whether it is spring, a queen lays, and no swarm has left yet this year."""
    year = math.floor(lanes.t[lane] / YEAR)
    is_spring = lanes.t[lane] - year * YEAR < SPRING
    return bool(is_spring and lanes.queen_lays[lane] and lanes.last_swarm_year[lane] < year)


@inline
def _swarm(lanes: Lanes, lane: int, problem: Problem) -> None:
    """Let the queen leave with her share of the workers."""
    log_workers_kept = math.log1p(-problem.swarm_share)
    log_bees_kept = math.log1p(-problem.swarm_share * math.exp(lanes.z[lane]))
    lanes.y[lane] += log_bees_kept
    lanes.z[lane] = min(lanes.z[lane] + log_workers_kept - log_bees_kept, 0.0)
    lanes.lowest_y[lane] = min(lanes.lowest_y[lane], lanes.y[lane])
    lanes.swarms[lane] += 1
    lanes.last_swarm_year[lane] = math.floor(lanes.t[lane] / YEAR)
    lanes.swarm_y[lane] = math.inf
    _start_gap(lanes, lane, problem)


@inline
def _resume(lanes: Lanes, lane: int, problem: Problem) -> None:
    """Set a lane going towards its next pause, with the rates that hold until then."""
    t = lanes.t[lane]
    lanes.pause_day[lane] = min(next_breakpoint(problem, t), lanes.queen_change_day[lane])
    lanes.is_paused[lane] = False
    if t > 0:  # the step that reached the pause may have been tiny
        lanes.h[lane] = max(lanes.h[lane], FIRST_STEP)

    store_hive(lanes, lane, make_hive(problem, queen_lays=lanes.queen_lays[lane] != 0))
    seasonal = stored_seasonal_hive(lanes, lane)
    store_slopes(lanes, lane, slopes(seasonal, lanes.y[lane], lanes.z[lane], elapsed=0.0))
