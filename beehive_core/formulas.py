"""Compute the formulas of reactions.py, for single numbers or for arrays.

The formulas are text so that they can also be written out for other programs. They are Python
expressions, and they come from that file alone, never from a user.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache, reduce
from types import CodeType
from typing import Any, TypeAlias

import numpy as np

from .params import Params
from .reactions import DEATH_FACTORS, EGGS, ENERGY, REACTIONS, Quantity

Values: TypeAlias = dict[str, Any]  # all that a formula may use, by its name there
Functions: TypeAlias = Mapping[str, Callable[..., Any]]


def _least(*values: Any) -> Any:
    return reduce(np.minimum, values)


def _greatest(*values: Any) -> Any:
    return reduce(np.maximum, values)


FOR_ARRAYS: Functions = {"min": _least, "max": _greatest, "exp": np.exp}
FOR_FLOATS: Functions = {"min": min, "max": max, "exp": np.exp}  # quicker on single numbers


def starting_values(p: Params, w: Any, d: Any, functions: Functions = FOR_ARRAYS) -> Values:
    """Return what the first formula may use: the functions, the parameters and the bees."""
    return {**functions, **vars(p), "w": w, "d": d}


def add_quantities(values: Values, quantities: Iterable[Quantity]) -> None:
    """Compute the quantities in order, and add each to the values under its symbol."""
    for quantity in quantities:
        values[quantity.symbol] = eval(_code(quantity.formula), values)


def net_changes(values: Values) -> tuple[Any, Any]:
    """Return (w', d') as the sum of the reactions, from values that hold every quantity."""
    changes: dict[str, Any] = {"w": 0.0, "d": 0.0}
    for reaction in REACTIONS:
        rate = eval(_code(reaction.rate), values)
        # Not +=, which cannot broadcast an array to a larger shape.
        if reaction.adds:
            changes[reaction.adds] = changes[reaction.adds] + rate
        if reaction.removes:
            changes[reaction.removes] = changes[reaction.removes] - rate
    return changes["w"], changes["d"]


def right_hand_side(p: Params, w: Any, d: Any, functions: Functions) -> tuple[Any, Any]:
    """Return (w', d') for w workers and d drones."""
    values = starting_values(p, w, d, functions)
    add_quantities(values, ENERGY + EGGS + DEATH_FACTORS)
    return net_changes(values)


@cache
def _code(formula: str) -> CodeType:
    """Compile a formula under a file name that shows it in a traceback."""
    return compile(formula, f"<reactions.py: {formula}>", "eval")
