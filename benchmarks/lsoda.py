"""numbalsoda as a peer of the sweep, at equal accuracy. It is an optional install.

The peer runs at its best: a right-hand side compiled for the paper's constants, called from a
compiled loop, with no output but the final state. The sweep also finds each convergence time.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numba
import numbalsoda
import numpy as np

from beehive_core import sweep
from beehive_core.model import Array, rates_per_worker
from beehive_core.params import DEFAULTS

from .report import cpu_time, row, row_of_ratios

REFERENCE_TOLERANCE = 1e-12
USUAL_TOLERANCE = 1e-6
TOLERANCES = np.logspace(-3, -10, 29).tolist()  # four to a decade, the loosest first
_MAX_STEPS = 1_000_000

# Numba compiles these in as constants.
_PER_CAPACITY = 1 / DEFAULTS.k
_WORKER_MORTALITY = 1 / DEFAULTS.lambda_w
_DRONE_MORTALITY = 1 / DEFAULTS.lambda_d


@numba.cfunc(numbalsoda.lsoda_sig, fastmath=True)
def _right_hand_side(t: float, state: Any, slopes: Any, rates: Any) -> None:
    """Write (w', d') into `slopes`. `rates` holds the two fields of model.RatesPerWorker."""
    w = state[0]
    d = state[1]
    breeders = max(w, 0.0)  # or a dying hive could go negative and blow up
    eggs = rates[0] * breeders
    fertilizations = max(0.0, min(d, rates[1] * breeders))
    excess = (w + d) * _PER_CAPACITY - 1
    crowding = math.exp(excess) if excess > 0 else 1.0
    slopes[0] = fertilizations - crowding * w * _WORKER_MORTALITY
    slopes[1] = eggs - 2 * fertilizations - crowding * d * _DRONE_MORTALITY


@numba.njit
def integrate(
    address: int, start: Array, t_end: float, is_counted: Any, hives: Array, tolerance: float
) -> Array:
    """Return each hive's final sum of the counted states, or ∞ if the peer fails.

    `address` is that of a right-hand side, which gets one row of `hives` as its data.
    """
    totals = np.zeros(len(hives))
    times = np.array([0.0, t_end])
    for hive in range(len(hives)):
        states, has_succeeded = numbalsoda.lsoda(
            address, start, times, hives[hive], tolerance, tolerance, _MAX_STEPS
        )
        for state in range(len(start)):
            if is_counted[state]:
                totals[hive] += states[-1, state]
        if not has_succeeded:
            totals[hive] = np.inf
    return totals


def final_totals(rates: Array, tolerance: float) -> Array:
    """Return the total at T for each row of rates. The tolerance is both relative and absolute."""
    start = np.array([DEFAULTS.w0, DEFAULTS.d0])
    is_counted = np.array([True, True])
    totals: Array = integrate(
        _right_hand_side.address, start, DEFAULTS.t_end, is_counted, rates, tolerance
    )
    return totals


def worst_error(totals: Array, reference: Array) -> float:
    """Return the largest relative error. For a hive of under one bee, it is the absolute error."""
    return float(np.max(np.abs(totals - reference) / np.maximum(reference, 1)))


def loosest_tolerance(
    solve: Callable[[Array, float], Array], hives: Array, reference: Array, *, allowed_error: float
) -> tuple[float, float]:
    """Return the first of TOLERANCES that keeps within the allowed error, and its worst error."""
    for tolerance in TOLERANCES:
        # A sample rules out most tolerances at little cost.
        if worst_error(solve(hives[::20], tolerance), reference[::20]) > allowed_error:
            continue
        error = worst_error(solve(hives, tolerance), reference)
        if error <= allowed_error:
            return tolerance, error
    raise AssertionError("numbalsoda does not match the sweep's accuracy at any tolerance.")


def compare_with_sweep(*, n: int, rounds: int) -> None:
    """Print how much faster the sweep is on one thread, and both solvers' errors on its grid."""
    run_sweep = partial(sweep, DEFAULTS, n, 1)
    grid = run_sweep()
    eps_q, eps_w = np.meshgrid(grid.eps_q, grid.eps_w)
    rates = np.column_stack(rates_per_worker(DEFAULTS, eps_q.ravel(), eps_w.ravel()))
    # The reference is the peer's own, so any bias in it counts against us. This also compiles it.
    reference = final_totals(rates, REFERENCE_TOLERANCE)
    our_error = worst_error(grid.total.ravel(), reference)
    tolerance, peer_error = loosest_tolerance(
        final_totals, rates, reference, allowed_error=our_error
    )

    ours, at_equal_accuracy, at_usual_tolerance = [], [], []  # seconds of CPU for a hive
    for first in range(rounds):
        hives = rates[first::rounds].copy()  # over all rounds, the peer gets each hive once
        ours.append(cpu_time(run_sweep) / n**2)
        at_equal_accuracy.append(cpu_time(partial(final_totals, hives, tolerance)) / len(hives))
        at_usual_tolerance.append(
            cpu_time(partial(final_totals, hives, USUAL_TOLERANCE)) / len(hives)
        )

    row_of_ratios("Speed against numbalsoda, at equal accuracy", at_equal_accuracy, ours, low=8)
    # A large error would mean that the two solve different equations, and void the ratio.
    row(f"  our worst error, over {n} × {n} hives", our_error, "", high=1e-4)
    row(f"  its worst error, at a tolerance of {tolerance:.2g}", peer_error, "")
    row_of_ratios(f"The same, at a tolerance of {USUAL_TOLERANCE:g}", at_usual_tolerance, ours)
    row("  its worst error", worst_error(final_totals(rates, USUAL_TOLERANCE), reference), "")
