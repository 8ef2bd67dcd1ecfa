"""The plane of two variables of a text: its rates, and the switches of its min, max and abs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import numpy as np

from app.inputs.parameters import Values
from beehive_core.equations.reader.checks import System
from beehive_core.equations.reader.syntax import (
    FUNCTIONS_OF_MANY,
    TIME,
    Call,
    Formula,
    Negation,
    Number,
    names_in,
    parts_of,
)
from beehive_core.equations.terms import Terms
from beehive_core.model import Array

from ..reading import TypedModel

_MOST_SWITCHES = 8  # a plot has no room for the lines of more
_MOST_SIDES = 4


@dataclass(frozen=True, kw_only=True)
class Plane:
    """Both states of a text that has two and no t, or else t and the state of one that has one."""

    model: TypedModel
    values: Values
    names: tuple[str, str]  # across and up

    @property
    def switches(self) -> Sequence[Call]:
        return _switches_of(self.model)

    def rates(self, x: Array, y: Array) -> tuple[Array, Array]:
        across, up = self._evaluate(_rate_terms(self.model, self.names), x, y)
        return across, up

    def sides(self, x: Array, y: Array) -> list[list[Array]]:
        """Return the values of each side of each switch."""
        values = iter(self._evaluate(_side_terms(self.model), x, y))
        return [list(islice(values, len(call.arguments))) for call in self.switches]

    def linearized(self, points: Array) -> tuple[Array, Array]:
        """Return the rates and the Jacobian at each row of `points`, in the order of the axes."""
        typed = self.model.typed
        order = [self.names.index(state) for state in typed.states]  # it is its own inverse
        rates, jacobians = typed.rates_and_jacobian(self.values, points.T[order], 0)
        return rates[:, order], jacobians[:, order][:, :, order]

    def _evaluate(self, terms: Terms, x: Array, y: Array) -> list[Array]:
        known = {TIME: np.zeros(())} | dict(zip(self.names, (x, y), strict=True))
        states = [known[name] for name in self.model.typed.states]
        return terms.values(self.values, states, known[TIME])


@lru_cache(maxsize=32)
def _rate_terms(model: TypedModel, names: tuple[str, str]) -> Terms:
    system = model.typed.system
    rates = [Number(1) if name == TIME else system.rates[name].formula for name in names]
    return Terms(system, rates)


@lru_cache(maxsize=32)
def _side_terms(model: TypedModel) -> Terms:
    sides = [side for call in _switches_of(model) for side in call.arguments]
    return Terms(model.typed.system, sides)


@lru_cache(maxsize=32)
def _switches_of(model: TypedModel) -> list[Call]:
    """Return each min and max that the rates depend on. abs(x) counts as max(x, -x)."""
    switches = []
    for formula in _formulas_behind_rates(model.typed.system):
        for part in parts_of(formula):
            if isinstance(part, Call) and part.function == "abs":
                (inner,) = part.arguments
                switches.append(Call("max", (inner, Negation(inner))))
            elif isinstance(part, Call) and part.function in FUNCTIONS_OF_MANY:
                switches.append(part)
    drawable = [call for call in dict.fromkeys(switches) if len(call.arguments) <= _MOST_SIDES]
    return drawable[:_MOST_SWITCHES]


def _formulas_behind_rates(system: System) -> Iterator[Formula]:
    waiting = [line.formula for line in system.rates.values()]
    seen = set()
    while waiting:
        formula = waiting.pop(0)
        yield formula
        for use in names_in(formula):
            if use.name in system.quantities and use.name not in seen:
                seen.add(use.name)
                waiting.append(system.quantities[use.name].formula)
