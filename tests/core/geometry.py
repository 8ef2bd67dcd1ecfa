"""Distances in a plane, for the tests of curves."""

import numpy as np


def distance_to_line(x, y, *, line_x, line_y):
    """Return the distance from a point to the line through some points, with NaN for its gaps."""
    # As complex numbers, a dot product is the real part of a product with the conjugate.
    target = x + 1j * y
    corners = line_x + 1j * line_y
    starts = corners[:-1]
    segments = np.diff(corners)
    squared_lengths = abs(segments) ** 2 + 1e-30  # a segment may have no length
    along = np.clip(((target - starts) * segments.conj()).real / squared_lengths, 0, 1)
    return np.nanmin(abs(starts + along * segments - target))
