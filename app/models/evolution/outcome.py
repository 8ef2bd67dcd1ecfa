"""Where selection takes one hive, in numbers and in a sentence."""

from dataclasses import dataclass
from functools import lru_cache

from app.results.wording import (
    NO_VALUE,
    OF_THE_BEST,
    OUR_MODEL_NOTICE,
    format_bees,
    format_parameters,
    format_percent,
)
from beehive_core import Params, equilibrium
from beehive_core.evolution import Evolution, Path, best, evolve, pressures

THEORY_PARAMETERS = ("matings", "policing")  # the other fields of Evolution are for a bred run

_BRINK = 1.01  # in multiples of k, which is the least size of a living hive
# A share of the drones beyond these would be written as 0.0% or 100.0%.
_HARDLY_ANY = 0.0005
_NEARLY_ALL = 0.9995


@dataclass(frozen=True, eq=False)
class EvolutionOutcome:
    """One hive, followed to where selection rests. The verdict, charts and lessons read from it."""

    params: Params
    evolution: Evolution
    path: Path
    best_total: float  # the bees of the largest hive under this policing
    workers_sons: float  # their share of the drones, at rest

    @property
    def total(self) -> float:
        """The number of bees at rest."""
        return float(self.path.total[-1])

    @property
    def is_alive(self) -> bool:
        """Whether the hive lives. Nothing evolves in one that dies out."""
        return self.total > 0

    @property
    def resting_eps_q(self) -> float:
        """The queen's altruism at rest."""
        return float(self.path.eps_q[-1])

    @property
    def resting_eps_w(self) -> float:
        """The workers' altruism at rest."""
        return float(self.path.eps_w[-1])

    @property
    def caption(self) -> str:
        """The parameters, for the caption of a figure of the theory."""
        theory = format_parameters(self.evolution, THEORY_PARAMETERS)
        return f"{OUR_MODEL_NOTICE}: {format_parameters(self.params)}, {theory}"

    @property
    def verdict(self) -> str:
        """The hive that selection leads to, in one sentence."""
        if not self.is_alive:
            lives_without_policing = equilibrium(self.params).total > 0
            condition = " under this policing" if lives_without_policing else ""
            return f"This hive dies out{condition}, so nothing evolves. Start from a living one."
        share_of_best = format_percent(self.total / self.best_total)
        size = f"{format_bees(self.total)} bees, {share_of_best} of the best"
        if self.total < _BRINK * self.params.k:
            return f"Selection leads to the brink: a hive of {size}, that only just lives."
        return f"Selection leads to a hive of {size}: {self._who_lays()} of the drones."

    def _who_lays(self) -> str:
        if self.workers_sons < _HARDLY_ANY:
            return "the queen lays all"
        if self.workers_sons > _NEARLY_ALL:
            return "workers lay all"
        return f"workers lay {format_percent(self.workers_sons)}"

    @property
    def stats(self) -> dict[str, str]:
        """The numbers that stand beside the verdict, by their labels."""
        share_of_best = self.total / self.best_total if self.is_alive else 0
        stats = {
            "Queen altruism ends": f"{self.resting_eps_q:.3f}",
            "Worker altruism ends": f"{self.resting_eps_w:.3f}",
            "Workers' sons": format_percent(self.workers_sons),
            OF_THE_BEST: format_percent(share_of_best),
        }
        return stats if self.is_alive else dict.fromkeys(stats, NO_VALUE)


@lru_cache(maxsize=256)
def evolution_outcome(params: Params, evolution: Evolution) -> EvolutionOutcome:
    """Follow selection from a hive. The result is kept, as every part of a reply asks for it."""
    path = evolve(params, evolution)
    best_hive = best(params, evolution)
    at_best = pressures(params, evolution, best_hive.eps_q, best_hive.eps_w)
    at_rest = pressures(params, evolution, path.eps_q[-1], path.eps_w[-1])
    return EvolutionOutcome(
        params=params,
        evolution=evolution,
        path=path,
        # Selection can lead to the best hive, and rounding must not make that more than 100%.
        best_total=float(max(at_best.total, at_rest.total)),
        workers_sons=float(at_rest.workers_sons),
    )
