"""Lowers the graph to a program: lists of instructions that the engine runs on numbered registers.

The first registers are the *ports*, through which the engine passes values in and out.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from beehive_core.solver.rosenbrock import STAGES

from .derivatives import differentiate, rates_of_change
from .engine.vectors import Integers
from .forcing import longest_step
from .graph import Graph, Node
from .groups import closed_groups, group_sizes
from .operations import COSTS, Op
from .poles import pole_nearness
from .reader.syntax import END_TIME, TOTAL
from .translation import Dynamics

# An instruction is the operation, the register of its result, and the registers of three inputs.
INSTRUCTION_LENGTH = 5
_SETUP, _RATES, _END_OF_STEP = range(3)  # the indices of the routines in Code


class Code(NamedTuple):
    """The three routines of a program. Each needs the results of those before it."""

    setup: Integers  # what is fixed for a hive
    rates: Integers  # the rates, which every stage of a step needs
    end_of_step: Integers  # all other ports


@dataclass(frozen=True, kw_only=True)
class Program:
    code: Code
    register_count: int
    ports: dict[str, slice]  # the registers of each field of engine.workspace.Ports
    numbers: dict[int, float]  # by register
    parameters: dict[str, int]  # the register of each parameter that the code needs
    state_count: int
    jacobian: list[list[int]]  # the graph's nodes for that port
    uses_time: bool
    can_die_out: bool  # whether an empty hive stays empty, and a tiny one has about its total

    @cached_property
    def cost(self) -> int:
        """About how long one attempt at a step takes, in additions of two vectors."""
        setup, rates, end_of_step = (_cost_of(routine) for routine in self.code)
        linear_algebra = 10 * (self.state_count + 2) ** 2
        return setup + STAGES * rates + end_of_step + linear_algebra


def _cost_of(routine: Integers) -> int:
    operations = routine.array[:, 0].tolist()
    return sum(COSTS.get(op, 1) for op in operations)


def _jacobian(dynamics: Dynamics) -> list[list[int]]:
    """Return the derivatives of the rates, by the states and then the time."""
    graph = dynamics.graph
    variables = [*dynamics.states, dynamics.time]
    seeds = {variable: {variable: graph.one} for variable in variables}
    gradients = differentiate(graph, dynamics.rates, seeds)
    return [
        [gradients[rate].get(variable, graph.zero) for variable in variables]
        for rate in dynamics.rates
    ]


def lower(dynamics: Dynamics) -> Program:
    graph = dynamics.graph
    total = dynamics.named[TOTAL]
    velocities = [graph.variable(f"velocity {state}") for state in dynamics.states]
    speeds = dict(zip(dynamics.states, velocities, strict=True)) | {dynamics.time: graph.one}
    total_speed = rates_of_change(graph, [total], speeds)[total]
    jacobian = _jacobian(dynamics)
    groups = closed_groups(dynamics)
    ports = {
        "variables": [*dynamics.states, dynamics.time],
        "velocities": velocities,
        "starts": dynamics.starts,
        "t_end": [dynamics.named[END_TIME]],
        "rates": dynamics.rates,
        "jacobian": [node for row in jacobian for node in row],
        "total": [total],
        "total_speed": [total_speed],
        "group_sizes": group_sizes(dynamics, groups),
        "longest_step": [longest_step(dynamics)],
        "pole_nearness": [pole_nearness(dynamics, speeds)],
    }
    port_nodes: list[int] = []
    port_registers = {}
    for name, nodes in ports.items():
        port_registers[name] = slice(len(port_nodes), len(port_nodes) + len(nodes))
        port_nodes += nodes

    nodes_in_use = _with_fused_products(graph, port_nodes)
    for_rates = set(graph.needed_for(dynamics.rates))
    routines: tuple[list[int], ...] = ([], [], [])
    for node in nodes_in_use:
        routines[_routine_of(node, graph, for_rates)].append(node)
    registers = _allocate_registers(routines, nodes_in_use, port_nodes)

    code: tuple[list[list[int]], ...] = ([], [], [])
    for routine, instructions in zip(routines, code, strict=True):
        for node in routine:
            op, inputs = nodes_in_use[node].op, nodes_in_use[node].inputs
            if inputs:
                instructions.append([op, registers[node], *(registers[other] for other in inputs)])
    for port, node in enumerate(port_nodes):
        if registers[node] != port:  # another port has the same value
            code[_routine_of(node, graph, for_rates)].append([Op.COPY, port, registers[node]])

    leaves = [(registers[node], nodes_in_use[node]) for node in routines[_SETUP]]
    is_total_linear = set(dynamics.states).isdisjoint(graph.needed_for([total_speed]))
    return Program(
        code=Code(*map(_as_routine, code)),
        register_count=max(len(port_nodes), max(registers.values()) + 1),
        ports=port_registers,
        numbers={register: leaf.value for register, leaf in leaves if leaf.op is Op.NUMBER},
        parameters={leaf.name: register for register, leaf in leaves if leaf.op is Op.PARAMETER},
        state_count=len(dynamics.states),
        jacobian=jacobian,
        uses_time=dynamics.uses_time,
        can_die_out=all(groups) and is_total_linear and not dynamics.uses_time,
    )


def _routine_of(node: int, graph: Graph, for_rates: set[int]) -> int:
    """Return the index in Code of the routine that computes a node."""
    if not graph.varies[node]:
        return _SETUP
    return _RATES if node in for_rates else _END_OF_STEP


def _with_fused_products(graph: Graph, outputs: Sequence[int]) -> dict[int, Node]:
    """Return the nodes that the outputs need, where a sum takes in a product that only it uses."""
    nodes = {node: graph.nodes[node] for node in graph.needed_for(outputs)}
    uses = Counter([*outputs, *(other for node in nodes.values() for other in node.inputs)])

    def is_fusable(node: int) -> bool:
        return nodes[node].op is Op.MULTIPLY and uses[node] == 1 and graph.varies[node]

    for number, node in list(nodes.items()):
        if node.op not in (Op.ADD, Op.SUBTRACT):
            continue
        left, right = node.inputs
        is_sum = node.op is Op.ADD
        if is_fusable(right):
            op = Op.MULTIPLY_ADD if is_sum else Op.SUBTRACT_PRODUCT
            nodes[number] = Node(op, (*nodes.pop(right).inputs, left))
        elif is_fusable(left):
            op = Op.MULTIPLY_ADD if is_sum else Op.MULTIPLY_SUBTRACT
            nodes[number] = Node(op, (*nodes.pop(left).inputs, right))
    return nodes


def _allocate_registers(
    routines: Sequence[list[int]], nodes: dict[int, Node], port_nodes: Sequence[int]
) -> dict[int, int]:
    """Return each node's register. To stay in the cache, one is reused after its last use."""
    registers: dict[int, int] = {}
    for port, node in enumerate(port_nodes):
        registers.setdefault(node, port)
    fixed, *others = routines
    register_count = len(port_nodes)
    for node in fixed:
        if node not in registers:
            registers[node] = register_count
            register_count += 1

    in_order = [node for routine in others for node in routine]
    last_users = {other: node for node in in_order for other in nodes[node].inputs}
    temporaries = {node for node in in_order if node not in registers}
    free: list[int] = []
    for node in in_order:
        for other in dict.fromkeys(nodes[node].inputs):
            if other in temporaries and last_users[other] == node:
                free.append(registers[other])
        if node in temporaries:
            if not free:
                free.append(register_count)
                register_count += 1
            registers[node] = free.pop()
    return registers


def _as_routine(instructions: Iterable[list[int]]) -> Integers:
    rows: list[list[int]] = [*instructions, [Op.RETURN]]
    return Integers([row + [0] * (INSTRUCTION_LENGTH - len(row)) for row in rows])
