"""One implicit step of the model, in logarithms. Branch-free, so that it vectorizes.

The state is y = ln(N/k) and z = ln(w/N). In these variables no population can go negative or
underflow, and steady growth or decay is a straight line that one long step follows exactly.
The method is Rodas4 (Hairer and Wanner, Solving Ordinary Differential Equations II). Being
L-stable, it takes unequal lifespans in its stride and does not jitter about an equilibrium.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit

# No reordering of arithmetic, and no zero-division checks (they would block vectorization).
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "nogil": True}
inline = njit(forceinline=True, **OPTIONS)

GAMMA = 0.25
A21 = 1.544
A31, A32 = 0.9466785280815826, 0.2557011698983284
A41, A42, A43 = 3.314825187068521, 2.896124015972201, 0.9986419139977817
A51, A52, A53, A54 = 1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895
C21 = -5.6688
C31, C32 = -2.430093356833875, -0.2063599157091915
C41, C42, C43 = -0.1073529058151375, -9.594562251023355, -20.47028614809616
C51, C52, C53, C54 = 7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616
C61, C62, C63 = 8.083246795921522, -7.981132988064893, -31.52159432874371
C64, C65 = 16.31930543123136, -6.058818238834054

# For slopes that change with the time: when each stage falls, and its share of that change.
T2, T3, T4 = 0.386, 0.21, 0.63
D1, D2, D3, D4 = 0.25, -0.1043, 0.1035, -0.0362

LN2 = math.log(2)
TAYLOR = tuple(1 / math.factorial(i) for i in range(12))
ROUNDER = 1.5 * 2.0**52 + 1023  # adding it leaves round(x) + the exponent bias in the low bits
EXP_LIMIT = 300.0  # far beyond any real state, and small enough that products stay normal


class Hive(NamedTuple):
    a: float  # eggs laid per worker
    b: float  # fertilizations that energy allows per worker
    death_w: float  # 1/λ_w
    death_d: float  # 1/λ_d


class Point(NamedTuple):
    """The slopes at a state, with the exponentials that its Jacobian needs again."""

    dy: float
    dz: float
    n: float  # N/k
    p: float  # w/N
    c: float  # crowding


@inline
def exp(x: float) -> float:
    """e^x to 1e-14 near 0, saturating at ±EXP_LIMIT. A call to libm would not vectorize."""
    x = min(max(x, -EXP_LIMIT), EXP_LIMIT)
    shifted = x * (1 / LN2) + ROUNDER
    r = x - (shifted - ROUNDER) * LN2
    T, r2 = TAYLOR, r * r
    r4 = r2 * r2
    # Grouped in pairs (Estrin's scheme), because the CPU can then work on them side by side.
    low = T[0] + T[1] * r + (T[2] + T[3] * r) * r2
    middle = T[4] + T[5] * r + (T[6] + T[7] * r) * r2
    high = T[8] + T[9] * r + (T[10] + T[11] * r) * r2
    power_of_two = np.int64(np.float64(shifted).view(np.int64) << 52).view(np.float64)
    return (low + (middle + high * r4) * r4) * power_of_two


@inline
def slopes_under(hive: Hive, n: float, z: float, c: float) -> Point:
    p = exp(z)
    m = min(hive.b, (1 - p) / p)  # fertilizations per worker
    dy = (hive.a - m) * p - c * (p * hive.death_w + (1 - p) * hive.death_d)
    return Point(dy, m - c * hive.death_w - dy, n, p, c)


@inline
def crowding(n: float) -> float:
    return exp(max(n - 1, 0.0))


@inline
def slopes(hive: Hive, y: float, z: float, later: float) -> Point:
    n = exp(y)
    return slopes_under(hive, n, z, crowding(n))


@inline
def jacobian(hive: Hive, at: Point, c_y: float) -> tuple[float, float, float, float]:
    """∂y'/∂y, ∂y'/∂z, ∂z'/∂y and ∂z'/∂z, given ∂c/∂y."""
    p, c = at.p, at.c
    short_of_drones = 1 - p < hive.b * p
    m_z = -1 / p if short_of_drones else 0.0
    births_z = -p if short_of_drones else hive.b * p
    yy = -c_y * (p * hive.death_w + (1 - p) * hive.death_d)
    yz = hive.a * p - births_z - c * p * (hive.death_w - hive.death_d)
    return yy, yz, -c_y * hive.death_w - yy, m_z - yz


@inline
def _linearized(hive: Hive, at: Point, h: float) -> tuple[float, ...]:
    return jacobian(hive, at, at.c * at.n if at.n > 1 else 0.0) + (0.0, 0.0)  # noqa: RUF005


@inline
def _solve(W: Any, f: Point, add_y: float, add_z: float, drift: float) -> tuple[float, float]:
    """One stage: (1/(γh) - J)⁻¹ times the slopes plus the earlier stages' terms."""
    u, v = f.dy + add_y + drift * W[4], f.dz + add_z + drift * W[5]
    return W[0] * u + W[1] * v, W[2] * u + W[3] * v


def stepper(slopes: Any, linearized: Any) -> Any:
    """The step of a model, from its slopes(hive, y, z, a time later) and its linearized(hive,
    point, h), which gives the Jacobian and then h ∂y'/∂t and h ∂z'/∂t."""

    def step(hive: Any, y: float, z: float, at: Point, h: float) -> tuple[float, ...]:
        """The changes in y and z over a time h, and the estimated error of each."""
        yy, yz, zy, zz, yt, zt = linearized(hive, at, h)
        g = 1 / h
        diagonal = g / GAMMA
        scale = 1 / ((diagonal - yy) * (diagonal - zz) - yz * zy)
        W = ((diagonal - zz) * scale, yz * scale, zy * scale, (diagonal - yy) * scale, yt, zt)

        y1, z1 = _solve(W, at, 0.0, 0.0, D1)
        f = slopes(hive, y + A21 * y1, z + A21 * z1, T2 * h)
        y2, z2 = _solve(W, f, g * C21 * y1, g * C21 * z1, D2)
        f = slopes(hive, y + A31 * y1 + A32 * y2, z + A31 * z1 + A32 * z2, T3 * h)
        y3, z3 = _solve(W, f, g * (C31 * y1 + C32 * y2), g * (C31 * z1 + C32 * z2), D3)
        y4, z4 = _solve(
            W,
            slopes(
                hive, y + A41 * y1 + A42 * y2 + A43 * y3, z + A41 * z1 + A42 * z2 + A43 * z3, T4 * h
            ),
            g * (C41 * y1 + C42 * y2 + C43 * y3),
            g * (C41 * z1 + C42 * z2 + C43 * z3),
            D4,
        )
        dy = A51 * y1 + A52 * y2 + A53 * y3 + A54 * y4
        dz = A51 * z1 + A52 * z2 + A53 * z3 + A54 * z4
        y5, z5 = _solve(
            W,
            slopes(hive, y + dy, z + dz, h),
            g * (C51 * y1 + C52 * y2 + C53 * y3 + C54 * y4),
            g * (C51 * z1 + C52 * z2 + C53 * z3 + C54 * z4),
            0.0,
        )
        y6, z6 = _solve(
            W,
            slopes(hive, y + dy + y5, z + dz + z5, h),
            g * (C61 * y1 + C62 * y2 + C63 * y3 + C64 * y4 + C65 * y5),
            g * (C61 * z1 + C62 * z2 + C63 * z3 + C64 * z4 + C65 * z5),
            0.0,
        )
        return dy + y5 + y6, dz + z5 + z6, y6, z6

    return inline(step)


step = stepper(slopes, _linearized)
