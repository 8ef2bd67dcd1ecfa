"""Reads a system's rates as flows: each term of a rate fills its state, or drains it."""

from collections import defaultdict
from typing import NamedTuple

from beehive_core.equations.reader.checks import System
from beehive_core.equations.reader.syntax import Chain, Formula, Negation, names_in


class SignedTerm(NamedTuple):
    is_added: bool
    formula: Formula  # without its sign


class Flow(NamedTuple):
    id: str
    state: str
    term: SignedTerm


def signed_terms(formula: Formula) -> list[SignedTerm]:
    """Return the terms of a sum. Any other formula is its own one term."""
    first, rest = formula, []
    if isinstance(formula, Chain) and formula.is_sum:
        first = formula.first
        rest = [SignedTerm(sign == "+", term) for sign, term in formula.rest]
    return [_split_sign(first), *rest]


class Flows:
    """All flows of a system, in the order of its rates and their terms."""

    def __init__(self, system: System) -> None:
        self.all = [
            Flow(f"{state}-{index}", state, term)
            for state, line in system.rates.items()
            for index, term in enumerate(signed_terms(line.formula))
        ]
        # By name: the positions of the flows whose terms use it, and the quantities that do.
        self._flows_using: dict[str, set[int]] = defaultdict(set)
        self._quantities_using: dict[str, set[str]] = defaultdict(set)
        for position, flow in enumerate(self.all):
            for use in names_in(flow.term.formula):
                self._flows_using[use.name].add(position)
        for name, line in system.quantities.items():
            for use in names_in(line.formula):
                self._quantities_using[use.name].add(name)

    def of_state(self, state: str) -> list[Flow]:
        return [flow for flow in self.all if flow.state == state]

    def fed_by(self, quantity: str) -> list[Flow]:
        """Return the flows that depend on a quantity, directly or through others."""
        reached = {quantity}
        waiting = [quantity]
        while waiting:
            users = self._quantities_using[waiting.pop()] - reached
            reached |= users
            waiting += users
        positions = {position for name in reached for position in self._flows_using[name]}
        return [self.all[position] for position in sorted(positions)]


def _split_sign(term: Formula) -> SignedTerm:
    """Take the minus sign off a term that opens with one, as -x and -r * x do."""
    if isinstance(term, Negation):
        return SignedTerm(is_added=False, formula=term.operand)
    if isinstance(term, Chain) and not term.is_sum and isinstance(term.first, Negation):
        return SignedTerm(is_added=False, formula=Chain(term.first.operand, term.rest))
    return SignedTerm(is_added=True, formula=term)
