"""The table of a system's live equations, with a row for each thing that changes over time."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from beehive_core.equations.reader.checks import System
from beehive_core.equations.reader.syntax import Call, Formula, Name, Statement
from beehive_core.equations.terms import Terms, binding_sides, mins_and_maxes_in
from beehive_core.model import Array

from .flows import Flow, Flows, signed_terms

# A rate that is this small a share of its largest term is the solver's error, and is shown as 0.
_RATE_NOISE = 1e-6


class TermTable:
    """Says which row holds what, and computes the rows.

    First come the values of the formulas, then whether each side of a min or a max binds, and then
    each flow's share of its state's largest.
    """

    def __init__(self, system: System, lines: Iterable[Statement]) -> None:
        self._system = system
        self.flows = Flows(system)
        self._states = {name: Name(name, line.position) for name, line in system.rates.items()}
        formulas: list[Formula] = list(self._states.values())
        calls: list[Call] = []
        for line in lines:
            formulas += [line.formula, *(term.formula for term in signed_terms(line.formula))]
            calls += mins_and_maxes_in(line.formula)
        self._calls = list(dict.fromkeys(calls))
        formulas += [side for call in self._calls for side in call.arguments]

        self._formulas = list(dict.fromkeys(formulas))
        sides = [(call, index) for call in self._calls for index in range(len(call.arguments))]
        keys = [*self._formulas, *sides, *self.flows.all]
        self._rows = {key: row for row, key in enumerate(keys)}

    def __len__(self) -> int:
        return len(self._rows)

    def value_row(self, formula: Formula) -> int:
        return self._rows[formula]

    def state_row(self, name: str) -> int:
        return self._rows[self._states[name]]

    def binding_row(self, call: Call, index: int) -> int:
        return self._rows[call, index]

    def share_row(self, flow: Flow) -> int:
        return self._rows[flow]

    @np.errstate(all="ignore")  # a term may be any number
    def compute(self, parameters: Mapping[str, float], states: Sequence[Array], t: Array) -> Array:
        """Return the table, with a column for each time."""
        values = dict(zip(self._formulas, self._terms.values(parameters, states, t), strict=True))
        bindings = [
            binding_sides(call, [values[side] for side in call.arguments]) for call in self._calls
        ]
        shares = []
        for state, line in self._system.rates.items():
            terms = [flow.term for flow in self.flows.of_state(state)]
            sizes = np.array([values[term.formula] for term in terms])
            largest = np.abs(sizes).max(axis=0)
            shares.append(np.nan_to_num(sizes / largest))
            rate = values[line.formula]
            values[line.formula] = np.where(np.abs(rate) < _RATE_NOISE * largest, 0, rate)
        return np.vstack([*values.values(), *bindings, *shares])

    @cached_property
    def _terms(self) -> Terms:
        return Terms(self._system, self._formulas)
