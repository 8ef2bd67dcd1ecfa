"""Adaptive step size control: choose h from the last error estimate and from the kinks ahead.

A kink is a point where the slopes are continuous but their derivatives jump, as at a min or a max.
"""

import math

from .compiled import inline

SAFETY = 0.9  # aim a little short, so that few steps are rejected
MAX_FACTOR = 6.0  # these two bound the change in h from one step to the next
MIN_FACTOR = 0.2
_OVERSHOOT_SHARE = 0.05


@inline
def next_step_size(h: float, error: float) -> float:
    """Return the size to try after a step whose error was this many times the tolerance."""
    factor = SAFETY / math.sqrt(math.sqrt(error))  # the error grows as h to the fourth power
    # An error of NaN fails the comparison, and so shrinks the step.
    return h * (min(factor, MAX_FACTOR) if factor > MIN_FACTOR else MIN_FACTOR)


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
