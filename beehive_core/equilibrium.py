"""The exact equilibrium. Regions A to D are the paper's; E, F, G and the optimum are ours.

docs/model.md derives it from the equations in reactions.py, and tests/core/test_equations.py checks
that the two agree. Per worker, a is the eggs laid, b the fertilizations that energy allows, m those
that happen, and r the drones. ρ is λ_w/λ_d.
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
VIABLE = "ABEF"  # the regions in which a hive thrives


@dataclass(frozen=True)
class Equilibrium:
    """What `equilibrium` returns: where one hive ends up."""

    workers: float
    drones: float
    total: float
    region: str  # it depends on the altruism and the constants, and not on the starting bees


class Equilibria(NamedTuple):
    """What `equilibria` returns: where many hives end up, as arrays."""

    workers: Numbers
    drones: Numbers
    region_index: Numbers  # into LETTERS

    @property
    def total(self) -> Numbers:
        return self.workers + self.drones


def equilibrium(p: Params) -> Equilibrium:
    """Return the population that p's hive tends to, in closed form. Without workers it is zero."""
    found = equilibria(p, p.eps_q, p.eps_w)
    return Equilibrium(
        workers=float(found.workers),
        drones=float(found.drones),
        total=float(found.total),
        region=LETTERS[found.region_index],
    )


def equilibria(p: Params, eps_q: Numbers, eps_w: Numbers) -> Equilibria:
    """Return the equilibria under p's constants, for numbers or arrays of altruism."""
    a, b = rates_per_worker(p, eps_q, eps_w)
    rho = p.lambda_w / p.lambda_d
    most_for_drones = drone_limit(p, a)
    m = np.minimum(b, most_for_drones)
    is_viable = p.lambda_w * m > 1

    m = np.where(is_viable, m, 1 / p.lambda_w)  # keeps the dead hives' arithmetic finite
    total = np.where(is_viable & (p.w0 > 0), crowded_total(p, p.lambda_w * m), 0.0)
    r = np.maximum(a - 2 * m, 0) / (rho * m)

    return Equilibria(
        workers=total / (1 + r),
        drones=total * r / (1 + r),
        region_index=_region_index(
            is_viable=is_viable,
            has_enough_energy=p.lambda_w * b > 1,
            has_drones_to_spare=b <= most_for_drones,
            is_right_of_split=eps_q > split(p),
        ),
    )


def _region_index(
    *,
    is_viable: Numbers,
    has_enough_energy: Numbers,
    has_drones_to_spare: Numbers,
    is_right_of_split: Numbers,
) -> Numbers:
    """Return each hive's region as an index into LETTERS."""

    def by_side(left: str, right: str) -> Numbers:
        return np.where(is_right_of_split, LETTERS.index(right), LETTERS.index(left))

    thriving = np.where(has_drones_to_spare, by_side("A", "B"), by_side("E", "F"))
    dying = np.where(has_enough_energy, LETTERS.index("G"), by_side("C", "D"))
    return np.where(is_viable, thriving, dying)


def drone_limit(p: Params, eggs: Numbers) -> Numbers:
    """Return r*, the fertilizations per worker that the number of drones allows at equilibrium."""
    return positive_root(p.lambda_w / p.lambda_d, 2, eggs)


def optimum(p: Params) -> Params:
    """Return p with the altruism that gives the largest hive; on a tie, the highest eps_w.

    The best hive wastes nothing: it pays for m fertilizations a worker, and spends the rest
    on the 2m + ρm² eggs that keep up the drones, laid by whoever lays more cheaply.
    """
    rho = p.lambda_w / p.lambda_d
    if p.u_w < p.u_q:  # the queen lays only the eggs that are fertilized
        new_worker_cost = p.u_q + p.u_d
        m = positive_root(rho, 1 + new_worker_cost / p.u_w, 1 / p.u_w)
        if p.lambda_w * m > 1:  # otherwise every hive dies out, which is a tie
            return replace(p, eps_q=split(p), eps_w=float(m * new_worker_cost))
    m = positive_root(rho, 2 + p.u_d / p.u_q, 1 / p.u_q)
    return replace(p, eps_q=float(m * p.u_d), eps_w=1.0)


def positive_root(A: Numbers, B: Numbers, C: Numbers) -> Numbers:
    """Return the x ≥ 0 with A x² + B x = C, for A, C ≥ 0, in a form that survives A = 0."""
    return 2 * C / (B + np.sqrt(B * B + 4 * A * C))
