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
    with_noun,
)
from beehive_core import Params, equilibrium, optimum, simulate
from beehive_core.equilibrium import VIABLE, Equilibrium, drone_limit
from beehive_core.model import derivatives, has_ratio, rates_per_worker
from beehive_core.params import constants
from beehive_core.trajectory import Trajectory

from .limits import Limits, find_limits

TOTAL_LABEL = "Total bees"
SMALL_HIVE_SHARE = 0.1  # of k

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

    @cached_property
    def peak(self) -> float:
        """The most bees at any time."""
        return float(self.trajectory.total.max())

    @property
    def stays_small(self) -> bool:
        """Whether the hive would be lost on a scale that is made for a grown one."""
        return self.peak <= SMALL_HIVE_SHARE * self.params.k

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
        """The region's letter, unless that would misstate the hive's fate."""
        if self.params.w0 == 0:
            return NO_VALUE  # it dies in any region
        if self.is_on_edge:
            return "edge"
        return self.equilibrium.region

    @cached_property
    def limits(self) -> Limits:
        """What holds the hive back in the long run."""
        return find_limits(self.params, self.equilibrium, self.trajectory)

    @property
    def verdict(self) -> str:
        """The hive's fate and its cause, in one sentence."""
        size = with_noun(format_bees(self.total), "bee") if self.total >= 1 else "under one bee"
        if self.is_on_edge:
            return (
                f"The hive is on the very edge, with {size}: in the long run, births only just "
                "replace deaths."
            )

        cause = self.limits.cause
        if self.has_settled and self.thrives:
            return f"The hive thrives at {size}, {cause}."
        if self.has_settled:
            return f"The hive dies out: {cause}."

        end_time = format_number(self.params.t_end)
        so_far = f"The hive has not settled by time {end_time}: it has {size}"
        final_size = format_bees(self.equilibrium.total)
        if self.thrives and final_size == format_bees(self.total):
            return f"{so_far} and will end up near that, {cause}."
        if self.thrives:
            return f"{so_far} and is heading for {final_size}, {cause}."
        if self._is_growing:
            return f"{so_far} and still grows, but will die out, as {cause}."
        return f"{so_far} and is dying out, as {cause}."

    @property
    def _is_growing(self) -> bool:
        """Whether the total rises at time T. Drones can swell a hive whose workers dwindle."""
        worker_change, drone_change = derivatives(self.params, self.workers, self.drones)
        return bool(worker_change + drone_change > 0)

    @cached_property
    def stats(self) -> dict[str, str]:
        """The numbers that stand beside the verdict, by their labels."""
        ratio = self.drones_per_worker
        steps = with_noun(format_amount(self.trajectory.convergence_time), "step")
        return {
            TOTAL_LABEL: format_bees(self.total),
            "Drones": format_bees(self.drones),
            "Drones per worker": NO_VALUE if math.isnan(ratio) else format_amount(ratio),
            "Time to settle": steps if self.has_settled else "not settled",
            OF_THE_BEST: self._share_of_best,
        }

    @property
    def _share_of_best(self) -> str:
        if self.best_total == 0:
            return NO_VALUE
        percent = format_percent(self.total / self.best_total)
        # On its way to rest, a hive can be larger than any that lasts.
        if self.total > self.best_total and percent != "100%":
            return f"{percent} for now"
        return percent


@lru_cache(maxsize=256)
def paper_outcome(params: Params) -> PaperOutcome:
    """Simulate and solve a hive. It is cached, as every part of a reply asks for it."""
    return PaperOutcome(
        params=params,
        trajectory=simulate(params),
        equilibrium=equilibrium(params),
        best_total=_best_total(**constants(params)),
    )


@lru_cache(maxsize=256)
def _best_total(**hive_constants: float) -> float:
    """Return the size of the best hive.

    It is cached by the constants alone, so that a drag of altruism finds it ready.
    """
    return equilibrium(optimum(Params(**hive_constants))).total
