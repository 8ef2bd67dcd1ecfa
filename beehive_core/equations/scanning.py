"""Solves a hive for each element of some arrays of parameters."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from threading import Event
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.result import Result
from beehive_core.solver.scanned_values import ScannedValues
from beehive_core.solver.scanning import Progress, share_out

from .budget import Budget
from .engine.kernel import Outcomes
from .engine.vectors import LANES
from .engine.workspace import Accuracy, Status
from .failures import count_by_reason, reasons_of
from .integration import EXTINCTION, Hives, integrate
from .memory import check_fit_in_memory
from .named_values import NamedValues
from .program import Program
from .rechecks import agree, ever_tighter, fail_lost_hives, is_in_doubt

# A cell may be less accurate than a single hive, for the sake of speed.
ACCURACY = Accuracy(
    tolerance=3e-4, change_tolerance=1e-2, max_attempts=100_000.0, extinction=EXTINCTION
)
OUTPUTS = ("total", "convergence_time", "low", "high")

_AGREEMENT = 1e-3  # the tighter of two results that are this close is far closer to the truth
# Chunks must keep the lanes full, and be small enough to share out and to show progress.
_MIN_CHUNK_CELLS = 8 * LANES
_MAX_CHUNK_CELLS = 6000
_CHUNKS_PER_THREAD = 8


@dataclass(frozen=True, eq=False, repr=False)
class Scan(Result):
    """What `scan` returns: the results at t_end, in the shape to which its arrays broadcast.

    scan["w"] gives any state or named quantity. All results are NaN for a hive that has failed.
    """

    total: Array
    convergence_time: Array  # NaN also where the hive has not settled
    low: Array  # the least and the greatest total in the last fifth of the time span
    high: Array
    failures: dict[str, int]  # the number of failed hives, by reason
    status: NDArray[np.int8] = field(repr=False)  # internal: each hive's `Status`
    _values: NamedValues = field(repr=False)

    def __getitem__(self, name: str) -> Array:
        return self._blank_failures(self._values[name])

    def to_dict(self) -> dict[str, Array]:
        """Return the states, the total and the named quantities, by name."""
        return {name: self._blank_failures(values) for name, values in self._values.all().items()}

    @property
    def failure(self) -> NDArray[Any]:
        """The reason for which each hive has failed, or an empty text."""
        return reasons_of(self.status)

    def _blank_failures(self, values: Array) -> Array:
        values[self.status != Status.SOLVED] = np.nan
        return values


class Cells(NamedTuple):
    """What a scan keeps of each hive, in the scan's shape."""

    status: NDArray[np.int8]
    outputs: dict[str, Array]
    states: list[Array]

    @property
    def failures(self) -> dict[str, int]:
        return count_by_reason(self.status)


def solve_cells(
    program: Program,
    defaults: Mapping[str, float],
    scanned: ScannedValues,
    *,
    threads: int,
    progress: Progress | None,
    budget: Budget | None,
) -> Cells:
    count = math.prod(scanned.shape)
    check_fit_in_memory(count, arrays=len(OUTPUTS) + program.state_count)
    status = np.empty(count, dtype=np.int8)
    outputs = {name: np.empty(count) for name in OUTPUTS}
    states = [np.empty(count) for _ in range(program.state_count)]
    has_ended = Event()

    def compute_chunk(chunk: slice) -> None:
        varied = {name: scanned.floats(name, chunk) for name in scanned.views}
        size = chunk.stop - chunk.start
        hives = Hives(program=program, shared=defaults, varied=varied, count=size, budget=budget)
        outcomes = _integrate_and_recheck(hives, ACCURACY, cancelled=has_ended)
        status[chunk] = outcomes.status
        for name, output in outputs.items():
            output[chunk] = np.where(outcomes.is_solved, getattr(outcomes, name), np.nan)
        for state, y in zip(states, outcomes.y, strict=True):
            state[chunk] = y

    even_share = count // (_CHUNKS_PER_THREAD * threads)
    share_out(
        compute_chunk,
        count,
        chunk_cells=min(max(even_share, _MIN_CHUNK_CELLS), _MAX_CHUNK_CELLS),
        threads=threads,
        progress=progress,
        has_ended=has_ended,
    )
    return Cells(
        status=status.reshape(scanned.shape),
        outputs={name: output.reshape(scanned.shape) for name, output in outputs.items()},
        states=[state.reshape(scanned.shape) for state in states],
    )


def _integrate_and_recheck(hives: Hives, accuracy: Accuracy, *, cancelled: Event) -> Outcomes:
    outcomes = integrate(hives, accuracy, cancelled=cancelled)
    in_doubt = np.flatnonzero(is_in_doubt(outcomes, accuracy))
    for tighter_accuracy in ever_tighter(accuracy):
        if in_doubt.size == 0:
            break
        earlier = outcomes.subset(in_doubt)
        tighter = integrate(hives.subset(in_doubt), tighter_accuracy, cancelled=cancelled)
        outcomes.overwrite(in_doubt, tighter)
        in_doubt = in_doubt[tighter.is_solved & ~agree(earlier, tighter, within=_AGREEMENT)]
    outcomes.status[in_doubt] = Status.SENSITIVE
    fail_lost_hives(hives, outcomes, cancelled=cancelled)
    return outcomes
