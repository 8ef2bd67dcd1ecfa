"""The integrator of the paper's model: step control for LANES hives side by side, or for one.

Every hive is integrated all the way to T, and nothing here knows the closed form.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .model import Array, has_ratio
from .params import Params
from .settling import SETTLED, fastest, last_crossing
from .solver.compiled import compiled
from .solver.lanes import LANES, counted, next_step, point_of, record, store, up_to_kink
from .solver.rosenbrock import Hive, Point, inline, slopes, step

_has_ratio = inline(has_ratio)

NOBODY = -1e6  # stands for ln 0
ROUNDING = 4e-15  # relative noise in a slope
FLOOR = 1e-14  # no error estimate below this means anything

_LANES = record(
    *("a", "b", "z_switch"),
    *("busy_t", "busy_h", "busy_start", "busy_mean", "busy_end"),  # the last unsettled step
)


def new_lanes() -> Any:
    """Working memory for one call of an integrator."""
    return np.zeros(1, _LANES)


class Problem(NamedTuple):
    """What all hives of a sweep share."""

    k: float
    death_w: float
    death_d: float
    y0: float
    z0: float
    t_end: float
    tolerance: float  # error per step in y and z, which is relative error in N and w
    tracking: float  # error per step relative to the step's own change


def problem(p: Params, tolerance: float, tracking: float) -> Problem:
    N = p.w0 + p.d0
    y0 = math.log(N) - math.log(p.k) if N else NOBODY
    z0 = math.log(p.w0) - math.log(N) if p.w0 else NOBODY
    return Problem(p.k, 1 / p.lambda_w, 1 / p.lambda_d, y0, z0, p.t_end, tolerance, tracking)


@inline
def _hive(P: Problem, a: float, b: float) -> Hive:
    if P.z0 == NOBODY:
        a = b = 0.0  # no workers means no eggs, or the stand-in for zero could grow
    return Hive(a, b, P.death_w, P.death_d)


@inline
def _load(s: Any, i: int, P: Problem, a: float, b: float) -> None:
    hive = _hive(P, a, b)
    a, b, at = hive.a, hive.b, slopes(hive, P.y0, P.z0, 0.0)
    store(s, i, at)
    s.a[i], s.b[i], s.z_switch[i] = a, b, -math.log1p(b)
    s.t[i], s.y[i], s.z[i] = 0.0, P.y0, P.z0
    s.h[i] = 0.05 / (1 + a + at.c * max(P.death_w, P.death_d))
    s.attempts[i] = s.busy_h[i] = 0.0


@inline
def _speed_unit(P: Problem, a: float, at: Point) -> float:
    """SETTLED, unless rounding alone makes N' larger (millions of bees, very cheap eggs)."""
    turnover = a * at.p * (1 + at.n) + at.c * P.death_d * at.p
    return max(SETTLED, ROUNDING * P.k * at.n * turnover)


@inline
def _attempt(s: Any, i: int, P: Problem, longest: float) -> None:
    """Try one step in lane i, keep it if it is accurate, and choose the next step's length."""
    hive = Hive(s.a[i], s.b[i], P.death_w, P.death_d)
    t, y, z, old = s.t[i], s.y[i], s.z[i], point_of(s, i)

    # The slopes have two kinks: where crowding sets in, and where drones become the limit.
    overshoot = 0.05 * math.sqrt(P.tolerance)
    h = up_to_kink(min(s.h[i], longest), -y, old.dy, overshoot)
    h = up_to_kink(h, s.z_switch[i] - z, old.dz, overshoot * min(-s.z_switch[i], 1.0) + 1e-9)
    last = h >= P.t_end - t
    h = P.t_end - t if last else h

    dy, dz, error_y, error_z = step(hive, y, z, old, h)
    new = slopes(hive, y + dy, z + dz, h)

    # Near an equilibrium the tolerance shrinks with the speed, down to the speed that counts as
    # settled. Where drones are rare, -z is their share, and the tolerance follows that too.
    unit = _speed_unit(P, hive.a, old)
    change = abs(dy) + abs(dz) + h * unit / (P.k * old.n)
    allowed = min(P.tolerance, P.tracking * change) + FLOOR
    allowed_z = min(allowed, 10 * P.tolerance * (abs(z) + abs(dz))) + FLOOR * (1 + abs(z))
    error = abs(error_y) / allowed + abs(error_z) / allowed_z
    good = (error <= 1) & (t < P.t_end)  # false for NaN too

    s.h[i] = next_step(h, error)
    s.attempts[i] += 1

    k = P.k / unit  # so that a speed of 1 is the threshold
    start, mean, end = k * old.n * old.dy, k * (new.n - old.n) / h, k * new.n * new.dy
    if good & (fastest(start, mean, end) >= 1):
        s.busy_t[i], s.busy_h[i] = t, h
        s.busy_start[i], s.busy_mean[i], s.busy_end[i] = start, mean, end
    if good:
        s.t[i], s.y[i], s.z[i] = P.t_end if last else t + h, y + dy, min(z + dz, 0.0)
        store(s, i, new)


@inline
def _finished(s: Any, i: int, P: Problem) -> bool:
    if s.t[i] < P.t_end:
        counted(s, i)
    return bool(s.t[i] >= P.t_end)


@inline
def _convergence_time(s: Any, i: int, P: Problem) -> float:
    if P.k * s.n[i] * abs(s.dy[i]) >= _speed_unit(P, s.a[i], point_of(s, i)):
        return math.nan
    if s.busy_h[i] == 0:
        return 0.0
    fraction = last_crossing(s.busy_start[i], s.busy_mean[i], s.busy_end[i])
    return float(s.busy_t[i] + s.busy_h[i] * fraction)


@compiled
def integrate_many(
    lanes: Any, P: Problem, a: Array, b: Array, total: Array, ratio: Array, time: Array
) -> None:
    """Fill in N and d/w at T, and the convergence time, for the hives with rates a and b."""
    s = lanes[0]
    cell = np.full(LANES, -1)  # the hive in each lane; -1 once there is none left to load
    for i in range(LANES):
        cell[i] = i if i < a.size else -1
        _load(s, i, P, a[cell[i]], b[cell[i]])
    loaded, done = min(LANES, a.size), 0
    while done < a.size:
        for i in range(LANES):
            _attempt(s, i, P, math.inf)
        for i in range(LANES):
            j = cell[i]
            if j < 0 or not _finished(s, i, P):
                continue
            total[j] = P.k * math.exp(s.y[i])
            defined = _has_ratio(total[j] * math.exp(s.z[i]), total[j])
            ratio[j] = math.expm1(-s.z[i]) if defined else math.nan
            time[j] = _convergence_time(s, i, P)
            done += 1
            cell[i] = loaded if loaded < a.size else -1
            if loaded < a.size:
                _load(s, i, P, a[loaded], b[loaded])
                loaded += 1


@compiled
def integrate_one(lanes: Any, P: Problem, a: float, b: float) -> tuple[Array, float]:
    """One hive's rows of (t, y, z), close enough to plot, and its convergence time."""
    s = lanes[0]
    _load(s, 0, P, a, b)
    rows = [(0.0, P.y0, P.z0)]
    while not _finished(s, 0, P):
        longest = 0.02 * (s.t[0] + min(1.0, P.t_end / 10))
        if P.k * s.n[0] > 0.01:  # big enough to see, so no more than 4% change a step
            longest = min(longest, 0.04 / abs(s.dy[0]))
        _attempt(s, 0, P, longest)
        if s.t[0] > rows[-1][0]:
            rows.append((s.t[0], s.y[0], s.z[0]))
    return np.array(rows), _convergence_time(s, 0, P)


@compiled
def stepped_on(P: Problem, a: float, b: float, rows: Array, times: Array) -> Array:
    """Each row carried on to its time, which lies within a step that proved accurate."""
    hive, moved = _hive(P, a, b), rows.copy()
    for i in range(times.size):
        t, y, z = rows[i]
        at, h = slopes(hive, y, z, 0.0), times[i] - t
        dy, dz = step(hive, y, z, at, h)[:2] if h > 1e-100 else (0.0, 0.0)
        moved[i] = times[i], y + dy, min(z + dz, 0.0)
    return moved
