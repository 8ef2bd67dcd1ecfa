"""The kernel's memory. Every row holds one value for each lane."""

from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

from beehive_core.solver.rosenbrock import STAGES

from ..program import Program
from .vectors import Rows


class Status(IntEnum):
    """What a lane is doing, or how its hive has ended."""

    IDLE = 0
    RUNNING = 1
    SOLVED = 2
    BLOW_UP = 3
    UNDEFINED = 4
    TOO_MANY_STEPS = 5
    # These two are not the kernel's verdicts: see rechecks.py.
    SENSITIVE = 6
    UNDERFLOW = 7


class Accuracy(NamedTuple):
    """The limits of an integration. All hives of one call of the kernel share them."""

    tolerance: float  # the relative error allowed in a step
    change_tolerance: float  # a second limit on that error, as a share of the step's own change
    max_attempts: float  # the steps that one hive may try in all
    min_steps: float = 1.0  # over the time span
    extinction: float = 0.0  # the share of their peaks under which falling states have died out


class Ports(NamedTuple):
    """The registers through which the kernel uses a program. There are n states."""

    # These two are its input.
    variables: Rows  # the states, and then the time
    velocities: Rows  # dy/dt by the dense output, which unlike the rates is smooth when stiff

    starts: Rows
    t_end: Rows
    rates: Rows
    jacobian: Rows  # n × (n + 1), row by row: the rates, by the states and then the time
    total: Rows
    total_speed: Rows  # its rate of change
    group_sizes: Rows  # see groups.py
    longest_step: Rows  # see forcing.py
    pole_nearness: Rows  # see poles.py


# The rows of Workspace.lanes.
(
    STATUS,
    T,  # the time that the hive has reached
    H,  # the size of the next step to try
    DIAGONAL,  # 1 / (γh) of the last attempt, which its matrix adds to -J
    MAX_STEP,  # the longest that forcing and poles allow
    ATTEMPTS,  # the steps tried so far
    MAX_GROWTH,  # of the step size, after the next attempt
    STALLED_ATTEMPTS,  # how many in a row were too short to move the time
    UNDEFINED_FRACTION,  # of the recent attempts, those that met an undefined value
    TOTAL,
    SPEED,  # the total's rate of change
    LOW,  # the extremes of the total in the last stretch
    HIGH,
    IS_UNSETTLED,  # 1 if the total was still moving at the end of the last step
    # The last step in which the hive was unsettled: its time, its size and its Speeds.
    UNSETTLED_T,
    UNSETTLED_H,  # 0 if there has been no such step
    START_SPEED,
    MEAN_SPEED,
    END_SPEED,
    _FIELD_COUNT,
) = range(20)


class Workspace(NamedTuple):
    """All that the kernel knows, so that it can pause and go on. Matrices are stored row by row."""

    n: int  # the number of states
    registers: Rows
    ports: Ports
    lanes: Rows
    # These describe each hive at the time that it has reached.
    y: Rows
    rates: Rows
    jacobian: Rows
    velocity: Rows
    group_sizes: Rows
    peak: Rows  # each state's largest absolute value so far
    underflow_time: Rows  # when a state's group fell under TINY, or NaN if it has not
    # These two belong to the step that is being tried.
    factors: Rows  # n × n: the LU factors of its matrix
    stages: Rows  # n × STAGES


def new_workspace(program: Program, parameters: Mapping[str, float]) -> Workspace:
    """Return memory for a program, with its numbers and these parameters in every lane."""
    registers = Rows.zeros(program.register_count)
    for register, number in program.numbers.items():
        registers[register] = number
    for name, register in program.parameters.items():
        registers[register] = parameters[name]
    ports = Ports(**{name: registers.part(rows) for name, rows in program.ports.items()})
    n = program.state_count
    return Workspace(
        n=n,
        registers=registers,
        ports=ports,
        lanes=Rows.zeros(_FIELD_COUNT),
        y=Rows.zeros(n),
        rates=Rows.zeros(n),
        jacobian=Rows.zeros(n * (n + 1)),
        velocity=Rows.zeros(n),
        group_sizes=Rows.zeros(n),
        peak=Rows.zeros(n),
        underflow_time=Rows.zeros(n),
        factors=Rows.zeros(n * n),
        stages=Rows.zeros(n * STAGES),
    )
