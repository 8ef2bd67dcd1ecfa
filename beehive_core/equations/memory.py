"""Refuses results that cannot fit in memory, as the system may kill a process that tries."""

import psutil

from beehive_core.table import ParameterError

_FLOAT_BYTES = 8
_SURELY_FITS = 10**6  # bytes. Asking the system takes longer than computing so short a result


def check_fit_in_memory(cells: int, *, arrays: int) -> None:
    needed = cells * arrays * _FLOAT_BYTES
    if needed < _SURELY_FITS:
        return
    memory = psutil.virtual_memory().total
    if needed > memory:
        raise ParameterError(
            f"{arrays} results for each of {cells:,} values would take {needed / 1e9:.1f} GB, and "
            f"this machine has {memory / 1e9:.1f} GB. Use fewer values, or compute them in parts."
        )
