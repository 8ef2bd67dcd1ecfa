"""What holds a hive back in the long run. The verdict and the energy flow both tell of this.

A new worker takes a queen's egg, a drone, and energy for that drone. Any of them can run short.
"""

import math
from dataclasses import dataclass

import numpy as np

from beehive_core import Params
from beehive_core.equilibrium import VIABLE, Equilibrium, positive_root
from beehive_core.kinks import TIE_TOLERANCE
from beehive_core.model import flows, rates_per_worker
from beehive_core.trajectory import Trajectory


@dataclass(frozen=True, eq=False)
class Limit:
    """One of the three things that a new worker takes, with the words that sentences use for it."""

    label: str  # of its bar
    noun: str  # after "limited by"
    failing: str  # a clause that blames it
    too_little: str  # after "which leaves"
    none: str  # likewise, where there is none at all


QUEEN_EGGS = Limit(
    label="Queen's eggs",
    noun="the queen's eggs",
    failing="the queen lays too few eggs",
    too_little="too few queen eggs",
    none="no queen eggs",
)
DRONE_ENERGY = Limit(
    label="Drones' energy",
    noun="the drones' energy",
    failing="the drones get too little energy",
    too_little="too little energy for drones",
    none="no energy for drones",
)
DRONE_COUNT = Limit(
    label="Drones",
    noun="the number of drones",
    failing="it raises too few drones",
    too_little="too few drones",
    none="no drones",
)

_LIMIT_OF_REGION = {
    "A": DRONE_ENERGY,
    "B": QUEEN_EGGS,
    "C": DRONE_ENERGY,
    "D": QUEEN_EGGS,
    "E": DRONE_COUNT,
    "F": DRONE_COUNT,
    "G": DRONE_COUNT,
}
_FEWEST_WORKERS = 1e-200  # a ratio to fewer could overflow


@dataclass(frozen=True)
class Limits:
    """How the three limits stand for one hive, as its outcome holds them."""

    allowed: dict[Limit, float]  # the fertilizations that each allows, per worker and time step
    binding: list[Limit]  # those that hold the hive back, with its region's own first
    cause: str  # the end of the verdict


def find_limits(params: Params, equilibrium: Equilibrium, trajectory: Trajectory) -> Limits:
    """Work out what limits a hive at its equilibrium, or as it dies out."""
    if params.w0 == 0:
        nothing = {QUEEN_EGGS: 0.0, DRONE_ENERGY: 0.0, DRONE_COUNT: 0.0}
        return Limits(allowed=nothing, binding=[], cause="it has no workers to forage")

    thrives = equilibrium.region in VIABLE
    if thrives:
        drones_per_worker = equilibrium.drones / equilibrium.workers
    else:
        drones_per_worker = _drones_per_worker_while_dying(params, _latest_ratio(trajectory))
    one_worker = flows(params, w=1.0, d=0.0)
    allowed = {
        QUEEN_EGGS: one_worker.E_q,
        DRONE_ENERGY: one_worker.J_d / params.u_d,
        DRONE_COUNT: drones_per_worker,
    }

    binding = _binding_limits(allowed, equilibrium.region)
    if thrives:
        cause = "limited by " + _join_with_and([limit.noun for limit in binding])
    else:
        cause = _cause_of_death(params, binding)
    return Limits(allowed=allowed, binding=binding, cause=cause)


def _latest_ratio(trajectory: Trajectory) -> float:
    """Return the drones per worker at the last step before the workers become too few to count."""
    countable_steps = np.flatnonzero(trajectory.workers > _FEWEST_WORKERS)
    step = countable_steps[-1] if countable_steps.size else 0
    return float(trajectory.drones[step]) / float(trajectory.workers[step])


def _drones_per_worker_while_dying(params: Params, ratio_now: float) -> float:
    """Return the r = d/w that a hive tends to without crowding.

    With m = min(b, r) births per worker, r' = a - 2m - (m + gap) r, where gap is how much faster
    drones die than workers. The ratio is infinite if the drones outlast the workers.
    """
    a, b = map(float, rates_per_worker(params, params.eps_q, params.eps_w))
    gap = 1 / params.lambda_d - 1 / params.lambda_w

    # Many long-lived drones gain on the workers for good, even where a few would run short.
    is_gaining = a - 2 * b - (b + gap) * ratio_now >= 0
    if ratio_now > b and b + gap <= 0 and is_gaining:
        return math.inf

    ratio_if_drones_limit = float(positive_root(1, 2 + gap, a))
    if ratio_if_drones_limit <= b:
        return ratio_if_drones_limit
    if b + gap > 0:
        return (a - 2 * b) / (b + gap)
    return math.inf


def _binding_limits(allowed: dict[Limit, float], region: str) -> list[Limit]:
    """Return the region's own limit, and any that is as tight. In C and D drones can be tighter."""
    own_limit = _LIMIT_OF_REGION[region]
    threshold = allowed[own_limit] * (1 + TIE_TOLERANCE)
    others = [limit for limit in allowed if limit is not own_limit and allowed[limit] <= threshold]
    return [own_limit, *others]


def _cause_of_death(params: Params, binding: list[Limit]) -> str:
    """Name the hive's limits, and blame the costs or the workers where they alone are at fault."""
    if params.eps_w == 0:
        missing = _join_with_and([limit.none for limit in binding])
        return f"the workers pass on nothing, which leaves {missing}"

    # The new workers that one worker's whole life of foraging could pay for, with the best queen.
    affordable_workers = params.lambda_w / (params.u_q + params.u_d)
    lacking = _join_with_and([limit.too_little for limit in binding])
    if affordable_workers <= 1:
        return f"costs are too high for such short lives, which leaves {lacking}"

    no_queen_could_help = params.eps_w * affordable_workers <= 1
    with_selfless_workers = rates_per_worker(params, params.eps_q, 1.0)
    workers_could_help = params.lambda_w * with_selfless_workers.energy_limit > 1
    if no_queen_could_help and workers_could_help and DRONE_COUNT not in binding:
        return f"the workers pass on too little, which leaves {lacking}"
    return _join_with_and([limit.failing for limit in binding])


def _join_with_and(phrases: list[str]) -> str:
    if len(phrases) == 1:
        return phrases[0]
    return f"{', '.join(phrases[:-1])} and {phrases[-1]}"
