"""The paper's equations (Nathan, DiPietro and Chu, arXiv:2507.17923), as five reactions.

A hive has w workers and d drones. A formula may use those two, the fields of Params, any quantity
above it, numbers, + - * /, and min, max and exp. All amounts are per time step.

This is the one definition of the model. The right-hand side in model.py, the published method and
the SBML file are computed from it. The kernels and the closed forms are copies that are tuned by
hand: after a change here, tests/core/test_equations.py names each one that has to follow.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    """An intermediate value in the reactions' rates, under its letter in the paper."""

    symbol: str
    meaning: str
    formula: str


@dataclass(frozen=True, kw_only=True)
class Reaction:
    """One way in which the bees change. It removes one bee, adds one, or does both."""

    name: str
    removes: str | None = None  # "w" or "d"
    adds: str | None = None
    rate: str  # a formula


# Each worker gathers one unit of energy. The workers pass a share eps_w of it to the queen, and
# she passes a share eps_q of that to the drones.
ENERGY = (
    Quantity("J_w", "Workers' energy", "w * (1 - eps_w)"),
    Quantity("J_q", "Queen's energy", "w * eps_w * (1 - eps_q)"),
    Quantity("J_d", "Drones' energy", "w * eps_w * eps_q"),
)

# Energy buys eggs. A fertilization needs one of the queen's eggs, a drone, and energy for him.
EGGS = (
    Quantity("E_w", "Workers' eggs", "J_w / u_w"),
    Quantity("E_q", "Queen's eggs", "J_q / u_q"),
    Quantity("E_d", "Fertilizations", "min(E_q, d, J_d / u_d)"),
)

# Above the carrying capacity, crowding multiplies all deaths.
DEATH_FACTORS = (Quantity("c", "Crowding", "max(1, exp((w + d) / k - 1))"),)

# An unfertilized egg becomes a drone. A fertilized egg becomes a worker, and its father dies.
REACTIONS = (
    Reaction(name="worker_lays_drone", adds="d", rate="E_w"),
    Reaction(name="queen_lays_drone", adds="d", rate="E_q - E_d"),
    Reaction(name="fertilization", removes="d", adds="w", rate="E_d"),
    Reaction(name="worker_dies", removes="w", rate="c * w / lambda_w"),
    Reaction(name="drone_dies", removes="d", rate="c * d / lambda_d"),
)
