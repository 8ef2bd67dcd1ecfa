"""A graph of arithmetic in which no term is repeated (hash consing).

A node is known by its number, and its inputs have lower numbers. So every pass over the graph is
one loop, whose time is in proportion to the text, however the lines use each other.
"""

import math
from collections.abc import Iterable
from functools import partial, reduce
from typing import NamedTuple

from .errors import OverBudgetError
from .operations import DIVISIONS, Op, compute

_COMMUTATIVE = (Op.ADD, Op.MULTIPLY)
_MAX_MULTIPLIED_POWER = 64


class Node(NamedTuple):
    op: Op
    inputs: tuple[int, ...] = ()
    value: float = 0.0  # of a NUMBER
    name: str = ""  # of a PARAMETER or a VARIABLE


class Graph:
    """Makes nodes. It simplifies only in ways that keep an undefined value undefined."""

    def __init__(self, *, max_nodes: float = math.inf) -> None:
        self._max_nodes = max_nodes
        self.nodes: list[Node] = []
        self.varies: list[bool] = []  # by node: whether it depends on a state or on the time
        self.lines: list[int] = []  # by node: the line that first needed it
        self.current_line = 1
        self._numbers: dict[Node, int] = {}
        self._amounts: set[int] = set()  # the nodes that are 0 in an empty hive, with no cancelling
        self._powers: set[int] = set()  # the products that were written as powers
        self.zero = self.number(0.0)
        self.one = self.number(1.0)

    def number(self, value: float) -> int:
        return self._intern(Node(Op.NUMBER, value=value), varies=False)

    def parameter(self, name: str) -> int:
        return self._intern(Node(Op.PARAMETER, name=name), varies=False)

    def state(self, name: str) -> int:
        node = self.variable(name)
        self._amounts.add(node)
        return node

    def variable(self, name: str) -> int:
        return self._intern(Node(Op.VARIABLE, name=name), varies=True)

    def constant_value(self, node: int) -> float | None:
        """Return a node's value if it is a plain number."""
        return self.nodes[node].value if self.nodes[node].op is Op.NUMBER else None

    def apply(self, op: Op, *inputs: int) -> int:
        """Return the node of an operation, or its result if all its inputs are numbers."""
        if all(self.nodes[node].op is Op.NUMBER for node in inputs):
            value = float(compute(op, *(self.nodes[node].value for node in inputs)))
            if math.isfinite(value):  # any other stays an operation, so a message can name it
                return self.number(value)
        if op in _COMMUTATIVE:
            inputs = tuple(sorted(inputs))
        result = self._intern(Node(op, inputs), varies=any(self.varies[node] for node in inputs))
        if self._is_amount(op, inputs):
            self._amounts.add(result)
        return result

    def fold(self, op: Op, nodes: Iterable[int]) -> int:
        """Apply an operation of two inputs along one or more nodes, as for the least of them."""
        return reduce(partial(self.apply, op), nodes)

    def add(self, a: int, b: int) -> int:
        if self.zero in (a, b):
            return b if a == self.zero else a
        return self.apply(Op.ADD, a, b)

    def subtract(self, a: int, b: int) -> int:
        if a == self.zero:
            return self.negate(b)
        return a if b == self.zero else self.apply(Op.SUBTRACT, a, b)

    def negate(self, a: int) -> int:
        return self.multiply(self.number(-1.0), a)

    def multiply(self, a: int, b: int) -> int:
        """Return a × b. Fixed factors are gathered, as a hive needs their product only once."""
        if self.one in (a, b):
            return b if a == self.one else a
        fixed, other = (b, a) if self.varies[a] else (a, b)
        if not self.varies[fixed] and (factors := self._fixed_and_varying_factor(other)):
            gathered = self.apply(Op.MULTIPLY, fixed, factors[0])
            return self.multiply(gathered, factors[1])
        return self.apply(Op.MULTIPLY, a, b)

    def divide(self, a: int, b: int) -> int:
        if a in self._amounts and b in self._amounts:
            return self.apply(Op.DIVIDE_OR_ZERO, a, b)  # a share of no bees is nothing
        # A product is multiplied by the reciprocal, which is quicker. That rounds differently, so
        # w / k and w^2 / k^2 are truly divided: they must be exactly 1 when w is k.
        is_product = self.nodes[a].op is Op.MULTIPLY and not self._is_power(a)
        if is_product and self.varies[a] and not self.varies[b]:
            return self.multiply(a, self.apply(Op.DIVIDE, self.one, b))
        return self.apply(Op.DIVIDE, a, b)

    def power(self, base: int, exponent: int) -> int:
        """Return the power, by multiplying if the exponent is a small whole number."""
        value = self.constant_value(exponent)
        if value is None or self.constant_value(base) is not None:
            return self.apply(Op.POWER, base, exponent)
        if value == 0.5:
            return self.apply(Op.SQRT, base)
        if value.is_integer() and 1 <= abs(value) <= _MAX_MULTIPLIED_POWER:
            product = self._repeated_product(base, int(abs(value)))
            self._powers.add(product)
            return product if value > 0 else self.divide(self.one, product)
        return self.apply(Op.POWER, base, exponent)

    def if_negative(self, test: int, then: int, otherwise: int) -> int:
        return then if then == otherwise else self.apply(Op.IF_NEGATIVE, test, then, otherwise)

    def needed_for(self, outputs: Iterable[int]) -> list[int]:
        """Return these nodes and all that they depend on, with inputs before their uses."""
        needed = set(outputs)
        waiting = list(needed)
        while waiting:
            for node in self.nodes[waiting.pop()].inputs:
                if node not in needed:
                    needed.add(node)
                    waiting.append(node)
        return sorted(needed)

    def _intern(self, node: Node, *, varies: bool) -> int:
        number = self._numbers.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            if number >= self._max_nodes:
                raise OverBudgetError
            self.nodes.append(node)
            self.varies.append(varies)
            self.lines.append(self.current_line)
        return number

    def _is_power(self, product: int) -> bool:
        return product in self._powers or len(set(self.nodes[product].inputs)) == 1

    def _is_amount(self, op: Op, inputs: tuple[int, ...]) -> bool:
        """Unlike the rules in groups.py, these leave out differences, which can cancel to 0."""
        are_amounts = [node in self._amounts or node == self.zero for node in inputs]
        if op in (Op.MULTIPLY, Op.MIN):
            return any(are_amounts)
        if op in (Op.ADD, Op.MAX):
            return all(are_amounts)
        return op in (*DIVISIONS, Op.POWER, Op.SQRT, Op.ABS) and are_amounts[0]

    def _fixed_and_varying_factor(self, product: int) -> tuple[int, int] | None:
        node = self.nodes[product]
        if node.op is not Op.MULTIPLY:
            return None
        a, b = node.inputs
        if self.varies[a] == self.varies[b]:
            return None
        return (b, a) if self.varies[a] else (a, b)

    def _repeated_product(self, base: int, count: int) -> int:
        if count == 1:
            return base
        half = self._repeated_product(base, count // 2)
        square = self.multiply(half, half)
        return self.multiply(square, base) if count % 2 else square
