"""Measures how long a request waits before a busy worker's event loop gets to it.

That wait passes in the system's buffers, where no request can time it. But a timer waits for the
loop in the same way, and it knows when it was due.
"""

import asyncio

_TIMER_SECONDS = 0.02
_WEIGHT_OF_LATEST = 0.3  # so that a single pause, as for garbage collection, counts for little


class LoopLag:
    """An exponential moving average of how late the loop's timers fire. Only the loop uses it."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._is_measuring = False

    def measure(self) -> None:
        """Start a timer, unless one runs. Each request calls this, so an idle worker sleeps."""
        if not self._is_measuring:
            self._is_measuring = True
            loop = asyncio.get_running_loop()
            due = loop.time() + _TIMER_SECONDS
            loop.call_at(due, self._record, due)

    def _record(self, due: float) -> None:
        lateness = max(asyncio.get_running_loop().time() - due, 0)
        self.seconds += _WEIGHT_OF_LATEST * (lateness - self.seconds)
        self._is_measuring = False
