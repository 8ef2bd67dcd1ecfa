"""A hive at its equilibrium under policing, which both the theory and the breeding start from.

Policing is the same as a costlier worker's egg. The inline functions are the kernels' copy of
equilibrium.py, and tests/core/test_equations.py checks them against reactions.py.
"""

import math
from dataclasses import replace
from types import SimpleNamespace
from typing import NamedTuple, cast

from beehive_core.equilibrium import optimum
from beehive_core.params import SPECS, Params
from beehive_core.solver.compiled import inline

from .params import Evolution

_MIN_EGG_SURVIVAL = 1e-30  # keeps the cost of a worker's egg finite under full policing


class Economy(NamedTuple):
    """The constants of a hive, as the kernels take them. A bred population shares one set."""

    worker_egg_yield: float  # e: the workers' eggs that survive policing, per unit of energy
    u_q: float
    u_d: float
    lambda_w: float  # or 0 for a hive that starts without workers
    lifespan_ratio: float  # ρ = λ_w/λ_d
    relatedness: float  # r: a worker's to a sister


class EquilibriumRates(NamedTuple):
    """A hive's rates at its equilibrium, with their letters in docs/model.md."""

    queen_egg_yield: float  # q, per unit of energy that the queen is given
    queen_fertilization_yield: float  # β, likewise
    eggs: float  # a, per worker, as are the last three
    root: float  # √(1 + ρa)
    energy_limit: float  # b: the fertilizations that energy allows
    drone_limit: float  # r*: those that the number of drones allows
    fertilized: float  # m: those that happen


class Output(NamedTuple):
    """What a hive gives to the next generation. Both are 0 for a dead hive."""

    fullness: float  # N/k
    workers_sons_share: float  # ψ, as a share of its drones


def policed(p: Params, e: Evolution) -> Params:
    """Return p with policing as a costlier worker's egg, for the paper's closed forms.

    The result is not a real Params, as that egg can cost more than Params accepts. It is a plain
    object with the same fields and no methods. The closed forms only read fields, so it is cast
    to the type that they take.
    """
    egg_cost = p.u_w / max(1 - e.policing, _MIN_EGG_SURVIVAL)
    return cast(Params, SimpleNamespace(**(vars(p) | {"u_w": egg_cost})))


def best(p: Params, e: Evolution) -> Params:
    """Return p with the altruism of the largest hive under policing."""
    # Capping the cost changes nothing, as eggs that cost more than the queen's are never laid.
    egg_cost = min(policed(p, e).u_w, SPECS["u_w"].high)
    largest = optimum(replace(p, u_w=egg_cost))
    return replace(p, eps_q=largest.eps_q, eps_w=largest.eps_w)


def make_economy(p: Params, e: Evolution) -> Economy:
    """Gather the kernels' constants from both tables, whose fields may be arrays."""
    # A hive that starts without workers never gets any, so it is dead at every altruism. The
    # kernels call a hive dead if λ_w m ≤ 1, and with 0 in place of λ_w that always holds.
    has_workers = p.w0 > 0
    return Economy(
        worker_egg_yield=(1 - e.policing) / p.u_w,
        u_q=p.u_q,
        u_d=p.u_d,
        lambda_w=p.lambda_w * has_workers,
        lifespan_ratio=p.lambda_w / p.lambda_d,
        relatedness=e.relatedness,
    )


@inline
def equilibrium_rates(economy: Economy, eps_q: float, eps_w: float) -> EquilibriumRates:
    """Return the rates of a hive with this altruism, whether it can live or not."""
    queen_egg_yield = (1 - eps_q) / economy.u_q
    eggs = (1 - eps_w) * economy.worker_egg_yield + eps_w * queen_egg_yield
    queen_fertilization_yield = min(queen_egg_yield, eps_q / economy.u_d)
    root = math.sqrt(1 + economy.lifespan_ratio * eggs)
    energy_limit = eps_w * queen_fertilization_yield
    drone_limit = eggs / (1 + root)
    return EquilibriumRates(
        queen_egg_yield=queen_egg_yield,
        queen_fertilization_yield=queen_fertilization_yield,
        eggs=eggs,
        root=root,
        energy_limit=energy_limit,
        drone_limit=drone_limit,
        fertilized=min(energy_limit, drone_limit),
    )


@inline
def is_viable(economy: Economy, eps_q: float, eps_w: float) -> bool:
    """Tell whether each worker leaves more than one new worker."""
    return economy.lambda_w * equilibrium_rates(economy, eps_q, eps_w).fertilized > 1


@inline
def hive_output(economy: Economy, eps_q: float, eps_w: float) -> Output:
    """Return N/k for a hive with this altruism, and the workers' share of its drones."""
    rates = equilibrium_rates(economy, eps_q, eps_w)
    crowding = economy.lambda_w * rates.fertilized
    if crowding <= 1:
        return Output(fullness=0.0, workers_sons_share=0.0)
    worker_eggs = (1 - eps_w) * economy.worker_egg_yield
    drone_eggs = rates.eggs - rates.fertilized
    return Output(
        fullness=1 + math.log(crowding), workers_sons_share=min(worker_eggs / drone_eggs, 1.0)
    )
