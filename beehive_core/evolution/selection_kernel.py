"""Selection on both altruisms, and the path that it drives. docs/evolution.md derives it.

The slopes of the equilibrium are written out by hand. tests/core/test_equations.py checks them
against reactions.py.
"""

from typing import NamedTuple

import numpy as np

from beehive_core.model import Array
from beehive_core.solver.compiled import compiled, inline

from .economy import Economy, hive_output, is_viable, resting_rates

_ON_KINK = 1e-12  # two limits whose relative difference is this small count as equal

_TIME_STEP = 0.001  # of Euler's method
_LONGEST_MOVE = 0.005  # of a trait in one step, where selection is very strong
_STEPS_IN_WINDOW = 1000  # the path zigzags, so its mean over a window tells whether it moves
_MOST_WINDOWS = 60
_AT_REST = 2e-5  # the most that the mean moves between two windows
_FINAL_SHRINKAGE = 0.99  # of each of the last steps, against the one before
_STEPS_BETWEEN_POINTS = 10  # a point of the path is kept at most this often,
_POINT_SPACING = 0.003  # and only if it is this far from the last one


class Gradient(NamedTuple):
    """Selection on one hive: S_q, and the three parts of S_w."""

    on_eps_q: float
    size: float  # through the hive's size
    sons: float  # through a worker's own sons, in place of nephews
    nephews: float  # through nephews, in place of brothers


class ExaminedHives(NamedTuple):
    """The fields of Output and of Gradient for `pressures`, as arrays with a value a hive."""

    fullness: Array
    workers_sons_share: Array
    on_eps_q: Array
    size: Array
    sons: Array
    nephews: Array


class PathPoint(NamedTuple):
    """One point of a path. In an array of points, each is a row with these three columns."""

    t: float
    eps_q: float
    eps_w: float


def new_examined_hives(hives: int) -> ExaminedHives:
    """Return empty arrays for `examine_hives` to fill in."""
    # They share one block of memory, as separate ones make a full grid three times as slow.
    block = np.empty((len(ExaminedHives._fields), hives))
    return ExaminedHives._make(block)


@compiled
def examine_hives(economy: Economy, eps_q: Array, eps_w: Array, examined: ExaminedHives) -> None:
    """Fill in the output of each hive, and the selection on it, for flat arrays of altruism."""
    for hive in range(eps_q.size):
        output = hive_output(economy, eps_q[hive], eps_w[hive])
        gradient = selection_gradient(economy, eps_q[hive], eps_w[hive])
        examined.fullness[hive] = output.fullness
        examined.workers_sons_share[hive] = output.workers_sons_share
        examined.on_eps_q[hive] = gradient.on_eps_q
        examined.size[hive] = gradient.size
        examined.sons[hive] = gradient.sons
        examined.nephews[hive] = gradient.nephews


@compiled
def follow_selection(economy: Economy, eps_q: float, eps_w: float) -> Array:
    """Return the points of the path from this altruism, until it rests or the time is up."""
    path = [PathPoint(t=0.0, eps_q=eps_q, eps_w=eps_w)]
    t = 0.0
    mean_eps_q = eps_q
    mean_eps_w = eps_w
    for window in range(_MOST_WINDOWS):
        sum_eps_q = 0.0
        sum_eps_w = 0.0
        for step in range(_STEPS_IN_WINDOW):
            eps_q, eps_w = _euler_step(economy, eps_q, eps_w, scale=1.0)
            t = _TIME_STEP * (window * _STEPS_IN_WINDOW + step + 1)
            sum_eps_q += eps_q
            sum_eps_w += eps_w
            if step % _STEPS_BETWEEN_POINTS == 0:
                distance = abs(eps_q - path[-1].eps_q) + abs(eps_w - path[-1].eps_w)
                if distance > _POINT_SPACING:
                    path.append(PathPoint(t=t, eps_q=eps_q, eps_w=eps_w))
        moved = abs(sum_eps_q / _STEPS_IN_WINDOW - mean_eps_q)
        moved += abs(sum_eps_w / _STEPS_IN_WINDOW - mean_eps_w)
        if moved < _AT_REST:
            break
        mean_eps_q = sum_eps_q / _STEPS_IN_WINDOW
        mean_eps_w = sum_eps_w / _STEPS_IN_WINDOW

    # The steps zigzag about a ridge, and ever shorter ones close in on it.
    for step in range(_STEPS_IN_WINDOW):
        eps_q, eps_w = _euler_step(economy, eps_q, eps_w, scale=_FINAL_SHRINKAGE**step)
    path.append(PathPoint(t=t, eps_q=eps_q, eps_w=eps_w))
    return np.array(path)


@inline
def selection_gradient(economy: Economy, eps_q: float, eps_w: float) -> Gradient:
    """Return the selection on a hive with this altruism, which is zero if the hive is dead.

    A name that ends in _by_q or _by_w is a slope: eggs_by_q is ∂a/∂ε_q.
    """
    output = hive_output(economy, eps_q, eps_w)
    if output.fullness == 0:
        return Gradient(on_eps_q=0.0, size=0.0, sons=0.0, nephews=0.0)
    rates = resting_rates(economy, eps_q, eps_w)
    worker_egg_yield = economy.worker_egg_yield

    # How far the queen's eggs are the limit, and not the drones' energy; and how far either of
    # those is, and not the number of drones.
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
    drones_value = 1 / (3 - psi)  # the drones' share of the future's genes
    relatedness = economy.relatedness
    return Gradient(
        on_eps_q=drones_value * ((2 - psi) * size_gain * fertilized_by_q - psi_by_q / 2),
        size=drones_value * (2 * relatedness + (1 - psi) / 2) * size_gain * fertilized_by_w,
        sons=drones_value * (relatedness - 1) * worker_egg_yield / drone_eggs,
        nephews=drones_value * (relatedness - 0.5) * psi_by_w,
    )


@inline
def _weight_in_min(first: float, second: float) -> float:
    """Return the first's weight in the slope of the minimum. On a kink, both count alike."""
    if abs(first - second) <= _ON_KINK * (first + second):
        return 0.5
    return 1.0 if first < second else 0.0


@inline
def _euler_step(economy: Economy, eps_q: float, eps_w: float, scale: float) -> tuple[float, float]:
    """Return the next (ε_q, ε_w). A trait stays where it is if its step would kill the hive."""
    gradient = selection_gradient(economy, eps_q, eps_w)
    on_eps_w = gradient.size + gradient.sons + gradient.nephews
    strongest = max(abs(gradient.on_eps_q), abs(on_eps_w))
    duration = scale * min(_TIME_STEP, _LONGEST_MOVE / strongest)
    next_eps_q = min(max(eps_q + duration * gradient.on_eps_q, 0), 1)
    next_eps_w = min(max(eps_w + duration * on_eps_w, 0), 1)
    if is_viable(economy, next_eps_q, eps_w):
        eps_q = next_eps_q
    if is_viable(economy, eps_q, next_eps_w):
        eps_w = next_eps_w
    return eps_q, eps_w
