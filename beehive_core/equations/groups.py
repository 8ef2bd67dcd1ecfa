"""Finds the states that must be followed accurately however small they become.

A *closed group* is a set of states whose rates are all zero when they are all zero (in Petri nets,
a siphon). Workers and drones are one, and so are the exposed and the infected of an epidemic. Such
a group can fall to 1e-30 and grow back, so a fixed absolute tolerance would lose it. Its members'
absolute tolerance shrinks with the group instead.

The groups also tell which states are counts that noise must not make negative, and which can die
out. The rules below miss some groups, whose states then get an ordinary absolute tolerance.
"""

import math
from functools import reduce
from operator import and_
from typing import TypeAlias

from .operations import DIVISIONS, Op
from .translation import Dynamics

Group: TypeAlias = list[int]  # the indices of its states

_MOST_GROUPS_OF_A_STATE = 4  # there may be hundreds, and each costs operations in every step
_ZERO_IF_EITHER_IS = (Op.MULTIPLY, Op.MIN)  # the least of several counts
_ZERO_IF_BOTH_ARE = (Op.ADD, Op.SUBTRACT, Op.MAX)
_ZERO_IF_THE_FIRST_IS = (*DIVISIONS, Op.POWER, Op.ABS, Op.SQRT, Op.SIN, Op.TANH)


def closed_groups(dynamics: Dynamics) -> list[list[Group]]:
    """Return for each state the smallest closed groups that hold it.

    All subsets of the states are tried at once, with bit sets: bit s stands for the subset s, which
    holds state i if bit i of s is set.
    """
    count = len(dynamics.states)
    holding = [_subsets_holding(state, count) for state in range(count)]
    closed = -1  # all bits
    for holds_state, zeroes_rate in zip(holding, _subsets_zeroing(dynamics, holding), strict=True):
        closed &= ~holds_state | zeroes_rate

    groups_by_state = []
    for holds_state in holding:
        groups: list[Group] = []
        candidates = closed & holds_state
        while candidates and len(groups) < _MOST_GROUPS_OF_A_STATE:
            subset = (candidates & -candidates).bit_length() - 1  # the first has no smaller part
            members = [state for state in range(count) if subset >> state & 1]
            groups.append(members)
            supersets = reduce(and_, (holding[member] for member in members))
            candidates &= ~supersets
        groups_by_state.append(groups)
    return groups_by_state


def group_sizes(dynamics: Dynamics, groups_by_state: list[list[Group]]) -> list[int]:
    """Return for each state a node with the size of its smallest group, or ∞ if it is in none.

    A group's size is the largest absolute value among its members.
    """
    graph = dynamics.graph
    magnitudes = [graph.apply(Op.ABS, state) for state in dynamics.states]
    nodes = []
    for groups in groups_by_state:
        sizes = [
            graph.fold(Op.MAX, [magnitudes[member] for member in members]) for members in groups
        ]
        smallest = graph.fold(Op.MIN, sizes) if sizes else graph.number(math.inf)
        nodes.append(smallest)
    return nodes


def _subsets_holding(state: int, count: int) -> int:
    run = 2**state  # in the order of the subsets, so many lack the state and then so many hold it
    return int(("1" * run + "0" * run) * (2**count // (2 * run)), base=2)


def _subsets_zeroing(dynamics: Dynamics, holding: list[int]) -> list[int]:
    """Return for each rate the subsets of states that make it zero by being zero."""
    graph = dynamics.graph
    zeroing = dict(zip(dynamics.states, holding, strict=True)) | {graph.zero: -1}
    for node in graph.needed_for(dynamics.rates):
        op = graph.nodes[node].op
        inputs = [zeroing[other] for other in graph.nodes[node].inputs]
        if op is Op.MIN and graph.zero in graph.nodes[node].inputs:
            zeroing[node] = inputs[0] & inputs[1]  # min(0, x) is meant to be negative
        elif op in _ZERO_IF_EITHER_IS:
            zeroing[node] = inputs[0] | inputs[1]
        elif op in _ZERO_IF_BOTH_ARE:
            zeroing[node] = inputs[0] & inputs[1]
        elif op in _ZERO_IF_THE_FIRST_IS:
            zeroing[node] = inputs[0]
        else:
            zeroing.setdefault(node, 0)
    return [zeroing[rate] for rate in dynamics.rates]
