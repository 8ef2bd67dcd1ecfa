"""Exact derivatives, by the chain rule in forward mode, as further nodes of the graph."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from .graph import Graph
from .operations import Op

# By a variable's node, the node of the derivative by that variable. Zeros are left out.
Gradient: TypeAlias = dict[int, int]


def differentiate(
    graph: Graph, outputs: Iterable[int], seeds: Mapping[int, Gradient]
) -> dict[int, Gradient]:
    """Return the gradient of each node that the outputs depend on.

    `seeds` gives the gradients of the variables, such as {w: {w: one}} to differentiate by w.
    """
    gradients: dict[int, Gradient] = {}
    for node in graph.needed_for(outputs):
        of_inputs = [gradients[other] for other in graph.nodes[node].inputs]
        gradient = dict(seeds.get(node, {}))
        for variable in sorted(set().union(*of_inputs)):
            changes = [of_input.get(variable, graph.zero) for of_input in of_inputs]
            derivative = _derivative(graph, node, *changes)
            if derivative != graph.zero:
                gradient[variable] = derivative
        gradients[node] = gradient
    return gradients


def rates_of_change(
    graph: Graph, outputs: Iterable[int], speeds: Mapping[int, int]
) -> dict[int, int]:
    """Return how fast each node changes, if the variables in `speeds` change at those speeds."""
    along = -1  # the one direction, which is no variable's
    seeds = {variable: {along: speed} for variable, speed in speeds.items()}
    gradients = differentiate(graph, outputs, seeds)
    return {node: gradient.get(along, graph.zero) for node, gradient in gradients.items()}


def _derivative(graph: Graph, node: int, da: int, db: int | None = None) -> int:
    """Return a node's derivative, from those of its inputs a and b."""
    if db is None:
        return _of_function(graph, node, da)

    def times(factor: int, change: int) -> int:
        return graph.zero if change == graph.zero else graph.multiply(factor, change)

    op = graph.nodes[node].op
    a, b = graph.nodes[node].inputs
    match op:
        case Op.ADD:
            return graph.add(da, db)
        case Op.SUBTRACT:
            return graph.subtract(da, db)
        case Op.MULTIPLY:
            return graph.add(times(b, da), times(a, db))
        case Op.DIVIDE | Op.DIVIDE_OR_ZERO:
            numerator = graph.subtract(da, _scaled(graph, node, db))
            return _scaled(graph, graph.divide(graph.one, b), numerator)
        case Op.POWER:
            return _of_power(graph, node, da, db)
        case Op.MIN:
            return graph.if_negative(graph.subtract(a, b), da, db)
        case Op.MAX:
            return graph.if_negative(graph.subtract(a, b), db, da)
    raise NotImplementedError(f"No text gives rise to {op!r}.")


def _of_function(graph: Graph, node: int, da: int) -> int:
    op = graph.nodes[node].op
    (a,) = graph.nodes[node].inputs
    match op:
        case Op.ABS:
            return graph.if_negative(a, graph.negate(da), da)
        case Op.EXP:
            return graph.multiply(node, da)
        case Op.LN:
            return _scaled(graph, graph.divide(graph.one, a), da)
        case Op.SQRT:
            return _scaled(graph, graph.divide(graph.number(0.5), node), da)
        case Op.SIN:
            return graph.multiply(graph.apply(Op.COS, a), da)
        case Op.COS:
            return graph.multiply(graph.apply(Op.SIN, a), graph.negate(da))
        case Op.TANH:
            return graph.multiply(graph.subtract(graph.one, graph.multiply(node, node)), da)
    raise NotImplementedError(f"No text gives rise to {op!r}.")


def _of_power(graph: Graph, node: int, da: int, db: int) -> int:
    a, b = graph.nodes[node].inputs
    by_base = _scaled(graph, b, graph.power(a, graph.subtract(b, graph.one)))
    by_exponent = _scaled(graph, node, graph.apply(Op.LN, a))
    return graph.add(_scaled(graph, by_base, da), _scaled(graph, by_exponent, db))


def _scaled(graph: Graph, factor: int, change: int) -> int:
    """Return a product of which either side may be infinite, as the slope of sqrt is at 0."""
    if change == graph.zero:
        return graph.zero
    if change == graph.one or not graph.varies[factor]:
        return graph.multiply(factor, change)
    return graph.apply(Op.MULTIPLY_OR_ZERO, factor, change)
