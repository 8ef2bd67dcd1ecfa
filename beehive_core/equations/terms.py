"""Computes any parts of a text's formulas, such as one side of a min, without solving anything."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeGuard

import numpy as np

from beehive_core.model import Array, Numbers

from .evaluation import evaluate_arrays
from .reader.checks import System
from .reader.syntax import FUNCTIONS_OF_MANY, Call, Formula, parts_of
from .translation import translate, translate_formula

# Sides of a min or a max whose relative difference is this small bind together.
_TIE_TOLERANCE = 1e-9


class Terms:
    """Some formulas in the names of one system."""

    def __init__(self, system: System, formulas: Iterable[Formula]) -> None:
        self._dynamics = translate(system)  # a graph of its own, as these may add nodes to it
        graph, named = self._dynamics.graph, self._dynamics.named
        self._nodes = [translate_formula(formula, graph, named) for formula in formulas]

    def values(
        self, parameters: Mapping[str, float], states: Sequence[Numbers], t: Numbers
    ) -> list[Array]:
        """Return each formula's values, in the shape to which the states and the time broadcast."""
        known = self._dynamics.known_values(parameters, states, t)
        shape = np.broadcast_shapes(*map(np.shape, [*states, t]))
        return evaluate_arrays(self._dynamics.graph, self._nodes, known, shape=shape)


def is_min_or_max(formula: Formula) -> TypeGuard[Call]:
    return isinstance(formula, Call) and formula.function in FUNCTIONS_OF_MANY


def mins_and_maxes_in(formula: Formula) -> Iterator[Call]:
    return filter(is_min_or_max, parts_of(formula))


def binding_sides(call: Call, sides: Sequence[Array]) -> Array:
    """Return a row for each side of a min or a max, which is 1 where that side is its value."""
    result = np.min(sides, axis=0) if call.function == "min" else np.max(sides, axis=0)
    return np.isclose(sides, result, rtol=_TIE_TOLERANCE, atol=0).astype(float)
