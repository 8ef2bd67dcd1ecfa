"""The operations of the graph and of the engine, and what each one means in NumPy."""

from collections.abc import Callable
from enum import IntEnum, auto
from typing import Any

import numpy as np


class Op(IntEnum):
    # The graph's leaves.
    NUMBER = auto()
    PARAMETER = auto()
    VARIABLE = auto()  # a state, or the time

    ADD = auto()
    SUBTRACT = auto()
    MULTIPLY = auto()
    DIVIDE = auto()
    DIVIDE_OR_ZERO = auto()  # a / b, but 0 / 0 is 0
    MULTIPLY_OR_ZERO = auto()  # a × b, but 0 × ∞ is 0
    POWER = auto()
    MIN = auto()
    MAX = auto()
    ABS = auto()
    EXP = auto()
    LN = auto()
    SQRT = auto()
    SIN = auto()
    COS = auto()
    TANH = auto()
    IF_NEGATIVE = auto()  # b if a < 0, else c

    # Only a program has these.
    RETURN = auto()
    COPY = auto()
    MULTIPLY_ADD = auto()  # a × b + c
    MULTIPLY_SUBTRACT = auto()  # a × b - c
    SUBTRACT_PRODUCT = auto()  # c - a × b


DIVISIONS = (Op.DIVIDE, Op.DIVIDE_OR_ZERO)
# How long the engine takes over each slow operation, in additions. Any other counts as one.
COSTS = {
    **dict.fromkeys(DIVISIONS, 2),
    Op.EXP: 3,
    Op.LN: 8,
    Op.SIN: 8,
    Op.COS: 8,
    Op.TANH: 8,
    Op.POWER: 20,
}

IN_NUMPY: dict[Op, Callable[..., Any]] = {
    Op.ADD: np.add,
    Op.SUBTRACT: np.subtract,
    Op.MULTIPLY: np.multiply,
    Op.DIVIDE: np.divide,
    Op.DIVIDE_OR_ZERO: lambda a, b: np.where((a == 0) & (b == 0), 0.0, np.divide(a, b)),
    Op.MULTIPLY_OR_ZERO: lambda a, b: np.where((a == 0) | (b == 0), 0.0, np.multiply(a, b)),
    Op.POWER: np.power,
    Op.MIN: np.minimum,
    Op.MAX: np.maximum,
    Op.ABS: np.abs,
    Op.EXP: np.exp,
    Op.LN: np.log,
    Op.SQRT: np.sqrt,
    Op.SIN: np.sin,
    Op.COS: np.cos,
    Op.TANH: np.tanh,
    Op.IF_NEGATIVE: lambda a, b, c: np.where(a < 0, b, c),
}


def compute(op: Op, *inputs: Any) -> Any:
    """Apply an operation of the graph to numbers or arrays. An undefined result is NaN or ∞."""
    with np.errstate(all="ignore"):
        return IN_NUMPY[op](*inputs)
