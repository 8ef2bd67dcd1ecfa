"""What a server's processes use: CPU time and memory."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import psutil

from tests.live import Server

MB = 1e6


def cpu_seconds(server: Server) -> float:
    """Return the CPU time that the server's processes have used so far."""
    times = [process.cpu_times() for process in server.family]
    return float(sum(spent.user + spent.system for spent in times))


def memory(server: Server) -> float:
    """Return the MB of all the server's processes, with shared pages counted once (their PSS)."""
    total = 0
    for process in server.family:
        with contextlib.suppress(psutil.Error):
            total += process.memory_full_info().pss
    return float(total / MB)


@contextlib.contextmanager
def sampling(measure: Callable[[], float], *, period: float) -> Iterator[list[float]]:
    """Call `measure` once a period until the block ends, and yield the growing list of samples.

    It runs in a thread, as a slow measurement would hold up the simulated users.
    """
    samples = [measure()]
    is_done = threading.Event()

    def sample() -> None:
        while not is_done.wait(period):
            samples.append(measure())

    with ThreadPoolExecutor(1) as pool:
        sampler = pool.submit(sample)
        try:
            yield samples
        finally:
            is_done.set()
        sampler.result()  # raises if a measurement failed
