"""The server's half of congestion control: how many requests a channel may have in flight.

The window follows the load of the event loop, and reaches the page in the Beehive-Allowance header.
A page cannot tell that load from its round trips. They stay short until the loop is nearly
saturated, and by then a class has asked for several times what the loop can answer.

The page's half is assets/scripts/net/congestion_control.mjs, and docs/runtime.md explains both.
"""

import time

MAX_WINDOW = 6  # a browser opens no more connections to one server
_PERIOD_SECONDS = 0.1
_BUSY_SHARE = 0.6  # of a period; the rest is room for bursts and for the maps' threads
_GROWTH_PER_SECOND = 2.0


class ConcurrencyWindow:
    """A window with additive increase and multiplicative decrease (AIMD), as in TCP.

    It halves after a busy period, and otherwise grows slowly. Only the loop touches it.
    """

    def __init__(self) -> None:
        self._size: float = MAX_WINDOW
        self._period_start = time.monotonic()
        self._cpu_at_start = time.thread_time()

    def size(self) -> int:
        """Return the number of requests allowed, having adjusted it if a period has passed."""
        now = time.monotonic()
        period = now - self._period_start
        if period >= _PERIOD_SECONDS:
            cpu = time.thread_time()
            if cpu - self._cpu_at_start > _BUSY_SHARE * period:
                self._size = max(self._size / 2, 1)
            else:
                self._size = min(self._size + _GROWTH_PER_SECOND * period, MAX_WINDOW)
            self._period_start = now
            self._cpu_at_start = cpu
        return int(self._size)
