"""Where selection takes one hive, in numbers and in a sentence."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from app.models.paper.captions import format_parameters
from app.results.wording import (
    NO_VALUE,
    OF_THE_BEST,
    OUR_MODEL_NOTICE,
    format_bees,
    format_number,
    format_percent,
)
from beehive_core import Params
from beehive_core.evolution import Bred, Evolution, Path, best, evolve, pressures
from beehive_core.table import ParameterTable, specs

from .obstacles import find_obstacle
from .presets import BRED_AT_THE_BRINK, BRINK_HIVE

SONS_LABEL = "Workers' sons"
THEORY_PARAMETERS = ("matings", "policing")  # the other fields of Evolution are for a bred run
BREEDING_PARAMETERS = tuple(name for name in specs(Evolution) if name not in THEORY_PARAMETERS)
_PARAMETERS_OF_A_PATH = ("eps_q", "eps_w", "lambda_w", "lambda_d", "u_w", "u_q", "u_d")

_BRINK = 1.01  # in multiples of k, which is the least size of a living hive
# A share of the drones beyond these would be written as 0.0% or 100.0%.
_HARDLY_ANY = 0.0005
_NEARLY_ALL = 0.9995
_ALL = 0.99999  # but for the rounding of a rest that lies on the split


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
    def has_rest(self) -> bool:
        """Whether the hive lives and its path comes to rest, so that its end means something."""
        return self.is_alive and self.path.is_at_rest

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

    def is_worth_showing_behind(self, later: "EvolutionOutcome") -> bool:
        """Tell whether this hive has a path, and one that the later hive's would not hide."""
        same_queens = np.array_equal(self.path.eps_q, later.path.eps_q)
        same_workers = np.array_equal(self.path.eps_w, later.path.eps_w)
        return self.is_alive and not (same_queens and same_workers)

    @property
    def verdict(self) -> str:
        """The hive that selection leads to, or why there is none."""
        obstacle = find_obstacle(self.params, self.evolution)
        if obstacle is not None:
            return f"Nothing evolves, as {obstacle.cause}. {obstacle.remedy.capitalize()}."
        if not self.has_rest:
            end = format_number(self.path.t[-1])
            return f"Selection has not come to rest by time {end}, so its end is unknown."

        if self._is_the_brink_preset():
            return (
                "Selection leads to the brink of death, at worker altruism "
                f"{self.resting_eps_w:.2f}. Default Breed runs end near {BRED_AT_THE_BRINK}."
            )
        share_of_best = format_percent(self.total / self.best_total)
        size = f"{format_bees(self.total)} bees, {share_of_best} of the best"
        if self.total < _BRINK * self.params.k:
            return (
                f"Selection leads to the brink of death: {size}. Breed usually stays clear of it."
            )
        return f"Selection leads to a hive of {size}: {self._who_lays()} of the drones."

    def _is_the_brink_preset(self) -> bool:
        same_hive = _agree(self.params, BRINK_HIVE, on=_PARAMETERS_OF_A_PATH)
        return same_hive and _agree(self.evolution, Evolution(), on=THEORY_PARAMETERS)

    def _who_lays(self) -> str:
        if self.workers_sons < _HARDLY_ANY:
            return "the queen lays all" if self.workers_sons == 0 else "the queen lays nearly all"
        if self.workers_sons > _ALL:
            return "workers lay all"
        if self.workers_sons > _NEARLY_ALL:
            return "workers lay nearly all"
        return f"workers lay {format_percent(self.workers_sons)}"

    @property
    def stats(self) -> dict[str, str]:
        """The numbers that stand beside the verdict, by their labels."""
        share_of_best = self.total / self.best_total if self.is_alive else 0
        stats = {
            "Queen altruism ends": f"{self.resting_eps_q:.3f}",
            "Worker altruism ends": f"{self.resting_eps_w:.3f}",
            SONS_LABEL: format_percent(self.workers_sons),
            OF_THE_BEST: format_percent(share_of_best),
        }
        return stats if self.has_rest else dict.fromkeys(stats, NO_VALUE)

    def compare_with(self, bred: Bred) -> str:
        """Say how a run that was bred from this hive ended, beside the theory's end."""
        if not self.is_alive:
            return "Every hive is dead in generation 0, so none can breed."
        when = f"In generation {bred.total.size - 1:,}"
        if bred.died_out:
            return f"{when}, every hive died."
        size = f"{when}, hives average {format_bees(bred.total[-1])} bees"
        if self.evolution.mutation == 0 or self.evolution.mutation_size == 0:
            return f"{size}. Without mutation, nothing evolves."
        theory = f" (theory: {self.resting_eps_w:.2f})" if self.has_rest else ""
        return f"{size} and worker altruism {bred.eps_w[-1]:.2f}{theory}."


def _agree(first: ParameterTable, second: ParameterTable, *, on: Iterable[str]) -> bool:
    return all(getattr(first, name) == getattr(second, name) for name in on)


@lru_cache(maxsize=256)
def evolution_outcome(params: Params, evolution: Evolution) -> EvolutionOutcome:
    """Follow selection from a hive. It is cached, as every part of a reply asks for it."""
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
