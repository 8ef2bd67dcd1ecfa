"""Traces where a closed form is zero, over any plane of the map."""

from collections.abc import Callable

import numpy as np

from app.figures.level_lines import level_line_points
from app.inputs.axes import Plane
from beehive_core.model import Array, Numbers
from beehive_core.params import Params, starts_too_full
from beehive_core.solver.scanning import even_shares
from beehive_core.table import with_arrays

Margin = Callable[[Params], Numbers]  # of a table whose fields may be arrays

# The lattice on which a line is found. An even size keeps it off round values such as ε_q = 0.25,
# along which a margin may be exactly zero.
LATTICE_SIZE = 128
_BISECTION_STEPS = 12  # they leave a point within a millionth of the axis from the true line


def zero_contour(
    margin: Margin, params: Params, plane: Plane, *, only_where: Margin | None = None
) -> tuple[Array, Array]:
    """Return the x and y of the contour along which a margin is zero.

    Marching squares finds it on a lattice, and bisection refines each point. NaN separates its
    pieces. It leaves out impossible hives, and any at which `only_where` is not positive.
    """

    def hives_at(x: Array, y: Array) -> Params:
        return with_arrays(params, plane.parameters_at(x, y))

    shares = even_shares(LATTICE_SIZE)
    is_positive = margin(hives_at(shares, shares[:, None])) > 0
    if np.all(is_positive) or not np.any(is_positive):
        return np.empty(0), np.empty(0)
    lattice = np.broadcast_to(is_positive, (LATTICE_SIZE, LATTICE_SIZE)).astype(float)
    points = level_line_points(lattice, level=0.5)

    # Each point lies halfway between two of the lattice, and the line passes between those.
    is_gap = np.isnan(points[0])
    points[:, is_gap] = 0
    start = np.floor(points) / (LATTICE_SIZE - 1)
    end = np.ceil(points) / (LATTICE_SIZE - 1)
    starts_positive = margin(hives_at(*start)) > 0
    for _ in range(_BISECTION_STEPS):
        middle = (start + end) / 2
        is_like_start = (margin(hives_at(*middle)) > 0) == starts_positive
        start = np.where(is_like_start, middle, start)
        end = np.where(is_like_start, end, middle)
    x, y = (start + end) / 2

    hives = hives_at(x, y)
    is_gap |= starts_too_full(hives)
    if only_where is not None:
        is_gap |= only_where(hives) <= 0
    return (
        np.where(is_gap, np.nan, plane.x.values_at(x)),
        np.where(is_gap, np.nan, plane.y.values_at(y)),
    )
