"""One hive over time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .kernel import integrate_one, new_lanes, problem, stepped_on
from .model import Array, rates_per_worker
from .params import Params
from .table import ParameterError, exact_text, quoted

TOLERANCE, TRACKING = 1e-8, 3e-4


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Read-only arrays at the chosen times, or else at the solver's own steps from 0 to t_end.

    convergence_time is the last time at which |N'| ≥ 1e-5: 0 if never, NaN if still at t_end.
    """

    t: Array
    workers: Array
    drones: Array
    total: Array
    convergence_time: float


def _checked(times: ArrayLike, t_end: float) -> Array:
    try:
        checked = np.array(times, dtype=float, ndmin=1)
    except (TypeError, ValueError, OverflowError):
        checked = None
    if checked is None or checked.ndim > 1:
        raise ParameterError(f"times must be a list of numbers, not {quoted(times)}.")
    for time in checked[~((checked >= 0) & (checked <= t_end))][:1]:
        raise ParameterError(
            f"A time must be from 0 to t_end = {exact_text(t_end)}, not {exact_text(time)}. "
            "Leave it out, or raise t_end."
        )
    return checked


def simulate(p: Params, times: ArrayLike | None = None) -> Trajectory:
    """Integrate p's hive from its starting bees. times may come in any order."""
    a, b = map(float, rates_per_worker(p, p.eps_q, p.eps_w))
    shared = problem(p, TOLERANCE, TRACKING)
    rows, convergence_time = integrate_one(new_lanes(), shared, a, b)
    if times is not None:
        times = _checked(times, p.t_end)
        rows = stepped_on(shared, a, b, rows[rows[:, 0].searchsorted(times, "right") - 1], times)
    t, y, z = rows.T
    return Trajectory(*counted(p, t, y, z, t == 0), convergence_time)


def counted(
    p: Params, t: Array, y: Array, z: Array, start: Any
) -> tuple[Array, Array, Array, Array]:
    """Times, workers, drones and totals from the solver's variables. `start` indexes time 0."""
    workers, drones = p.k * np.exp(y + z), p.k * np.exp(y) * np.abs(np.expm1(z))
    workers[start], drones[start] = p.w0, p.d0  # as given, not as they come back from logarithms
    arrays = (t.copy(), workers, drones, workers + drones)
    for array in arrays:
        array.flags.writeable = False  # results are shared through caches
    return arrays
