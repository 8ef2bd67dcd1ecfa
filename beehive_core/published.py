"""The paper's own method and formulas, kept to compare ours with."""

import threading

import numpy as np

from .model import Array, Numbers, crowded_total, rates_per_worker
from .params import Params

MAX_STEP = 2.5
_one_at_a_time = threading.Lock()  # SciPy does not promise that LSODA is thread-safe


def integrate(p: Params) -> tuple[Array, Array]:
    """(t, N) by LSODA at default tolerances, as the authors ran it.

    Meant for the paper's constants: under others a dying hive can go negative and blow up.
    """
    from scipy.integrate import solve_ivp  # slow to import, and rarely needed

    # Plain floats, not model.derivatives, so that timing this method is fair to it.
    def slopes(t: float, state: Array) -> tuple[float, float]:
        w, d = state
        E_w = w * (1 - p.eps_w) / p.u_w
        E_q = w * p.eps_w * (1 - p.eps_q) / p.u_q
        E_d = min(E_q, d, w * p.eps_w * p.eps_q / p.u_d)
        c = max(1, np.exp((w + d) / p.k - 1))
        return E_d - c * w / p.lambda_w, E_w + E_q - 2 * E_d - c * d / p.lambda_d

    with _one_at_a_time:
        result = solve_ivp(slopes, (0, p.t_end), (p.w0, p.d0), "LSODA", max_step=MAX_STEP)
    return result.t, result.y.sum(axis=0)


def convergence_time(p: Params) -> float:
    """The rule behind the paper's heatmap: the end of the first step of an unbroken final run
    of steps with |ΔN| < 1e-7."""
    t, N = integrate(p)
    moving = np.flatnonzero(np.abs(np.diff(N)) >= 1e-7)
    first_still = moving[-1] + 1 if moving.size else 0
    return float(t[first_still + 1]) if first_still + 1 < t.size else np.nan


def energy_limited_total(p: Params, eps_q: Numbers, eps_w: Numbers) -> Numbers:
    """The formula of regions A and B, applied everywhere. It assumes N ≥ k."""
    with np.errstate(divide="ignore"):
        return crowded_total(p, p.lambda_w * rates_per_worker(p, eps_q, eps_w)[1])


def viable_total(p: Params, eps_q: Numbers, eps_w: Numbers) -> Numbers:
    """The same, with zero in regions C and D, where its assumption fails."""
    N = energy_limited_total(p, eps_q, eps_w)
    return np.where((p.k < N) & (p.w0 > 0), N, 0.0)


def total(p: Params, eps_q: Numbers, eps_w: Numbers) -> Numbers:
    """The paper's final solution: NaN in the wedge that it leaves unsolved."""
    a, b = rates_per_worker(p, eps_q, eps_w)
    wedge = (a <= 2 * b + b / p.lambda_d) & (p.lambda_w * b > 1)
    return np.where(wedge, np.nan, viable_total(p, eps_q, eps_w))


def printed_bf_boundary(p: Params, eps_q: float) -> float:
    """ε_w on the boundary of B and F, from the equation as printed (the paper's costs only)."""
    return p.lambda_d / (1 - eps_q - p.lambda_d * (2 * eps_q - 3))


def _costs(u_w: float, u_q: float, u_d: float) -> dict[str, float]:
    return {"u_w": u_w, "u_q": u_q, "u_d": u_d}


SUPPLEMENT: tuple[dict[str, float], ...] = (
    _costs(1, 1, 1),
    _costs(2, 1, 1),
    _costs(2, 2, 1),
    _costs(9, 3, 1),
    _costs(0.5, 1.5, 3),
    _costs(6, 3, 1),
    {"lambda_w": 22.5, "lambda_d": 22.5},
    _costs(1.5, 0.75, 0.25),
    {"lambda_w": 90, "lambda_d": 90},
    {"w0": 1, "d0": 1},
    {"w0": 1000, "d0": 1000},
)
