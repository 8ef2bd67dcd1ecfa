"""The integrator under seasons: step control, and the events between steps.

Steps end exactly on the dates that are known ahead. A step that would pass a swarm or a death is
tried again, shorter, until it ends on it.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled
from beehive_core.solver.lanes import LANES, counted, next_step, point_of, record, store, up_to_kink
from beehive_core.solver.rosenbrock import Hive, inline

from .slopes import YEAR, Outdoors, forage, forage_slope, slopes, step

SPRING = YEAR / 4
SUPERSEDURE, NEW_QUEEN, SWARM, DEATH = 1, 2, 4, 8  # bits, in the order in which they can follow
_LANES = record(
    *("a", "b", "a_queen", "b_queen", "a_workers"),  # the first two hold now
    *("laying", "change"),  # whether a queen lays, and when that next changes
    *("date", "stop"),  # the index of the next date, and the next time to halt at
    *("ceiling", "swarms", "swarm_year"),  # the y that makes a swarm now, or inf
    *("low", "high", "due"),  # y's range in the last year; whether something has to be done
)


def new_lanes() -> Any:
    """Working memory for one call of an integrator."""
    return np.zeros(1, _LANES)


class Problem(NamedTuple):
    """What all hives of a sweep share."""

    k: float
    death_w: float
    death_d: float
    w0: float
    d0: float
    mean: float
    swing: float
    warmth: float
    y_swarm: float  # inf for no swarming
    swarm_share: float
    gap: float
    queen_life: float
    end: float
    tolerance: float  # error per step, and in an event's place, relative to N and w
    longest: float  # step, in days


@inline
def _outdoors(s: Any, i: int, P: Problem) -> Outdoors:
    return Outdoors(Hive(s.a[i], s.b[i], P.death_w, P.death_d), s.t[i], P.mean, P.swing, P.warmth)


@inline
def _peak(change: float, start: float, end: float) -> tuple[float, float]:
    """Where in a step a value is highest, and its rise by then, given its slopes at both ends."""
    x = start / (start - end)
    rise = x * (start + x * (3 * change - 2 * start - end + x * (start + end - 2 * change)))
    # In a stiff hive the slopes are noise, and then fit no parabola.
    turns = (start > 0) & (end < 0) & (abs(start + end - 2 * change) < 0.5 * (start - end))
    return (x if turns else 1.0), (rise if turns else change)


@inline
def _attempt(s: Any, i: int, P: Problem, y_death: float) -> None:
    """Try one step in lane i, keep it if it is accurate, and choose the next step's length."""
    out, t, y, z, old = _outdoors(s, i, P), s.t[i], s.y[i], s.z[i], point_of(s, i)
    to_swarm, to_death, margin = s.ceiling[i] - y, y + z - y_death, P.tolerance

    # The slopes have two kinks: where crowding sets in, and where drones become the limit.
    overshoot, b = 0.05 * math.sqrt(P.tolerance), out.hive.b * forage(out, 0.0)
    closing = old.p * ((1 + b) * old.dz + out.hive.b * forage_slope(out))
    h = up_to_kink(min(s.h[i], P.longest), -y, old.dy, overshoot)
    h = up_to_kink(h, 1 - old.p * (1 + b), closing, overshoot * (1 - old.p) + 1e-9)
    last = t + h >= s.stop[i]
    h = max(s.stop[i] - t, 1e-12) if last else h  # 1/h² must stay finite

    dy, dz, error_y, error_z = step(out, y, z, old, h)
    new = slopes(out, y + dy, z + dz, h)
    # Where drones are rare, -z is their share, and the tolerance follows that.
    error = (abs(error_y) + abs(error_z) / min(1.0, 0.01 - 10 * z)) / P.tolerance
    accurate = (error <= 1) & (s.due[i] == 0)  # false for NaN too

    up_at, up = _peak(dy, h * old.dy, h * new.dy)
    down = _peak(-dy, -h * old.dy, -h * new.dy)[1]
    loss_at, loss = _peak(-dy - dz, -h * (old.dy + old.dz), -h * (new.dy + new.dz))
    share = up_at * (to_swarm + margin / 2) / up if up > to_swarm + margin else 1.0
    share = min(
        share, loss_at * (to_death + margin / 2) / loss if loss > to_death + margin else 1.0
    )

    s.h[i] = h * share if accurate & (share < 1) else next_step(h, error)
    s.attempts[i] += 1
    if accurate & (share >= 1):
        s.t[i], s.y[i], s.z[i] = s.stop[i] if last else t + h, y + dy, min(z + dz, 0.0)
        s.low[i], s.high[i] = min(s.low[i], y - down), max(s.high[i], y + up)
        s.due[i] = 1.0 if last | (dy >= to_swarm) | (-dy - dz >= to_death) else 0.0
        store(s, i, new)


@inline
def _events(s: Any, i: int, P: Problem, dates: Array, y_death: float) -> int:
    """Whatever is due at this moment. The lane stays due if the hive has ended."""
    t, happened = s.t[i], 0
    year = math.floor(t / YEAR)
    if t == P.end - YEAR:
        s.low[i] = s.high[i] = s.y[i]
    if t >= P.end:
        return 0
    if s.laying[i] and t >= s.change[i]:
        s.laying[i], s.change[i], happened = 0.0, t + P.gap, SUPERSEDURE
    for _ in range(2):  # a gap may be of no length
        if not s.laying[i] and t >= s.change[i]:
            s.laying[i], s.change[i], happened = 1.0, t + P.queen_life, happened | NEW_QUEEN
        ready = s.laying[i] and s.swarm_year[i] < year and t - year * YEAR < SPRING
        s.ceiling[i] = P.y_swarm if ready else math.inf
        if s.y[i] >= s.ceiling[i] - 1e-12:
            left = math.log1p(-P.swarm_share * math.exp(s.z[i]))
            s.y[i], s.z[i] = s.y[i] + left, min(s.z[i] + math.log1p(-P.swarm_share) - left, 0.0)
            s.swarms[i], s.swarm_year[i], s.low[i] = s.swarms[i] + 1, year, min(s.low[i], s.y[i])
            s.laying[i], s.change[i], happened = 0.0, t + P.gap, happened | SWARM
            s.ceiling[i] = math.inf
    if s.y[i] + s.z[i] < y_death + (1e-12 if t else -1e-12):  # one starting worker is alive
        return happened | DEATH
    while dates[int(s.date[i])] <= t:
        s.date[i] += 1
    s.stop[i], s.due[i] = min(dates[int(s.date[i])], s.change[i]), 0.0
    s.a[i], s.b[i] = s.a_workers[i] + s.laying[i] * s.a_queen[i], s.laying[i] * s.b_queen[i]
    s.h[i] = max(s.h[i], 0.05) if t else s.h[i]  # the step that reached an event may be tiny
    store(s, i, slopes(_outdoors(s, i, P), s.y[i], s.z[i], 0.0))
    return happened


@inline
def _load(s: Any, i: int, P: Problem, rates: Array) -> None:
    s.a_workers[i], s.a_queen[i], s.b_queen[i] = rates[0], rates[1], rates[2]
    total = max(P.w0 + P.d0, 1e-100)
    s.t[i], s.y[i], s.z[i] = 0.0, math.log(total / P.k), math.log(max(P.w0, 1e-100) / total)
    s.h[i] = min(0.05, 1e-7 + abs(P.w0 - 1))  # a lone worker's first dip under 1 may be brief
    s.laying[i], s.change[i], s.due[i] = 1.0, P.queen_life, 1.0
    s.attempts[i] = s.date[i] = s.swarms[i] = 0.0
    s.swarm_year[i] = -1.0


@inline
def _result(s: Any, i: int, P: Problem) -> tuple[float, float, float, float]:
    """Years survived, the last year's least and greatest N, and the number of swarms."""
    k = P.k if s.t[i] >= P.end else 0.0
    return s.t[i] / YEAR, k * math.exp(s.low[i]), k * math.exp(s.high[i]), s.swarms[i]


@compiled
def integrate_many(lanes: Any, P: Problem, dates: Array, rates: Array, results: Array) -> None:
    """Fill in a row of results for each row of rates: a_workers, a_queen and b_queen."""
    s, y_death, count = lanes[0], -math.log(P.k), len(rates)
    cell = np.full(LANES, -1)  # the hive in each lane, if any
    loaded = done = 0
    s.due[:] = 1.0
    while done < count:
        for i in range(LANES):
            while s.due[i] and (cell[i] >= 0 or loaded < count):
                if cell[i] < 0:
                    _load(s, i, P, rates[loaded])
                    cell[i], loaded = loaded, loaded + 1
                _events(s, i, P, dates, y_death)
                if s.due[i]:
                    results[cell[i]] = _result(s, i, P)
                    cell[i], done = -1, done + 1
            if cell[i] >= 0:
                counted(s, i)
        for i in range(LANES):
            _attempt(s, i, P, y_death)


@compiled
def integrate_one(lanes: Any, P: Problem, dates: Array, rates: Array) -> tuple[Array, Any]:
    """One hive's rows of (t, y, z, the events that led to them), and its result."""
    s, y_death = lanes[0], -math.log(P.k)
    _load(s, 0, P, rates)
    rows = [(0.0, s.y[0], s.z[0], 0.0)]
    while True:
        happened = _events(s, 0, P, dates, y_death) if s.due[0] else 0
        if happened:
            rows.append((s.t[0], s.y[0], s.z[0], float(happened)))
        if s.due[0]:
            return np.array(rows), _result(s, 0, P)
        counted(s, 0)
        _attempt(s, 0, P, y_death)
        if s.t[0] > rows[-1][0] or s.due[0]:
            rows.append((s.t[0], s.y[0], s.z[0], 0.0))
