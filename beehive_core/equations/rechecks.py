"""Finds the results that may be wrong although every step was accurate.

Error control bounds the error of each step. A hive that is drawn to a rest forgets those errors.
Any other adds them up, and is solved again at a tighter tolerance until two results agree.
"""

from collections.abc import Iterator
from threading import Event

import numpy as np
from numpy.typing import NDArray

from .engine.kernel import Outcomes
from .engine.workspace import Accuracy, Status
from .integration import MAX_STEPS, Hives, integrate

_TIGHTENING = 30  # the factor between the tolerances of two results that are compared
_RECHECKS = 3  # a fourth would take a single run's tolerance down to the size of rounding
_MOTION = 1e-3  # a state moves if its final rate would change it by this share of its size in a run
_FORGETTING = 10  # an error is forgotten once it has shrunk by e to this power
_NEGLIGIBLE = 1e-12  # as a share of a state's peak
# After this many steps over the tolerance's fourth root, even a settled hive is checked.
_MANY_STEPS = 100
_SMALL_SHARE = 1e-3  # of its peak; a smaller state is compared as if it were that large
_SEED = 1e-50  # what a lost state is given, to see whether it would grow back
_REGROWN = 1e-35  # a seed that reaches this size counts as growing back
_SEEDING_TIMES = 16
_SEED_ACCURACY = Accuracy(tolerance=1e-2, change_tolerance=0.1, max_attempts=100_000.0)


def is_in_doubt(outcomes: Outcomes, accuracy: Accuracy) -> NDArray[np.bool_]:
    """Tell which solved hives may not have forgotten the errors of their steps."""
    with np.errstate(all="ignore"):  # the states of a failed hive may be anything
        span = outcomes.t
        size = np.maximum(np.abs(outcomes.y), np.minimum(outcomes.peak, 1))
        is_moving = np.abs(outcomes.velocity) * span > _MOTION * size
        is_present = np.abs(outcomes.y) > _NEGLIGIBLE * outcomes.peak
        is_neutral = is_present & (outcomes.recovery_rate * span < _FORGETTING)
        keeps_errors: NDArray[np.bool_] = np.any(is_moving | is_neutral, axis=0)
    many_steps: float = _MANY_STEPS / accuracy.tolerance**0.25
    return outcomes.is_solved & (keeps_errors | (outcomes.attempts > many_steps))


def agree(first: Outcomes, second: Outcomes, *, within: float) -> NDArray[np.bool_]:
    """Tell for each hive whether both integrations solved it, and to about the same states."""
    with np.errstate(all="ignore"):
        size = np.maximum(np.abs(second.y), _SMALL_SHARE * second.peak)
        is_close: NDArray[np.bool_] = np.all(np.abs(first.y - second.y) <= within * size, axis=0)
    return is_close & first.is_solved & second.is_solved


def looser(accuracy: Accuracy) -> Accuracy:
    return _scaled(accuracy, _TIGHTENING)


def ever_tighter(accuracy: Accuracy) -> Iterator[Accuracy]:
    """Yield the accuracies at which to solve a hive again, one after the other."""
    for _ in range(_RECHECKS):
        accuracy = _scaled(accuracy, 1 / _TIGHTENING)
        yield accuracy


def _scaled(accuracy: Accuracy, factor: float) -> Accuracy:
    """Scale both limits to the same step size. The error grows as h⁴, and error / change as h³."""
    return accuracy._replace(
        tolerance=accuracy.tolerance * factor,
        change_tolerance=accuracy.change_tolerance * factor**0.75,
        max_attempts=float(MAX_STEPS),
    )


def fail_lost_hives(hives: Hives, outcomes: Outcomes, *, cancelled: Event | None = None) -> None:
    """Mark each hive in which a group fell too low to be followed, but could grow back.

    The kernel has left that group at 0. In a trial, the group gets a seed and the other states
    their final values, at the time of the loss. If the equations use t, later times are tried too.
    """
    has_lost = outcomes.is_solved & ~np.isnan(outcomes.underflow_time).all(axis=0)
    suspects = np.flatnonzero(has_lost)
    if suspects.size == 0:
        return
    tries = _SEEDING_TIMES if hives.program.uses_time else 1
    shares_of_rest = np.tile(np.arange(tries) / tries, suspects.size)
    suspects = np.repeat(suspects, tries)
    lost = outcomes.subset(suspects)
    is_lost = ~np.isnan(lost.underflow_time)
    time_of_loss = np.nanmin(lost.underflow_time, axis=0)
    seeding_time = time_of_loss + shares_of_rest * (lost.t - time_of_loss)
    starts = np.vstack([np.where(is_lost, _SEED, lost.y), seeding_time])
    trial = integrate(hives.subset(suspects), _SEED_ACCURACY, starts=starts, cancelled=cancelled)
    grows_back = np.any(is_lost & (trial.peak > _REGROWN), axis=0)
    outcomes.status[suspects[grows_back]] = Status.UNDERFLOW
