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


def _minimum(*values: Any) -> Any:
    return reduce(np.minimum, values)


def _maximum(*values: Any) -> Any:
    return reduce(np.maximum, values)


FOR_ARRAYS: Functions = {"min": _minimum, "max": _maximum, "exp": np.exp}
FOR_FLOATS: Functions = {"min": min, "max": max, "exp": np.exp}  # quicker on single numbers


def starting_values(p: Params, w: Any, d: Any, functions: Functions = FOR_ARRAYS) -> Values:
    """Return what the first formula may use: the functions, the parameters and the bees."""
    return {**functions, **vars(p), "w": w, "d": d}


def add_quantities(values: Values, quantities: Iterable[Quantity]) -> None:
    """Compute the quantities in order, and add each to the values under its symbol."""
    for quantity in quantities:
        values[quantity.symbol] = eval(_code(quantity.formula), values)


def net_changes(values: Values) -> tuple[Any, Any]:
    """Return (w', d') from values that hold every quantity.

    Only tests/core/statement.py calls this. It changes quantities on the way, as the other models
    do, which the function from `make_right_hand_side` does not allow.
    """
    return eval(_code(_net_change("w")), values), eval(_code(_net_change("d")), values)


def make_right_hand_side(p: Params, functions: Functions) -> Callable[[Any, Any], tuple[Any, Any]]:
    """Return p's function from (w, d) to (w', d'), as quick to call as one written by hand."""
    namespace: Values = {**functions, **vars(p)}
    exec(_definition_of_right_hand_side(), namespace)
    right_hand_side: Callable[[Any, Any], tuple[Any, Any]] = namespace["right_hand_side"]
    return right_hand_side


@cache
def _definition_of_right_hand_side() -> CodeType:
    """Write the formulas out as one Python function, and compile that."""
    lines = ["def right_hand_side(w, d):"]
    for quantity in ENERGY + EGGS + DEATH_FACTORS:
        lines.append(f"    {quantity.symbol} = {quantity.formula}")
    lines.append(f"    return {_net_change('w')}, {_net_change('d')}")
    return compile("\n".join(lines), "<the formulas of reactions.py>", "exec")


@cache
def _net_change(caste: str) -> str:
    """Return the formula for w' or d': the rates that add to the caste, less those that remove."""
    formula = "0"
    for reaction in REACTIONS:
        if reaction.adds == caste:
            formula += f" + ({reaction.rate})"
        if reaction.removes == caste:
            formula += f" - ({reaction.rate})"
    return formula


@cache
def _code(formula: str) -> CodeType:
    """Compile a formula under a file name that shows it in a traceback."""
    return compile(formula, f"<reactions.py: {formula}>", "eval")
