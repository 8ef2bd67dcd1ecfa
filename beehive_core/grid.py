"""Every hive of the altruism square, integrated in chunks on threads."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from .kernel import integrate_many, new_lanes, problem
from .model import Array, rates
from .params import Params
from .solver.cpus import usable_cpus
from .table import ParameterError, quoted, unwrap_scalar

MAX_N = 4001
TOLERANCE, TRACKING = 3e-5, 5e-3
CHUNK = 3000  # cells: enough to keep the lanes full, few enough to share out and to stop soon
OUTPUTS = ("total", "drones_per_worker", "convergence_time")


@dataclass(frozen=True, eq=False)
class Grid:
    """Rising axes of length n, and results at t_end indexed [eps_w, eps_q].

    drones_per_worker is NaN where model.has_ratio says so, and convergence_time where the hive is
    unsettled.
    """

    eps_q: Array
    eps_w: Array
    total: Array
    drones_per_worker: Array
    convergence_time: Array


def check_size(n: object, threads: object = None) -> None:
    if not isinstance(n, Integral) or not 2 <= int(n) <= MAX_N:
        raise ParameterError(
            f"The grid size (n) must be a whole number from 2 to {MAX_N}, not {quoted(n)}."
        )
    if threads is not None and (not isinstance(threads, Integral) or int(threads) < 1):
        raise ParameterError(f"threads must be a whole number, 1 or more, not {quoted(threads)}.")


def axis(n: int) -> Array:
    """n shares from 0 to 1. Unlike linspace, dividing gives 0.13 exactly where it is meant."""
    return np.arange(n) / (n - 1)


def sweep(
    p: Params,
    n: int = 401,
    threads: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Grid:
    """Simulate n × n hives with p's constants. The result does not depend on threads.

    progress(cells done, cells in all) is called in the caller's thread; if it raises, the
    sweep stops.
    """
    shared = problem(p, TOLERANCE, TRACKING)

    def fill(eps_q: Array, eps_w: Array, results: Array) -> None:
        integrate_many(new_lanes(), shared, *rates(p, eps_q, eps_w), *results)

    return Grid(*swept(fill, len(OUTPUTS), n, threads, progress))


def swept(
    fill: Callable[[Array, Array, Array], None],
    outputs: int,
    n: int,
    threads: int | None,
    progress: Callable[[int, int], object] | None,
    chunk: int = CHUNK,
) -> list[Array]:
    """Both axes, and n × n of each output. fill(ε_q, ε_w, results) does a chunk of cells."""
    check_size(unwrap_scalar(n), unwrap_scalar(threads))
    n = int(n)
    shares, results, rows = axis(n), np.empty((outputs, n * n)), max(1, chunk // n)

    def run(first: int) -> int:
        eps_q, eps_w = map(np.ravel, np.meshgrid(shares, shares[first : first + rows]))
        end = first * n + eps_q.size
        fill(eps_q, eps_w, results[:, first * n : end])
        return end

    # A pool of our own, made per call: Numba's parallel=True gives wrong numbers after a fork.
    pool = ThreadPoolExecutor(int(threads or usable_cpus()))
    try:
        for done in pool.map(run, range(0, n, rows)):
            if progress:
                progress(done, n * n)
    finally:
        pool.shutdown(cancel_futures=True)
    return [shares, shares.copy(), *results.reshape(-1, n, n)]
