"""Linear stability analysis: the eigenvalues of the Jacobian at the equilibrium. This is ours.

docs/model.md derives the Jacobian, in the letters of equilibrium.py. It is written out by hand, and
tests/core/test_analysis_equations.py checks it against reactions.py.
"""

import math
from typing import NamedTuple

import numpy as np

from .equilibrium import Equilibrium, equilibrium, positive_root
from .kinks import TIE_TOLERANCE, BirthLimit, binding_limits
from .model import rates_per_worker
from .params import Params
from .solver.linearization import EigenvaluePair, ordered_eigenvalues


class Jacobian(NamedTuple):
    """The partial derivatives of w' and d'. For example, w_by_d is ∂w'/∂d."""

    w_by_w: float
    w_by_d: float
    d_by_w: float
    d_by_d: float


class Side(NamedTuple):
    """The linearization that holds on one side of the line where drones become the limit."""

    is_short_of_drones: bool
    jacobian: Jacobian

    @property
    def eigenvalues(self) -> EigenvaluePair:
        return ordered_eigenvalues(np.reshape(self.jacobian, (2, 2)))


def eigenvalues(p: Params) -> EigenvaluePair:
    """Return the two eigenvalues at p's equilibrium, per time step. A dead hive gives NaN.

    The larger real part comes first, and then the larger imaginary part. On a kink each is the
    mean of its values on the two sides, so the pair need be neither real nor conjugate.
    """
    pairs = [side.eigenvalues for side in sides_of_equilibrium(p)]
    if not pairs:
        return complex(math.nan, math.nan), complex(math.nan, math.nan)
    firsts, seconds = zip(*pairs, strict=True)
    return sum(firsts) / len(pairs), sum(seconds) / len(pairs)


def sides_of_equilibrium(p: Params) -> list[Side]:
    """Return the side on which p's equilibrium lies: both on a kink, and none if it dies out.

    A tie between the queen's eggs and the drones' energy is no kink here, as E_d = b w either way.
    """
    steady_state = equilibrium(p)
    if steady_state.total == 0:
        return []
    limits = binding_limits(p)
    births = min(limits.values())
    sides = []
    for is_short_of_drones in sorted({limit is BirthLimit.DRONE_COUNT for limit in limits}):
        jacobian = _jacobian(p, steady_state, m=births, is_short_of_drones=is_short_of_drones)
        sides.append(Side(is_short_of_drones, jacobian))
    return sides


def sides_of_empty_hive(p: Params) -> list[Side]:
    """Return the sides that meet where there are no bees: with drones to spare, and with too few.

    The line d = b w between them runs through that point. If b is 0, drones are never too few.
    """
    a, b = map(float, rates_per_worker(p, p.eps_q, p.eps_w))
    worker_deaths, drone_deaths = 1 / p.lambda_w, 1 / p.lambda_d
    is_on_edge = math.isclose(b, worker_deaths, rel_tol=TIE_TOLERANCE)
    growth = 0.0 if is_on_edge else b - worker_deaths
    to_spare = Jacobian(w_by_w=growth, w_by_d=0, d_by_w=a - 2 * b, d_by_d=-drone_deaths)
    too_few = Jacobian(w_by_w=-worker_deaths, w_by_d=1, d_by_w=a, d_by_d=-2 - drone_deaths)
    sides = [Side(is_short_of_drones=False, jacobian=to_spare)]
    if b > 0:
        sides.append(Side(is_short_of_drones=True, jacobian=too_few))
    return sides


def empty_hive_growth(p: Params) -> float:
    """Return the empty hive's largest eigenvalue along a direction that a small hive can take.

    It is positive just where a hive can live. A small hive's size comes to change at this rate.
    """
    a, b = rates_per_worker(p, p.eps_q, p.eps_w)
    drones_per_worker_if_too_few = positive_root(1, 2 + 1 / p.lambda_d - 1 / p.lambda_w, a)
    worker_growth = min(b, drones_per_worker_if_too_few) - 1 / p.lambda_w
    # Long-lived drones outlast the workers, and then set the pace.
    return float(max(worker_growth, -1 / p.lambda_d))


def _jacobian(
    p: Params, steady_state: Equilibrium, *, m: float, is_short_of_drones: bool
) -> Jacobian:
    a = rates_per_worker(p, p.eps_q, p.eps_w).eggs
    births_by_w, births_by_d = (0.0, 1.0) if is_short_of_drones else (m, 0.0)
    # At equilibrium c = λ_w m. One more bee raises c, and so all deaths, by a share 1/k.
    worker_death_rate = m
    drone_death_rate = m * p.lambda_w / p.lambda_d
    extra_worker_deaths = worker_death_rate * steady_state.workers / p.k
    extra_drone_deaths = drone_death_rate * steady_state.drones / p.k
    return Jacobian(
        w_by_w=births_by_w - worker_death_rate - extra_worker_deaths,
        w_by_d=births_by_d - extra_worker_deaths,
        d_by_w=a - 2 * births_by_w - extra_drone_deaths,
        d_by_d=-2 * births_by_d - drone_death_rate - extra_drone_deaths,
    )
