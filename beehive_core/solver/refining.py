"""Fill a square grid from a few of its cells, by computing only where it changes.

The grid starts coarse. Any four neighbouring cells are the corners of a *square*. Each round halves
the spacing, and so adds five cells to every square: one on each side and one in the middle. They
are computed in the squares that the model finds doubtful, and interpolated in the others. A patch
that touches no cell of the first grid may be missed.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .scanning import Results, even_shares

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
# From lists of places along x and along y, each from 0 to 1, to lists of those hives' results.
# A grid of results is indexed [y, x].
ComputeHives = Callable[[Array, Array], Results]


def compute_every_cell(compute: ComputeHives, size: int) -> Results:
    """Return the size × size grid to start from."""
    x, y = np.meshgrid(even_shares(size), even_shares(size))
    results = compute(x.ravel(), y.ravel())
    return {name: values.reshape(size, size) for name, values in results.items()}


def halve_spacing(grids: Results, compute: ComputeHives, doubtful_squares: Mask) -> Results:
    """Return the grids with a new cell between every two, computed in the doubtful squares."""
    finer = {name: _interpolate(values) for name, values in grids.items()}
    is_needed = _new_cells_of(doubtful_squares)
    rows, columns = np.nonzero(is_needed)
    shares = even_shares(len(is_needed))
    for name, values in compute(shares[columns], shares[rows]).items():
        finer[name][rows, columns] = values
    return finer


def is_mixed(values: Array | Mask) -> Mask:
    """Tell for each square whether its corners differ."""
    corners = _corners(values)
    differs: Mask = np.any(corners != corners[0], axis=0)
    return differs


def bend_at_corners(values: Array) -> Array:
    """Return for each square how far a corner lies off the line between its two neighbours.

    It is the most for any corner, along rows and columns. A steep but even slope has no bend.
    """
    bend = np.zeros_like(values)
    bend[1:-1, :] = np.abs(values[1:-1, :] - (values[:-2, :] + values[2:, :]) / 2)
    along_rows = np.abs(values[:, 1:-1] - (values[:, :-2] + values[:, 2:]) / 2)
    bend[:, 1:-1] = np.maximum(bend[:, 1:-1], along_rows)
    largest: Array = np.max(_corners(bend), axis=0)
    return largest


def _corners(values: Array | Mask) -> NDArray[Any]:
    return np.stack([values[:-1, :-1], values[:-1, 1:], values[1:, :-1], values[1:, 1:]])


def _interpolate(values: Array) -> Array:
    size = 2 * len(values) - 1
    finer = np.empty((size, size))
    finer[::2, ::2] = values
    finer[1::2, ::2] = (values[:-1, :] + values[1:, :]) / 2
    finer[:, 1::2] = (finer[:, :-1:2] + finer[:, 2::2]) / 2
    return finer


def _new_cells_of(squares: Mask) -> Mask:
    """Mark the five new cells of each of these squares, on the finer grid."""
    size = 2 * len(squares) + 1
    cells = np.zeros((size, size), dtype=bool)
    cells[1::2, 1::2] = squares  # the middle
    cells[:-1:2, 1::2] |= squares  # the lower side
    cells[2::2, 1::2] |= squares  # the upper side
    cells[1::2, :-1:2] |= squares  # the left side
    cells[1::2, 2::2] |= squares  # the right side
    return cells
