"""The numbers behind the pictured hive, which assets/scripts/drawing/picture.mjs draws."""

from collections.abc import Mapping
from typing import NamedTuple

from app.figures.axes import round_up
from app.figures.chart_ids import LOWER_CHART_ID
from app.figures.clock import Clock
from app.figures.theme import COLOURS, FONT, SMALL_TEXT_SIZE, Figure, Theme, figure_meta
from app.figures.traces import pack_array
from app.results.wording import format_castes, with_noun
from beehive_core import Params
from beehive_core.model import Array

_MIN_CELL_COUNT = 240  # the script may draw more, to fill its rows
_LARGEST_TEXT_SIZE = 20  # the script sizes the type by the room that it has

# A hive over time, as arrays named t, workers and drones. The picture also shows forage and
# laying, if a model gives them.
History = Mapping[str, Array]


class _EnergyShares(NamedTuple):
    """The shares of the foraged energy that reach each caste. The script reads them as a list."""

    workers: float
    queen: float
    drones: float


def build_comb(
    params: Params,
    theme: Theme,
    *,
    history: History,
    earlier_history: History | None,
    most_bees: float,
    caption: str,
    clock: Clock,
) -> Figure:
    """Return the figure of a comb that has room for `most_bees`, and fills as the clock runs."""
    bees_per_cell = _bees_per_cell(most_bees)
    shares = _EnergyShares(workers=1, queen=params.eps_w, drones=params.eps_w * params.eps_q)
    picture = {
        "history": _pack_history(history),
        "earlier": None if earlier_history is None else _pack_history(earlier_history),
        "minCellCount": _MIN_CELL_COUNT,
        "beesPerCell": bees_per_cell,
        "k": params.k,
        "shares": shares if params.w0 > 0 else _EnergyShares(workers=0, queen=0, drones=0),
        "passedOn": {"workers": params.eps_w, "queen": params.eps_q},
        "colours": {name: theme.colour(name) for name in COLOURS},
        "font": FONT,
        "minFontSize": theme.font(SMALL_TEXT_SIZE)["size"],
        "maxFontSize": theme.font()["size"] if theme.present else _LARGEST_TEXT_SIZE,
    }
    meta = figure_meta(alt=_describe(history, shares, bees_per_cell), caption=caption)
    meta["clock"] = {**clock, "card": LOWER_CHART_ID}  # where the player sits
    return {"data": [], "picture": picture, "layout": {"meta": meta}}


def _bees_per_cell(most_bees: float) -> int:
    """Return a round, whole number of bees, so that the comb's scale is easy to read."""
    nudge = 0.01  # so that 1.5 rounds up
    return max(round(round_up(most_bees / _MIN_CELL_COUNT) + nudge), 1)


def _pack_history(history: History) -> dict[str, dict[str, str]]:
    return {name: pack_array(values) for name, values in history.items()}


def _describe(history: History, shares: _EnergyShares, bees_per_cell: int) -> str:
    cell = with_noun(f"{bees_per_cell:,}", "bee")
    castes = format_castes(workers=history["workers"][-1], drones=history["drones"][-1])
    return (
        f"A comb, in which a cell stands for {cell}. In the end it holds {castes}. Of any energy "
        f"that the workers gather, {shares.queen:.0%} reaches the queen, and {shares.drones:.0%} "
        "the drones."
    )
