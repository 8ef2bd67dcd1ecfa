"""Keeps costly texts from slowing anybody else.

Work on a text is first tried within a small budget, in the request's own thread. If it needs more,
it starts again on one thread of low priority, where the costly texts wait for each other.
"""

import os
from collections.abc import Callable
from functools import cache
from typing import TypeVar

from app.compute.runner import Runner

Result = TypeVar("Result")

_NICENESS = 8
_MAX_WAITING = 12  # each ties up a thread that serves requests. Any more are told "busy"


def run_costly(work: Callable[[], Result]) -> Result:
    """Wait for a turn, and return work(). Raises BusyError if too many are waiting."""
    return _runner_of(os.getpid()).run(work)


@cache
def _runner_of(pid: int) -> Runner:
    """Return this process's runner. One from before a fork would have lost its thread."""
    return Runner(max_callers=_MAX_WAITING, niceness=_NICENESS)
