"""Computes nodes of the graph with NumPy, for the values that are wanted outside the engine."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from beehive_core.model import Array, Numbers

from .graph import Graph
from .memory import check_fit_in_memory
from .operations import IN_NUMPY, Op

_BLOCK_CELLS = 2048  # computed at a time, as every node holds an array of this length


@np.errstate(all="ignore")  # an undefined result is NaN or ∞
def evaluate(graph: Graph, outputs: Iterable[int], known: Mapping[str, Numbers]) -> dict[int, Any]:
    """Return the value of each node that the outputs need, from the parameters and variables."""
    values: dict[int, Any] = {}
    for number in graph.needed_for(outputs):
        node = graph.nodes[number]
        if node.op is Op.NUMBER:
            values[number] = node.value
        elif node.op in (Op.PARAMETER, Op.VARIABLE):
            values[number] = known[node.name]
        else:
            values[number] = IN_NUMPY[node.op](*[values[other] for other in node.inputs])
    return values


def evaluate_arrays(
    graph: Graph, nodes: Sequence[int], known: Mapping[str, Numbers], *, shape: tuple[int, ...]
) -> list[Array]:
    """Return these nodes' values, where all that is known broadcasts to this shape."""
    cells = math.prod(shape)
    check_fit_in_memory(cells, arrays=len(nodes))
    arrays = {
        name: np.broadcast_to(value, shape) for name, value in known.items() if np.ndim(value)
    }
    results = [np.empty(cells) for _ in nodes]
    for start in range(0, cells, _BLOCK_CELLS):
        block = slice(start, start + _BLOCK_CELLS)
        in_block = {name: array.flat[block] for name, array in arrays.items()}
        values = evaluate(graph, nodes, {**known, **in_block})
        for node, result in zip(nodes, results, strict=True):
            result[block] = values[node]
    return [result.reshape(shape) for result in results]
