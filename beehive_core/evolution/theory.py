"""What kin selection predicts: the selection gradient, and the path that follows it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from beehive_core.model import Array, Numbers
from beehive_core.params import Params
from beehive_core.result import Result

from .economy import make_economy
from .effective_gradient_kernel import Push, find_driving_gradient
from .params import Evolution
from .path_kernel import integrate_path
from .selection_kernel import evaluate_hives, new_hive_arrays

MAX_BACKWARD_STEPS = (
    5000  # enough to cross the square many times; we know of no hive that needs more
)


class Pressures(NamedTuple):
    """What `pressures` returns for each hive. All are 0 for a dead hive."""

    total: Numbers  # its bees at equilibrium
    workers_sons: Numbers  # ψ, as a share of the drones
    on_eps_q: Numbers  # S_q, the selection gradient on queen altruism
    size: Numbers  # the three terms of S_w: through the hive's size,
    sons: Numbers  # through a worker's own sons in place of nephews,
    nephews: Numbers  # and through nephews in place of brothers

    @property
    def on_eps_w(self) -> Numbers:
        """S_w, the selection gradient on worker altruism."""
        return self.size + self.sons + self.nephews


@dataclass(frozen=True, eq=False, repr=False)
class Path(Result):
    """What `evolve` returns: arrays from the starting hive to its evolutionary equilibrium."""

    t: Array
    eps_q: Array
    eps_w: Array
    total: Array
    is_at_rest: bool = True  # False if the path was still moving when its steps ran out


def pressures(p: Params, e: Evolution, eps_q: Numbers, eps_w: Numbers) -> Pressures:
    """Return hive size and the selection gradient, for numbers or arrays of altruism.

    p gives the constants, and its own altruism is not used.
    """
    eps_q, eps_w = np.array(np.broadcast_arrays(eps_q, eps_w), dtype=float)
    results = new_hive_arrays(eps_q.size)
    evaluate_hives(make_economy(p, e), eps_q=eps_q.ravel(), eps_w=eps_w.ravel(), results=results)

    def shaped_like_altruism(values: Array) -> Numbers:
        return values.reshape(eps_q.shape)[()]  # the empty index makes a number of a single hive

    return Pressures(
        total=p.k * shaped_like_altruism(results.fullness),
        workers_sons=shaped_like_altruism(results.workers_sons_share),
        on_eps_q=shaped_like_altruism(results.on_eps_q),
        size=shaped_like_altruism(results.size),
        sons=shaped_like_altruism(results.sons),
        nephews=shaped_like_altruism(results.nephews),
    )


def selection(p: Params, e: Evolution) -> tuple[float, float]:
    """Return the selection gradient (S_q, S_w) at p's altruism, or zeros for a dead hive."""
    found = pressures(p, e, p.eps_q, p.eps_w)
    return float(found.on_eps_q), float(found.on_eps_w)


def evolve(p: Params, e: Evolution) -> Path:
    """Integrate dε/dt = S(ε) from p's altruism. A dead hive's path is one point."""
    if pressures(p, e, p.eps_q, p.eps_w).total > 0:
        economy = make_economy(p, e)
        points, is_at_rest = integrate_path(economy, p.eps_q, p.eps_w, MAX_BACKWARD_STEPS)
    else:
        points, is_at_rest = np.array([[0.0, p.eps_q, p.eps_w]]), True
    t, eps_q, eps_w = points.T
    total = np.asarray(pressures(p, e, eps_q, eps_w).total)
    return Path(t=t, eps_q=eps_q, eps_w=eps_w, total=total, is_at_rest=is_at_rest)


def first_push(p: Params, e: Evolution, *, direction: float) -> Push:
    """Return the selection gradient that first moves a living hive's ε_w up (+1) or down (-1).

    Where the path slides along a ridge, it combines the gradients of both sides. A direction of 0
    gives the gradient at the start of the path.
    """
    economy = make_economy(p, e)
    return find_driving_gradient(economy, p.eps_q, p.eps_w, float(direction), MAX_BACKWARD_STEPS)
