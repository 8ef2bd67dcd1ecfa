"""Runs the kernel to the end, and checks the results that may have gathered error on the way.

Error control bounds the error of each step. A hive that is drawn to a rest forgets those errors.
Any other adds them up, and is solved again at a tighter tolerance until two results agree.
"""

from collections.abc import Iterator, Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from threading import Event

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array

from .engine.kernel import Counts, Outcomes, Queue, advance
from .engine.vectors import LANES
from .engine.workspace import Accuracy, Status, new_workspace
from .program import Program

MAX_STEPS = 1_000_000  # for any one integration of a hive, counting the rejected ones

_INSTRUCTIONS_PER_CALL = 4_000_000  # some hundredths of a second, after which Ctrl-C can act
_MAX_PASSES_PER_CALL = 8192
_TIGHTENING = 30  # the factor between the tolerances of two results that are compared
_RECHECKS = 3
_TIGHTEST_TOLERANCE = 1e-12  # under this, rounding takes over
_MOTION = 1e-3  # a state moves if its final rate would change it by this share of its peak in a run
_FORGETTING = 10  # an error is forgotten once it has shrunk by e to this power
_NEGLIGIBLE = 1e-12  # as a share of a state's peak
# So many errors may have led even to a wrong rest. It is for a tolerance of 1, and the steps of
# one path grow in number as the tolerance's fourth root shrinks.
_MANY_STEPS = 100
_SMALL_SHARE = 1e-3  # of its peak; a smaller state is compared as if it were that large


@dataclass(frozen=True, kw_only=True)
class Hives:
    """Some hives of one program."""

    program: Program
    shared: Mapping[str, float]  # every parameter, unless `varied` overrides it
    varied: Mapping[str, Array]  # a value for each hive
    count: int

    def subset(self, indices: NDArray[np.intp]) -> "Hives":
        varied = {name: values[indices] for name, values in self.varied.items()}
        return replace(self, varied=varied, count=len(indices))


def integrate(
    hives: Hives,
    accuracy: Accuracy,
    *,
    steps: list[Array] | None = None,
    cancelled: Event | None = None,
) -> Outcomes:
    """Integrate each hive once. For a single hive, `steps` can collect blocks of its steps."""
    program = hives.program
    work = new_workspace(program, hives.shared)
    queue = _new_queue(hives)
    outcomes = _new_outcomes(hives.count, states=work.n)
    passes = min(_INSTRUCTIONS_PER_CALL // program.cost + 1, _MAX_PASSES_PER_CALL)
    counts = Counts(started=0, ended=0, recorded=0)
    while counts.ended < hives.count:
        if cancelled is not None and cancelled.is_set():
            raise CancelledError
        block = np.empty((0 if steps is None else passes, 1 + 3 * work.n))
        counts = advance(work, program.code, accuracy, queue, outcomes, block, counts, passes)
        if steps is not None:
            steps.append(block[: counts.recorded])
    is_undefined = outcomes.is_solved & ~np.isfinite(outcomes.total)
    outcomes.status[is_undefined] = Status.UNDEFINED
    return outcomes


def is_in_doubt(outcomes: Outcomes, accuracy: Accuracy) -> NDArray[np.bool_]:
    """Tell which solved hives may not have forgotten the errors of their steps."""
    with np.errstate(all="ignore"):  # the states of a failed hive may be anything
        span = outcomes.t[:, None]
        is_moving = np.abs(outcomes.velocity) * span > _MOTION * outcomes.peak
        is_present = np.abs(outcomes.y) > _NEGLIGIBLE * outcomes.peak
        is_neutral = is_present & (outcomes.recovery_rate * span < _FORGETTING)
        keeps_errors: NDArray[np.bool_] = np.any(is_moving | is_neutral, axis=1)
    many_steps: float = _MANY_STEPS / accuracy.tolerance**0.25
    return outcomes.is_solved & (keeps_errors | (outcomes.attempts > many_steps))


def agree(first: Outcomes, second: Outcomes, *, within: float) -> NDArray[np.bool_]:
    """Tell for each hive whether both integrations solved it, and to about the same states."""
    with np.errstate(all="ignore"):
        size = np.maximum(np.abs(second.y), _SMALL_SHARE * second.peak)
        is_close: NDArray[np.bool_] = np.all(np.abs(first.y - second.y) <= within * size, axis=1)
    return is_close & first.is_solved & second.is_solved


def looser(accuracy: Accuracy) -> Accuracy:
    return _scaled(accuracy, _TIGHTENING)


def ever_tighter(accuracy: Accuracy) -> Iterator[Accuracy]:
    """Yield the accuracies at which to solve a hive again, one after the other."""
    for _ in range(_RECHECKS):
        accuracy = _scaled(accuracy, 1 / _TIGHTENING)
        if accuracy.tolerance >= _TIGHTEST_TOLERANCE:
            yield accuracy


def _scaled(accuracy: Accuracy, factor: float) -> Accuracy:
    """Scale both limits alike for the step size, of which they are the fourth and third power."""
    return accuracy._replace(
        tolerance=accuracy.tolerance * factor,
        change_tolerance=accuracy.change_tolerance * factor**0.75,
        max_attempts=float(MAX_STEPS),
    )


def _new_queue(hives: Hives) -> Queue:
    registers = hives.program.parameters
    names = [name for name in hives.varied if name in registers]
    values = np.empty((hives.count, len(names)))
    for column, name in enumerate(names):
        values[:, column] = hives.varied[name]
    return Queue(
        values=values,
        registers=np.array([registers[name] for name in names], dtype=np.int64),
        hive_in_lane=np.zeros(LANES, dtype=np.int64),
    )


def _new_outcomes(count: int, *, states: int) -> Outcomes:
    return Outcomes(
        status=np.empty(count, dtype=np.int8),
        t=np.empty(count),
        attempts=np.empty(count),
        total=np.empty(count),
        convergence_time=np.empty(count),
        low=np.empty(count),
        high=np.empty(count),
        y=np.empty((count, states)),
        velocity=np.empty((count, states)),
        recovery_rate=np.empty((count, states)),
        peak=np.empty((count, states)),
    )
