"""The selection gradient S = (S_q, S_w) on both altruisms. docs/evolution.md derives it.

The partial derivatives of the hive's equilibrium are written out by hand.
tests/core/test_equations.py checks them against reactions.py.
"""

from typing import NamedTuple

import numpy as np

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled, inline

from .economy import Economy, equilibrium_rates, hive_output

_KINK_TOLERANCE = 1e-12  # two limits whose relative difference is this small count as equal
_RIDGE_TOLERANCE = 1e-6  # the same for a point of a path, with room for a step's rounding


class Gradient(NamedTuple):
    """The selection gradient at one hive: S_q, and the three terms of S_w."""

    on_eps_q: float
    size: float  # through the hive's size
    sons: float  # through a worker's own sons, in place of nephews
    nephews: float  # through nephews, in place of brothers


class HiveArrays(NamedTuple):
    """The fields of Output and of Gradient for `pressures`, as arrays with one value per hive."""

    fullness: Array
    workers_sons_share: Array
    on_eps_q: Array
    size: Array
    sons: Array
    nephews: Array


def new_hive_arrays(hives: int) -> HiveArrays:
    """Return empty arrays for `evaluate_hives` to fill in."""
    # They share one block of memory, as separate ones make a full grid three times as slow.
    block = np.empty((len(HiveArrays._fields), hives))
    return HiveArrays._make(block)


@compiled
def evaluate_hives(economy: Economy, eps_q: Array, eps_w: Array, results: HiveArrays) -> None:
    """Fill in each hive's output and selection gradient, for flat arrays of altruism."""
    for hive in range(eps_q.size):
        output = hive_output(economy, eps_q[hive], eps_w[hive])
        gradient = selection_gradient(economy, eps_q[hive], eps_w[hive])
        results.fullness[hive] = output.fullness
        results.workers_sons_share[hive] = output.workers_sons_share
        results.on_eps_q[hive] = gradient.on_eps_q
        results.size[hive] = gradient.size
        results.sons[hive] = gradient.sons
        results.nephews[hive] = gradient.nephews


@inline
def selection_gradient(economy: Economy, eps_q: float, eps_w: float) -> Gradient:
    """Return the selection gradient at this altruism, which is zero if the hive is dead.

    A name that ends in _by_q or _by_w is a partial derivative: eggs_by_q is ∂a/∂ε_q.
    """
    output = hive_output(economy, eps_q, eps_w)
    if output.fullness == 0:
        return Gradient(on_eps_q=0.0, size=0.0, sons=0.0, nephews=0.0)
    rates = equilibrium_rates(economy, eps_q, eps_w)
    worker_egg_yield = economy.worker_egg_yield

    # Births are the minimum of three limits, so the chain rule needs to know which one binds: the
    # queen's eggs or the drones' energy, and then the lower of those or the number of drones.
    egg_weight = _weight_in_min(rates.queen_egg_yield, eps_q / economy.u_d)
    energy_weight = _weight_in_min(rates.energy_limit, rates.drone_limit)
    drone_weight = 1 - energy_weight

    eggs_by_q = -eps_w / economy.u_q
    eggs_by_w = rates.queen_egg_yield - worker_egg_yield
    energy_limit_by_q = eps_w * ((1 - egg_weight) / economy.u_d - egg_weight / economy.u_q)
    energy_limit_by_w = rates.queen_fertilization_yield
    eggs_by_limit = 2 * rates.root  # ∂a/∂r*
    fertilized_by_q = energy_weight * energy_limit_by_q + drone_weight * eggs_by_q / eggs_by_limit
    fertilized_by_w = energy_weight * energy_limit_by_w + drone_weight * eggs_by_w / eggs_by_limit

    psi = output.workers_sons_share
    drone_eggs = rates.eggs - rates.fertilized
    psi_by_q = -psi * (eggs_by_q - fertilized_by_q) / drone_eggs
    psi_by_w = -(worker_egg_yield + psi * (eggs_by_w - fertilized_by_w)) / drone_eggs

    size_gain = 1 / (rates.fertilized * output.fullness)  # ∂lnN/∂m
    drones_value = 1 / (3 - psi)  # the drones' class reproductive value
    relatedness = economy.relatedness
    return Gradient(
        on_eps_q=drones_value * ((2 - psi) * size_gain * fertilized_by_q - psi_by_q / 2),
        size=drones_value * (2 * relatedness + (1 - psi) / 2) * size_gain * fertilized_by_w,
        sons=drones_value * (relatedness - 1) * worker_egg_yield / drone_eggs,
        nephews=drones_value * (relatedness - 0.5) * psi_by_w,
    )


@inline
def on_eps_w(gradient: Gradient) -> float:
    """Return S_w, the sum of its three terms."""
    return gradient.size + gradient.sons + gradient.nephews


@inline
def is_on_ridge(economy: Economy, eps_q: float, eps_w: float) -> bool:
    """Tell whether two of the three limits on births bind at once, so that S jumps here."""
    rates = equilibrium_rates(economy, eps_q, eps_w)
    binding_level = rates.fertilized * (1 + _RIDGE_TOLERANCE)
    limited_by_eggs = eps_w * rates.queen_egg_yield <= binding_level
    limited_by_drone_energy = eps_w * eps_q / economy.u_d <= binding_level
    if rates.drone_limit <= binding_level:
        return limited_by_eggs or limited_by_drone_energy
    return limited_by_eggs and limited_by_drone_energy


@inline
def _weight_in_min(first: float, second: float) -> float:
    """Return ∂min(first, second)/∂first: 1 or 0, and ½ on the kink where the two are equal."""
    if abs(first - second) <= _KINK_TOLERANCE * (first + second):
        return 0.5
    return 1.0 if first < second else 0.0
