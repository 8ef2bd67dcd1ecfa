"""What stands under the map of typed equations: how it compares, and what it lacks."""

import numpy as np

from app.results.wording import format_percent, with_noun
from beehive_core.equations.reader.syntax import TOTAL
from beehive_core.table import ParameterError

from .budgets import too_costly
from .comparison import TIE_SHARE, BestCells, describe_move, paper_has_like
from .computation import NO_MAP
from .grid_results import GridResults
from .layers import EXTREMES, ShownLayer, layer_choices
from .numbers import drawable, format_value

_MOVING_SHARE = 0.01  # of the map's largest total. A hive that ranges over more has not settled
_LEAST_SHARE_SAID = 0.05  # of the cells. Near any edge of life, a few hives are still on their way
# By the reasons of beehive_core/equations/failures.py.
_REASONS_IN_WORDS = {
    "blow-up": "blew up",
    "undefined": "met a formula with no value",
    "too many steps": "needed too many steps",
    "sensitive": "ended differently at each tolerance",
    "underflow": "fell too low to follow",
}


def map_sentences(
    grid: GridResults, layer: ShownLayer, best: BestCells, *, wants_difference: bool
) -> list[str]:
    if grid.is_refused:
        return [str(map_refusal(grid))]
    sentences = [
        _comparison(grid, layer, best) if wants_difference else "",
        _failures(grid),
        "" if layer.is_difference else _sameness(layer),
        _unsettled(grid) if layer.name not in EXTREMES else "",
        "This text is costly, so its preview is coarser." if grid.is_coarse else "",
    ]
    return [sentence for sentence in sentences if sentence]


def map_refusal(grid: GridResults) -> ParameterError:
    if not grid.model.has_map:
        return ParameterError(NO_MAP)
    return too_costly("This map", remedy="Shorten t_end", command="sweep")


def _comparison(grid: GridResults, layer: ShownLayer, best: BestCells) -> str:
    model = grid.model
    if not model.words.has_altruism:
        return "These equations use neither of the paper's altruisms, so there is no comparison."
    if not model.words.is_comparable:
        return (
            "This total does not add up the castes as the paper's does, so there is no comparison."
        )
    if not paper_has_like(model, layer.name):
        return f"“{layer_choices(model)[layer.name]}” cannot be compared. Choose the total."
    if not layer.is_difference:
        return "The paper's model does not take these settings, so there is no comparison."
    if model.has_the_papers_equations:
        return "These are the paper's equations, so nothing differs. Change a line."
    totals, paper_totals = grid.values(TOTAL), grid.paper_values(TOTAL)
    return describe_move(best, grid.plane, model.words, totals=totals, paper_totals=paper_totals)


def _failures(grid: GridResults) -> str:
    failures = sorted(grid.failures.items(), key=lambda item: -item[1])
    if not failures:
        return ""
    count = sum(number for _, number in failures)
    cells = with_noun(f"{count:,}", "grey cell")
    reasons = ", ".join(f"{number:,} {_REASONS_IN_WORDS[reason]}" for reason, number in failures)
    return f"{cells} of {np.prod(grid.shape):,} could not be solved: {reasons}."


def _sameness(layer: ShownLayer) -> str:
    """Explain a map of one colour, as that of a total which its equations conserve is."""
    values = layer.values[np.isfinite(layer.values)]
    if values.size == 0 or np.ptp(values) > TIE_SHARE * np.abs(values).max():
        return ""
    return f"Every solved cell has {format_value(values[0])}. The title's menu has other layers."


def _unsettled(grid: GridResults) -> str:
    low, high = drawable(grid.values("low")), drawable(grid.values("high"))
    top = np.max(np.abs(high), initial=0, where=np.isfinite(high))
    share = float(np.mean(high - low > _MOVING_SHARE * top))
    if share < _LEAST_SHARE_SAID:
        return ""
    return f"In {format_percent(share)} of the cells, the total is still moving at the end."
