"""What becomes of one hive under seasons, in numbers and in a sentence."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from app.models.paper.captions import format_parameters
from app.results.wording import NO_VALUE, OUR_MODEL_NOTICE, format_bees, with_noun
from beehive_core import Params
from beehive_core.model import Array
from beehive_core.params import SPECS
from beehive_core.seasons import HORIZON, Life, Seasons, simulate

from .causes import cause_of_death

SEASON_NAMES = ("spring", "summer", "autumn", "winter")
USED_PARAMETERS = tuple(name for name in SPECS if name != "t_end")  # the years replace time T

# They name no season: a swarm, a new queen or the start can be the low, and any day the high.
LOW_LABEL = "Final year's low"
HIGH_LABEL = "Final year's high"


@dataclass(frozen=True, eq=False)
class SeasonsOutcome:
    """One hive, followed through the years. The verdict, charts and lessons read from it."""

    params: Params
    seasons: Seasons
    life: Life

    @property
    def survives(self) -> bool:
        """Whether the hive is alive at the end of the last year."""
        return self.life.survived == self.seasons.years

    @property
    def caption(self) -> str:
        """The parameters, for the caption of a figure."""
        hive_text = format_parameters(self.params, USED_PARAMETERS)
        return f"{OUR_MODEL_NOTICE}: {hive_text}, {format_parameters(self.seasons)}"

    @cached_property
    def queenless_spans(self) -> Array:
        """A row for each time without a laying queen, with its first and its last day."""
        # The queens' events alternate: one stops laying, and then a new one starts.
        days = [event.t for event in self.life.events if event.kind != "death"]
        ends_without_queen = len(days) % 2 == 1
        if ends_without_queen:
            days.append(self.life.t[-1])
        return np.reshape(days, (-1, 2))

    @cached_property
    def verdict(self) -> str:
        """The hive's fate in one sentence, with the cause if it dies or is dying."""
        life = self.life
        if self.params.w0 < 1:
            return "The hive dies at once: it starts without a whole worker."
        if self.survives and not life.dying:
            return self._describe_survival()

        cause = cause_of_death(self.params, self.seasons)
        whole_years, share_of_year = divmod(life.lifetime, 1)
        year = int(whole_years) + 1
        if life.lifetime > HORIZON:
            return f"The hive is dying, but would take over {HORIZON} years: {cause}."
        if life.dying:
            return f"The hive is dying, and would end in year {year}: {cause}."
        if self.seasons.amplitude == 0:
            return f"The hive dies in year {year}: {cause}."
        season = SEASON_NAMES[int(share_of_year * len(SEASON_NAMES))]
        return f"The hive dies in the {season} of year {year}: {cause}."

    def _describe_survival(self) -> str:
        years = self.seasons.years
        swarming = self._describe_swarming()
        low = format_bees(self.life.low)
        high = format_bees(self.life.high)
        bees = with_noun(low, "bee") if low == high else f"between {low} and {high} bees"
        if years == 1:
            return f"The hive lasts its one year {swarming}, with {bees}."
        span = "both years" if years == 2 else f"all {years} years"
        return f"The hive lasts {span} {swarming}, with {bees} in the final year."

    def _describe_swarming(self) -> str:
        swarms = self.life.swarms
        if swarms == 0:
            return "but does not swarm"
        if swarms == 1:
            return "and swarms once"
        if swarms == self.seasons.years:
            return "and swarms every spring" if self.seasons.amplitude > 0 else "and swarms yearly"
        if swarms == 2:
            return "and swarms twice"
        return f"and swarms {swarms} times"

    @property
    def stats(self) -> dict[str, str]:
        """The numbers that stand beside the verdict, by their labels."""
        life = self.life
        # Rounded down, so that a hive that dies on its last day does not seem to have survived.
        years_survived = math.floor(100 * life.survived) / 100
        survival = f"{years_survived:g} of {self.seasons.years}"
        return {
            "Years survived": f"{survival}, dying" if life.dying else survival,
            LOW_LABEL: format_bees(life.low) if self.survives else NO_VALUE,
            HIGH_LABEL: format_bees(life.high) if self.survives else NO_VALUE,
            "Swarms": str(life.swarms),
        }


@lru_cache(maxsize=64)
def seasons_outcome(params: Params, seasons: Seasons) -> SeasonsOutcome:
    """Simulate a hive's years. It is cached, as every part of a reply asks for it."""
    return SeasonsOutcome(params=params, seasons=seasons, life=simulate(params, seasons))
