"""Find the selection gradient that drives worker altruism, for the chart "Why it evolves".

The *effective gradient* is the selection gradient that a path actually follows. Off a ridge it is
simply the gradient at that point. A ridge is a switching surface, across which the gradient jumps
(see backward_euler.py). Where the path slides along one, the effective gradient is the convex
combination of the two sides that is tangent to the ridge.

The public names `Push` and `first_push` call the effective gradient a push.
"""

from typing import NamedTuple

from beehive_core.solver.compiled import compiled, inline

from .backward_euler import StepEnd, backward_euler_step, is_full_step, next_step_size
from .economy import Economy
from .selection_kernel import is_on_ridge, on_eps_w, selection_gradient

# A step this short finds the direction of the path and hardly moves along it.
_PROBE_STEP_SIZE = 1e-4
# At the start of a path, an S_w no larger than this is too weak to explain a move.
_GRADIENT_TOLERANCE = 1e-4
# Where S_w has just changed its sign it is still near zero, and its terms merely cancel. So the
# search goes on until ε_w is this far from its start, in the wanted direction.
_MIN_DISPLACEMENT = 2e-4


class Push(NamedTuple):
    """The effective selection gradient on ε_w at one point of a path, as the three terms of S_w."""

    eps_q: float
    eps_w: float
    size: float  # these three are as in selection_kernel.Gradient
    sons: float
    nephews: float
    is_on_ridge: bool  # if so, the path slides, and each term combines both sides of the ridge


@compiled
def find_driving_gradient(
    economy: Economy, eps_q: float, eps_w: float, direction: float, max_steps: int
) -> Push:
    """Return the first effective gradient on a path that moves ε_w up (+1) or down (-1).

    That is the gradient at the start, if it clearly has the wanted sign. Otherwise backward Euler
    steps follow the path until S_w has that sign, and either the path slides along a ridge or ε_w
    has moved by _MIN_DISPLACEMENT.

    The hive must be alive. A direction of 0 gives the gradient at the start. If the steps run out,
    the result is the gradient at the last point reached.
    """
    gradient = _effective_gradient(economy, eps_q, eps_w)
    if direction == 0 or direction * _sum_of_terms(gradient) > _GRADIENT_TOLERANCE:
        return gradient
    h = _PROBE_STEP_SIZE
    for _ in range(max_steps):
        has_wanted_sign = direction * _sum_of_terms(gradient) > 0
        has_moved = direction * (gradient.eps_w - eps_w) >= _MIN_DISPLACEMENT
        if has_wanted_sign and (gradient.is_on_ridge or has_moved):
            break
        end = backward_euler_step(economy, gradient.eps_q, gradient.eps_w, h)
        h = next_step_size(gradient.eps_q, gradient.eps_w, end, h)
        if is_full_step(gradient.eps_q, gradient.eps_w, end):  # or else retry with the smaller h
            gradient = _effective_gradient(economy, end.eps_q, end.eps_w)
    return gradient


@inline
def _sum_of_terms(gradient: Push) -> float:
    """Return S_w."""
    return gradient.size + gradient.sons + gradient.nephews


@inline
def _effective_gradient(economy: Economy, eps_q: float, eps_w: float) -> Push:
    """Return the effective gradient at a point.

    A path on a ridge may slide along it or leave it. One short backward Euler step, the probe,
    tells which, and its end has the gradient that applies. Off a ridge no step is needed, so the
    probe ends where it starts.
    """
    probe = StepEnd(eps_q, eps_w, selection_gradient(economy, eps_q, eps_w))
    if is_on_ridge(economy, eps_q, eps_w):
        # Dividing by the norm keeps the probe's move small however strong selection is.
        gradient_norm = max(abs(probe.gradient.on_eps_q), abs(on_eps_w(probe.gradient)), 1.0)
        probe = backward_euler_step(economy, eps_q, eps_w, _PROBE_STEP_SIZE / gradient_norm)
    return Push(
        eps_q=eps_q,
        eps_w=eps_w,
        size=probe.gradient.size,
        sons=probe.gradient.sons,
        nephews=probe.gradient.nephews,
        is_on_ridge=is_on_ridge(economy, probe.eps_q, probe.eps_w),
    )
