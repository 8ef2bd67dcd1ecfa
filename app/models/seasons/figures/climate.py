"""Forage and cold through the years, as multiples of the paper's energy and deaths."""

import numpy as np

from app.figures.axes import HEADROOM
from app.figures.theme import Figure, Theme
from app.figures.traces import line_trace
from beehive_core.model import Array
from beehive_core.seasons import YEAR, Seasons

from ..outcome import SeasonsOutcome
from .history import yearly_history
from .year_charts import build_year_chart, winters_and_forage

_RICHEST_DAY = 0.25 * YEAR
_LEANEST_DAY = 0.75 * YEAR
# The y axis shows at least and at most these multiples. Cold soars as the last bees die.
_LOWEST_TOP = 2
_HIGHEST_TOP = 10


def climate_figure(hive: SeasonsOutcome, theme: Theme) -> Figure:
    """Draw the forage, and how much cold multiplies this hive's deaths while it lives."""
    seasons = hive.seasons
    history = yearly_history(hive)
    is_alive = history.total >= 1
    cold = _cold_factor(seasons, forage=history.forage[is_alive], bees=history.total[is_alive])
    most_forage = float(seasons.forage(_RICHEST_DAY))
    highest = max(most_forage, cold.max(initial=_LOWEST_TOP))
    top = HEADROOM * min(highest, _HIGHEST_TOP)

    years = seasons.years
    if seasons.amplitude > 0:
        traces = winters_and_forage(seasons, theme, years=years, top=top, mean_forage_height=1)
    else:
        traces = [line_trace("forage", [0, years], [1, 1], theme.line("leaf"))]
    traces.append(
        line_trace("cold's effect on deaths", history.t[is_alive], cold, theme.line("loss"))
    )

    alt = (
        f"Forage runs from {seasons.forage(_LEANEST_DAY):.2f} to {most_forage:.2f} times its mean. "
        f"Cold alone multiplies deaths by up to {_worst_cold(hive):.2f}."
    )
    return build_year_chart(
        traces,
        theme,
        alt=alt,
        caption=hive.caption,
        years=years,
        y_title="Multiplier",
        top=top,
        hover_format=",.2~f",
    )


def _worst_cold(hive: SeasonsOutcome) -> float:
    """Return the largest factor by which cold multiplies deaths.

    It looks at every step of the solver, as the drawn points may miss the peak.
    """
    life = hive.life
    is_alive = life.total >= 1
    forage = hive.seasons.forage(life.t[is_alive])
    cold = _cold_factor(hive.seasons, forage=forage, bees=life.total[is_alive])
    return float(cold.max(initial=1))


def _cold_factor(seasons: Seasons, *, forage: Array, bees: Array) -> Array:
    """Return the factor by which cold multiplies deaths.

    It is over 1 while forage is under its mean, and the more so in a small hive.
    """
    shortfall = np.maximum(0, 1 - forage)
    return 1 + shortfall * seasons.warmth / bees
