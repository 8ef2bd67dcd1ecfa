"""Compute a result for every pair of altruisms on a grid, in chunks that threads share out."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from numbers import Integral
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beehive_core.table import ParameterError, quoted, unwrap_scalar

from .cpus import usable_cpus

MAX_N = 4001  # the most cells along a side of a grid

Progress: TypeAlias = Callable[[int, int], object]  # takes the work done, and the work in all


class ChunkFiller(Protocol):
    """A model's part of a sweep, which may run on any thread."""

    def __call__(
        self,
        eps_q: NDArray[np.float64],
        eps_w: NDArray[np.float64],
        results: dict[str, NDArray[np.float64]],
    ) -> None:
        """Write each hive's outputs into `results`, whose arrays are as long as the altruisms."""


def axis(n: int) -> NDArray[np.float64]:
    """Return n shares from 0 to 1. Unlike linspace, dividing gives exactly 0.13 and the like."""
    return np.arange(n) / (n - 1)


def sweep_in_chunks(
    fill_chunk: ChunkFiller,
    *,
    outputs: Sequence[str],
    n: int,
    threads: int | None,
    progress: Progress | None,
    chunk_cells: int,
) -> dict[str, NDArray[np.float64]]:
    """Return by name the axes eps_q and eps_w, and each output as n × n cells, [eps_w, eps_q].

    A chunk is as many whole rows as fit in `chunk_cells`, and one row at least. `progress` is
    called in the caller's thread, and the sweep stops if it raises.
    """
    _check_size(unwrap_scalar(n))
    _check_threads(unwrap_scalar(threads))
    n = int(n)
    shares = axis(n)
    results = {name: np.empty(n * n) for name in outputs}
    rows_in_chunk = max(1, chunk_cells // n)

    def compute_chunk(first_row: int) -> int:
        """Return the number of cells up to the end of this chunk."""
        eps_q, eps_w = np.meshgrid(shares, shares[first_row : first_row + rows_in_chunk])
        start = first_row * n
        end = start + eps_q.size
        chunk = {name: values[start:end] for name, values in results.items()}
        fill_chunk(eps_q.ravel(), eps_w.ravel(), chunk)
        return end

    # A pool of our own, made for each call: Numba's parallel=True gives wrong numbers after a fork.
    pool = ThreadPoolExecutor(int(threads or usable_cpus()))
    try:
        for cells_done in pool.map(compute_chunk, range(0, n, rows_in_chunk)):
            if progress:
                progress(cells_done, n * n)
    finally:
        pool.shutdown(cancel_futures=True)

    grids = {name: values.reshape(n, n) for name, values in results.items()}
    return {"eps_q": shares, "eps_w": shares.copy(), **grids}


def _check_size(n: object) -> None:
    if not isinstance(n, Integral) or not 2 <= int(n) <= MAX_N:
        raise ParameterError(
            f"The grid size (n) must be a whole number from 2 to {MAX_N}, not {quoted(n)}."
        )


def _check_threads(threads: object) -> None:
    if threads is None:
        return
    if not isinstance(threads, Integral) or int(threads) < 1:
        raise ParameterError(f"threads must be a whole number, 1 or more, not {quoted(threads)}.")
