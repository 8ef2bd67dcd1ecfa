"""Why a hive has no path, and what would give it one."""

from dataclasses import dataclass, replace

from beehive_core import Params, equilibrium
from beehive_core.equilibrium import REGIONS
from beehive_core.evolution import Evolution, best, policed, pressures
from beehive_core.params import DEFAULTS, MAX_STARTING_FULLNESS, SPECS


@dataclass(frozen=True, kw_only=True)
class Obstacle:
    """What kills a hive, for the verdict and the command."""

    cause: str  # a clause, such as "this hive dies out under this policing"
    remedy: str  # what to do on the page, which is enough to make the hive live
    cure: dict[str, float]  # one way to do that, as values by parameter


def find_obstacle(params: Params, evolution: Evolution) -> Obstacle | None:
    """Return what kills this hive, or None if it lives."""
    if params.w0 == 0:
        return _lack_of_workers(params, evolution)
    if _lives(params, evolution):
        return None
    if _lives(params, replace(evolution, policing=0)):
        return Obstacle(
            cause="this hive dies out under this policing",
            remedy="lower the policing",
            cure={"policing": 0},
        )
    if any_hive_lives(params, evolution):
        return Obstacle(
            cause=_fault_of_altruism(params, evolution),
            remedy="move it to the map's star",
            cure=_best_altruism(params, evolution),
        )
    longest_life = SPECS["lambda_w"].high  # the best hive then lives, whatever the costs
    long_lived = replace(params, lambda_w=longest_life)
    return Obstacle(
        cause="lives are too short for these costs",
        remedy="raise the worker lifespan and move to the map's star",
        cure={"lambda_w": longest_life, **_best_altruism(long_lived, evolution)},
    )


def any_hive_lives(params: Params, evolution: Evolution) -> bool:
    """Tell whether some altruism keeps a hive alive, with these constants and this policing."""
    return _lives(best(params, evolution), evolution)


def _lives(params: Params, evolution: Evolution) -> bool:
    return bool(pressures(params, evolution, params.eps_q, params.eps_w).total > 0)


def _lack_of_workers(params: Params, evolution: Evolution) -> Obstacle:
    """Return the obstacle of a hive that starts without workers.

    They may not be all that is missing, so the remedy covers the next obstacle too.
    """
    remedy = "raise the starting workers"
    cure = {"w0": DEFAULTS.w0}
    if DEFAULTS.w0 + params.d0 > MAX_STARTING_FULLNESS * params.k:
        remedy = "lower the starting drones and raise the starting workers"
        cure["d0"] = DEFAULTS.d0
    next_obstacle = find_obstacle(replace(params, **cure), evolution)
    if next_obstacle is not None:
        remedy += f", then {next_obstacle.remedy}"
        cure |= next_obstacle.cure
    return Obstacle(cause="this hive starts with no workers", remedy=remedy, cure=cure)


def _fault_of_altruism(params: Params, evolution: Evolution) -> str:
    if params.eps_w == 0:
        return "this hive dies out: its workers pass on nothing"
    region = equilibrium(policed(params, evolution)).region
    return f"this hive {REGIONS[region]}"


def _best_altruism(params: Params, evolution: Evolution) -> dict[str, float]:
    largest = best(params, evolution)
    return {"eps_q": largest.eps_q, "eps_w": largest.eps_w}
