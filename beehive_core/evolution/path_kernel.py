"""Integrate dε/dt = S(ε) for one hive, until its altruism reaches an evolutionary equilibrium.

S is the selection gradient, and h is the step size. There are two stages. Forward Euler steps are
cheap, and cover the fast transient. They chatter (zigzag) across a ridge, though, and so cannot
tell slow sliding from an equilibrium. Backward Euler steps, which backward_euler.py explains, go on
from there.

At an evolutionary equilibrium neither trait moves: S is zero, the two sides of a ridge cancel, or S
points out of bounds (past an altruism of 0 or 1, or to where hives die). The public names
`is_at_rest` and `Rests` call it a rest.
"""

from typing import NamedTuple

import numpy as np

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled, inline

from .backward_euler import (
    backward_euler_step,
    clip_altruism,
    distance_moved,
    is_full_step,
    next_step_size,
)
from .economy import Economy, is_viable
from .selection_kernel import on_eps_w, selection_gradient

_MAX_FORWARD_STEP_SIZE = 0.001
_MAX_MOVE = 0.005  # of a trait in one forward step, where selection is very strong
# Ridges are sharpest where ε_q is near 0 or 1, and wide chattering there would drift along them.
# So a step moves ε_q by at most this share of its distance from the nearer of the two.
_MAX_RELATIVE_EPS_Q_MOVE = 0.013
STEPS_IN_WINDOW = 1000  # the path chatters, so only its mean over a window shows progress
MAX_WINDOWS = 10
_STALL_TOLERANCE = 2e-5  # forward steps end once the mean moves less from window to window
_STEPS_BETWEEN_POINTS = 10  # a point of the path is recorded at most this often,
_POINT_SPACING = 0.003  # and only if it is this far from the last one

_FIRST_BACKWARD_STEP_SIZE = 0.01
_INFINITE_STEP_SIZE = 1e15  # a backward step of this size solves S = 0
_EQUILIBRIUM_TOLERANCE = 1e-9  # a point that such a step moves no farther is an equilibrium


class PathPoint(NamedTuple):
    """One point of a path. In an array of points, each is a row with these three columns."""

    t: float
    eps_q: float
    eps_w: float


@compiled
def integrate_path(
    economy: Economy, eps_q: float, eps_w: float, max_backward_steps: int
) -> tuple[Array, bool]:
    """Return the points of a living hive's path, and whether the last one is an equilibrium."""
    path = [PathPoint(t=0.0, eps_q=eps_q, eps_w=eps_w)]
    point = _integrate_forward_euler(economy, path)
    point, is_at_rest = integrate_backward_euler(economy, path, point, max_backward_steps)
    path.append(point)
    return np.array(path), is_at_rest


@inline
def _integrate_forward_euler(economy: Economy, path: list[PathPoint]) -> PathPoint:
    """Extend the path until it stalls or the windows are used up, and return the point reached."""
    point = path[0]
    mean_eps_q = point.eps_q
    mean_eps_w = point.eps_w
    for _ in range(MAX_WINDOWS):
        sum_eps_q = 0.0
        sum_eps_w = 0.0
        for step in range(STEPS_IN_WINDOW):
            point = forward_euler_step(economy, point)
            if step % _STEPS_BETWEEN_POINTS == 0:
                _record_if_far(path, point)
            sum_eps_q += point.eps_q
            sum_eps_w += point.eps_w
        eps_q_move = sum_eps_q / STEPS_IN_WINDOW - mean_eps_q
        eps_w_move = sum_eps_w / STEPS_IN_WINDOW - mean_eps_w
        if has_stalled(eps_q_move, eps_w_move):
            break
        mean_eps_q = sum_eps_q / STEPS_IN_WINDOW
        mean_eps_w = sum_eps_w / STEPS_IN_WINDOW
    return point


@inline
def has_stalled(eps_q_move: float, eps_w_move: float) -> bool:
    """Tell whether forward steps should end, from how far the mean moved between two windows."""
    return abs(eps_q_move) + abs(eps_w_move) < _STALL_TOLERANCE


@inline
def integrate_backward_euler(
    economy: Economy, path: list[PathPoint], point: PathPoint, max_steps: int
) -> tuple[PathPoint, bool]:
    """Extend the path from this point. Return its end, and whether that is an equilibrium."""
    h = _FIRST_BACKWARD_STEP_SIZE
    for _ in range(max_steps):
        t, eps_q, eps_w = point
        end = backward_euler_step(economy, eps_q, eps_w, _INFINITE_STEP_SIZE)
        if is_full_step(eps_q, eps_w, end):  # an equilibrium is near, so jump to it
            if distance_moved(eps_q, eps_w, end) <= _EQUILIBRIUM_TOLERANCE:
                return point, True
            point = PathPoint(t=t, eps_q=end.eps_q, eps_w=end.eps_w)
            continue

        end = backward_euler_step(economy, eps_q, eps_w, h)
        if is_full_step(eps_q, eps_w, end):
            _record_if_far(path, point)
            point = PathPoint(t=t + h, eps_q=end.eps_q, eps_w=end.eps_w)
        h = next_step_size(eps_q, eps_w, end, h)
    return point, False


@inline
def _record_if_far(path: list[PathPoint], point: PathPoint) -> None:
    distance = abs(point.eps_q - path[-1].eps_q) + abs(point.eps_w - path[-1].eps_w)
    if distance > _POINT_SPACING:
        path.append(point)


@inline
def forward_euler_step(economy: Economy, point: PathPoint) -> PathPoint:
    """Take one forward Euler step, whose size is limited so that neither trait moves far.

    A trait stays where it is if its move would kill the hive.
    """
    t, eps_q, eps_w = point
    gradient = selection_gradient(economy, eps_q, eps_w)
    gradient_norm = max(abs(gradient.on_eps_q), abs(on_eps_w(gradient)))
    max_eps_q_move = _MAX_RELATIVE_EPS_Q_MOVE * min(eps_q, 1 - eps_q)
    h = min(
        _MAX_FORWARD_STEP_SIZE, _MAX_MOVE / gradient_norm, max_eps_q_move / abs(gradient.on_eps_q)
    )
    next_eps_q = clip_altruism(eps_q + h * gradient.on_eps_q)
    next_eps_w = clip_altruism(eps_w + h * on_eps_w(gradient))
    if is_viable(economy, next_eps_q, eps_w):
        eps_q = next_eps_q
    if is_viable(economy, eps_q, next_eps_w):
        eps_w = next_eps_w
    return PathPoint(t=t + h, eps_q=eps_q, eps_w=eps_w)
