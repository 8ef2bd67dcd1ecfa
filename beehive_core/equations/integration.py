"""Runs the kernel until every hive has ended."""

import time
from collections.abc import Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from threading import Event

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array

from .budget import Budget
from .engine.kernel import Outcomes, Queue, advance
from .engine.vectors import LANES
from .engine.workspace import Accuracy, Status, new_workspace
from .program import Program

MAX_STEPS = 1_000_000  # for any one integration of a hive, counting the rejected ones

EXTINCTION = 1e-9  # for `Accuracy`. Following dead hives further would take most of a map's time
_INSTRUCTIONS_PER_CALL = 4_000_000  # some hundredths of a second, after which Ctrl-C can act
_MAX_PASSES_PER_CALL = 8192


@dataclass(frozen=True, kw_only=True)
class Hives:
    """Some hives of one program."""

    program: Program
    shared: Mapping[str, float]  # every parameter, unless `varied` overrides it
    varied: Mapping[str, Array]  # a value for each hive
    count: int
    budget: Budget | None = None

    def subset(self, indices: NDArray[np.intp]) -> "Hives":
        varied = {name: values[indices] for name, values in self.varied.items()}
        return replace(self, varied=varied, count=len(indices))


def integrate(
    hives: Hives,
    accuracy: Accuracy,
    *,
    starts: Array | None = None,
    steps: list[Array] | None = None,
    cancelled: Event | None = None,
) -> Outcomes:
    """Integrate each hive once.

    `starts` can replace the text's, as in Queue. For a single hive, `steps` can collect blocks of
    its steps. It raises OverBudgetError if the hives have a budget, and use it up.
    """
    program, budget = hives.program, hives.budget
    if not program.can_die_out:
        accuracy = accuracy._replace(extinction=0.0)
    if budget is not None:
        most_steps = min(accuracy.max_attempts, budget.most_steps(program.cost))
        accuracy = accuracy._replace(max_attempts=most_steps)
    work = new_workspace(program, hives.shared)
    queue = _new_queue(hives, starts)
    outcomes = _new_outcomes(hives.count, states=work.n)
    passes = min(_INSTRUCTIONS_PER_CALL // program.cost + 1, _MAX_PASSES_PER_CALL)
    started, ended = 0, 0
    while ended < hives.count:
        if cancelled is not None and cancelled.is_set():
            raise CancelledError
        block = np.empty((0 if steps is None else passes, 1 + 3 * work.n))
        cpu_time_before = time.thread_time()
        started, ended, recorded, passes_made = advance(
            work, program.code, accuracy, queue, outcomes, block, started, ended, passes
        )
        if steps is not None:
            steps.append(block[:recorded])
        if budget is not None:
            cpu_seconds = time.thread_time() - cpu_time_before
            budget.spend(passes_made * program.cost, cpu_seconds=cpu_seconds)
    is_undefined = outcomes.is_solved & ~np.isfinite(outcomes.total)
    outcomes.status[is_undefined] = Status.UNDEFINED
    return outcomes


def _new_queue(hives: Hives, starts: Array | None) -> Queue:
    registers = hives.program.parameters
    names = [name for name in hives.varied if name in registers]
    values = np.empty((hives.count, len(names)))
    for column, name in enumerate(names):
        values[:, column] = hives.varied[name]
    return Queue(
        values=values,
        registers=np.array([registers[name] for name in names], dtype=np.int64),
        starts=np.empty((0, 0)) if starts is None else np.ascontiguousarray(starts),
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
        y=np.empty((states, count)),
        velocity=np.empty((states, count)),
        recovery_rate=np.empty((states, count)),
        peak=np.empty((states, count)),
        underflow_time=np.empty((states, count)),
    )
