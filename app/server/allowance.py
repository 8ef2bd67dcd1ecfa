"""Decides how many requests each of a page's channels may have in flight, from the loop's load.

A page cannot tell that from its waits. They stay short until the loop is nearly full, and by then a
class that overlaps its requests has asked for several times what the loop can answer.
"""

import time

MOST_IN_FLIGHT = 6  # a browser opens no more connections to one server
_PERIOD_SECONDS = 0.1
_BUSY_SHARE = 0.6  # of a period; the rest is room for bursts and for the maps' threads
_GROWTH_PER_SECOND = 2.0


class Allowance:
    """It halves after a busy period, and otherwise grows slowly. Only the loop touches it."""

    def __init__(self) -> None:
        self._requests: float = MOST_IN_FLIGHT
        self._period_start = time.monotonic()
        self._cpu_at_start = time.thread_time()

    def requests_in_flight(self) -> int:
        now = time.monotonic()
        period = now - self._period_start
        if period >= _PERIOD_SECONDS:
            cpu = time.thread_time()
            if cpu - self._cpu_at_start > _BUSY_SHARE * period:
                self._requests = max(self._requests / 2, 1)
            else:
                self._requests = min(self._requests + _GROWTH_PER_SECOND * period, MOST_IN_FLIGHT)
            self._period_start = now
            self._cpu_at_start = cpu
        return int(self._requests)
