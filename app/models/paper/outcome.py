"""What becomes of one hive, in numbers and in a sentence."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

from app.results.wording import format_amount, format_bees, format_number, format_percent
from beehive_core import Params, equilibrium, optimum, simulate
from beehive_core.equilibrium import VIABLE, Equilibrium, drone_limit
from beehive_core.model import has_ratio, rates_per_worker
from beehive_core.params import CONSTANTS, constants
from beehive_core.trajectory import Trajectory

from .limits import Limits, limits

OF_THE_BEST = "Of the best possible"


@dataclass(frozen=True, eq=False)
class Outcome:
    p: Params
    run: Trajectory
    exact: Equilibrium
    best: Equilibrium

    @property
    def total(self) -> float:
        return float(self.run.total[-1])

    @property
    def ratio(self) -> float:
        """Drones per worker at T."""
        workers, drones = float(self.run.workers[-1]), float(self.run.drones[-1])
        return drones / workers if has_ratio(workers, self.total) else math.nan

    @cached_property
    def on_edge(self) -> bool:
        """Births replace deaths exactly, so the hive can rest at any size up to k."""
        p = self.p
        a, b = rates_per_worker(p, p.eps_q, p.eps_w)
        m = min(b, drone_limit(p, a))
        return p.w0 > 0 and math.isclose(p.lambda_w * m, 1, rel_tol=1e-9)

    @cached_property
    def settled(self) -> bool:
        """Still, and also there: a tiny hive may change too slowly to count as moving."""
        there = math.isclose(self.total, self.exact.total, rel_tol=1e-3, abs_tol=0.5)
        return math.isfinite(self.run.convergence_time) and (there or self.on_edge)

    @property
    def thrives(self) -> bool:
        return self.exact.region in VIABLE and self.p.w0 > 0

    @property
    def region(self) -> str:
        """Without workers, a hive's fate has nothing to do with its region."""
        return self.exact.region if self.p.w0 else "–"

    @cached_property
    def limits(self) -> Limits:
        return limits(self.p, self.exact)

    @property
    def verdict(self) -> str:
        cause = self.limits.cause
        now = f"{format_bees(self.total)} bees" if self.total >= 1 else "under one bee"
        unsettled = (
            f"The hive has not settled by time {format_number(self.p.t_end)}: it has {now} and"
        )
        if self.on_edge:
            return f"The hive is on the very edge, with {now}: births only just replace deaths."
        if not self.thrives:
            fate = "The hive dies out:" if self.settled else f"{unsettled} is dying out, as"
            return f"{fate} {cause}."
        if self.settled:
            return f"The hive thrives at {now}, {cause}."
        return f"{unsettled} is heading for {format_bees(self.exact.total)}, {cause}."

    @cached_property
    def stats(self) -> dict[str, str]:
        time = (
            f"{format_amount(self.run.convergence_time)} steps" if self.settled else "not settled"
        )
        share = format_percent(self.total / self.best.total) if self.best.total else "–"
        return {
            "Total bees": format_bees(self.total),
            "Drones per worker": "–" if math.isnan(self.ratio) else format_amount(self.ratio),
            "Settles after": time,
            OF_THE_BEST: share,
        }


@lru_cache(maxsize=256)
def _best(*values: float) -> Equilibrium:
    """By the constants alone, so that a drag of altruism finds it ready."""
    return equilibrium(optimum(Params(**dict(zip(CONSTANTS, values, strict=True)))))


@lru_cache(maxsize=256)
def outcome(p: Params) -> Outcome:
    return Outcome(p, simulate(p), equilibrium(p), _best(*constants(p).values()))
