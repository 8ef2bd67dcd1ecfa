"""numbalsoda as a peer of typed equations, at equal accuracy. It is an optional install.

The peer runs at its best, as in lsoda.py: each model is written out by hand and compiled, with all
but the two altruisms as constants. Its states are kept from going negative, or it would fail.
"""

import math
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import numba
import numbalsoda
import numpy as np

from beehive_core import equations
from beehive_core.model import Array
from beehive_core.params import DEFAULTS
from beehive_core.solver.scanning import even_shares

from . import lsoda
from .report import cpu_time, row, row_of_ratios

K, LAMBDA_W, LAMBDA_D = DEFAULTS.k, DEFAULTS.lambda_w, DEFAULTS.lambda_d
U_W, U_Q, U_D = DEFAULTS.u_w, DEFAULTS.u_q, DEFAULTS.u_d


def _paper(t: float, state: Any, rates: Any, altruism: Any) -> None:
    w, d, eps_q, eps_w = max(state[0], 0.0), state[1], altruism[0], altruism[1]
    queens_eggs = w * eps_w * (1 - eps_q) / U_Q
    fertilized = max(0.0, min(queens_eggs, d, w * eps_w * eps_q / U_D))
    c = math.exp((w + d) / K - 1) if w + d > K else 1.0
    rates[0] = fertilized - c * state[0] / LAMBDA_W
    rates[1] = w * (1 - eps_w) / U_W + queens_eggs - 2 * fertilized - c * d / LAMBDA_D


def _logistic(t: float, state: Any, rates: Any, altruism: Any) -> None:
    w, d, eps_q, eps_w = max(state[0], 0.0), state[1], altruism[0], altruism[1]
    queens_eggs = w * eps_w * (1 - eps_q) / U_Q
    fertilized = max(0.0, min(queens_eggs, d, w * eps_w * eps_q / U_D))
    c = 1 + (w + d) / K
    rates[0] = fertilized - c * state[0] / LAMBDA_W
    rates[1] = w * (1 - eps_w) / U_W + queens_eggs - 2 * fertilized - c * d / LAMBDA_D


def _termites(t: float, state: Any, rates: Any, altruism: Any) -> None:
    w, soldiers, eps_q, eps_w = max(state[0], 1e-100), max(state[1], 0.0), altruism[0], altruism[1]
    young = w * eps_w * min((1 - eps_q) / U_Q, eps_q / U_D)
    total = w + soldiers
    c = math.exp(total / K - 1) if total > K else 1.0
    deaths = c / LAMBDA_W + 0.1 * math.exp(-20 * soldiers / total)
    rates[0] = 0.9 * young - deaths * state[0]
    rates[1] = 0.1 * young - deaths * state[1]


def _year(t: float, state: Any, rates: Any, altruism: Any) -> None:
    eps_q, eps_w = altruism[0], altruism[1]
    brood, drone_brood = state[0], state[1]
    w, d, honey = max(state[2], 0.0), max(state[3], 0.0), max(state[4], 1e-100)
    flowers = max(0.0, 0.4 + math.sin(2 * math.pi * t / 365)) / 1.4
    fed = honey / (honey + w + d)
    energy = 0.4 * w * fed * max(0.0, 0.2 + math.sin(2 * math.pi * (t + 30) / 365))
    queens_eggs = min(energy * eps_w * (1 - eps_q) / U_Q, 1600.0)
    fertilized = min(0.96 * queens_eggs, energy * eps_w * eps_q / U_D)
    rates[0] = fertilized - brood / 21
    rates[1] = 0.02 * energy * (1 - eps_w) / U_W + queens_eggs - fertilized - drone_brood / 24
    rates[2] = brood / 21 - state[2] * (flowers / 26 + 1 / 200 + (1 - fed) / 10)
    rates[3] = drone_brood / 24 - state[3] * (1 / 25 + (1 - fed) / 10)
    rates[4] = 1.8 * flowers * w - fed * (w + d) / 2 - energy - state[4] / 365


_BY_HAND = {"paper": _paper, "logistic": _logistic, "termites": _termites, "year": _year}


def _compile(name: str, model: equations.Model) -> Callable[[Array, float], Array]:
    """Return a function from rows of (eps_q, eps_w) and a tolerance to the final totals."""
    function = numba.cfunc(numbalsoda.lsoda_sig, fastmath=True)(_BY_HAND[name])
    start = np.array(list(model.starts().values()))
    t_end = model.parameters["t_end"]
    is_counted = np.array([state in ("w", "d", "soldiers") for state in model.states])

    def final_totals(altruisms: Array, tolerance: float) -> Array:
        totals: Array = lsoda.integrate(
            function.address, start, t_end, is_counted, altruisms, tolerance
        )
        return totals

    return final_totals


def compare(name: str, *, n: int, rounds: int, low: float | None = None) -> None:
    """Print how much faster we scan an example on one thread, and how long the peer compiles."""
    model = equations.read(equations.example(name))
    eps_q, eps_w = (axis.ravel() for axis in np.meshgrid(even_shares(n), even_shares(n)))
    altruisms = np.column_stack([eps_q, eps_w])
    scan = partial(model.scan, eps_q=eps_q, eps_w=eps_w, threads=1)
    final_totals = _compile(name, model)
    reference = final_totals(altruisms, lsoda.REFERENCE_TOLERANCE)
    our_error = lsoda.worst_error(scan().total, reference)
    tolerance, peer_error = lsoda.loosest_tolerance(
        final_totals, altruisms, reference, allowed_error=our_error
    )

    ours, theirs, compiling = [], [], []
    for first in range(rounds):
        hives = altruisms[first::rounds].copy()  # over all rounds, the peer gets each hive once
        ours.append(cpu_time(scan) / n**2)
        theirs.append(cpu_time(partial(final_totals, hives, tolerance)) / len(hives))
        start = time.perf_counter()
        _compile(name, model)(altruisms[:1], tolerance)
        compiling.append(1e3 * (time.perf_counter() - start))

    row_of_ratios(f"Speed against numbalsoda, at equal accuracy: {name}", theirs, ours, low=low)
    row("  our time for a hive", 1e6 * median(ours), "µs")
    # A large error would mean that the two solve different equations, and void the ratio.
    row(f"  our worst error, over {n} × {n} hives", our_error, "", high=1e-3)
    row(f"  its worst error, at a tolerance of {tolerance:.2g}", peer_error, "")
    row("  its time from a new model to a first run", compiling, "ms")
