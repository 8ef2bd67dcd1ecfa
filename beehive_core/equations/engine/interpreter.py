"""Runs a routine of a program. Each instruction works on all lanes, which share its cost."""

from beehive_core.solver.compiled import subroutine

from ..operations import Op
from ..program import INSTRUCTION_LENGTH
from . import functions
from .vectors import Integers, Rows, rounded, select, sqrt


@subroutine
def run(routine: Integers, r: Rows) -> None:
    """Run a routine on the registers r."""
    start = 0
    while True:
        op = routine[start]
        out = routine[start + 1]
        a = routine[start + 2]
        b = routine[start + 3]
        c = routine[start + 4]
        start += INSTRUCTION_LENGTH
        if op == Op.ADD:
            r[out] = r[a] + r[b]
        elif op == Op.SUBTRACT:
            r[out] = r[a] - r[b]
        elif op == Op.MULTIPLY:
            r[out] = r[a] * r[b]
        elif op == Op.MULTIPLY_ADD:
            r[out] = rounded(r[a] * r[b]) + r[c]
        elif op == Op.MULTIPLY_SUBTRACT:
            r[out] = rounded(r[a] * r[b]) - r[c]
        elif op == Op.SUBTRACT_PRODUCT:
            r[out] = r[c] - rounded(r[a] * r[b])
        elif op == Op.DIVIDE:
            r[out] = r[a] / r[b]
        elif op == Op.DIVIDE_OR_ZERO:
            r[out] = select((r[a] == 0) & (r[b] == 0), 0.0, r[a] / r[b])
        elif op == Op.MULTIPLY_OR_ZERO:
            r[out] = select((r[a] == 0) | (r[b] == 0), 0.0, r[a] * r[b])
        elif op == Op.IF_NEGATIVE:
            r[out] = select(r[a] < 0, r[b], r[c])
        elif op == Op.MIN:
            r[out] = functions.minimum(r[a], r[b])
        elif op == Op.MAX:
            r[out] = functions.maximum(r[a], r[b])
        elif op == Op.ABS:
            r[out] = abs(r[a])
        elif op == Op.SQRT:
            r[out] = sqrt(r[a])
        elif op == Op.EXP:
            r[out] = functions.exp(r[a])
        elif op == Op.LN:
            r[out] = functions.ln(r[a])
        elif op == Op.POWER:
            r[out] = functions.power(r[a], r[b])
        elif op == Op.SIN:
            r[out] = functions.sin(r[a])
        elif op == Op.COS:
            r[out] = functions.cos(r[a])
        elif op == Op.TANH:
            r[out] = functions.tanh(r[a])
        elif op == Op.COPY:
            r[out] = r[a]
        else:  # Op.RETURN
            return
