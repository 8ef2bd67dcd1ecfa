"""Compute a result for each hive of a scan, in chunks that threads share out."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from numbers import Integral
from threading import Event
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beehive_core.table import ParameterError, ParameterTable, quoted, unwrap_scalar, with_arrays

from .cpus import usable_cpus
from .scanned_values import checked_values

MAX_N = 4001  # the most cells along a side of a grid
# So that one slow chunk leaves no thread idle. Queueing them all would take memory for each.
_QUEUED_CHUNKS_PER_THREAD = 16

Progress: TypeAlias = Callable[[int, int], object]  # takes the work done, and the work in all
Results: TypeAlias = dict[str, NDArray[Any]]  # a model's outputs, by name


def even_shares(n: int) -> NDArray[np.float64]:
    """Return n evenly spaced values from 0 to 1.

    Unlike linspace, dividing gives exactly 0.13 and the like.
    """
    return np.arange(n) / (n - 1)


def checked_shares(n: int) -> NDArray[np.float64]:
    """Return `even_shares(n)`, or raise ParameterError if n is not a valid grid size."""
    size = unwrap_scalar(n)
    if not isinstance(size, Integral) or not 2 <= int(size) <= MAX_N:
        raise ParameterError(
            f"The grid size (n) must be a whole number from 2 to {MAX_N}, not {quoted(size)}."
        )
    return even_shares(int(size))


def scan_in_chunks(
    fill_chunk: Callable[..., None],
    tables: Sequence[ParameterTable],
    parameters: Mapping[str, object],
    *,
    outputs: Mapping[str, type],
    threads: int | None,
    progress: Progress | None,
    chunk_cells: int,
) -> Results:
    """Run a scan on a thread pool, and return each output in the parameters' broadcast shape.

    The parameters are validated first. `outputs` gives the type of each output. fill_chunk(*tables,
    results) is the model's part, and may run on any thread. It gets the tables with a flat array
    for each scanned parameter, and writes into the arrays in `results`, which are as long.
    `progress` is called in the caller's thread, and the scan stops if it raises.
    """
    thread_count = checked_threads(threads)
    scanned = checked_values(tables, parameters)
    cells = math.prod(scanned.shape)
    results: Results = {name: np.empty(cells, kind) for name, kind in outputs.items()}

    def compute_chunk(chunk: slice) -> None:
        values = {name: scanned.floats(name, chunk) for name in parameters}
        hives = [with_arrays(table, values) for table in tables]
        fill_chunk(*hives, {name: result[chunk] for name, result in results.items()})

    share_out(
        compute_chunk, cells, chunk_cells=chunk_cells, threads=thread_count, progress=progress
    )
    return {name: result.reshape(scanned.shape) for name, result in results.items()}


def share_out(
    compute_chunk: Callable[[slice], None],
    cells: int,
    *,
    chunk_cells: int,
    threads: int,
    progress: Progress | None,
    has_ended: Event | None = None,
) -> None:
    """Call a function for each chunk of so many cells, on a thread pool.

    `has_ended` is set at the end, so that after an error a slow chunk can stop early.
    """

    def compute_from(start: int) -> int:
        """Compute one chunk, and return the number of cells up to its end."""
        end = min(start + chunk_cells, cells)
        compute_chunk(slice(start, end))
        return end

    # A pool of our own, made for each call: Numba's parallel=True gives wrong numbers after a fork.
    pool = ThreadPoolExecutor(threads)
    try:
        futures = (pool.submit(compute_from, start) for start in range(0, cells, chunk_cells))
        for future in _with_prefetch(futures, depth=_QUEUED_CHUNKS_PER_THREAD * threads):
            cells_done = future.result()
            if progress:
                progress(cells_done, cells)
    finally:
        if has_ended is not None:
            has_ended.set()
        pool.shutdown(cancel_futures=True)


def _with_prefetch(futures: Iterator[Future[int]], *, depth: int) -> Iterator[Future[int]]:
    """Yield the futures in order, while keeping `depth` later ones submitted."""
    queued: deque[Future[int]] = deque()
    for future in futures:
        queued.append(future)
        if len(queued) > depth:
            yield queued.popleft()
    yield from queued


def checked_threads(threads: object) -> int:
    """Return the number of threads that a caller asks for, where None means every CPU."""
    threads = unwrap_scalar(threads)
    if threads is None:
        return usable_cpus()
    if not isinstance(threads, Integral) or int(threads) < 1:
        raise ParameterError(f"threads must be a whole number, 1 or more, not {quoted(threads)}.")
    return int(threads)
