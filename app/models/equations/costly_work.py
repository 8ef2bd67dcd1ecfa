"""Keeps costly texts from slowing anybody else.

Work on a text is first tried within a small budget, in the request's own thread. If it needs more,
it starts again on one thread of low priority, where the costly texts wait for each other.
"""

import os
from collections.abc import Callable
from functools import cache
from time import sleep, thread_time
from typing import TypeVar

from app.compute.runner import BusyError, Runner

Result = TypeVar("Result")

_NICENESS = 8
_MAX_WAITING = 12  # each ties up a thread that serves requests. Any more are told "busy"
# Reading a text holds the GIL, which knows no priority. So while several wait, the thread rests
# between them, for this multiple of the CPU time that the last one took.
_REST_FACTOR = 3
_LEAST_CALLERS_FOR_REST = 3
# A refused request has used its small budget, at full priority. Its client may ask again at once.
_SECONDS_BEFORE_BUSY = 1


class _RestingRunner(Runner):
    def __init__(self) -> None:
        super().__init__(max_callers=_MAX_WAITING, niceness=_NICENESS)
        self._last_cpu_seconds = 0.0

    def run_after_rest(self, work: Callable[[], Result]) -> Result:
        def take_turn() -> Result:
            if self._callers >= _LEAST_CALLERS_FOR_REST:
                sleep(_REST_FACTOR * self._last_cpu_seconds)
            start = thread_time()
            try:
                return work()
            finally:
                self._last_cpu_seconds = thread_time() - start

        return self.run(take_turn)


def run_costly(work: Callable[[], Result]) -> Result:
    """Wait for a turn, and return work(). Raises BusyError if too many are waiting."""
    try:
        return _runner_of(os.getpid()).run_after_rest(work)
    except BusyError:
        sleep(_SECONDS_BEFORE_BUSY)
        raise


@cache
def _runner_of(pid: int) -> _RestingRunner:
    """Return this process's runner. One from before a fork would have lost its thread."""
    return _RestingRunner()
