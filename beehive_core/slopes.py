"""The paper's right-hand side (*slopes*) and its Jacobian, in logarithms and branch-free.

This is a copy of reactions.py, tuned by hand. tests/core/test_equations.py checks that they agree.

The state is y = ln(N/k) and z = ln(w/N), for w workers among N bees. In these variables no
population can go negative or underflow, and steady growth or decay is a straight line that one long
step follows exactly. With a and b as in model.RatesPerWorker, and c the factor on all deaths:

    m  = min(b, d/w)                              fertilizations per worker
    y' = (a - m) w/N - c (w/λ_w + d/λ_d)/N        a fertilization costs one drone
    z' = m - c/λ_w - y'
"""

import math
from typing import NamedTuple

import numpy as np

from .solver.compiled import inline
from .solver.exponential import exp
from .solver.lanes import Lanes
from .solver.rosenbrock import Linearization, Matrix, make_stepper


class Hive(NamedTuple):
    """All that the slopes need to know of a hive's parameters."""

    eggs: float  # a, laid per worker
    energy_limit: float  # b, the fertilizations per worker that energy allows
    worker_mortality: float  # 1/λ_w
    drone_mortality: float  # 1/λ_d


class SlopesAtState(NamedTuple):
    """The slopes at a state, with the exponentials that the Jacobian there needs again."""

    y_slope: float
    z_slope: float
    fullness: float  # N/k
    worker_share: float  # w/N
    death_factor: float  # c


# The fields in which a lane keeps its Hive and its SlopesAtState.
HIVE_FIELDS: dict[str, type] = dict.fromkeys(Hive._fields, np.float64)
SLOPES_FIELDS: dict[str, type] = dict.fromkeys(SlopesAtState._fields, np.float64)


@inline
def crowding(fullness: float) -> float:
    """Return the factor by which crowding multiplies deaths."""
    return exp(max(fullness - 1, 0.0))


@inline
def mean_mortality(hive: Hive, worker_share: float) -> float:
    """Return the share of all bees who would die in a time step if c were 1."""
    return worker_share * hive.worker_mortality + (1 - worker_share) * hive.drone_mortality


@inline
def slopes_given_deaths(
    hive: Hive, fullness: float, z: float, death_factor: float
) -> SlopesAtState:
    """Return the slopes for any factor on deaths, so that a model can add its own causes."""
    worker_share = exp(z)
    drones_per_worker = (1 - worker_share) / worker_share
    fertilized = min(hive.energy_limit, drones_per_worker)
    gain = (hive.eggs - fertilized) * worker_share
    y_slope = gain - death_factor * mean_mortality(hive, worker_share)
    return SlopesAtState(
        y_slope=y_slope,
        z_slope=fertilized - death_factor * hive.worker_mortality - y_slope,
        fullness=fullness,
        worker_share=worker_share,
        death_factor=death_factor,
    )


@inline
def slopes(hive: Hive, y: float, z: float, elapsed: float) -> SlopesAtState:
    """Return the slopes at a state. They do not depend on the time elapsed in the step."""
    fullness = exp(y)
    return slopes_given_deaths(hive, fullness, z, crowding(fullness))


@inline
def is_short_of_drones(hive: Hive, worker_share: float) -> bool:
    """Tell whether the number of drones limits fertilizations, and not energy."""
    return 1 - worker_share < hive.energy_limit * worker_share


@inline
def z_at_drone_limit(hive: Hive) -> float:
    """Return the z above which a hive is short of drones. The slopes have a kink there."""
    return -math.log1p(hive.energy_limit)


@inline
def jacobian(hive: Hive, start: SlopesAtState, death_factor_by_y: float) -> Matrix:
    """Return the Jacobian at a step's start, given ∂c/∂y.

    A name that ends in _by_y or _by_z is a derivative: fertilized_by_z is ∂m/∂z.
    """
    worker_share = start.worker_share
    if is_short_of_drones(hive, worker_share):
        fertilized_by_z = -1 / worker_share
        drone_losses_by_z = -worker_share  # drones that die of mating are m w/N
    else:
        fertilized_by_z = 0.0
        drone_losses_by_z = hive.energy_limit * worker_share

    mortality_gap = hive.worker_mortality - hive.drone_mortality
    deaths_by_z = start.death_factor * worker_share * mortality_gap
    yy = -death_factor_by_y * mean_mortality(hive, worker_share)
    yz = hive.eggs * worker_share - drone_losses_by_z - deaths_by_z
    return Matrix(
        yy=yy,
        yz=yz,
        zy=-death_factor_by_y * hive.worker_mortality - yy,
        zz=fertilized_by_z - yz,
    )


@inline
def linearize(hive: Hive, start: SlopesAtState, h: float) -> Linearization:
    """Return the Jacobian for a step. The system is autonomous, so the time terms are zero."""
    crowding_by_y = start.death_factor * start.fullness if start.fullness > 1 else 0.0
    return Linearization(jacobian(hive, start, crowding_by_y), y_time_term=0.0, z_time_term=0.0)


take_step = make_stepper(slopes, linearize)


@inline
def stored_hive(lanes: Lanes, lane: int) -> Hive:
    """Return the hive that a lane follows."""
    return Hive(
        eggs=lanes.eggs[lane],
        energy_limit=lanes.energy_limit[lane],
        worker_mortality=lanes.worker_mortality[lane],
        drone_mortality=lanes.drone_mortality[lane],
    )


@inline
def store_hive(lanes: Lanes, lane: int, hive: Hive) -> None:
    """Keep a hive in a lane, where its steps read it side by side with the other lanes' hives."""
    lanes.eggs[lane] = hive.eggs
    lanes.energy_limit[lane] = hive.energy_limit
    lanes.worker_mortality[lane] = hive.worker_mortality
    lanes.drone_mortality[lane] = hive.drone_mortality


@inline
def stored_slopes(lanes: Lanes, lane: int) -> SlopesAtState:
    """Return the slopes at a lane's state, which were stored when it got there."""
    return SlopesAtState(
        y_slope=lanes.y_slope[lane],
        z_slope=lanes.z_slope[lane],
        fullness=lanes.fullness[lane],
        worker_share=lanes.worker_share[lane],
        death_factor=lanes.death_factor[lane],
    )


@inline
def store_slopes(lanes: Lanes, lane: int, at_state: SlopesAtState) -> None:
    """Keep the slopes at a lane's state, from which its next step starts."""
    lanes.y_slope[lane] = at_state.y_slope
    lanes.z_slope[lane] = at_state.z_slope
    lanes.fullness[lane] = at_state.fullness
    lanes.worker_share[lane] = at_state.worker_share
    lanes.death_factor[lane] = at_state.death_factor
