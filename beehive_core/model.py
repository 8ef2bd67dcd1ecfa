"""The equations of Nathan, DiPietro and Chu (arXiv:2507.17923), in the paper's letters."""

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .params import Params

Array: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = Any  # a float, or an array that broadcasts


@dataclass(frozen=True)
class Flows:
    """Energy (J) and eggs (E) per time step. E_d counts fertilizations."""

    J_w: Numbers
    J_q: Numbers
    J_d: Numbers
    E_w: Numbers
    E_q: Numbers
    E_d: Numbers


def flows(p: Params, w: Numbers, d: Numbers) -> Flows:
    J_w = w * (1 - p.eps_w)
    J_q = w * p.eps_w * (1 - p.eps_q)
    J_d = w * p.eps_w * p.eps_q
    E_w = J_w / p.u_w
    E_q = J_q / p.u_q
    E_d = np.minimum(np.minimum(E_q, d), J_d / p.u_d)
    return Flows(J_w, J_q, J_d, E_w, E_q, E_d)


def derivatives(p: Params, w: Numbers, d: Numbers) -> tuple[Numbers, Numbers]:
    """(w', d') for w workers and d drones."""
    f = flows(p, w, d)
    c = np.maximum(1, np.exp((w + d) / p.k - 1))
    return f.E_d - c * w / p.lambda_w, f.E_w + f.E_q - 2 * f.E_d - c * d / p.lambda_d


def queen_rates(p: Params, eps_q: Numbers) -> tuple[Numbers, Numbers]:
    """(q, β): the eggs, and the fertilizations, that one unit of energy to the queen allows."""
    q = (1 - eps_q) / p.u_q
    return q, np.minimum(q, eps_q / p.u_d)


class RatesPerWorker(NamedTuple):
    """What one worker's energy buys in a time step."""

    eggs: Numbers  # a
    fertilizations: Numbers  # b, if drones are to spare


def rates_per_worker(p: Params, eps_q: Numbers, eps_w: Numbers) -> RatesPerWorker:
    """(a, b): eggs laid, and fertilizations that energy allows, per worker and time step.

    Altruism reaches the dynamics through these two numbers alone.
    """
    q, beta = queen_rates(p, eps_q)
    return RatesPerWorker(eggs=(1 - eps_w) / p.u_w + eps_w * q, fertilizations=eps_w * beta)


def split(p: Params) -> float:
    """The ε_q at which drones have just the energy to fertilize every egg of the queen."""
    return p.u_d / (p.u_q + p.u_d)


def crowded_total(p: Params, c: Numbers) -> Numbers:
    """The number of bees at which crowding multiplies deaths by c ≥ 1."""
    return p.k * (1 + np.log(c))


def has_ratio(workers: Numbers, total: Numbers) -> Numbers:
    """Drones per worker is undefined under one bee, and with no workers to speak of."""
    return (total >= 1) & (workers > 1e-9)
