"""Reads a system's rates as flows: each term of a rate fills its state, or drains it."""

from collections.abc import Iterable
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


def flows_of(system: System) -> list[Flow]:
    return [
        Flow(f"{state}-{index}", state, term)
        for state, line in system.rates.items()
        for index, term in enumerate(signed_terms(line.formula))
    ]


def flows_fed_by(quantity: str, system: System, flows: Iterable[Flow]) -> list[Flow]:
    """Return the flows that name a quantity, or else those that it reaches in the fewest steps."""
    names = {quantity}
    while True:
        fed = [flow for flow in flows if _uses_any(flow.term.formula, names)]
        users = {name for name, line in system.quantities.items() if _uses_any(line.formula, names)}
        if fed or users <= names:
            return fed
        names |= users


def _split_sign(term: Formula) -> SignedTerm:
    """Take the minus sign off a term that opens with one, as -x and -r * x do."""
    if isinstance(term, Negation):
        return SignedTerm(is_added=False, formula=term.operand)
    if isinstance(term, Chain) and not term.is_sum and isinstance(term.first, Negation):
        return SignedTerm(is_added=False, formula=Chain(term.first.operand, term.rest))
    return SignedTerm(is_added=True, formula=term)


def _uses_any(formula: Formula, names: set[str]) -> bool:
    return any(use.name in names for use in names_in(formula))
