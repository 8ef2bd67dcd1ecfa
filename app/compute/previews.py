"""Grids for a request that waits. They must never keep the sliders waiting."""

import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

from beehive_core import ParameterError

from .computation import PREVIEW_SIZE, PREVIEW_SIZES, ROUGH_SIZE, ComputeRequest
from .result_store import ResultStore


class BusyError(Exception):
    """There is no room now, but there will be soon."""


class NotStored(ParameterError):
    pass


def _step_back(steps: int) -> None:
    if sys.platform == "linux":  # elsewhere, a priority belongs to the whole process
        os.nice(steps)


class _Lane:
    """One grid is computed at a time, and only some of a worker's threads may wait for a turn."""

    def __init__(self, threads: int, nice: int) -> None:
        self._room = threading.Semaphore(max(1, threads // 4))
        # There is no thread until it is first used.
        self._turns = ThreadPoolExecutor(1, initializer=partial(_step_back, nice))

    def run(self, work: Callable[[], Any]) -> Any:
        if not self._room.acquire(blocking=False):
            raise BusyError
        try:
            return self._turns.submit(work).result()
        finally:
            self._room.release()


class Previews:
    def __init__(self, grids: ResultStore, threads: int) -> None:
        self.grids = grids
        # Sliders come first, then cheap maps. Five steps of niceness leave a third of the share.
        self._usual = _Lane(threads, 5)
        self._costly = {ROUGH_SIZE: _Lane(threads, 12), PREVIEW_SIZE: _Lane(threads, 17)}

    def get_or_compute(self, order: ComputeRequest, *, button_label: str) -> Any:
        """Any preview, or a stored full grid."""
        n = order.n
        if order.computation.is_instant:
            return order.run()
        if n != ROUGH_SIZE and (grid := self.grids.get(order)):
            return grid
        if n not in PREVIEW_SIZES:
            raise NotStored(f"The {order.title} is not stored. Press {button_label} first.")
        lane = self._costly[n] if order.computation.is_slow else self._usual
        # A rough grid is quicker to compute than to store.
        return lane.run(order.run if n == ROUGH_SIZE else partial(self.grids.get_or_compute, order))
