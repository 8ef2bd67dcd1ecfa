"""Traces the lines along which a grid of numbers has one value."""

import numpy as np
from contourpy import LineType, contour_generator

from beehive_core.model import Array


def level_line_points(heights: Array, *, level: float) -> Array:
    """Return the points' columns and their rows, as two arrays. A NaN follows each line."""
    generator = contour_generator(z=heights, line_type=LineType.Separate)
    gap = np.full((1, 2), np.nan)
    lines = [np.vstack([np.asarray(line), gap]) for line in generator.lines(level)]
    return np.vstack(lines).T if lines else np.empty((2, 0))
