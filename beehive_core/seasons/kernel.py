"""Integrate hives under seasons, many side by side or one, alternating steps with events."""

from typing import NamedTuple

import numpy as np

from beehive_core.kernel import NEGLIGIBLE_STEP
from beehive_core.model import Array
from beehive_core.solver.compiled import compiled, inline
from beehive_core.solver.lanes import LANES, NO_CELL, Lanes, Records, Workspace, check_attempt_limit

from .events import NO_EVENTS, handle_events
from .fate import add_year_if_unsettled, add_year_of_lookahead, lifetime_of
from .lanes import Summary, load_hive, seasonal_hive, summarize
from .problem import Accuracy, Problem
from .slopes import slopes, take_step
from .stepping import attempt_step


class Moment(NamedTuple):
    """One moment of a hive. In an array of moments, each is a row with these four columns."""

    t: float
    y: float
    z: float
    events: float  # the set of events that led to this state; none if a step did


@compiled
def integrate_many(
    workspace: Workspace,
    problems: Records,
    accuracy: Accuracy,
    survived: Array,
    low: Array,
    high: Array,
    swarms: Array,
    lifetime: Array,
) -> None:
    """Integrate each problem until its fate is known, and write into the last five arrays."""
    lanes = workspace[0]
    cells = problems.size
    cell_in_lane = np.full(LANES, NO_CELL)
    loaded = 0
    done = 0
    lanes.is_paused[:] = True
    while done < cells:
        for lane in range(LANES):
            # A hive may end as soon as it is loaded, so one lane can take several in turn.
            while lanes.is_paused[lane] and (cell_in_lane[lane] != NO_CELL or loaded < cells):
                if cell_in_lane[lane] == NO_CELL:
                    load_hive(lanes, lane, problems[loaded])
                    cell_in_lane[lane] = loaded
                    loaded += 1
                cell = cell_in_lane[lane]
                problem = problems[cell]
                handle_events(lanes, lane, problem)
                if not lanes.is_paused[lane]:
                    break
                if lanes.last_day[lane] == problem.last_day:
                    summary = summarize(lanes, lane, problem)
                    survived[cell] = summary.survived
                    low[cell] = summary.low
                    high[cell] = summary.high
                    swarms[cell] = summary.swarms
                if not add_year_if_unsettled(lanes, lane, problem):
                    lifetime[cell] = lifetime_of(lanes, lane, problem)
                    cell_in_lane[lane] = NO_CELL
                    done += 1
            if cell_in_lane[lane] != NO_CELL:
                check_attempt_limit(lanes, lane)
        for lane in range(LANES):
            attempt_step(lanes, lane, accuracy)


@compiled
def integrate_one(
    workspace: Workspace, problem: Problem, accuracy: Accuracy
) -> tuple[Array, Summary]:
    """Integrate one hive. Return its moments, after every step and event, and its outputs."""
    lanes = workspace[0]
    lane = 0
    load_hive(lanes, lane, problem)
    moments = [_moment(lanes, lane, NO_EVENTS)]
    while True:
        if lanes.is_paused[lane]:
            events = handle_events(lanes, lane, problem)
            if events != NO_EVENTS:
                moments.append(_moment(lanes, lane, events))
            if lanes.is_paused[lane]:
                return np.array(moments), summarize(lanes, lane, problem)
        check_attempt_limit(lanes, lane)
        attempt_step(lanes, lane, accuracy)
        if lanes.t[lane] > moments[-1].t or lanes.is_paused[lane]:
            moments.append(_moment(lanes, lane, NO_EVENTS))


@compiled
def find_lifetime(
    workspace: Workspace, problem: Problem, accuracy: Accuracy, accuracy_if_safe: Accuracy
) -> float:
    """Integrate on past the last day, and return the hive's lifetime in years.

    It continues the hive that `integrate_one` has left in the workspace. Where a scan would judge
    the hive safe and stop, this goes on to make sure, less accurately.
    """
    lanes = workspace[0]
    lane = 0
    scan_has_stopped = False
    while True:
        scan_has_stopped = scan_has_stopped or not add_year_if_unsettled(lanes, lane, problem)
        if scan_has_stopped and not add_year_of_lookahead(lanes, lane, problem):
            return lifetime_of(lanes, lane, problem)
        handle_events(lanes, lane, problem)
        while not lanes.is_paused[lane]:
            check_attempt_limit(lanes, lane)
            attempt_step(lanes, lane, accuracy_if_safe if scan_has_stopped else accuracy)
            if lanes.is_paused[lane]:
                handle_events(lanes, lane, problem)


@compiled
def advance_states(problem: Problem, states: Array, laying: Array, times: Array) -> Array:
    """Advance each state (t, y, z) to its time by one step, which serves as dense output.

    Each time lies within a step that was accepted. `laying` is 1 for each state at which a queen
    lays, and 0 for the others.
    """
    advanced = states.copy()
    for row in range(times.size):
        t, y, z = states[row]
        h = times[row] - t
        if h > NEGLIGIBLE_STEP:
            seasonal = seasonal_hive(problem, t, queen_lays=laying[row] != 0)
            step = take_step(seasonal, y, z, slopes(seasonal, y, z, elapsed=0.0), h)
            y += step.y_change
            z += step.z_change
        advanced[row] = (times[row], y, min(z, 0.0))
    return advanced


@inline
def _moment(lanes: Lanes, lane: int, events: int) -> Moment:
    return Moment(t=lanes.t[lane], y=lanes.y[lane], z=lanes.z[lane], events=float(events))
