"""Selection on both altruisms, and the path that it drives. docs/evolution.md derives it."""

import math
from typing import NamedTuple

import numpy as np

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled
from beehive_core.solver.rosenbrock import inline

STEP, WINDOW, WINDOWS = 0.001, 1000, 60  # Euler steps, to a time of 60
LONGEST = 0.005  # of a step across the square, where selection is very strong
AT_REST = 2e-5  # between the means of two windows
SPACING = 0.003  # of the points kept


class Economy(NamedTuple):
    """What all hives of a population share."""

    e: float  # a worker's eggs that survive policing, for each unit of energy
    u_q: float
    u_d: float
    lambda_w: float
    rho: float
    r: float  # relatedness to a sister


@inline
def _first(x: float, y: float) -> float:
    """The weight of x in the slope of min(x, y). On a kink, both sides count alike."""
    return 0.5 if abs(x - y) <= 1e-12 * (x + y) else 1.0 if x < y else 0.0


@inline
def _rates(E: Economy, eps_q: float, eps_w: float) -> tuple[float, float, float, float]:
    """a, β, √(1 + ρa) and m."""
    q = (1 - eps_q) / E.u_q
    a, beta = (1 - eps_w) * E.e + eps_w * q, min(q, eps_q / E.u_d)
    root = math.sqrt(1 + E.rho * a)
    return a, beta, root, min(eps_w * beta, a / (1 + root))


@inline
def _lives(E: Economy, eps_q: float, eps_w: float) -> bool:
    return bool(E.lambda_w * _rates(E, eps_q, eps_w)[3] > 1)


@inline
def output(E: Economy, eps_q: float, eps_w: float) -> tuple[float, float]:
    """N/k, and ψ: the share of drones that are workers' sons. Zeros for a dead hive."""
    a, _, _, m = _rates(E, eps_q, eps_w)
    if E.lambda_w * m <= 1:
        return 0.0, 0.0
    return 1 + math.log(E.lambda_w * m), min((1 - eps_w) * E.e / (a - m), 1.0)


@inline
def _forces(E: Economy, eps_q: float, eps_w: float) -> tuple[float, float, float, float]:
    """S_q, and the three parts of S_w."""
    size, psi = output(E, eps_q, eps_w)
    if size == 0:
        return 0.0, 0.0, 0.0, 0.0
    a, beta, root, m = _rates(E, eps_q, eps_w)
    q = (1 - eps_q) / E.u_q
    # A suffix names a slope: a_q is ∂a/∂ε_q.
    by_eggs, by_energy = _first(q, eps_q / E.u_d), _first(eps_w * beta, a / (1 + root))
    a_q, a_w = -eps_w / E.u_q, q - E.e
    b_q = eps_w * ((1 - by_eggs) / E.u_d - by_eggs / E.u_q)
    m_q = by_energy * b_q + (1 - by_energy) * a_q / (2 * root)
    m_w = by_energy * beta + (1 - by_energy) * a_w / (2 * root)
    psi_q, psi_w = -psi * (a_q - m_q) / (a - m), -(E.e + psi * (a_w - m_w)) / (a - m)
    gain, share = 1 / (m * size), 1 / (3 - psi)  # ∂lnN/∂m, and what all terms are divided by
    return (
        share * ((2 - psi) * gain * m_q - psi_q / 2),
        share * (2 * E.r + (1 - psi) / 2) * gain * m_w,
        share * (E.r - 1) * E.e / (a - m),
        share * (E.r - 0.5) * psi_w,
    )


@compiled
def examine(E: Economy, eps_q: Array, eps_w: Array) -> Array:
    """Rows of N/k, ψ, S_q and the three parts of S_w, with a column for each hive."""
    rows = np.empty((6, eps_q.size))
    for i in range(eps_q.size):
        found = output(E, eps_q[i], eps_w[i]) + _forces(E, eps_q[i], eps_w[i])
        for j in range(6):
            rows[j, i] = found[j]
    return rows


@inline
def _stepped(E: Economy, eps_q: float, eps_w: float, shrink: float) -> tuple[float, float]:
    """A trait stays where it is if its step would kill the hive."""
    on_q, size, sons, nephews = _forces(E, eps_q, eps_w)
    on_w = size + sons + nephews
    h = shrink * min(STEP, LONGEST / max(abs(on_q), abs(on_w)))
    next_q, next_w = min(max(eps_q + h * on_q, 0), 1), min(max(eps_w + h * on_w, 0), 1)
    eps_q = next_q if _lives(E, next_q, eps_w) else eps_q
    return eps_q, next_w if _lives(E, eps_q, next_w) else eps_w


@compiled
def follow(E: Economy, eps_q: float, eps_w: float) -> Array:
    """Rows of (time, ε_q, ε_w)."""
    path = [(0.0, eps_q, eps_w)]
    mean_q, mean_w, time = eps_q, eps_w, 0.0
    for window in range(WINDOWS):
        sum_q = sum_w = 0.0
        for i in range(WINDOW):
            eps_q, eps_w = _stepped(E, eps_q, eps_w, 1.0)
            sum_q, sum_w, time = sum_q + eps_q, sum_w + eps_w, STEP * (window * WINDOW + i + 1)
            if i % 10 == 0 and abs(eps_q - path[-1][1]) + abs(eps_w - path[-1][2]) > SPACING:
                path.append((time, eps_q, eps_w))
        moved = abs(sum_q / WINDOW - mean_q) + abs(sum_w / WINDOW - mean_w)
        mean_q, mean_w = sum_q / WINDOW, sum_w / WINDOW
        if moved < AT_REST:
            break
    for i in range(WINDOW):  # the steps zigzag about a ridge, and ever shorter ones close in on it
        eps_q, eps_w = _stepped(E, eps_q, eps_w, 0.99**i)
    path.append((time, eps_q, eps_w))
    return np.array(path)
