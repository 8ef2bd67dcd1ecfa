"""Where worker altruism comes to rest at each level of policing, with one mate and with many."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import groupby, pairwise

from app.figures.markers import this_hive_ring
from app.figures.theme import Figure, Theme
from app.figures.traces import line_trace
from app.results.wording import with_noun
from beehive_core import Params
from beehive_core.evolution import Evolution, evolve

from ..outcome import EvolutionOutcome
from .altruism_charts import build_altruism_chart

# Resting worker altruism, by policing in percent, which are the slider's steps. It is NaN where
# the hive dies out or its path does not come to rest.
Rests = dict[int, float]

# They are closer at the top, where each percent multiplies the cost of a surviving egg the most.
_FIRST_PERCENTS = (*range(0, 90, 8), 92, 95, 97, 98, 99, 100)
_LARGEST_RISE = 0.03  # between two points of a curve, unless they are one step of the slider apart


def policing_figure(hive: EvolutionOutcome, theme: Theme) -> Figure:
    """Draw the resting altruism for this hive's number of mates, and for one mate to compare."""
    evolution = hive.evolution
    lines_by_matings = {}
    if evolution.matings > 1:
        lines_by_matings[1] = theme.line("ink", width=1.5, dash="dash")
    lines_by_matings[evolution.matings] = theme.caste_line("workers", width=3)

    traces = []
    sentences = []
    for matings, line in lines_by_matings.items():
        name = with_noun(str(matings), "mate")
        rests = _find_rests(hive.params, matings)
        levels = [percent / 100 for percent in rests]
        traces.append(line_trace(name, levels, list(rests.values()), line))
        sentences.append(_describe(name, rests))
    if hive.has_rest:
        traces += this_hive_ring(evolution.policing, hive.resting_eps_w, theme)

    return build_altruism_chart(
        traces,
        theme,
        alt=" ".join(sentences),
        caption=hive.caption,
        x_title="Policing",
        x_end=1,
        y_title="Worker altruism at rest",
    )


@lru_cache(maxsize=256)  # a drag of policing moves only the marker
def _find_rests(params: Params, matings: int) -> Rests:
    """Return the resting worker altruism at many levels of policing.

    The sampling is adaptive: an interval is bisected while the curve is steep there, down to one
    percent.
    """

    def rest_at(percent: int) -> float:
        path = evolve(params, Evolution(matings=matings, policing=percent / 100))
        return float(path.eps_w[-1]) if path.total[-1] > 0 and path.is_at_rest else math.nan

    rests = {percent: rest_at(percent) for percent in _FIRST_PERCENTS}
    intervals = list(pairwise(_FIRST_PERCENTS))
    while intervals:
        low, high = intervals.pop()
        if high - low > 1 and _needs_refining(rests[low], rests[high]):
            middle = (low + high) // 2
            rests[middle] = rest_at(middle)
            intervals += [(low, middle), (middle, high)]
    return dict(sorted(rests.items()))


def _needs_refining(first: float, second: float) -> bool:
    """Tell whether a straight line between two rests could miss a threshold or a bend."""
    if math.isnan(first) != math.isnan(second) or _is_sterile(first) != _is_sterile(second):
        return True
    return abs(first - second) > _LARGEST_RISE


def _is_sterile(eps_w: float) -> bool:
    return eps_w == 1


def _describe(mates: str, rests: Rests) -> str:
    if all(math.isnan(rest) for rest in rests.values()):
        return f"With {mates}, no level of policing gives this hive a rest."
    sentence = f"With {mates}, workers stop laying at {_levels_where(_is_sterile, rests)}"
    if any(math.isnan(rest) for rest in rests.values()):
        sentence += f", and the hive has no rest at {_levels_where(math.isnan, rests)}"
    return f"{sentence}."


def _levels_where(holds: Callable[[float], bool], rests: Rests) -> str:
    """Write the levels at which a condition on the rest holds, as in "policing of 0.57 to 1"."""
    ranges = []
    for does_hold, percents in groupby(rests, key=lambda percent: holds(rests[percent])):
        if does_hold:
            levels = [f"{percent / 100:g}" for percent in percents]
            ranges.append(levels[0] if len(levels) == 1 else f"{levels[0]} to {levels[-1]}")
    return f"policing of {' and '.join(ranges)}" if ranges else "no level of policing"
