"""The plane of two variables of a text: its rates, and the switches of its min, max and abs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import numpy as np

from app.inputs.parameters import Values
from beehive_core.equations.reader.syntax import (
    TIME,
    Number,
)
from beehive_core.equations.terms import Terms
from beehive_core.model import Array

from ..reading import TypedModel
from .switches import Switch, find_switches


@dataclass(frozen=True, kw_only=True)
class Plane:
    """Both states of a text that has two and no t, or else t and the state of one that has one."""

    model: TypedModel
    values: Values
    names: tuple[str, str]  # across and up

    @property
    def switches(self) -> Sequence[Switch]:
        return _switches_of(self.model)

    def rates(self, x: Array, y: Array) -> tuple[Array, Array]:
        across, up = self._evaluate(_rate_terms(self.model, self.names), x, y)
        return across, up

    def arguments(self, x: Array, y: Array) -> list[list[Array]]:
        """Return the values of each argument of each switch."""
        values = iter(self._evaluate(_argument_terms(self.model), x, y))
        return [list(islice(values, len(switch.call.arguments))) for switch in self.switches]

    def rates_and_jacobians(self, points: Array) -> tuple[Array, Array]:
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
def _argument_terms(model: TypedModel) -> Terms:
    arguments = [each for switch in _switches_of(model) for each in switch.call.arguments]
    return Terms(model.typed.system, arguments)


@lru_cache(maxsize=32)
def _switches_of(model: TypedModel) -> list[Switch]:
    return find_switches(model.typed.system)
