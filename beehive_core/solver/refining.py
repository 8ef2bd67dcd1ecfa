"""Adaptive mesh refinement: fill a square grid by computing cells only where it changes.

The grid starts coarse. Any four neighbouring cells are the corners of a *square*. Each round halves
the spacing, and so adds five cells to every square: one on each side and one in the middle. They
are computed in the squares that the model marks for refinement, and interpolated bilinearly in the
others. A patch that touches no cell of the first grid may be missed.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .scanning import Results, even_shares

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
# From lists of positions along x and along y, each from 0 to 1, to lists of those hives' results.
# A grid of results is indexed [y, x].
ComputeHives = Callable[[Array, Array], Results]


def compute_every_cell(compute: ComputeHives, size: int) -> Results:
    """Return the size × size grid to start from."""
    x, y = np.meshgrid(even_shares(size), even_shares(size))
    results = compute(x.ravel(), y.ravel())
    return {name: values.reshape(size, size) for name, values in results.items()}


def halve_spacing(grids: Results, compute: ComputeHives, squares_to_refine: Mask) -> Results:
    """Return the grids with a new cell between every two, computed only in the marked squares."""
    finer = {name: _interpolate(values) for name, values in grids.items()}
    is_needed = _new_cells_of(squares_to_refine)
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


def curvature_at_corners(values: Array) -> Array:
    """Return for each square the largest curvature at its corners, along rows and columns.

    The measure is half the absolute second difference, which is how far a cell lies off the line
    between its two neighbours. It is zero on a plane, however steep.
    """
    curvature = np.zeros_like(values)
    curvature[1:-1, :] = np.abs(values[1:-1, :] - (values[:-2, :] + values[2:, :]) / 2)
    along_rows = np.abs(values[:, 1:-1] - (values[:, :-2] + values[:, 2:]) / 2)
    curvature[:, 1:-1] = np.maximum(curvature[:, 1:-1], along_rows)
    largest: Array = np.max(_corners(curvature), axis=0)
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
