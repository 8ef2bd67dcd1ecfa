"""The pictured hive, which plays through the years."""

from app.figures.clock import Clock
from app.figures.theme import Figure, Theme
from app.models.paper.figures.comb_picture import build_comb

from ..outcome import SEASON_NAMES, SeasonsOutcome
from .history import most_bees, yearly_history

_QUARTER_NAMES = ("quarter 1", "quarter 2", "quarter 3", "quarter 4")  # of a year without seasons

# How long the player takes, in seconds.
_BASE_SECONDS = 2
_SECONDS_PER_YEAR = 6
_MOST_SECONDS = 60


def comb_figure(
    hive: SeasonsOutcome, theme: Theme, *, earlier: SeasonsOutcome | None = None
) -> Figure:
    """Picture the hive as a comb, up to the end of the last year that it lives in."""
    years = min(hive.seasons.years, int(hive.life.survived) + 1)
    seconds = min(_BASE_SECONDS + _SECONDS_PER_YEAR * years, _MOST_SECONDS)
    phases = SEASON_NAMES if hive.seasons.amplitude > 0 else _QUARTER_NAMES
    return build_comb(
        hive.params,
        theme,
        history=vars(yearly_history(hive)),
        earlier_history=None if earlier is None else vars(yearly_history(earlier)),
        most_bees=most_bees([hive] if earlier is None else [hive, earlier]),
        caption=hive.caption,
        clock=Clock(end=years, unit="Year", phases=phases, seconds=seconds),
    )
