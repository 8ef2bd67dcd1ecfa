"""Watches the divisors, so that no step leaps over a place where one is 0 or nearly so.

With a small K, the uptake S / (K + S) is almost 1 for a positive S, and again for a negative one.
A step that samples only those two sides finds no error, and uses up more than there is.
"""

from collections.abc import Mapping

from .derivatives import rates_of_change
from .operations import DIVISIONS, Op
from .translation import Dynamics

# Divisors such as 1 + exp(x) change fast without nearing 0, and 1 - exp(x) passes it harmlessly.
_TRANSCENDENTAL = (Op.EXP, Op.LN, Op.SIN, Op.COS, Op.TANH)


def pole_nearness(dynamics: Dynamics, speeds: Mapping[int, int]) -> int:
    """Return a node with 1 over the time to or from the nearest zero of an algebraic divisor.

    The time is extrapolated along a straight line, from these speeds of the variables.
    """
    graph = dynamics.graph
    algebraic: set[int] = set()
    divisors = []
    for number in graph.needed_for(dynamics.rates):
        node = graph.nodes[number]
        is_algebraic = node.op not in _TRANSCENDENTAL and algebraic.issuperset(node.inputs)
        if is_algebraic or not graph.varies[number]:
            algebraic.add(number)
        if node.op in DIVISIONS:
            divisors.append(node.inputs[1])
        elif node.op is Op.POWER:  # its exponent may be negative
            divisors.append(node.inputs[0])

    watched = [node for node in dict.fromkeys(divisors) if graph.varies[node] and node in algebraic]
    slopes = rates_of_change(graph, watched, speeds)
    nearnesses = [
        graph.apply(Op.ABS, graph.apply(Op.DIVIDE_OR_ZERO, slopes[node], node)) for node in watched
    ]
    return graph.fold(Op.MAX, nearnesses) if nearnesses else graph.zero
