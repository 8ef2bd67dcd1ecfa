"""One backward Euler step of dε/dt = S(ε), for ε = (ε_q, ε_w) and the selection gradient S.

A step of size h solves the implicit equation

    residual(ε) = ε_start + h S(ε) - ε = 0

by nested bisection: on ε_w, and for each trial of that on ε_q. A bracket's *near* end is the one
towards the start, where the residual still points onward. Its *far* end lies past the root.

S is discontinuous across a *ridge*, a curve on which two limits on births are equal. In the terms
of nonsmooth dynamics, a ridge is a switching surface. Where S points towards it from both sides,
the path slides along it (a sliding mode). There the residual changes its sign without passing
through zero, so bisection converges to the ridge itself, at any step size. The step's gradient is
then the convex combination of both sides that makes the residual zero, as in Filippov's method.

S is zero for a dead hive, so bisection stops at the viability boundary too.
"""

import math
from typing import NamedTuple

from beehive_core.solver.compiled import inline

from .economy import Economy, is_viable
from .selection_kernel import Gradient, on_eps_w, selection_gradient

_MAX_MOVE = 0.005  # of each trait in one step, and so the width of the first bracket
_BISECTIONS = 24  # they narrow the bracket to 3e-10
_FULL_STEP_LIMIT = 0.99 * _MAX_MOVE  # a step that moves this far counts as truncated
_DOUBLING_LIMIT = 0.4 * _MAX_MOVE  # after a smaller move, a step of 2h should still be full


class StepEnd(NamedTuple):
    """The point at which a step ends, and the selection gradient that took it there."""

    eps_q: float
    eps_w: float
    gradient: Gradient


@inline
def backward_euler_step(economy: Economy, eps_q: float, eps_w: float, h: float) -> StepEnd:
    """Take a step of size h from a living hive.

    A step that would move a trait by more than _MAX_MOVE is truncated there, and then does not
    solve the equation. The caller must check `is_full_step`.
    """
    near = _solve_for_eps_q(economy, eps_q, eps_w, h)
    near_residual = h * on_eps_w(near.gradient)
    direction = math.copysign(1.0, near_residual)
    far = near
    far_residual = near_residual

    trial_eps_w = clip_altruism(eps_w + direction * _MAX_MOVE)
    for iteration in range(_BISECTIONS + 1):
        trial = _solve_for_eps_q(economy, eps_q, trial_eps_w, h)
        residual = eps_w + h * on_eps_w(trial.gradient) - trial_eps_w
        if direction * residual <= 0:
            far, far_residual = trial, residual
        elif iteration == 0:  # no root in the bracket, so stop at _MAX_MOVE, or at 0 or 1
            return trial
        else:
            near, near_residual = trial, residual
        trial_eps_w = (near.eps_w + far.eps_w) / 2
    return _combine_bracket(economy, near, far, near_residual, far_residual)


@inline
def distance_moved(eps_q: float, eps_w: float, end: StepEnd) -> float:
    """Return how far a step moved from this start, in the maximum norm."""
    return max(abs(end.eps_q - eps_q), abs(end.eps_w - eps_w))


@inline
def is_full_step(eps_q: float, eps_w: float, end: StepEnd) -> bool:
    """Tell whether the step from this start covered all of h, and was not truncated."""
    return distance_moved(eps_q, eps_w, end) < _FULL_STEP_LIMIT


@inline
def next_step_size(eps_q: float, eps_w: float, end: StepEnd, h: float) -> float:
    """Return the h to try next: half after a truncated step, and double after a small move."""
    if not is_full_step(eps_q, eps_w, end):
        return h / 2
    if distance_moved(eps_q, eps_w, end) < _DOUBLING_LIMIT:
        return h * 2
    return h


@inline
def clip_altruism(altruism: float) -> float:
    """Keep an altruism between 0 and 1."""
    return min(max(altruism, 0.0), 1.0)


@inline
def _solve_for_eps_q(economy: Economy, eps_q: float, eps_w: float, h: float) -> StepEnd:
    """Solve the implicit equation for ε_q alone, with ε_w fixed at a trial value."""
    near = StepEnd(eps_q, eps_w, selection_gradient(economy, eps_q, eps_w))
    near_residual = h * near.gradient.on_eps_q
    if near_residual == 0:
        return near
    direction = math.copysign(1.0, near_residual)
    far = near
    far_residual = near_residual

    trial_eps_q = clip_altruism(eps_q + direction * _MAX_MOVE)
    for iteration in range(_BISECTIONS + 1):
        trial = StepEnd(trial_eps_q, eps_w, selection_gradient(economy, trial_eps_q, eps_w))
        residual = eps_q + h * trial.gradient.on_eps_q - trial_eps_q
        if direction * residual <= 0:
            far, far_residual = trial, residual
        elif iteration == 0:  # no root in the bracket
            return trial
        else:
            near, near_residual = trial, residual
        trial_eps_q = (near.eps_q + far.eps_q) / 2
    return _combine_bracket(economy, near, far, near_residual, far_residual)


@inline
def _combine_bracket(
    economy: Economy, near: StepEnd, far: StepEnd, near_residual: float, far_residual: float
) -> StepEnd:
    """Return a bracket's near end, with the mix of both ends' gradients that has no residual.

    If the far end is a dead hive, the near end keeps its own gradient.
    """
    if near_residual == far_residual or not is_viable(economy, far.eps_q, far.eps_w):
        return near
    far_weight = near_residual / (near_residual - far_residual)
    near_weight = 1 - far_weight
    combined = Gradient(
        on_eps_q=near_weight * near.gradient.on_eps_q + far_weight * far.gradient.on_eps_q,
        size=near_weight * near.gradient.size + far_weight * far.gradient.size,
        sons=near_weight * near.gradient.sons + far_weight * far.gradient.sons,
        nephews=near_weight * near.gradient.nephews + far_weight * far.gradient.nephews,
    )
    return StepEnd(near.eps_q, near.eps_w, combined)
