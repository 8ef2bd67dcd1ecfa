"""Follow one hive through the years."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beehive_core.model import Array
from beehive_core.params import Params
from beehive_core.result import Result
from beehive_core.table import exact_text
from beehive_core.times import checked_times
from beehive_core.trajectory import count_bees

from .events import DEATH, NEW_QUEEN, NEW_QUEEN_AFTER_SWARM, NO_EVENTS, SUPERSEDURE, SWARM
from .grid import ACCURACY as SCAN_ACCURACY
from .kernel import advance_states, find_lifetime, integrate_one
from .lanes import new_workspace
from .params import Seasons
from .problem import Accuracy, Problem, make_problems

ACCURACY = Accuracy(tolerance=1e-7, max_step=2.5)

# In the order in which the events of one moment happen.
_EVENT_KINDS = {
    SUPERSEDURE: "supersedure",
    NEW_QUEEN: "new queen",
    SWARM: "swarm",
    NEW_QUEEN_AFTER_SWARM: "new queen",
    DEATH: "death",
}


class Event(NamedTuple):
    """Something that happened in a Life, and its day."""

    t: float
    kind: str  # "supersedure", "swarm", "new queen" or "death"


@dataclass(frozen=True, eq=False, repr=False)
class Life(Result):
    """What `simulate` returns: read-only arrays at the chosen times, or at the solver's steps.

    The steps end on the last day or at death. Among them a swarm's time comes twice: first for the
    hive before it, and then for those who stay. Any other row shows the hive after its events.
    """

    t: Array  # in days
    workers: Array
    drones: Array
    total: Array
    events: tuple[Event, ...]
    survived: float  # in years
    low: float  # the least total of the final year, or 0 if the hive died
    high: float  # the greatest, likewise
    swarms: int
    # The last two have defaults only for programs that build a Life without them.
    # 1 while the hive has a queen who may lay, and 0 in a gap.
    laying: Array = field(default_factory=lambda: np.empty(0))
    # The years until it dies, even after its last day, or infinity if it was not found to. Beyond
    # HORIZON it is an estimate, from a decline that has held in every year.
    lifetime: float = math.inf

    @property
    def dying(self) -> bool:
        """Whether the hive is alive on its last day, but dies when it is followed on."""
        return self.high > 0 and math.isfinite(self.lifetime)


class _Rows(NamedTuple):
    """A hive at some times, in the kernel's terms."""

    states: Array  # with the columns t, y and z
    laying: Array  # as in Life
    is_start: NDArray[np.bool_]  # the hive as it was given; a swarm may have left it on day 0


def simulate(p: Params, s: Seasons, times: ArrayLike | None = None) -> Life:
    """Follow p's hive through the years. p.t_end is not used.

    `times` are days, in any order. A time shows the hive after any events of that moment, and a
    time after its death shows no bees. The other results do not depend on the times.
    """
    problem = make_problems(p, s)[0]
    workspace = new_workspace()
    moments, summary = integrate_one(workspace, problem, ACCURACY)
    lifetime = find_lifetime(workspace, problem, ACCURACY, SCAN_ACCURACY)
    states = moments[:, :-1]
    event_sets = moments[:, -1].astype(np.int64)
    events = _list_events(states[:, 0], event_sets)

    rows = _rows_at_steps(states, event_sets, events)
    if times is not None:
        last_day = float(problem.last_day)
        end_text = f"day {exact_text(last_day)}, the end of year {s.years}"
        days = checked_times(times, end=last_day, end_text=end_text, remedy="raise years")
        rows = _rows_at_times(problem, rows, days)

    t, y, z = rows.states.T
    census = count_bees(p, t=t, y=y, z=z, is_start=rows.is_start)
    rows.laying.flags.writeable = False
    return Life(
        t=census.t,
        workers=census.workers,
        drones=census.drones,
        total=census.total,
        events=events,
        survived=summary.survived,
        low=summary.low,
        high=summary.high,
        swarms=int(summary.swarms),
        laying=rows.laying,
        lifetime=lifetime,
    )


def _rows_at_steps(
    states: Array, event_sets: NDArray[np.int64], events: tuple[Event, ...]
) -> _Rows:
    """Return a row for each of the kernel's steps, and one more for each swarm."""
    # Of the events only a swarm changes the bees. The others repeat the step before them.
    is_after_swarm = event_sets & SWARM != 0
    is_listed = (event_sets == NO_EVENTS) | is_after_swarm
    listed = states[is_listed]

    laying = np.ones(len(listed))
    for event in events:
        if event.kind != "death":
            first_row = listed[:, 0].searchsorted(event.t)
            laying[first_row:] = 1.0 if event.kind == "new queen" else 0.0
    rows_before_swarms = np.flatnonzero(is_after_swarm[is_listed]) - 1
    laying[rows_before_swarms] = 1.0
    return _Rows(states=listed, laying=laying, is_start=np.arange(len(listed)) == 0)


def _rows_at_times(problem: Problem, steps: _Rows, times: Array) -> _Rows:
    """Return a row for each time, by a step of the solver from the last row up to that time."""
    step_times = steps.states[:, 0]
    before = step_times.searchsorted(times, "right") - 1
    laying = steps.laying[before]
    until_death = np.minimum(times, step_times[-1])
    states = advance_states(problem, steps.states[before], laying, until_death)

    is_after_death = times > step_times[-1]
    states[:, 0] = times
    states[is_after_death, 1] = -np.inf  # y is the logarithm of the bees
    laying[is_after_death] = 0.0
    return _Rows(states=states, laying=laying, is_start=steps.is_start[before] & (times == 0))


def _list_events(t: Array, event_sets: NDArray[np.int64]) -> tuple[Event, ...]:
    events = []
    for row in np.flatnonzero(event_sets):
        event_set = int(event_sets[row])
        for bit, kind in _EVENT_KINDS.items():
            if event_set & bit:
                events.append(Event(t=float(t[row]), kind=kind))
    return tuple(events)
