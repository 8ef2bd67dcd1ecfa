"""A single-thread executor with a bounded queue, so that slow work cannot take all the threads."""

import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

T = TypeVar("T")

_ABANDONMENT_CHECK_SECONDS = 0.05


class BusyError(Exception):
    """There is no room for this request now, but there will be soon. The reply is a 503."""


class AbandonedError(BusyError):
    """Stops work whose client has gone. The request ends as "busy", but nobody reads that reply."""


def never_abandoned() -> bool:
    return False


class Runner:
    """Does one caller's work at a time, on one thread. A higher niceness lowers its priority."""

    def __init__(self, *, max_callers: int, niceness: int = 0) -> None:
        self._max_callers = max_callers
        self._callers = 0  # those who wait, and the one whose turn it is
        self._callers_lock = threading.Lock()
        # Its thread starts at the first use, and so after gunicorn has forked the worker.
        self._executor = ThreadPoolExecutor(
            max_workers=1, initializer=_lower_thread_priority, initargs=(niceness,)
        )

    def run(
        self, work: Callable[[], T], *, is_abandoned: Callable[[], bool] = never_abandoned
    ) -> T:
        """Wait for a turn and return work().

        Raises BusyError if too many callers wait already, and AbandonedError if the work is
        abandoned before its turn.
        """

        def work_if_awaited() -> T:
            if is_abandoned():
                raise AbandonedError
            return work()

        with self._callers_lock:
            if self._callers >= self._max_callers:
                raise BusyError
            self._callers += 1
        try:
            future = self._executor.submit(work_if_awaited)
            while not future.done():
                wait([future], timeout=_ABANDONMENT_CHECK_SECONDS)
                if is_abandoned() and future.cancel():  # work that has begun cannot be cancelled
                    raise AbandonedError
            return future.result()
        finally:
            with self._callers_lock:
                self._callers -= 1


class YieldingRunner(Runner):
    """A runner that adds `extra_niceness` while its queue is full, or has `long_queue` callers."""

    def __init__(
        self, *, max_callers: int, niceness: int, long_queue: int, extra_niceness: int
    ) -> None:
        super().__init__(max_callers=max_callers, niceness=niceness)
        self._long_queue = min(long_queue, max_callers)
        # A thread may not raise its priority again, so ours hands the work to a second one. That
        # thread is started by ours, and so inherits its niceness.
        self._nicer_runner = Runner(max_callers=1, niceness=extra_niceness)

    def run(
        self, work: Callable[[], T], *, is_abandoned: Callable[[], bool] = never_abandoned
    ) -> T:
        def take_turn() -> T:
            if self._callers >= self._long_queue:
                return self._nicer_runner.run(work)
            return work()

        return super().run(take_turn, is_abandoned=is_abandoned)


def _lower_thread_priority(niceness: int) -> None:
    if sys.platform == "linux":  # elsewhere, a priority belongs to the whole process
        os.nice(niceness)
