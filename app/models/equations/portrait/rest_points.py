"""Finds the Jacobians of an equilibrium, by comparing those a small step away in all directions.

If they all agree, it is smooth. If they fall into a few groups, in each of which other arguments of
a min or a max bind, it lies on a kink, and those groups are its sides. Otherwise the rates have no
derivative there, as w d/(w + d) has none at 0.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from app.figures.portrait.parts import PlaneAxis, RestPoint, Side
from beehive_core.equations.terms import binding_sides
from beehive_core.model import Array
from beehive_core.solver.linearization import Matrix, Vector, linearize, ordered_eigenvalues

from .plane import Plane

# As a share of the axes. It must exceed the error of a double root from equilibria.py, which is
# about 1e-8: then the steps lie on both sides of the true point, and show that a slope is 0 there.
_STEP = 1e-7
_SAME_SLOPE = 1e-4  # the relative difference within which two slopes agree
_TINY_SLOPE = 1e-5  # as a share of a rate's usual slope in the plot
_MOST_SIDES = 4


def _directions() -> Array:
    """Return directions all round, and more of them close to the axes, where a side may be thin."""
    near_axis = np.geomspace(1e-6, 0.03, 6)
    even = (np.arange(8) + 0.37) * np.pi / 16  # no usual line has just these slopes
    in_quadrant = np.concatenate([even, near_axis, np.pi / 2 - near_axis])
    angles = np.concatenate([in_quadrant + turn * np.pi / 2 for turn in range(4)])
    return np.column_stack([np.cos(angles), np.sin(angles)])


_DIRECTIONS = _directions()


class Linearizer:
    """Describes the equilibria of one plane."""

    def __init__(self, plane: Plane, axes: Sequence[PlaneAxis]) -> None:
        self._plane = plane
        self._spans = np.array([axis.span for axis in axes])
        counts_bees = plane.model.words.has_altruism
        self._floors = np.array([0 if counts_bees and axis.low == 0 else -np.inf for axis in axes])
        x, y = np.meshgrid(*(np.linspace(axis.low, axis.high, 8) for axis in axes))
        usual_rates = np.median(np.nan_to_num(np.abs(plane.rates(x, y))), axis=(1, 2))
        self._tiny_slopes = _TINY_SLOPE * usual_rates[:, None] / self._spans

    def rest_point(self, point: Array) -> RestPoint:
        sides = self._sides(point)
        linearization = linearize(
            [side.jacobian for side in sides],
            jacobian_towards=partial(self._jacobian_towards, point, sides),
        )
        x, y = point.tolist()
        return RestPoint(point=(x, y), sides=sides, linearization=linearization)

    def _sides(self, point: Array) -> list[Side]:
        steps = _STEP * _DIRECTIONS * self._spans
        steps = steps[self._is_in_plane(point + steps)]
        jacobians = self._limits_of_jacobians(point, steps)
        if len(steps) == 0 or not np.isfinite(jacobians).all():
            return []
        distinct = self._distinct(jacobians)
        if len(distinct) == 1:
            return [Side(self._exactly_singular_if_nearly(jacobians[0], point + steps))]
        conditions = self._conditions(point + steps[distinct])
        if len(distinct) > _MOST_SIDES or len(set(conditions)) < len(distinct):
            return []
        shared = set.intersection(*map(set, conditions))
        sides = []
        for jacobian, all_conditions in zip(jacobians[distinct], conditions, strict=True):
            own_conditions = [each for each in all_conditions if each not in shared]
            sides.append(Side(jacobian, where=f"where {' and '.join(own_conditions)}"))
        return sides

    def _jacobian_towards(
        self, point: Array, sides: Sequence[Side], direction: Vector
    ) -> Matrix | None:
        step = _STEP * direction / np.hypot(*(direction / self._spans))
        if np.any(point + step < self._floors):
            return None
        if len(sides) == 1:
            return sides[0].jacobian
        jacobian: Matrix = self._limits_of_jacobians(point, step[None])[0]
        return jacobian if np.isfinite(jacobian).all() else None

    def _is_in_plane(self, points: Array) -> NDArray[np.bool_]:
        """Tell which points have no negative number of bees, and rates that are defined."""
        is_defined = np.isfinite(self._plane.rates(*points.T)).all(axis=0)
        return np.asarray(is_defined & np.all(points >= self._floors, axis=1))

    def _limits_of_jacobians(self, point: Array, steps: Array) -> Array:
        """Return the Jacobian's limit along each step, by Richardson extrapolation."""
        _, jacobians = self._plane.rates_and_jacobians(point + np.vstack([steps, 2 * steps]))
        near, far = np.split(jacobians, 2)
        limits = 2 * near - far
        # A slope is 0 if it is tiny, and also smaller than its change over one step.
        is_noise = np.abs(limits) < np.minimum(self._tiny_slopes, np.abs(far - near))
        return np.where(is_noise, 0.0, limits)

    def _exactly_singular_if_nearly(self, jacobian: Matrix, around: Array) -> Matrix:
        """Make an eigenvalue 0 if it changes its sign around the point, as at a saddle-node."""
        determinants = np.linalg.det(self._plane.rates_and_jacobians(around)[1])
        if not determinants.min() < 0 < determinants.max():
            return jacobian
        smallest = min(ordered_eigenvalues(jacobian), key=abs).real
        shifted: Matrix = jacobian - smallest * np.eye(2)
        return np.where(np.abs(shifted) < self._tiny_slopes, 0.0, shifted)

    def _distinct(self, jacobians: Array) -> list[int]:
        """Return the index of the first Jacobian of each group that agree."""
        tolerance = _SAME_SLOPE * np.abs(jacobians).max(axis=0) + self._tiny_slopes
        firsts: list[int] = []
        remaining = np.arange(len(jacobians))
        while remaining.size > 0 and len(firsts) <= _MOST_SIDES:
            firsts.append(int(remaining[0]))
            differs = np.abs(jacobians[remaining] - jacobians[remaining[0]]) > tolerance
            remaining = remaining[differs.any(axis=(1, 2))]
        return firsts

    def _conditions(self, points: Array) -> list[tuple[str, ...]]:
        """Say for each point which argument of each switch binds there."""
        plane = self._plane
        conditions: list[tuple[str, ...]] = [() for _ in points]
        for switch, values in zip(plane.switches, plane.arguments(*points.T), strict=True):
            for row, index in enumerate(binding_sides(switch.call, values).argmax(axis=0)):
                conditions[row] += (switch.condition(index),)
        return conditions
