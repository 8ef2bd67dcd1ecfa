"""One hive over time."""

from dataclasses import dataclass

import numpy as np

from .model import Array, rates
from .params import Params
from .solver.kernel import integrate_one, new_lanes, problem

TOLERANCE, TRACKING = 1e-8, 3e-4


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Read-only arrays at the solver's own steps, from 0 to t_end.

    convergence_time is the last time at which |N'| ≥ 1e-5: 0 if never, NaN if still at t_end.
    """

    t: Array
    workers: Array
    drones: Array
    total: Array
    convergence_time: float


def simulate(p: Params) -> Trajectory:
    """Integrate p's hive from its starting bees."""
    a, b = map(float, rates(p, p.eps_q, p.eps_w))
    rows, convergence_time = integrate_one(new_lanes(), problem(p, TOLERANCE, TRACKING), a, b)
    t, y, z = rows.T
    workers, drones = p.k * np.exp(y + z), p.k * np.exp(y) * np.abs(np.expm1(z))
    workers[0], drones[0] = p.w0, p.d0  # as given, not as they come back from logarithms
    arrays = (t.copy(), workers, drones, workers + drones)
    for array in arrays:
        array.flags.writeable = False  # results are shared through caches
    return Trajectory(*arrays, convergence_time)
