"""The figure of live equations, and the times through which it plays."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from app.results.nodes import Node, node
from beehive_core.equations.reader.checks import System
from beehive_core.equations.reader.syntax import Defines, Statement
from beehive_core.model import Array

from ..chart_ids import LOWER_CHART_ID
from ..clock import Clock
from ..theme import Figure, figure_meta
from ..traces import pack_any_size
from .layout import LineLayout, Wording
from .table import TermTable

_FEWEST_FRAMES = 60
_STEP_FACTORS = (5, 2, 1)


def frame_times(*, shown_until: float, end_time: float) -> Array:
    """Return round times for the player, and then the end. Nothing is interpolated between them."""
    longest_step = shown_until / _FEWEST_FRAMES
    decade = 10.0 ** math.floor(math.log10(longest_step))
    steps = [factor * decade for factor in _STEP_FACTORS]
    step = next((each for each in steps if each <= longest_step), decade)
    times = [float(f"{index * step:.12g}") for index in range(math.ceil(shown_until / step))]
    return np.array([*(time for time in times if time < end_time), end_time])


class LiveEquations:
    """One system's layout, which is the same for every hive, and so is worth keeping."""

    def __init__(self, system: System, lines: Sequence[Statement], wording: Wording) -> None:
        self._wording = wording
        self._lines = [line for line in lines if line.defines is not Defines.START]
        self.table = TermTable(system, self._lines)

    @cached_property
    def _nodes(self) -> list[Node]:
        nodes = []
        for line in self._lines:
            if line.name in self._wording.row_starts:
                nodes.append(node("div", class_="row-break"))
            nodes.append(LineLayout(line, self.table, self._wording).to_node())
        return nodes

    def figure(
        self,
        parameters: Mapping[str, float],
        *,
        times: Array,
        states: Sequence[Array],
        shown_until: float,
        caption: str,
    ) -> Figure:
        """Return the figure of a run that has these states at the times from `frame_times`."""
        live = {
            "nodes": self._nodes,
            "times": times.tolist(),
            "table": pack_any_size(self.table.compute(parameters, states, times)),
        }
        clock = Clock(end=shown_until, unit="Time")
        meta = figure_meta(alt="The equations, with the value of each term", caption=caption)
        meta["isText"] = True
        meta["clock"] = {**clock, "frames": times[:-1].tolist(), "card": LOWER_CHART_ID}
        return {"data": [], "live": live, "layout": {"meta": meta}}
