"""The paper's own method, formulas and settings, kept to compare ours with."""

import threading
from typing import NamedTuple

import numpy as np

from .formulas import FOR_FLOATS, make_right_hand_side
from .model import Array, Numbers, crowded_total, rates_per_worker
from .params import Params

_MAX_STEP = 2.5
_CONVERGENCE_TOLERANCE = 1e-7  # a step that changes N by less counts as still
_LSODA_LOCK = threading.Lock()  # SciPy does not promise that LSODA is thread-safe

# The settings of the figures in the paper's supplement, as changes to the defaults.
SUPPLEMENT: tuple[dict[str, float], ...] = (
    {"u_w": 1, "u_q": 1, "u_d": 1},
    {"u_w": 2, "u_q": 1, "u_d": 1},
    {"u_w": 2, "u_q": 2, "u_d": 1},
    {"u_w": 9, "u_q": 3, "u_d": 1},
    {"u_w": 0.5, "u_q": 1.5, "u_d": 3},
    {"u_w": 6, "u_q": 3, "u_d": 1},
    {"lambda_w": 22.5, "lambda_d": 22.5},
    {"u_w": 1.5, "u_q": 0.75, "u_d": 0.25},
    {"lambda_w": 90, "lambda_d": 90},
    {"w0": 1, "d0": 1},
    {"w0": 1000, "d0": 1000},
)


class Run(NamedTuple):
    """What `integrate` returns: the total at each of LSODA's steps."""

    t: Array
    total: Array


def integrate(p: Params) -> Run:
    """Integrate by LSODA at its default tolerances, as the authors did.

    It is meant for the paper's constants: under others a dying hive can go negative and blow up.
    """
    from scipy.integrate import solve_ivp  # slow to import, and rarely needed

    # Python's own min and max, so that timing this method is fair to it.
    right_hand_side = make_right_hand_side(p, FOR_FLOATS)

    def slopes(t: float, state: Array) -> tuple[float, float]:
        w, d = state
        return right_hand_side(w, d)

    with _LSODA_LOCK:
        result = solve_ivp(slopes, (0, p.t_end), (p.w0, p.d0), method="LSODA", max_step=_MAX_STEP)
    return Run(t=result.t, total=result.y.sum(axis=0))


def convergence_time(p: Params) -> float:
    """Return the time by the rule behind the paper's heatmap, or NaN if the hive has not settled.

    That is the end of the first step of an unbroken final run of still steps.
    """
    run = integrate(p)
    moving_steps = np.flatnonzero(np.abs(np.diff(run.total)) >= _CONVERGENCE_TOLERANCE)
    first_still_step = moving_steps[-1] + 1 if moving_steps.size else 0
    its_end = first_still_step + 1
    return float(run.t[its_end]) if its_end < run.t.size else np.nan


def energy_limited_total(p: Params, eps_q: Numbers, eps_w: Numbers) -> Numbers:
    """Return the formula of regions A and B, applied everywhere. It assumes N ≥ k."""
    energy_limit = rates_per_worker(p, eps_q, eps_w).energy_limit
    with np.errstate(divide="ignore"):
        return crowded_total(p, p.lambda_w * energy_limit)


def viable_total(p: Params, eps_q: Numbers, eps_w: Numbers) -> Numbers:
    """Return `energy_limited_total`, with zero in regions C and D, where its assumption fails."""
    assumed = energy_limited_total(p, eps_q, eps_w)
    return np.where((assumed > p.k) & (p.w0 > 0), assumed, 0.0)


def total(p: Params, eps_q: Numbers, eps_w: Numbers) -> Numbers:
    """Return the paper's final solution, with NaN in the wedge that it leaves unsolved."""
    eggs, energy_limit = rates_per_worker(p, eps_q, eps_w)
    is_short_of_drones = eggs <= 2 * energy_limit + energy_limit / p.lambda_d
    is_in_wedge = is_short_of_drones & (p.lambda_w * energy_limit > 1)
    return np.where(is_in_wedge, np.nan, viable_total(p, eps_q, eps_w))


def printed_bf_boundary(p: Params, eps_q: float) -> float:
    """Return ε_w between regions B and F, by the equation as printed for the paper's costs."""
    return p.lambda_d / (1 - eps_q - p.lambda_d * (2 * eps_q - 3))
