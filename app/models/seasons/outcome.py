"""What becomes of one hive under seasons, in numbers and in a sentence."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from app.models.paper.outcome import paper_outcome
from app.results.wording import OUR_MODEL_NOTICE, format_bees, format_parameters
from beehive_core import Params
from beehive_core.model import Array, Numbers
from beehive_core.params import SPECS
from beehive_core.seasons import Life, Seasons, simulate

QUARTERS = ("spring", "summer", "autumn", "winter")
USED_PARAMETERS = tuple(name for name in SPECS if name != "t_end")


@dataclass(frozen=True, eq=False)
class SeasonsOutcome:
    p: Params
    s: Seasons
    life: Life

    @property
    def lasts(self) -> bool:
        return self.life.survived == self.s.years

    @property
    def caption(self) -> str:
        return f"{OUR_MODEL_NOTICE}: {format_parameters(self.p, USED_PARAMETERS)}, {format_parameters(self.s)}"

    @property
    def _queen_changes(self) -> list[float]:
        """By turns, she stops and a new one starts."""
        return [event.t for event in self.life.events if event.kind != "death"]

    @cached_property
    def gaps(self) -> Array:
        """Rows of the first and the last day without a laying queen."""
        days = self._queen_changes
        return np.reshape([*days, self.life.t[-1]][: len(days) + len(days) % 2], (-1, 2))

    def laying(self, t: Array) -> Numbers:
        """1 or 0."""
        return 1.0 - np.searchsorted(self._queen_changes, t, "right") % 2

    @property
    def cause(self) -> str:
        """The least that would have had to differ for the hive to last."""
        paper = paper_outcome(self.p)
        if not paper.thrives:
            return f"even in an endless summer, {paper.limits.cause}"
        warm, queenright = {"warmth": 0}, {"swarm_share": 0, "gap": 0}
        for changes, cause in (
            (warm, "it is too small to keep warm"),
            (queenright, "it does not recover from losing its queen"),
            (warm | queenright, "cold and the loss of its queen are too much together"),
            (queenright | {"amplitude": 0}, "too few workers outlive the lean months"),
        ):
            if simulate(self.p, replace(self.s, **changes)).survived == self.s.years:
                return cause
        return "its last worker dies before it can grow"

    @cached_property
    def verdict(self) -> str:
        life, years = self.life, self.s.years
        if self.p.w0 < 1:
            return "The hive dies at once: it starts without a whole worker."
        if not self.lasts:
            season = QUARTERS[int(life.survived % 1 * 4)]
            return f"The hive dies in the {season} of year {int(life.survived) + 1}: {self.cause}."
        span = f"all {years} years" if years > 1 else "its one year"
        low, high = format_bees(life.low), format_bees(life.high)
        size = f"at {low}" if low == high else f"between {low} and {high}"
        often = {1: "once", 2: "twice"}.get(life.swarms, f"{life.swarms} times")
        often = "every spring" if life.swarms == years > 1 else often
        swarms = f"and swarms {often}" if life.swarms else "but never swarms"
        return f"The hive lasts {span}, {size} bees, {swarms}."

    @property
    def stats(self) -> dict[str, str]:
        life = self.life
        years = int(100 * life.survived) / 100  # down, so that a death never looks like none
        start = " at the start" if self.s.years == 1 and life.low > 0.99 * life.total[0] else ""
        return {
            "Years survived": f"{years:g} of {self.s.years}",
            "Winter low": format_bees(life.low) + start if self.lasts else "–",
            "Summer high": format_bees(life.high) if self.lasts else "–",
            "Swarms": str(life.swarms),
        }


@lru_cache(maxsize=64)
def seasons_outcome(p: Params, s: Seasons) -> SeasonsOutcome:
    return SeasonsOutcome(p, s, simulate(p, s))
