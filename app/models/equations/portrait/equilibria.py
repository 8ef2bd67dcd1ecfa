"""Searches a plane for its equilibria, by Newton's method from wherever both rates change sign.

It can miss one at which a nullcline only touches the other, or two that lie very close together.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from app.figures.portrait.parts import PlaneAxis
from beehive_core.model import Array

from .plane import Plane

_NEAR_POINTS = 41  # of the grid, from 0 to the end of each axis
# Beyond the plot, the grid goes on in equal ratios, as a run may stay far from every equilibrium.
_FAR_MULTIPLES = np.geomspace(1.1, 1e6, 40)
_MOST_SEEDS = 300
_MOST_STEPS = 60  # a triple root gains a digit in six
_FREE_STEPS = 8  # after so many, a seed is given up unless its steps shrink
_SHRINKAGE = 0.9
# These three are shares of a state's size, which is its own value and its axis's span together.
_SOLVED = 1e-12
_ACCEPTED = 1e-8
_SAME_POINT = 1e-5


def find_equilibria(plane: Plane, axes: Sequence[PlaneAxis], *, run_end: Array) -> Array:
    """Return a row for each, in all four quadrants."""
    spans = np.array([axis.span for axis in axes])
    grid = np.meshgrid(*map(_search_values, axes))
    seeds = np.vstack([np.zeros(2), run_end, _seeds_on_grid(plane, grid)])
    points = _newton(plane, seeds, spans)
    points[np.abs(points) < _ACCEPTED * spans] = 0

    found = np.empty((0, 2))
    for point in points:
        is_close = np.abs(found - point) <= _SAME_POINT * (np.abs(point) + spans)
        if not is_close.all(axis=1).any():
            found = np.vstack([found, point])
    return found


def _seeds_on_grid(plane: Plane, grid: Sequence[Array]) -> Array:
    """Return the corners of the cells in which both rates change sign. A kink may lie between."""
    x, y = grid
    x_rates, y_rates = plane.rates(x, y)
    has_both = _changes_sign(x_rates) & _changes_sign(y_rates)
    points = np.stack([x, y], axis=-1)
    seeds = np.unique(np.vstack([corner[has_both] for corner in _corners(points)]), axis=0)
    stride = len(seeds) // _MOST_SEEDS + 1
    return seeds[::stride]


def _search_values(axis: PlaneAxis) -> Array:
    reach = max(axis.high, -axis.low)
    values = reach * np.concatenate([np.linspace(0, 1, _NEAR_POINTS), _FAR_MULTIPLES])
    return np.union1d(values, -values)


def _corners(values: Array) -> list[Array]:
    return [values[:-1, :-1], values[:-1, 1:], values[1:, :-1], values[1:, 1:]]


def _changes_sign(rates: Array) -> NDArray[np.bool_]:
    corners = _corners(rates)
    changes: NDArray[np.bool_] = (np.min(corners, axis=0) <= 0) & (np.max(corners, axis=0) >= 0)
    return changes


def _newton(plane: Plane, seeds: Array, spans: Array) -> Array:
    """Return the roots to which the seeds lead."""
    points = seeds
    last_steps = np.full(len(points), np.inf)
    roots = []
    for number in range(_MOST_STEPS):
        sizes = np.abs(points) + spans
        rates, jacobians = plane.rates_and_jacobians(points)
        # In these units, a residual is the share of the sizes by which a point misses a nullcline.
        scaled = np.nan_to_num(jacobians, nan=0, posinf=0, neginf=0) * sizes[:, None, :]
        slopes = np.maximum(np.abs(scaled).sum(axis=2), np.finfo(float).tiny)
        residuals = rates / slopes
        misses = np.abs(residuals).max(axis=1)

        is_last = number == _MOST_STEPS - 1
        is_root = misses <= (_ACCEPTED if is_last else _SOLVED)
        roots.append(points[is_root])
        goes_on = np.isfinite(misses) & np.isfinite(slopes).all(axis=1) & ~is_root
        if is_last or not goes_on.any():
            break
        # The pseudoinverse also takes a step where the equilibria form a line.
        inverses = np.linalg.pinv((scaled / slopes[:, :, None])[goes_on], rcond=_SOLVED)
        steps = (inverses @ residuals[goes_on, :, None])[:, :, 0]
        step_sizes = np.abs(steps).max(axis=1)
        is_hopeful = (number < _FREE_STEPS) | (step_sizes < _SHRINKAGE * last_steps[goes_on])
        points = (points[goes_on] - steps * sizes[goes_on])[is_hopeful]
        last_steps = step_sizes[is_hopeful]
    return np.vstack(roots)
