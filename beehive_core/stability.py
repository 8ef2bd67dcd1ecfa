"""Linear stability analysis: the eigenvalues of the Jacobian at the equilibrium. This is ours.

docs/model.md derives the Jacobian, in the letters of equilibrium.py. It is written out by hand, and
tests/core/test_analysis_equations.py checks it against reactions.py.
"""

import math
from typing import NamedTuple, TypeAlias

from .equilibrium import Equilibrium, equilibrium
from .kinks import BirthLimit, binding_limits
from .model import rates_per_worker
from .params import Params

EigenvaluePair: TypeAlias = tuple[complex, complex]


class Side(NamedTuple):
    """The eigenvalues that hold on one side of the line where drones become the limit."""

    is_short_of_drones: bool
    eigenvalues: EigenvaluePair


class _Jacobian(NamedTuple):
    """The partial derivatives of w' and d'. For example, w_by_d is ∂w'/∂d."""

    w_by_w: float
    w_by_d: float
    d_by_w: float
    d_by_d: float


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
        sides.append(Side(is_short_of_drones, _ordered_eigenvalues(jacobian)))
    return sides


def _jacobian(
    p: Params, steady_state: Equilibrium, *, m: float, is_short_of_drones: bool
) -> _Jacobian:
    a = rates_per_worker(p, p.eps_q, p.eps_w).eggs
    births_by_w, births_by_d = (0.0, 1.0) if is_short_of_drones else (m, 0.0)
    # At equilibrium c = λ_w m. One more bee raises c, and so all deaths, by a share 1/k.
    worker_death_rate = m
    drone_death_rate = m * p.lambda_w / p.lambda_d
    extra_worker_deaths = worker_death_rate * steady_state.workers / p.k
    extra_drone_deaths = drone_death_rate * steady_state.drones / p.k
    return _Jacobian(
        w_by_w=births_by_w - worker_death_rate - extra_worker_deaths,
        w_by_d=births_by_d - extra_worker_deaths,
        d_by_w=a - 2 * births_by_w - extra_drone_deaths,
        d_by_d=-2 * births_by_d - drone_death_rate - extra_drone_deaths,
    )


def _ordered_eigenvalues(jacobian: _Jacobian) -> EigenvaluePair:
    half_trace = (jacobian.w_by_w + jacobian.d_by_d) / 2
    coupling = jacobian.w_by_d * jacobian.d_by_w
    discriminant = ((jacobian.w_by_w - jacobian.d_by_d) / 2) ** 2 + coupling
    spread = math.sqrt(abs(discriminant))
    if discriminant < 0:
        return complex(half_trace, spread), complex(half_trace, -spread)
    return complex(half_trace + spread), complex(half_trace - spread)
