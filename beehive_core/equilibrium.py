"""The exact equilibrium. Regions A to D are the paper's; E, F, G and the optimum are ours.

docs/model.md has the derivation.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .model import Numbers, crowded_total, rates_per_worker, split
from .params import Params

REGIONS = {
    "A": "thrives, limited by the drones' energy",
    "B": "thrives, limited by the queen's eggs",
    "C": "dies out: too little energy for drones",
    "D": "dies out: too few queen eggs",
    "E": "thrives, short of drones (queen eggs to spare)",
    "F": "thrives, short of drones (drone energy to spare)",
    "G": "dies out for lack of drones",
}
LETTERS = "".join(REGIONS)
VIABLE = "ABEF"


@dataclass(frozen=True)
class Equilibrium:
    """Where a hive ends up. The region depends on altruism and constants, not on the start."""

    workers: float
    drones: float
    total: float
    region: str


def positive_root(A: Numbers, B: Numbers, C: Numbers) -> Numbers:
    """The x ≥ 0 with A x² + B x = C, for A, C ≥ 0, in a form that survives A = 0."""
    return 2 * C / (B + np.sqrt(B * B + 4 * A * C))


def drone_limit(p: Params, a: Numbers) -> Numbers:
    """r*: the fertilizations per worker that the drones' number allows at rest."""
    return positive_root(p.lambda_w / p.lambda_d, 2, a)


class Equilibria(NamedTuple):
    """Where many hives end up."""

    workers: Numbers
    drones: Numbers
    region_index: Numbers  # into LETTERS

    @property
    def total(self) -> Numbers:
        return self.workers + self.drones


def equilibria(p: Params, eps_q: Numbers, eps_w: Numbers) -> Equilibria:
    """(workers, drones, index into LETTERS) under p's constants, for arrays of altruism."""
    a, b = rates_per_worker(p, eps_q, eps_w)
    rho = p.lambda_w / p.lambda_d
    r_star = drone_limit(p, a)
    m = np.minimum(b, r_star)
    viable = p.lambda_w * m > 1

    m = np.where(viable, m, 1 / p.lambda_w)  # keeps the dead hives' arithmetic finite
    total = np.where(viable & (p.w0 > 0), crowded_total(p, p.lambda_w * m), 0.0)
    r = np.maximum(a - 2 * m, 0) / (rho * m)

    right = eps_q > split(p)
    A, C, E, G = (LETTERS.index(letter) for letter in "ACEG")
    living = np.where(b <= r_star, A, E) + right
    dying = np.where(p.lambda_w * b <= 1, C + right, G)
    return Equilibria(total / (1 + r), total * r / (1 + r), np.where(viable, living, dying))


def equilibrium(p: Params) -> Equilibrium:
    """The population that p's hive tends to, in closed form. Without workers it is zero."""
    w, d, region = equilibria(p, p.eps_q, p.eps_w)
    return Equilibrium(float(w), float(d), float(w + d), LETTERS[region])


def optimum(p: Params) -> Params:
    """p with the altruism that gives the largest hive; on a tie, the highest eps_w.

    The best hive wastes nothing: it pays for m fertilizations a worker, and spends the rest
    on the 2m + ρm² eggs that keep up the drones, laid by whoever lays more cheaply.
    """
    rho = p.lambda_w / p.lambda_d
    if p.u_w < p.u_q:
        pair = p.u_q + p.u_d
        m = positive_root(rho, 1 + pair / p.u_w, 1 / p.u_w)
        if p.lambda_w * m > 1:  # otherwise every hive dies out, which is a tie
            return replace(p, eps_q=split(p), eps_w=float(m * pair))
    m = positive_root(rho, 2 + p.u_d / p.u_q, 1 / p.u_q)
    return replace(p, eps_q=float(m * p.u_d), eps_w=1.0)
