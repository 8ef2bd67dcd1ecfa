"""Error control: judges a step, sizes the next one, and tells when a hive cannot go on."""

from beehive_core.solver.compiled import inline
from beehive_core.solver.rosenbrock import STAGES
from beehive_core.solver.step_control import MAX_FACTOR, MIN_FACTOR, SAFETY

from .functions import is_finite
from .rodas import DENSE_ERROR, combine
from .vectors import Mask, Vector, broadcast, select, sqrt
from .workspace import (
    ATTEMPTS,
    MAX_GROWTH,
    STALLED_ATTEMPTS,
    STATUS,
    UNDEFINED_FRACTION,
    Accuracy,
    H,
    Status,
    T,
    Workspace,
)

TINY = 1e-100  # a smaller state is 0, so that no product of states underflows
HUGE = 1e150  # a larger state or rate has blown up
_ABSOLUTE_TOLERANCE = 1e-12  # as a share of a state's scale
_NOISE_UNDER_ZERO = 10 * _ABSOLUTE_TOLERANCE
_ROUNDING = 1e-14  # the relative error that rounding can leave in an error estimate
TIME_RESOLUTION = 1e-14  # a step under this share of the time is mostly lost to rounding
_SHORTEST_STEP = 1e-200
# Steps may be too short to move the time while a state falls to exactly 0, but not for ever.
_MAX_STALLED_ATTEMPTS = 5000
_MEMORY = 0.99  # of UNDEFINED_FRACTION, from one attempt to the next
_OFTEN = 0.05


@inline
def scaled_error(work: Workspace, accuracy: Accuracy, t: Vector, h: Vector) -> Vector:
    """Return the error of the step that ends at ports.variables, in multiples of what is allowed.

    The error must also be small beside the step's own change, as far as rounding allows. Otherwise
    long steps would hide the last of a hive's settling, and damp a small departure from an
    unstable rest.
    """
    n, ports = work.n, work.ports
    error, change, rounding = broadcast(0.0), broadcast(0.0), broadcast(_ROUNDING)
    for i in range(n):
        old, new = work.y[i], ports.variables[i]
        size = max(abs(old), abs(new))
        scale = _scale(work, i)
        weight = 1 / (accuracy.tolerance * size + _ABSOLUTE_TOLERANCE * scale + 0.01 * TINY)

        size_of_terms = broadcast(0.0)  # in the state's rate, where they may cancel
        for j in range(n):
            size_of_terms += abs(work.jacobian[i * (n + 1) + j] * work.y[j])
        last_stage = work.stages[i * STAGES + STAGES - 1]
        error += weight * max(abs(combine(work, DENSE_ERROR, i)), abs(last_stage))
        change += weight * abs(new - old)
        rounding += weight * (size + scale + h * size_of_terms)
    share_of_change = accuracy.change_tolerance + TIME_RESOLUTION * t * (1 / h)
    return error / min(share_of_change * change + _ROUNDING * rounding, 1.0)


@inline
def without_noise(work: Workspace, state: int, new: Vector) -> Vector:
    """Return a state's new value, or 0 if it is too small to be told from that.

    A count may step under 0 by as much as the absolute tolerance, and negative bees can run away.
    A state that really goes negative loses no more than that tolerance here.
    """
    was_a_count = (work.y[state] > 0) | ((work.y[state] == 0) & (work.rates[state] >= 0))
    is_in_a_group = is_finite(work.group_sizes[state])
    depth = select(was_a_count & is_in_a_group, _NOISE_UNDER_ZERO * _scale(work, state), 0.0)
    return select((new < TINY) & (new > -(depth + TINY)), 0.0, new)


@inline
def _scale(work: Workspace, state: int) -> Vector:
    """Return the size to which a state's absolute tolerance is in proportion. See groups.py."""
    group_size, peak = work.group_sizes[state], work.peak[state]
    return select(group_size > 0, min(group_size, peak), peak)


@inline
def size_next_step(work: Workspace, h: Vector, error: Vector, is_accepted: Mask) -> None:
    """Choose the step size as solver/step_control.py does, but let none grow after a rejection."""
    factor = min(work.lanes[MAX_GROWTH], SAFETY / sqrt(sqrt(error)))
    work.lanes[H] = h * max(factor, MIN_FACTOR)  # an error of NaN gives MIN_FACTOR
    work.lanes[MAX_GROWTH] = select(is_accepted, MAX_FACTOR, 1.0)


@inline
def update_status(work: Workspace, accuracy: Accuracy, h: Vector, is_defined: Mask) -> None:
    """Count an attempt, and mark the running hives that have ended."""
    lanes = work.lanes
    is_bad_start = (lanes[ATTEMPTS] == 0) & ~is_defined
    is_stalled = ~(h > TIME_RESOLUTION * lanes[T] + _SHORTEST_STEP)
    lanes[ATTEMPTS] += 1
    lanes[STALLED_ATTEMPTS] = select(is_stalled, lanes[STALLED_ATTEMPTS] + 1, 0.0)
    lanes[UNDEFINED_FRACTION] = _MEMORY * lanes[UNDEFINED_FRACTION] + select(
        is_defined, 0, 1 - _MEMORY
    )
    largest = broadcast(0.0)
    for i in range(work.n):
        largest = max(max(abs(work.y[i]), abs(work.rates[i])), largest)

    # Each verdict overrides those before it.
    running = Status.RUNNING.value
    status = select(lanes[ATTEMPTS] > accuracy.max_attempts, Status.TOO_MANY_STEPS.value, running)
    status = select(lanes[STALLED_ATTEMPTS] > _MAX_STALLED_ATTEMPTS, Status.BLOW_UP.value, status)
    has_met_the_undefined = (status != running) & (lanes[UNDEFINED_FRACTION] > _OFTEN)
    status = select(has_met_the_undefined, Status.UNDEFINED.value, status)
    status = select(lanes[T] >= work.ports.t_end[0], Status.SOLVED.value, status)
    status = select(largest > HUGE, Status.BLOW_UP.value, status)
    status = select(is_bad_start, Status.UNDEFINED.value, status)
    lanes[STATUS] = select(lanes[STATUS] == Status.IDLE.value, Status.IDLE.value, status)
