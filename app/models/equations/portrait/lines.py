"""Traces the nullclines of a plane, and the lines where a min or a max switches."""

from collections.abc import Callable
from functools import cached_property
from itertools import combinations

import numpy as np

from app.figures.level_lines import level_line_points
from app.figures.portrait.parts import Path, PlaneAxis
from beehive_core.equations.terms import binding_sides
from beehive_core.model import Array

from .plane import Plane

_GRID_POINTS = 71  # along each axis
# The grid starts this share of an axis inside the plot. A rate is often exactly 0 on its edge, and
# that says nothing of its sign beside the edge.
_INSET = 1e-7
_ROUNDING = 1e-12  # two arguments whose relative difference is smaller are equal


class LineTracer:
    """Finds where a function of the plane changes its sign, within two axes."""

    def __init__(self, plane: Plane, x_axis: PlaneAxis, y_axis: PlaneAxis) -> None:
        self._plane = plane
        self._axes = x_axis, y_axis
        self._shares = np.linspace(_INSET, 1, _GRID_POINTS)
        self._grid = np.meshgrid(*(axis.low + self._shares * axis.span for axis in self._axes))

    def nullcline(self, index: int) -> Path:
        """Return where the rate along the first axis, or along the second, is 0."""

        def rate(x: Array, y: Array) -> Array:
            return self._plane.rates(x, y)[index]

        heights = self._rates_on_grid[index]
        path = self._zero_line(heights)
        # A sign changes at a pole too, but there the rate is larger than usual, and not smaller.
        usual_size = np.median(np.nan_to_num(np.abs(heights)))
        is_pole = np.abs(rate(*path)) > usual_size
        x, y = (np.where(is_pole & (usual_size > 0), np.nan, values) for values in path)
        edges = self._edges_where_zero(rate)
        return Path(
            np.concatenate([x, *(edge.x for edge in edges)]),
            np.concatenate([y, *(edge.y for edge in edges)]),
        )

    def switch_lines(self) -> dict[str, Path]:
        """Return each line in view along which two arguments trade places, by its equation."""
        plane = self._plane
        lines = {}
        for switch, values in zip(plane.switches, plane.arguments(*self._grid), strict=True):
            is_binding = binding_sides(switch.call, values) > 0
            for first, second in combinations(range(len(values)), 2):
                gap = values[first] - values[second]
                gap[np.abs(gap) <= _ROUNDING * np.abs(values[first])] = 0
                gap[~(is_binding[first] | is_binding[second])] = np.nan
                path = self._zero_line(gap)
                if path.x.size > 0:
                    lines[switch.equation(first, second)] = path
        return lines

    @cached_property
    def _rates_on_grid(self) -> tuple[Array, Array]:
        return self._plane.rates(*self._grid)

    def _zero_line(self, heights: Array) -> Path:
        x_axis, y_axis = self._axes
        cells = level_line_points(np.where(np.isfinite(heights), heights, np.nan), level=0)
        x_shares, y_shares = _INSET + cells * (1 - _INSET) / (_GRID_POINTS - 1)
        return Path(x_axis.low + x_shares * x_axis.span, y_axis.low + y_shares * y_axis.span)

    def _edges_where_zero(self, rate: Callable[[Array, Array], Array]) -> list[Path]:
        """Return the plot's left and bottom edges, if the rate is 0 all along them."""
        x_axis, y_axis = self._axes
        x, y = self._grid[0][0], self._grid[1][:, 0]
        edges = [Path(np.full_like(y, x_axis.low), y), Path(x, np.full_like(x, y_axis.low))]
        return [
            Path(*(np.array([values[0], values[-1], np.nan]) for values in edge))
            for edge in edges
            if np.all(rate(*edge) == 0)
        ]
