"""The kernel's entry point, which deals hives out to the lanes and collects their outcomes.

Each pass gives every lane one attempt at a step. A lane whose hive has ended gets the next hive.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled, inline
from beehive_core.solver.rosenbrock import STAGES

from ..program import Code
from .interpreter import run
from .observation import convergence_time
from .rodas import BEND, TWIST, recovery_rate
from .stepping import attempt_step
from .vectors import LANES, any_lane, broadcast, select
from .workspace import (
    ATTEMPTS,
    HIGH,
    LOW,
    STALLED_ATTEMPTS,
    STATUS,
    TOTAL,
    UNDEFINED_FRACTION,
    UNSETTLED_H,
    Accuracy,
    Status,
    T,
    Workspace,
)


class Queue(NamedTuple):
    """The hives to solve. They differ in some parameters, and the registers hold the others."""

    values: Array  # [hive, parameter]
    registers: NDArray[np.int64]  # of those parameters
    starts: Array  # [state and then time, hive]; if it is empty, the program's starts hold
    hive_in_lane: NDArray[np.int64]


class Outcomes(NamedTuple):
    """Where each hive has ended. One that failed is described at its last good step."""

    status: NDArray[np.int8]
    t: Array
    attempts: Array
    total: Array
    convergence_time: Array
    low: Array
    high: Array
    y: Array  # from here on, they are indexed [state, hive]
    velocity: Array
    recovery_rate: Array
    peak: Array
    underflow_time: Array

    @property
    def is_solved(self) -> NDArray[np.bool_]:
        # By its value, as NumPy swallows a Ctrl-C that comes while it inspects an enum.
        is_solved: NDArray[np.bool_] = self.status == Status.SOLVED.value
        return is_solved

    def subset(self, hives: NDArray[np.intp]) -> "Outcomes":
        return Outcomes(**{name: column[..., hives] for name, column in self._asdict().items()})

    def overwrite(self, hives: NDArray[np.intp], newer: "Outcomes") -> None:
        for name, column in self._asdict().items():
            column[..., hives] = getattr(newer, name)


@compiled
def advance(
    work: Workspace,
    code: Code,
    accuracy: Accuracy,
    queue: Queue,
    outcomes: Outcomes,
    steps: Array,
    started: int,
    ended: int,
    passes: int,
) -> tuple[int, int, int, int]:
    """Make so many passes at most, after so many hives have started and ended.

    Return those two counts anew, the rows written to `steps`, and the passes made. Unless `steps`
    is empty, it gets a row for each step of the first lane: see `_record_step`. The result is a
    plain tuple, because Numba runs Python code to build a named one, and crashes if Ctrl-C
    interrupts that.
    """
    lanes = work.lanes
    recorded, passes_made = 0, 0
    hive_count = len(queue.values)
    while passes_made < passes:
        passes_made += 1
        if started < hive_count and any_lane(lanes[STATUS] == Status.IDLE.value):
            for lane in range(LANES):
                if started < hive_count and lanes[STATUS, lane] == Status.IDLE.value:
                    _start_hive(work, queue, lane, started)
                    started += 1
            run(code.setup, work.registers)
            _set_starts(work, queue)

        time_before, is_start = lanes[T, 0], lanes[ATTEMPTS, 0] == 0
        attempt_step(work, code, accuracy)
        if len(steps) > 0 and (is_start or lanes[T, 0] > time_before):
            _record_step(work, steps, recorded)
            recorded += 1

        if any_lane(lanes[STATUS] > Status.RUNNING.value):
            for lane in range(LANES):
                if lanes[STATUS, lane] > Status.RUNNING.value:
                    _end_hive(work, outcomes, lane, queue.hive_in_lane[lane])
                    ended += 1
            if ended == hive_count:
                break
    return started, ended, recorded, passes_made


@inline
def _start_hive(work: Workspace, queue: Queue, lane: int, hive: int) -> None:
    lanes = work.lanes
    queue.hive_in_lane[lane] = hive
    for column in range(len(queue.registers)):
        work.registers[queue.registers[column], lane] = queue.values[hive, column]
    lanes[STATUS, lane] = Status.RUNNING.value
    lanes[ATTEMPTS, lane] = 0.0
    lanes[STALLED_ATTEMPTS, lane] = 0.0
    lanes[UNDEFINED_FRACTION, lane] = 0.0
    lanes[UNSETTLED_H, lane] = 0.0
    lanes[LOW, lane] = math.inf
    lanes[HIGH, lane] = -math.inf
    for i in range(work.n):
        work.underflow_time[i, lane] = math.nan


@inline
def _set_starts(work: Workspace, queue: Queue) -> None:
    """Put the new hives at their starts, which the program's setup has just computed."""
    n, lanes = work.n, work.lanes
    is_new = lanes[ATTEMPTS] == 0
    lanes[T] = select(is_new, 0.0, lanes[T])
    for i in range(n):
        work.y[i] = select(is_new, work.ports.starts[i], work.y[i])
    if queue.starts.size > 0:
        _replace_starts(work, queue)

    # A state that starts at 0 has no scale yet, and borrows the smallest, or 1.
    smallest = broadcast(1.0)
    for i in range(n):
        smallest = select(work.y[i] != 0, min(abs(work.y[i]), smallest), smallest)
    for i in range(n):
        first_peak = select(work.y[i] != 0, abs(work.y[i]), smallest)
        work.peak[i] = select(is_new, first_peak, work.peak[i])


@inline
def _replace_starts(work: Workspace, queue: Queue) -> None:
    for lane in range(LANES):
        if work.lanes[ATTEMPTS, lane] == 0:
            hive = queue.hive_in_lane[lane]
            for i in range(work.n):
                work.y[i, lane] = queue.starts[i, hive]
            work.lanes[T, lane] = queue.starts[work.n, hive]


@inline
def _end_hive(work: Workspace, outcomes: Outcomes, lane: int, hive: int) -> None:
    lanes = work.lanes
    outcomes.status[hive] = int(lanes[STATUS, lane])
    outcomes.t[hive] = lanes[T, lane]
    outcomes.attempts[hive] = lanes[ATTEMPTS, lane]
    outcomes.total[hive] = lanes[TOTAL, lane]
    outcomes.convergence_time[hive] = convergence_time(work, lane)
    outcomes.low[hive] = lanes[LOW, lane]
    outcomes.high[hive] = lanes[HIGH, lane]
    for i in range(work.n):
        outcomes.y[i, hive] = work.y[i, lane]
        outcomes.velocity[i, hive] = work.velocity[i, lane]
        outcomes.recovery_rate[i, hive] = recovery_rate(work, i, lane)
        outcomes.peak[i, hive] = work.peak[i, lane]
        outcomes.underflow_time[i, hive] = work.underflow_time[i, lane]
    lanes[STATUS, lane] = Status.IDLE.value


@inline
def _record_step(work: Workspace, steps: Array, row: int) -> None:
    """Write the time at the end of a step, and then each state's value, BEND and TWIST."""
    n = work.n
    steps[row, 0] = work.lanes[T, 0]
    for i in range(n):
        bend, twist = 0.0, 0.0
        for stage in range(len(BEND)):
            bend += BEND[stage] * work.stages[i * STAGES + stage, 0]
            twist += TWIST[stage] * work.stages[i * STAGES + stage, 0]
        steps[row, 1 + i] = work.y[i, 0]
        steps[row, 1 + n + i] = bend
        steps[row, 1 + 2 * n + i] = twist
