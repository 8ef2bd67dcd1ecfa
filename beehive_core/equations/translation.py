"""Translates a checked text from its syntax trees into one graph."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from beehive_core.model import Numbers

from .graph import Graph
from .operations import Op
from .reader.checks import System
from .reader.syntax import (
    FUNCTIONS_OF_MANY,
    PI,
    TIME,
    TOTAL,
    Call,
    Chain,
    Formula,
    Name,
    Negation,
    Number,
    Power,
    Statement,
)

_OPERATORS = {"+": Graph.add, "-": Graph.subtract, "*": Graph.multiply, "/": Graph.divide}


@dataclass(frozen=True, kw_only=True)
class Dynamics:
    """A system as nodes of a graph. The lists are in the order of the states."""

    graph: Graph
    named: dict[str, int]  # all that a formula may use
    results: list[str]  # the names of the states, the total and the quantities
    states: list[int]
    rates: list[int]
    starts: list[int]

    @property
    def time(self) -> int:
        return self.named[TIME]

    @cached_property
    def uses_time(self) -> bool:
        """Whether the rates or the total depend on the time."""
        return self.time in self.graph.needed_for([*self.rates, self.named[TOTAL]])

    def known_values(
        self, parameters: Mapping[str, Numbers], y: Iterable[Numbers], t: Numbers
    ) -> dict[str, Numbers]:
        """Return by name all that evaluation.py needs: the parameters, the states and the time."""
        names = [self.graph.nodes[state].name for state in self.states]
        return {**parameters, **dict(zip(names, y, strict=True)), TIME: t}


def translate(system: System, *, max_nodes: float = math.inf) -> Dynamics:
    graph = Graph(max_nodes=max_nodes)
    named = {PI: graph.number(math.pi)}
    for name in system.rates:
        named[name] = graph.state(name)
    named[TIME] = graph.variable(TIME)
    for name in *system.paper_parameters, *system.own_parameters:
        named[name] = graph.parameter(name)

    def node_of(line: Statement) -> int:
        graph.current_line = line.position.line
        return translate_formula(line.formula, graph, named)

    for name, line in system.quantities.items():
        named[name] = node_of(line)
    return Dynamics(
        graph=graph,
        named=named,
        results=[*system.rates, TOTAL, *system.quantity_names],
        states=[named[name] for name in system.rates],
        rates=[node_of(line) for line in system.rates.values()],
        starts=[node_of(system.starts[name]) for name in system.rates],
    )


def constant_value(formula: Formula) -> float | None:
    """Return the value of a formula of numbers alone, or None if it is undefined or infinite."""
    graph = Graph()
    return graph.constant_value(translate_formula(formula, graph, {PI: graph.number(math.pi)}))


def translate_formula(formula: Formula, graph: Graph, named: Mapping[str, int]) -> int:
    match formula:
        case Number(value):
            return graph.number(value)
        case Name(name):
            return named[name]
        case Negation(operand):
            return graph.negate(translate_formula(operand, graph, named))
        case Chain(first, rest):
            node = translate_formula(first, graph, named)
            for operator, operand in rest:
                node = _OPERATORS[operator](graph, node, translate_formula(operand, graph, named))
            return node
        case Power(base, exponent):
            return graph.power(
                translate_formula(base, graph, named), translate_formula(exponent, graph, named)
            )
        case Call(function, arguments):
            inputs = [translate_formula(argument, graph, named) for argument in arguments]
            if function == "log10":
                return graph.divide(graph.apply(Op.LN, *inputs), graph.number(math.log(10)))
            op = Op[function.upper()]  # each other function has an operation of its name
            if function in FUNCTIONS_OF_MANY:
                return graph.fold(op, inputs)
            return graph.apply(op, *inputs)
