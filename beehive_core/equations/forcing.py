"""Limits the step size where the equations use the time, so that no step leaps over an event.

A hive at rest takes ever longer steps, and error control sees only the moments that it samples. But
a season or a pulse is made of functions of the time, whose arguments announce it from afar.
"""

from .derivatives import rates_of_change
from .graph import Graph
from .operations import Op
from .reader.syntax import END_TIME, TOTAL
from .translation import Dynamics

_FEWEST_STEPS = 100  # over the time span, for events that the rules below do not foresee
_MAX_ANGLE = 0.5  # radians in one step
_OVERSHOOT = 1e-7  # by how much a step may pass a kink, as a share of the time span


def longest_step(dynamics: Dynamics) -> int:
    """Return a node with the longest step that is safe at present. NaN means no limit.

    Each function of the time asks for a *frequency* of steps, and the highest one counts.
    """
    graph = dynamics.graph
    span = dynamics.named[END_TIME]
    # A state with a fixed rate is a clock, and can stand in for the time.
    speeds = {dynamics.time: graph.one}
    for state, rate in zip(dynamics.states, dynamics.rates, strict=True):
        if not graph.varies[rate]:
            speeds[state] = rate
    timed = _functions_of(list(speeds), dynamics)
    timed += [_as_exponential(graph, node) for node in timed if _is_exponential(graph, node)]
    slopes = rates_of_change(graph, timed, speeds)

    overshoot = graph.multiply(graph.number(_OVERSHOOT), span)
    frequencies = [_frequency(graph, node, slopes, overshoot=overshoot) for node in timed]
    if dynamics.uses_time:
        frequencies.append(graph.divide(graph.number(_FEWEST_STEPS), span))
    limits = [frequency for frequency in frequencies if frequency is not None]
    if not limits:
        return span
    return graph.divide(graph.one, graph.fold(Op.MAX, limits))


def _functions_of(clocks: list[int], dynamics: Dynamics) -> list[int]:
    """Return the nodes of the rates and the total that vary with these clocks, and nothing else."""
    graph = dynamics.graph
    timed = dict.fromkeys(clocks)
    for node in graph.needed_for([*dynamics.rates, dynamics.named[TOTAL]]):
        varying = [other for other in graph.nodes[node].inputs if graph.varies[other]]
        if varying and all(other in timed for other in varying):
            timed[node] = None
    return list(timed)


def _is_exponential(graph: Graph, node: int) -> bool:
    return graph.nodes[node].op is Op.POWER and graph.varies[graph.nodes[node].inputs[1]]


def _as_exponential(graph: Graph, power: int) -> int:
    """Return a^b as exp(b ln a), to which the rule for exp applies."""
    base, exponent = graph.nodes[power].inputs
    return graph.apply(Op.EXP, graph.multiply(exponent, graph.apply(Op.LN, base)))


def _frequency(graph: Graph, node: int, slopes: dict[int, int], *, overshoot: int) -> int | None:
    """Return the steps in a unit of time that one function of the time needs, if it needs any."""
    op, inputs = graph.nodes[node].op, graph.nodes[node].inputs
    if op in (Op.SIN, Op.COS):
        return graph.divide(graph.apply(Op.ABS, slopes[inputs[0]]), graph.number(_MAX_ANGLE))
    if op in (Op.EXP, Op.TANH):
        # These act where their argument is near 0, and a step may go only as far as that.
        distance = graph.add(graph.apply(Op.ABS, inputs[0]), graph.one)
        return graph.divide(graph.apply(Op.ABS, slopes[inputs[0]]), distance)
    if op is Op.ABS:
        return _toward_zero(graph, inputs[0], slopes[inputs[0]], overshoot=overshoot)
    if op in (Op.MIN, Op.MAX):
        gap = graph.subtract(*inputs)
        slope = graph.subtract(slopes[inputs[0]], slopes[inputs[1]])
        return _toward_zero(graph, gap, slope, overshoot=overshoot)
    return None


def _toward_zero(graph: Graph, value: int, slope: int, *, overshoot: int) -> int:
    """Return the frequency whose step ends just past the zero that a value is heading for."""
    time_to_zero = graph.apply(Op.ABS, graph.apply(Op.DIVIDE_OR_ZERO, value, slope))
    frequency = graph.divide(graph.one, graph.add(time_to_zero, overshoot))
    return graph.if_negative(graph.multiply(value, slope), frequency, graph.zero)
