"""Finds the Jacobians of an equilibrium, by comparing those a small step away in all directions.

If they all agree, it is smooth. If they fall into a few groups, each with other sides of a min or a
max, it lies on a kink. Otherwise the rates have no derivative there, as w d/(w + d) has none at 0.
"""

from collections.abc import Sequence

import numpy as np

from app.figures.portrait.parts import PlaneAxis, RestPoint
from beehive_core.equations.reader.printing import formula_text
from beehive_core.equations.reader.spelling import shortened
from beehive_core.equations.reader.syntax import Formula
from beehive_core.equations.terms import binding_sides
from beehive_core.model import Array
from beehive_core.solver.linearization import Matrix, Vector, linearize

from .plane import Plane

_STEP = 1e-7  # as a share of the axes
# These two are shares of a rate's usual slope in the plot.
_SAME_SLOPE = 1e-4
_NO_SLOPE = 1e-8
_MOST_SIDES = 4
_LONGEST_FORMULA = 24  # characters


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
        self._lows = np.array([axis.low for axis in axes])
        x, y = np.meshgrid(*(np.linspace(axis.low, axis.high, 8) for axis in axes))
        usual_rates = np.median(np.nan_to_num(np.abs(plane.rates(x, y))), axis=(1, 2))
        self._usual_slopes = usual_rates[:, None] / self._spans

    def rest_point(self, point: Array) -> RestPoint:
        def jacobian_towards(direction: Vector) -> Matrix | None:
            scaled = direction / np.hypot(*(direction / self._spans))
            if not self._is_in_plane(point, scaled[None]).all():
                return None
            if len(jacobians) == 1:
                return next(iter(jacobians.values()))
            jacobian: Matrix = self._jacobians_beside(point, scaled[None])[0]
            return jacobian

        jacobians = self._sides(point)
        return RestPoint(
            point=(float(point[0]), float(point[1])),
            jacobians=jacobians,
            linearization=linearize(list(jacobians.values()), jacobian_towards=jacobian_towards),
        )

    def _sides(self, point: Array) -> dict[str, Matrix]:
        directions = _DIRECTIONS * self._spans
        directions = directions[self._is_in_plane(point, directions)]
        jacobians = self._jacobians_beside(point, directions)
        if not np.isfinite(jacobians).all():
            return {}
        distinct = self._distinct(jacobians)
        if len(distinct) == 1:
            return {"": jacobians[0]}
        if len(distinct) > _MOST_SIDES:
            return {}
        binding = self._binding_formulas(point + _STEP * directions[distinct])
        if len(set(binding)) < len(distinct):
            return {}
        shared = set.intersection(*(set(enumerate(formulas)) for formulas in binding))
        return {
            _where(
                [side for switch, side in enumerate(formulas) if (switch, side) not in shared]
            ): (jacobians[index])
            for index, formulas in zip(distinct, binding, strict=True)
        }

    def _is_in_plane(self, point: Array, directions: Array) -> Array:
        """Tell which directions do not lead to negative values of a state that has none."""
        is_on_floor = (point == 0) & (self._lows == 0)
        return np.asarray(~np.any(is_on_floor & (directions < 0), axis=1))

    def _jacobians_beside(self, point: Array, directions: Array) -> Array:
        """Return the Jacobian's limit from each direction, by Richardson extrapolation."""
        _, near = self._plane.linearized(point + _STEP * directions)
        _, far = self._plane.linearized(point + 2 * _STEP * directions)
        limits = 2 * near - far
        # A slope is 0 if it is tiny, and also smaller than its change over one step.
        is_noise = np.abs(limits) < np.minimum(_NO_SLOPE * self._usual_slopes, np.abs(far - near))
        return np.where(is_noise, 0.0, limits)

    def _distinct(self, jacobians: Array) -> list[int]:
        """Return the index of the first Jacobian of each group that agree."""
        tolerance = _SAME_SLOPE * np.abs(jacobians).max(axis=0)
        tolerance += _NO_SLOPE * self._usual_slopes
        firsts: list[int] = []
        remaining = np.arange(len(jacobians))
        while remaining.size > 0 and len(firsts) <= _MOST_SIDES:
            firsts.append(int(remaining[0]))
            differs = np.abs(jacobians[remaining] - jacobians[remaining[0]]) > tolerance
            remaining = remaining[differs.any(axis=(1, 2))]
        return firsts

    def _binding_formulas(self, points: Array) -> list[tuple[Formula, ...]]:
        """Return for each point the side that binds in each switch."""
        switches = self._plane.switches
        chosen = [
            binding_sides(call, sides).argmax(axis=0)
            for call, sides in zip(switches, self._plane.sides(*points.T), strict=True)
        ]
        return [
            tuple(
                call.arguments[sides[index]] for call, sides in zip(switches, chosen, strict=True)
            )
            for index in range(len(points))
        ]


def short_text(formula: Formula) -> str:
    return shortened(formula_text(formula), _LONGEST_FORMULA)


def _where(sides: list[Formula]) -> str:
    verb = "binds" if len(sides) == 1 else "bind"
    return f"where {' and '.join(map(short_text, sides))} {verb}"
