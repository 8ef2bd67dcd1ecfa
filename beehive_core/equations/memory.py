"""Refuses results that cannot fit in memory, as the system may kill a process that tries."""

from functools import cache

import psutil

from beehive_core.table import ParameterError

_FLOAT_BYTES = 8


def check_fit_in_memory(cells: int, *, arrays: int) -> None:
    needed = cells * arrays * _FLOAT_BYTES
    memory = _memory_bytes()
    if needed > memory:
        raise ParameterError(
            f"{arrays} results for each of {cells:,} values would take {needed / 1e9:.1f} GB, and "
            f"this machine has {memory / 1e9:.1f} GB. Use fewer values, or compute them in parts."
        )


@cache  # asking the system takes longer than computing a short result
def _memory_bytes() -> int:
    return psutil.virtual_memory().total
