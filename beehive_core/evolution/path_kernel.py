"""The path on which selection takes a hive, in two stages.

Forward Euler steps are cheap, and cover the quick first part. They zigzag about a ridge, though,
and cannot tell a slow slide from rest. Backward steps go on from there, for as long as it takes.
"""

from typing import NamedTuple

import numpy as np

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled, inline

from .backward_step import backward_step, clip_to_square, is_whole, length_of_step, next_duration
from .economy import Economy, is_viable
from .selection_kernel import on_eps_w, selection_gradient

_TIME_STEP = 0.001  # of a forward step
_LONGEST_MOVE = 0.005  # of a trait in one forward step, where selection is very strong
# Ridges are sharpest where ε_q is near 0 or 1, and a wide zigzag there would drift along them. So
# a step moves ε_q by at most this share of its distance from the nearer of the two.
_LONGEST_QUEENS_MOVE = 0.013
STEPS_IN_WINDOW = 1000  # the path zigzags, so its mean over a window tells whether it moves
MOST_WINDOWS = 10
_STALLED = 2e-5  # forward steps end once the mean moves less than this between two windows
_STEPS_BETWEEN_POINTS = 10  # a point of the path is kept at most this often,
_POINT_SPACING = 0.003  # and only if it is this far from the last one

_FIRST_DURATION = 0.01  # of a backward step
_FOREVER = 1e15  # a backward step that lasts this long ends where selection vanishes
_AT_REST = 1e-9  # the most that such a step moves a hive at rest


class PathPoint(NamedTuple):
    """One point of a path. In an array of points, each is a row with these three columns."""

    t: float
    eps_q: float
    eps_w: float


@compiled
def follow_selection(
    economy: Economy, eps_q: float, eps_w: float, most_backward_steps: int
) -> tuple[Array, bool]:
    """Return the points of the path from a living hive, and whether the last one is at rest."""
    path = [PathPoint(t=0.0, eps_q=eps_q, eps_w=eps_w)]
    point = _step_forwards(economy, path)
    point, is_at_rest = step_backwards(economy, path, point, most_backward_steps)
    path.append(point)
    return np.array(path), is_at_rest


@inline
def _step_forwards(economy: Economy, path: list[PathPoint]) -> PathPoint:
    """Extend the path until it stalls or the windows are used up, and return where it got to."""
    point = path[0]
    mean_eps_q = point.eps_q
    mean_eps_w = point.eps_w
    for _ in range(MOST_WINDOWS):
        sum_eps_q = 0.0
        sum_eps_w = 0.0
        for step in range(STEPS_IN_WINDOW):
            point = forward_step(economy, point)
            if step % _STEPS_BETWEEN_POINTS == 0:
                _keep_if_far(path, point)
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
    return abs(eps_q_move) + abs(eps_w_move) < _STALLED


@inline
def step_backwards(
    economy: Economy, path: list[PathPoint], point: PathPoint, most_steps: int
) -> tuple[PathPoint, bool]:
    """Extend the path from this point. Return where it got to, and whether it rests there."""
    duration = _FIRST_DURATION
    for _ in range(most_steps):
        t, eps_q, eps_w = point
        landing = backward_step(economy, eps_q, eps_w, _FOREVER)
        if is_whole(eps_q, eps_w, landing):  # the rest is within reach
            if length_of_step(eps_q, eps_w, landing) <= _AT_REST:
                return point, True
            point = PathPoint(t=t, eps_q=landing.eps_q, eps_w=landing.eps_w)
            continue

        landing = backward_step(economy, eps_q, eps_w, duration)
        if is_whole(eps_q, eps_w, landing):
            _keep_if_far(path, point)
            point = PathPoint(t=t + duration, eps_q=landing.eps_q, eps_w=landing.eps_w)
        duration = next_duration(eps_q, eps_w, landing, duration)
    return point, False


@inline
def _keep_if_far(path: list[PathPoint], point: PathPoint) -> None:
    distance = abs(point.eps_q - path[-1].eps_q) + abs(point.eps_w - path[-1].eps_w)
    if distance > _POINT_SPACING:
        path.append(point)


@inline
def forward_step(economy: Economy, point: PathPoint) -> PathPoint:
    """Return the next point. A trait stays where it is if its step would kill the hive."""
    t, eps_q, eps_w = point
    gradient = selection_gradient(economy, eps_q, eps_w)
    strongest = max(abs(gradient.on_eps_q), abs(on_eps_w(gradient)))
    queens_move = _LONGEST_QUEENS_MOVE * min(eps_q, 1 - eps_q)
    duration = min(_TIME_STEP, _LONGEST_MOVE / strongest, queens_move / abs(gradient.on_eps_q))
    next_eps_q = clip_to_square(eps_q + duration * gradient.on_eps_q)
    next_eps_w = clip_to_square(eps_w + duration * on_eps_w(gradient))
    if is_viable(economy, next_eps_q, eps_w):
        eps_q = next_eps_q
    if is_viable(economy, eps_q, next_eps_w):
        eps_w = next_eps_w
    return PathPoint(t=t + duration, eps_q=eps_q, eps_w=eps_w)
