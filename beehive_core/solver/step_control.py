"""Choose the length h of a step, from the error of the last one and from the kinks ahead."""

import math

from .compiled import inline

_SAFETY = 0.9  # aim a little short, so that few steps have to be tried again
_MOST_GROWTH = 6.0
_MOST_SHRINKAGE = 0.2
_OVERSHOOT_SHARE = 0.05


@inline
def next_step_length(h: float, error: float) -> float:
    """Return the length to try after a step whose error was this many times what is allowed."""
    factor = _SAFETY / math.sqrt(math.sqrt(error))  # the error grows as h to the fourth power
    # An error of NaN fails the comparison, and so shrinks the step.
    return h * (min(factor, _MOST_GROWTH) if factor > _MOST_SHRINKAGE else _MOST_SHRINKAGE)


@inline
def kink_overshoot(tolerance: float) -> float:
    """Return how far a step may pass a kink. The error that this makes grows as its square."""
    return _OVERSHOOT_SHARE * math.sqrt(tolerance)


@inline
def shorten_to_kink(h: float, distance: float, slope: float, overshoot: float) -> float:
    """Shorten a step so that it ends just past a kink, to which the error estimate is blind.

    Some quantity changes at `slope`, and meets the kink once it has changed by `distance`.
    """
    time_to_pass = (abs(distance) + overshoot) / abs(slope)
    is_approaching = distance * slope >= 0
    return time_to_pass if is_approaching & (time_to_pass < h) else h
