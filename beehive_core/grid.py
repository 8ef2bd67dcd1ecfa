"""Simulate many hives: for arrays of any parameters, or for every pair of altruisms on a grid."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from .kernel import Accuracy, integrate_many, make_problems, new_workspace
from .model import Array
from .params import Params
from .result import Result
from .solver.scanning import Progress, Results, checked_shares, scan_in_chunks

# A cell may be less accurate than a single hive, for the sake of speed.
ACCURACY = Accuracy(tolerance=3e-5, change_tolerance=5e-3)
CHUNK_CELLS = 3000  # enough to keep the lanes full, few enough to share out and to stop soon
OUTPUTS = ("total", "drones_per_worker", "convergence_time")


@dataclass(frozen=True, eq=False, repr=False)
class Scan(Result):
    """What `scan` returns: the results at t_end, in the shape to which its arrays broadcast."""

    total: Array
    drones_per_worker: Array  # NaN where model.has_ratio is false
    convergence_time: Array  # NaN where the hive has not settled


@dataclass(frozen=True, eq=False, repr=False)
class Grid(Result):
    """What `sweep` returns: two rising axes, and results as in Scan, indexed [eps_w, eps_q]."""

    eps_q: Array
    eps_w: Array
    total: Array
    drones_per_worker: Array
    convergence_time: Array


def scan(
    p: Params,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **parameters: ArrayLike,
) -> Scan:
    """Simulate a hive for each element of these arrays, which broadcast.

    p gives the other parameters. The result does not depend on threads. progress(cells done, cells
    in all) is called in the caller's thread; if it raises, the scan stops.
    """
    results = scan_in_chunks(
        _fill_chunk,
        [p],
        parameters,
        outputs=dict.fromkeys(OUTPUTS, float),
        threads=threads,
        progress=progress,
        chunk_cells=CHUNK_CELLS,
    )
    return Scan(**results)


def sweep(
    p: Params, n: int = 401, threads: int | None = None, progress: Progress | None = None
) -> Grid:
    """Simulate n × n hives with p's constants. threads and progress are as in `scan`."""
    shares = checked_shares(n)
    hives = scan(p, eps_q=shares, eps_w=shares[:, None], threads=threads, progress=progress)
    return Grid(eps_q=shares, eps_w=shares.copy(), **vars(hives))


def _fill_chunk(p: Params, results: Results) -> None:
    problems = make_problems(p, count=results["total"].size)
    integrate_many(new_workspace(), problems, ACCURACY, **results)
