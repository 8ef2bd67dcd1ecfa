"""Where selection takes one hive, in numbers and in a sentence."""

from dataclasses import dataclass
from functools import lru_cache

from app.results.wording import (
    OF_THE_BEST,
    OUR_MODEL_NOTICE,
    format_bees,
    format_parameters,
    format_percent,
)
from beehive_core import Params, equilibrium
from beehive_core.evolution import Evolution, Path, best, evolve, pressures

BRINK = 1.01  # in multiples of k, the least size of a living hive
KIN = ("matings", "policing")


@dataclass(frozen=True, eq=False)
class EvolutionOutcome:
    p: Params
    e: Evolution
    path: Path
    best: Params
    best_total: float
    workers_sons: float  # their share of the drones, at rest

    @property
    def total(self) -> float:
        return float(self.path.total[-1])

    @property
    def rest(self) -> tuple[float, float]:
        return float(self.path.eps_q[-1]), float(self.path.eps_w[-1])

    @property
    def caption(self) -> str:
        return f"{OUR_MODEL_NOTICE}: {format_parameters(self.p)}, {format_parameters(self.e, KIN)}"

    @property
    def verdict(self) -> str:
        if not self.total:
            under = " under this policing" if equilibrium(self.p).total else ""
            return f"This hive dies out{under}, so nothing evolves. Start from a living one."
        size = f"{format_bees(self.total)} bees, {format_percent(self.total / self.best_total)} of the best"
        if self.total < BRINK * self.p.k:
            return f"Selection leads to the brink: a hive of {size}, that only just lives."
        share = "all" if self.workers_sons > 0.9995 else format_percent(self.workers_sons)
        layers = "the queen lays all" if self.workers_sons < 0.0005 else f"workers lay {share}"
        return f"Selection leads to a hive of {size}: {layers} of the drones."

    @property
    def stats(self) -> dict[str, str]:
        names = "Queen altruism ends", "Worker altruism ends", "Workers' sons", OF_THE_BEST
        if not self.total:
            return dict.fromkeys(names, "–")
        shares = format_percent(self.workers_sons), format_percent(self.total / self.best_total)
        return dict(zip(names, [*(f"{x:.3f}" for x in self.rest), *shares], strict=True))


@lru_cache(maxsize=256)
def evolution_outcome(p: Params, e: Evolution) -> EvolutionOutcome:
    path, top = evolve(p, e), best(p, e)
    found = pressures(p, e, [top.eps_q, path.eps_q[-1]], [top.eps_w, path.eps_w[-1]])
    return EvolutionOutcome(p, e, path, top, float(found.total.max()), float(found.workers_sons[1]))
