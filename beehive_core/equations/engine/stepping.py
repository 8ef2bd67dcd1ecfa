"""One attempt at a step in every lane. A lane never branches, but chooses between values.

An attempt ends by running the whole program at its new state, which the next step then starts
from. So a hive's first attempt is no real step: it ends at the hive's start.
"""

import math

from beehive_core.solver.compiled import inline

from ..program import Code
from .control import TIME_RESOLUTION, scaled_error, size_next_step, update_status, without_noise
from .functions import is_finite
from .interpreter import run
from .observation import is_too_coarse_for_extremes, observe_step, start_of_last_stretch
from .rodas import CHANGE, END_SLOPE, combine, compute_stages
from .vectors import Mask, Vector, any_lane, broadcast, select
from .workspace import ATTEMPTS, MAX_STEP, UNDEFINED_FRACTION, Accuracy, H, T, Workspace

_FIRST_STEP = 1e-5  # as a share of the time span; error control soon corrects it
_LEEWAY = 1.01  # a step may be this much longer than planned, so as to leave no sliver
_TOWARD_POLE = 0.45  # the share of the way that a step goes, so that it ends far enough from it
_ERROR_OF_A_LEAP = 100.0  # for a step that is too long, whatever its error estimate says
_RARELY = 0.005  # less than one recent attempt adds to UNDEFINED_FRACTION


@inline
def attempt_step(work: Workspace, code: Code, accuracy: Accuracy) -> None:
    n, lanes, ports = work.n, work.lanes, work.ports
    is_start = lanes[ATTEMPTS] == 0
    t, t_end = lanes[T], ports.t_end[0]
    stop = select(t < start_of_last_stretch(work), start_of_last_stretch(work), t_end)
    h = min(lanes[MAX_STEP], lanes[H])
    reaches_stop = _LEEWAY * h >= stop - t
    h = select(reaches_stop, stop - t, h)

    compute_stages(work, code, t, h)
    is_extinct = _is_extinct(work, accuracy) & ~is_start
    for i in range(n):
        new = without_noise(work, i, work.y[i] + combine(work, CHANGE, i))
        ports.variables[i] = select(is_start, work.y[i], select(is_extinct, 0.0, new))
    ports.variables[n] = select(is_start, t, select(reaches_stop, stop, t + h))
    run(code.rates, work.registers)
    per_h = 1 / h
    is_defined = is_finite(ports.variables[n])
    for i in range(n):
        ports.velocities[i] = select(is_start, ports.rates[i], per_h * combine(work, END_SLOPE, i))
        is_defined = is_defined & is_finite(ports.variables[i]) & is_finite(ports.rates[i])
    run(code.end_of_step, work.registers)

    error = scaled_error(work, accuracy, t, h)
    time_from_pole = _time_from_pole(work)
    is_too_long = (h > time_from_pole) | is_too_coarse_for_extremes(work, accuracy, t, h)
    error = select(is_too_long, max(_ERROR_OF_A_LEAP, error), error)
    error = select(is_defined, error, math.nan)
    is_accepted = is_start | (error <= 1)

    _note_underflow(work, is_accepted & ~is_start & ~is_extinct)
    _move_to_end(work, is_accepted)
    max_step = _max_step(work, accuracy, time_from_pole)
    lanes[MAX_STEP] = select(is_accepted, max_step, lanes[MAX_STEP])
    observe_step(work, t, h, is_accepted, is_start)
    size_next_step(work, h, error, is_accepted)
    lanes[H] = select(is_start, _FIRST_STEP * t_end, lanes[H])
    update_status(work, accuracy, h, is_defined)


@inline
def _time_from_pole(work: Workspace) -> Vector:
    """Return how long a step may be that starts or ends at ports.variables.

    A step that ends nearer to a pole than its own length may have come across it. The very
    shortest steps may do so, as some divisors pass 0 harmlessly.
    """
    nearness = work.ports.pole_nearness[0]
    if not any_lane(nearness > 0):  # most texts have no such divisor, and dividing is slow
        return broadcast(math.inf)
    t = work.ports.variables[work.n]
    shortest = TIME_RESOLUTION * (t + _FIRST_STEP * work.ports.t_end[0])
    return shortest + 1 / select(is_finite(nearness), nearness, 0.0)


@inline
def _max_step(work: Workspace, accuracy: Accuracy, time_from_pole: Vector) -> Vector:
    """Return the longest step that may start at ports.variables."""
    ports = work.ports
    for_forcing = select(ports.longest_step[0] > 0, ports.longest_step[0], math.inf)
    for_plotting = ports.t_end[0] * (1 / accuracy.min_steps)
    return min(_TOWARD_POLE * time_from_pole, min(for_forcing, for_plotting))


@inline
def _is_extinct(work: Workspace, accuracy: Accuracy) -> Mask:
    """Tell whether every state is 0 or is falling to it, and is far under its peak and under 1."""
    # Some rates have no value at 0, such as w * ln(w). Once a try has failed, the hive goes on.
    is_extinct = work.lanes[UNDEFINED_FRACTION] < _RARELY
    for i in range(work.n):
        y, rate = work.y[i], work.rates[i]
        is_falling = (y * rate < 0) | ((y == 0) & (rate == 0))
        is_small = abs(y) < accuracy.extinction * min(work.peak[i], 1.0)
        is_extinct = is_extinct & is_falling & is_small
    return is_extinct


@inline
def _note_underflow(work: Workspace, is_step: Mask) -> None:
    for i in range(work.n):
        has_underflowed = is_step & (work.group_sizes[i] > 0) & (work.ports.group_sizes[i] == 0)
        work.underflow_time[i] = select(has_underflowed, work.lanes[T], work.underflow_time[i])


@inline
def _move_to_end(work: Workspace, is_accepted: Mask) -> None:
    """Keep what the program has just computed, in the lanes whose step is accepted."""
    n, lanes, ports = work.n, work.lanes, work.ports
    for i in range(n):
        work.y[i] = select(is_accepted, ports.variables[i], work.y[i])
        work.rates[i] = select(is_accepted, ports.rates[i], work.rates[i])
        work.group_sizes[i] = select(is_accepted, ports.group_sizes[i], work.group_sizes[i])
        work.peak[i] = max(abs(work.y[i]), work.peak[i])
        work.velocity[i] = select(is_accepted, ports.velocities[i], work.velocity[i])
    for entry in range(n * (n + 1)):
        # An infinite slope, like that of sqrt at 0, would freeze its state. With 0 in its place the
        # step is less accurate, which error control notices.
        slope = select(is_finite(ports.jacobian[entry]), ports.jacobian[entry], 0.0)
        work.jacobian[entry] = select(is_accepted, slope, work.jacobian[entry])
    lanes[T] = select(is_accepted, ports.variables[n], lanes[T])
