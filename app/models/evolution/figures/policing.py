"""Where worker altruism comes to rest at each level of policing, with one mate and with many."""

from functools import lru_cache

import numpy as np

from app.figures.theme import Figure, Theme
from app.figures.traces import line_trace, point_trace
from beehive_core import Params
from beehive_core.evolution import Evolution, evolve
from beehive_core.model import Array
from beehive_core.solver.sweeping import axis

from ..outcome import EvolutionOutcome
from .altruism_charts import build_altruism_chart

_POLICING_LEVELS = axis(26)
_STERILE = 0.995  # workers with more altruism than this have stopped laying


def policing_figure(hive: EvolutionOutcome, theme: Theme) -> Figure:
    """Draw the resting altruism for this hive's number of mates, and for one mate to compare."""
    evolution = hive.evolution
    lines_by_matings = {}
    if evolution.matings > 1:
        lines_by_matings[1] = theme.line("ink", width=1.5, dash="dash")
    lines_by_matings[evolution.matings] = theme.line("workers", width=3)

    traces = []
    sentences = []
    for matings, line in lines_by_matings.items():
        name = "1 mate" if matings == 1 else f"{matings} mates"
        resting_eps_w = _resting_eps_w(hive.params, matings)
        traces.append(line_trace(name, _POLICING_LEVELS, resting_eps_w, line))
        sentences.append(f"With {name}, workers stop laying {_when_sterile(resting_eps_w)}.")
    if hive.is_alive:
        marker = theme.marker("circle")
        traces.append(point_trace("this hive", evolution.policing, hive.resting_eps_w, marker))

    return build_altruism_chart(
        traces,
        theme,
        alt=" ".join(sentences),
        caption=hive.caption,
        x_title="Policing P",
        x_end=1,
        y_title="Worker altruism at rest",
    )


@lru_cache(maxsize=256)  # a drag of policing moves only the marker
def _resting_eps_w(params: Params, matings: int) -> Array:
    """Return where worker altruism rests at each level of policing, or NaN if the hive dies."""
    resting = []
    for policing in _POLICING_LEVELS:
        path = evolve(params, Evolution(matings=matings, policing=policing))
        resting.append(path.eps_w[-1] if path.total[-1] > 0 else np.nan)
    return np.array(resting)


def _when_sterile(resting_eps_w: Array) -> str:
    levels = _POLICING_LEVELS[resting_eps_w > _STERILE]
    return f"from policing of {levels[0]:g}" if levels.size else "at no level of policing"
