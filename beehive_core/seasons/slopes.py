"""The slopes of a hive under seasons, and its step. Branch-free, like the paper's."""

import math
from typing import NamedTuple

import numpy as np

from beehive_core.solver.rosenbrock import (
    Hive,
    Point,
    crowding,
    exp,
    inline,
    jacobian,
    slopes_under,
    stepper,
)

YEAR = 365.0
SINE = tuple((-1) ** i * math.tau ** (2 * i + 1) / math.factorial(2 * i + 1) for i in range(8))
NUDGE = 1e-5  # days; a step that starts on a kink must see the slope of its own side


class Outdoors(NamedTuple):
    hive: Hive  # with a forage of 1
    t: float
    mean: float  # forage is mean + swing sin(2πt/365), where that is positive
    swing: float
    warmth: float  # h/k


@inline
def sine(turns: float) -> float:
    """sin(2π turns) to 1e-11. A call to libm would not vectorize."""
    x = turns - np.floor(turns + 0.5)
    x = min(max(x, -0.5 - x), 0.5 - x)
    S, x2 = SINE, x * x
    x4 = x2 * x2
    low, high = (
        S[0] + S[1] * x2 + (S[2] + S[3] * x2) * x4,
        S[4] + S[5] * x2 + (S[6] + S[7] * x2) * x4,
    )
    return float(x * (low + high * x4 * x4))


@inline
def forage(out: Outdoors, later: float) -> float:
    return max(0.0, out.mean + out.swing * sine((out.t + later) * (1 / YEAR)))


@inline
def forage_slope(out: Outdoors) -> float:
    rise = out.swing * (math.tau / YEAR) * sine(out.t * (1 / YEAR) + 0.25)
    return rise if forage(out, NUDGE) > 0 else 0.0


@inline
def _fed(hive: Hive, f: float) -> Hive:
    return Hive(f * hive.a, f * hive.b, hive.death_w, hive.death_d)


@inline
def slopes(out: Outdoors, y: float, z: float, later: float) -> Point:
    f, n = forage(out, later), exp(y)
    return slopes_under(_fed(out.hive, f), n, z, crowding(n) + max(0.0, 1 - f) * out.warmth / n)


@inline
def _linearized(out: Outdoors, at: Point, h: float) -> tuple[float, ...]:
    hive, f, rise, n, p = out.hive, forage(out, 0.0), h * forage_slope(out), at.n, at.p
    cold = max(0.0, 1 - f) * out.warmth / n
    c_y = ((at.c - cold) * n if n > 1 else 0.0) - cold
    c_t = -rise * out.warmth / n if forage(out, NUDGE) < 1 else 0.0
    m_t = 0.0 if 1 - p < f * hive.b * p else rise * hive.b
    yt = (rise * hive.a - m_t) * p - c_t * (p * hive.death_w + (1 - p) * hive.death_d)
    return jacobian(_fed(hive, f), at, c_y) + (yt, m_t - c_t * hive.death_w - yt)  # noqa: RUF005


step = stepper(slopes, _linearized)
