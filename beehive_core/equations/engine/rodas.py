"""The stages of one Rodas4 step, for any number of states. solver/rosenbrock.py has the method."""

from itertools import zip_longest

import numpy as np

from beehive_core.solver import rosenbrock as ro
from beehive_core.solver.compiled import inline
from beehive_core.solver.rosenbrock import STAGES

from ..program import Code
from .interpreter import run
from .vectors import Vector, broadcast
from .workspace import DIAGONAL, Workspace

# Row i has the weights of the earlier stages in stage i: in its state, and in its right-hand side.
_A = np.array(
    [
        [0, 0, 0, 0, 0],
        [ro.A21, 0, 0, 0, 0],
        [ro.A31, ro.A32, 0, 0, 0],
        [ro.A41, ro.A42, ro.A43, 0, 0],
        [ro.A51, ro.A52, ro.A53, ro.A54, 0],
        [ro.A51, ro.A52, ro.A53, ro.A54, 1],
    ]
)
_C = np.array(
    [
        [0, 0, 0, 0, 0],
        [ro.C21, 0, 0, 0, 0],
        [ro.C31, ro.C32, 0, 0, 0],
        [ro.C41, ro.C42, ro.C43, 0, 0],
        [ro.C51, ro.C52, ro.C53, ro.C54, 0],
        [ro.C61, ro.C62, ro.C63, ro.C64, ro.C65],
    ]
)
_TIMES = np.array([0, ro.T2, ro.T3, ro.T4, 1, 1])
_TIME_WEIGHTS = np.array([ro.D1, ro.D2, ro.D3, ro.D4, 0, 0])

# Each of these weighs the stages to give one quantity of a step.
CHANGE = (ro.A51, ro.A52, ro.A53, ro.A54, 1.0, 1.0)
# The textbook's dense output. At a share s of the step, the state has changed by
# s (change + (1 - s) (bend + s twist)).
BEND = (
    10.12623508344586,
    -7.487995877610167,
    -34.80091861555747,
    -7.992771707568823,
    1.025137723295662,
)
TWIST = (
    -0.6762803392801253,
    6.087714651680015,
    16.43084320892478,
    24.76722511418386,
    -6.594389125716872,
)
# Its slope at the end, times h.
END_SLOPE = tuple(
    change - (bend + twist)
    for change, bend, twist in zip_longest(CHANGE, BEND, TWIST, fillvalue=0.0)
)
# The combination of the first five stages that cancels to third order. In a system that is not
# stiff, it about equals the usual error estimate, which is the last stage. In a stiff one, a step
# can end accurately though its dense output is poor, and only this shows that.
DENSE_ERROR = (
    -0.1425097832546683,
    -0.5502358789724574,
    -0.6018766379441668,
    -1.1196705984547485,
    0.5,
)


@inline
def compute_stages(work: Workspace, code: Code, t: Vector, h: Vector) -> None:
    """Fill in work.stages for a step of size h from work.y."""
    n, ports, stages = work.n, work.ports, work.stages
    per_h = 1 / h
    work.lanes[DIAGONAL] = per_h * (1 / ro.GAMMA)
    _factorize(work)
    for stage in range(STAGES):
        rates = work.rates
        if stage > 0:
            for i in range(n):
                ports.variables[i] = work.y[i] + _earlier_stages(work, _A, stage, i)
            ports.variables[n] = t + _TIMES[stage] * h
            run(code.rates, work.registers)
            rates = ports.rates

        # Solve the linear system by forward and then back substitution.
        time_weight = _TIME_WEIGHTS[stage] * h
        for i in range(n):
            value = rates[i] + per_h * _earlier_stages(work, _C, stage, i)
            value += time_weight * work.jacobian[i * (n + 1) + n]
            for j in range(i):
                value -= work.factors[i * n + j] * stages[j * STAGES + stage]
            stages[i * STAGES + stage] = value
        for i in range(n - 1, -1, -1):
            value = stages[i * STAGES + stage]
            for j in range(i + 1, n):
                value -= work.factors[i * n + j] * stages[j * STAGES + stage]
            stages[i * STAGES + stage] = value * work.factors[i * n + i]


@inline
def combine(work: Workspace, weights: tuple[float, ...], state: int) -> Vector:
    """Return the weighted sum of one state's stages."""
    result = weights[0] * work.stages[state * STAGES]
    for stage in range(1, len(weights)):
        result += weights[stage] * work.stages[state * STAGES + stage]
    return result


@inline
def recovery_rate(work: Workspace, state: int, lane: int) -> float:
    """Estimate how fast a state moves after a push, back or away, from its last pivot.

    It is 0 for a state that stays where it is pushed, as a count of deaths does.
    """
    pivot: float = 1 / work.factors[state * work.n + state, lane]
    return abs(pivot - float(work.lanes[DIAGONAL, lane]))


@inline
def _earlier_stages(work: Workspace, weights: np.ndarray, stage: int, state: int) -> Vector:
    result = broadcast(0.0)
    for earlier in range(stage):
        result += weights[stage, earlier] * work.stages[state * STAGES + earlier]
    return result


@inline
def _factorize(work: Workspace) -> None:
    """Factorize DIAGONAL × I - J into L and U, with the reciprocals of U's diagonal.

    It does not pivot, since swapping rows would mix the rounding errors of large states into tiny
    ones. Nor need it, as DIAGONAL is added to any zero on J's diagonal. A pivot vanishes only at a
    few step sizes, and there the error is huge, so the step is tried again with another size.
    """
    n, factors = work.n, work.factors
    for i in range(n):
        for j in range(n):
            value = -work.jacobian[i * (n + 1) + j]
            for k in range(min(i, j)):
                value -= factors[i * n + k] * factors[k * n + j]
            if j < i:
                value *= factors[j * n + j]
            elif j == i:
                value = 1 / (value + work.lanes[DIAGONAL])
            factors[i * n + j] = value
