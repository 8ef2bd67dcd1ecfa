"""Simulate one hive over time."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .kernel import Accuracy, advance_states, integrate_one, make_problems, new_workspace
from .model import Array
from .params import Params
from .result import Result
from .table import exact_text
from .times import checked_times

ACCURACY = Accuracy(tolerance=1e-8, change_tolerance=3e-4)


@dataclass(frozen=True, eq=False, repr=False)
class Trajectory(Result):
    """What `simulate` returns: read-only arrays at the chosen times, or at the solver's steps."""

    t: Array
    workers: Array
    drones: Array
    total: Array
    convergence_time: float  # the last time with |N'| ≥ 1e-5: 0 if never, NaN if still at t_end


class Census(NamedTuple):
    """The bees at each of a hive's times, as read-only arrays, for a simulation's result."""

    t: Array
    workers: Array
    drones: Array
    total: Array


def simulate(p: Params, times: ArrayLike | None = None) -> Trajectory:
    """Integrate p's hive from its starting bees to t_end. `times` may come in any order."""
    problem = make_problems(p)[0]
    states, convergence_time = integrate_one(new_workspace(), problem, ACCURACY)

    if times is not None:
        times = checked_times(
            times, end=p.t_end, end_text=f"t_end = {exact_text(p.t_end)}", remedy="raise t_end"
        )
        step_times = states[:, 0]
        states_before = states[step_times.searchsorted(times, "right") - 1]
        states = advance_states(problem, states_before, times)

    t, y, z = states.T
    census = count_bees(p, t=t, y=y, z=z, is_start=(t == 0))
    return Trajectory(
        t=census.t,
        workers=census.workers,
        drones=census.drones,
        total=census.total,
        convergence_time=convergence_time,
    )


def count_bees(p: Params, *, t: Array, y: Array, z: Array, is_start: NDArray[np.bool_]) -> Census:
    """Turn a kernel's y = ln(N/k) and z = ln(w/N) into bees.

    `is_start` is true for each state that is the hive as it was given.
    """
    workers = p.k * np.exp(y + z)
    drones = p.k * np.exp(y) * np.abs(np.expm1(z))
    # The starting bees are as they were given, and not as they come back from logarithms.
    workers[is_start] = p.w0
    drones[is_start] = p.d0
    census = Census(t=t.copy(), workers=workers, drones=drones, total=workers + drones)
    for array in census:
        array.flags.writeable = False  # results are shared through caches
    return census
