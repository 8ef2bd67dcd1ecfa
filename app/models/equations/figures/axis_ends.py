"""Round ends for an axis of typed equations, whose values may have any size and sign."""

import numpy as np

from app.figures.axes import round_up
from beehive_core.model import Array

_UNSEEN_DEPTH = 1e-6  # as a share of the axis's top. The axis ignores so little under 0
_LEAST_REACH = 1e-300


def round_ends(values: Array, *, least_share_above_zero: float = 0) -> tuple[float, float]:
    """Return ends that hold the values, of which one must be 0. Being round, they seldom move.

    The part above 0 is at least `least_share_above_zero` of the part below it.
    """
    below, above = -values.min(), values.max()
    if below <= _UNSEEN_DEPTH * above:
        return 0.0, _round_reach(above) or 1.0
    return -_round_reach(below), _round_reach(max(above, least_share_above_zero * below))


def _round_reach(reach: float) -> float:
    """Do as `round_up` does, for a number of any size."""
    if reach < _LEAST_REACH:
        return 0.0
    decade = 10.0 ** np.floor(np.log10(reach))
    return float(decade * round_up(reach / decade))
