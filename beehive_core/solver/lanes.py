"""Hives side by side, and the step control that both integrators share.

Each pass gives every lane one attempt at a step, with no branches, so the compiler turns the
pass into vector instructions of whatever width the CPU has. A lane that has finished is refilled.
"""

import math
from typing import Any

import numpy as np

from .rosenbrock import Point, inline

LANES = 64
MAX_ATTEMPTS = 1_000_000  # far more than any hive needs; ensures an end


def record(*own: str) -> Any:
    """One array a field inside one record: the compiler then knows that they do not overlap."""
    fields = ("t", "h", "y", "z", "attempts", *Point._fields, *own)
    return np.dtype([(name, np.float64, LANES) for name in fields], align=True)


@inline
def point_of(s: Any, i: int) -> Point:
    return Point(s.dy[i], s.dz[i], s.n[i], s.p[i], s.c[i])


@inline
def store(s: Any, i: int, at: Point) -> None:
    s.dy[i], s.dz[i], s.n[i], s.p[i], s.c[i] = at


@inline
def up_to_kink(h: float, distance: float, slope: float, overshoot: float) -> float:
    """Shorten a step so that it ends just past a kink, where the error estimate is blind."""
    reach = (abs(distance) + overshoot) / abs(slope)
    return reach if (distance * slope >= 0) & (reach < h) else h


@inline
def next_step(h: float, error: float) -> float:
    """After an attempt whose error was this many times what is allowed."""
    factor = 0.9 / math.sqrt(math.sqrt(error))
    return h * (min(factor, 6.0) if factor > 0.2 else 0.2)


@inline
def counted(s: Any, i: int) -> None:
    if s.attempts[i] > MAX_ATTEMPTS:
        raise RuntimeError("The solver made no headway. Please report these parameters.")
