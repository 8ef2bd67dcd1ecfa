"""What becomes of one hive in the paper's model, in numbers and in a sentence."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

from app.results.wording import (
    NO_VALUE,
    OF_THE_BEST,
    format_amount,
    format_bees,
    format_number,
    format_percent,
)
from beehive_core import Params, equilibrium, optimum, simulate
from beehive_core.equilibrium import VIABLE, Equilibrium, drone_limit
from beehive_core.model import has_ratio, rates_per_worker
from beehive_core.params import constants
from beehive_core.trajectory import Trajectory

from .limits import Limits, find_limits

_EDGE_TOLERANCE = 1e-9  # relative: births and deaths this close differ by rounding alone
# A hive has reached its equilibrium once it is within this share of it, or this many bees.
_ARRIVED_SHARE = 1e-3
_ARRIVED_BEES = 0.5


@dataclass(frozen=True, eq=False)
class PaperOutcome:
    """One hive, simulated and solved. The verdict, the charts and the lessons all read from it."""

    params: Params
    trajectory: Trajectory  # simulated up to time T
    equilibrium: Equilibrium  # where it ends up, in closed form
    best_total: float  # the bees at equilibrium with the best altruism for its constants

    @property
    def total(self) -> float:
        """The number of bees at time T."""
        return float(self.trajectory.total[-1])

    @property
    def workers(self) -> float:
        """The number of workers at time T."""
        return float(self.trajectory.workers[-1])

    @property
    def drones(self) -> float:
        """The number of drones at time T."""
        return float(self.trajectory.drones[-1])

    @property
    def drones_per_worker(self) -> float:
        """The ratio at time T, or NaN if too few bees are left to have one."""
        if not has_ratio(self.workers, self.total):
            return math.nan
        return self.drones / self.workers

    @property
    def thrives(self) -> bool:
        """Whether the hive has bees at its equilibrium."""
        return self.equilibrium.region in VIABLE and self.params.w0 > 0

    @cached_property
    def is_on_edge(self) -> bool:
        """Whether births replace deaths exactly, so that the hive can rest at any size up to k."""
        params = self.params
        if params.w0 == 0:
            return False
        eggs, allowed_by_energy = rates_per_worker(params, params.eps_q, params.eps_w)
        births_per_worker = min(allowed_by_energy, drone_limit(params, eggs))
        return math.isclose(params.lambda_w * births_per_worker, 1, rel_tol=_EDGE_TOLERANCE)

    @cached_property
    def has_settled(self) -> bool:
        """Whether the hive is still by time T, and also at its equilibrium.

        Stillness is not enough, as a tiny hive may change too slowly to count as moving.
        """
        is_still = math.isfinite(self.trajectory.convergence_time)
        has_arrived = math.isclose(
            self.total, self.equilibrium.total, rel_tol=_ARRIVED_SHARE, abs_tol=_ARRIVED_BEES
        )
        return is_still and (has_arrived or self.is_on_edge)

    @property
    def region(self) -> str:
        """The region's letter, or a dash for a hive without workers, which dies in any region."""
        return self.equilibrium.region if self.params.w0 > 0 else NO_VALUE

    @cached_property
    def limits(self) -> Limits:
        """What holds the hive back in the long run."""
        return find_limits(self.params, self.equilibrium)

    @property
    def verdict(self) -> str:
        """The hive's fate and its cause, in one sentence."""
        size = f"{format_bees(self.total)} bees" if self.total >= 1 else "under one bee"
        if self.is_on_edge:
            return f"The hive is on the very edge, with {size}: births only just replace deaths."

        cause = self.limits.cause
        if self.has_settled and self.thrives:
            return f"The hive thrives at {size}, {cause}."
        if self.has_settled:
            return f"The hive dies out: {cause}."

        end_time = format_number(self.params.t_end)
        so_far = f"The hive has not settled by time {end_time}: it has {size}"
        if self.thrives:
            return f"{so_far} and is heading for {format_bees(self.equilibrium.total)}, {cause}."
        return f"{so_far} and is dying out, as {cause}."

    @cached_property
    def stats(self) -> dict[str, str]:
        """The numbers that stand beside the verdict, by their labels."""
        ratio = self.drones_per_worker
        steps = format_amount(self.trajectory.convergence_time)
        share = format_percent(self.total / self.best_total) if self.best_total > 0 else NO_VALUE
        return {
            "Total bees": format_bees(self.total),
            "Drones per worker": NO_VALUE if math.isnan(ratio) else format_amount(ratio),
            "Settles after": f"{steps} steps" if self.has_settled else "not settled",
            OF_THE_BEST: share,
        }


@lru_cache(maxsize=256)
def paper_outcome(params: Params) -> PaperOutcome:
    """Simulate and solve a hive. The result is kept, as every part of a reply asks for it."""
    return PaperOutcome(
        params=params,
        trajectory=simulate(params),
        equilibrium=equilibrium(params),
        best_total=_best_total(**constants(params)),
    )


@lru_cache(maxsize=256)
def _best_total(**hive_constants: float) -> float:
    """This is cached by the constants alone, so that a drag of altruism finds it ready."""
    return equilibrium(optimum(Params(**hive_constants))).total
