"""The convergence time: the last moment at which |N'| is at least SETTLED.

A step gives N' at both ends and its mean over the step. Those three numbers fix a parabola,
which shows a last swing of an oscillating hive even when both ends miss it.
"""

import math

from .solver.rosenbrock import inline

SETTLED = 1e-5  # bees per time step
SCAN = 12  # a multiple of 3, so that the scan visits the points that `fastest` tried


@inline
def parabola(start: float, mean: float, end: float, x: float) -> float:
    """The speed a fraction x of the way through a step."""
    return start + x * (end - start) + x * (1 - x) * (6 * mean - 3 * (start + end))


@inline
def fastest(start: float, mean: float, end: float) -> float:
    """About the highest |speed| in a step."""
    early, late = parabola(start, mean, end, 1 / 3), parabola(start, mean, end, 2 / 3)
    return max(max(abs(start), abs(end)), max(abs(early), abs(late)))


@inline
def last_crossing(start: float, mean: float, end: float) -> float:
    """The fraction of a step after which |speed| stays under 1."""
    if abs(start) >= 1 and 0 < end / start < 1:
        decay = math.log(start / end)
        if abs((start - end) / decay - mean) <= 0.01 * abs(mean):
            return math.log(abs(start)) / decay  # pure decay, which may span many e-folds
    after = end
    for i in range(SCAN - 1, -1, -1):
        speed = parabola(start, mean, end, i / SCAN)
        if abs(speed) >= 1:
            return float(i + (speed - math.copysign(1.0, speed)) / (speed - after)) / SCAN
        after = speed
    return 0.5  # the swing only grazed the threshold
