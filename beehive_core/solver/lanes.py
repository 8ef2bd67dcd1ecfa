"""Working memory in which a kernel steps many hives side by side, each in its own SIMD lane.

The layout is a structure of arrays. Each pass gives every lane one attempt at a step. An attempt
has no branches, only choices between values, so the compiler vectorizes the pass at whatever width
the CPU has. That is why kernels join conditions with & and |: `and` and `or` would branch. A lane
whose hive has finished is given the next hive, with that hive's own constants.
"""

from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .compiled import inline

LANES = 64
NO_CELL = -1  # in place of the index of a grid's cell, for a lane that is idle
_MAX_ATTEMPTS = 1_000_000  # far more than any hive needs; it rules out an endless loop

# A NumPy record with one array for each field, as in lanes.t[lane].
Lanes: TypeAlias = Any
# An array of one such record, since that is how Numba takes a record that it may change.
Workspace: TypeAlias = NDArray[np.void]
# An array with a record for each hive that a kernel is to follow, as in problems[cell].k.
Records: TypeAlias = Any

_SHARED_FIELDS = {
    "t": np.float64,  # the time that the hive has reached
    "h": np.float64,  # the size of the next step to try
    "y": np.float64,  # y and z are the state at that time
    "z": np.float64,
    "attempts": np.float64,  # the steps tried so far
}


def lanes_dtype(own_fields: dict[str, type]) -> np.dtype[np.void]:
    """Return the type of a record with the shared fields and a kernel's own.

    The arrays lie inside one record because the compiler then knows that they do not alias.
    """
    fields = _SHARED_FIELDS | own_fields
    return np.dtype([(name, kind, LANES) for name, kind in fields.items()], align=True)


def as_records(hives: NamedTuple, count: int = 1) -> Records:
    """Return a record for each hive, from fields that each hold one number, or one for each."""
    records = np.empty(count, _record_dtype(hives._fields))
    for name, values in zip(hives._fields, hives, strict=True):
        records[name] = values
    return records


@cache
def _record_dtype(names: tuple[str, ...]) -> np.dtype[np.void]:
    """Return a dtype of float fields, which Python reads as attributes, just as Numba does."""
    fields = np.dtype([(name, np.float64) for name in names], align=True)
    return np.dtype((np.record, fields))


@inline
def check_attempt_limit(lanes: Lanes, lane: int) -> None:
    """Raise an error if a lane's hive takes so many attempts that it may never finish."""
    if lanes.attempts[lane] > _MAX_ATTEMPTS:
        raise RuntimeError("The solver made no headway. Please report these parameters.")
