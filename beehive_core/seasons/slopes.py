"""The right-hand side (*slopes*) under seasons: the paper's, with forage and cold, branch-free.

Forage f multiplies both rates per worker, and cold adds max(0, 1 - f) warmth / N to the factor c on
deaths. The state y and z is as in the paper's slopes.py, and h is the step size.
tests/core/test_equations.py checks these slopes against reactions.py.
"""

import math
from typing import NamedTuple

import numpy as np

from beehive_core.slopes import (
    Hive,
    SlopesAtState,
    crowding,
    is_short_of_drones,
    jacobian,
    mean_mortality,
    slopes_given_deaths,
)
from beehive_core.solver.compiled import inline
from beehive_core.solver.exponential import exp
from beehive_core.solver.rosenbrock import Linearization, make_stepper

from .params import YEAR

# The Taylor series of sin(2πx), which has only the odd powers of x.
_SINE_SERIES = tuple(
    (-1) ** term * math.tau ** (2 * term + 1) / math.factorial(2 * term + 1) for term in range(8)
)
_KINK_OFFSET = 1e-5  # days; a step that starts on a kink must see the slope of the side ahead


class SeasonalHive(NamedTuple):
    """All that the slopes need to know during one step: the hive, the date and the climate."""

    hive: Hive  # its rates at a forage of 1
    t: float  # the day on which the step starts
    forage_middle: float  # f = middle + swing sin(2πt/365), where that is positive
    forage_swing: float
    warmth_per_k: float  # Seasons.warmth, which is in bees, divided by k


class SpareDrones(NamedTuple):
    """The drones beyond those whose mating energy pays for. At 0, the slopes have a kink."""

    share: float  # of all bees; negative in a hive that is short of drones
    decline: float  # of that share, per day


@inline
def _sine(turns: float) -> float:
    """Return sin(2π turns) to 1e-11. A call to the C library's sine would not vectorize."""
    x = turns - np.floor(turns + 0.5)  # within half a turn of 0
    x = min(max(x, -0.5 - x), 0.5 - x)  # within a quarter, by symmetry
    x2 = x * x
    x4 = x2 * x2
    series = _SINE_SERIES
    low = series[0] + series[1] * x2 + (series[2] + series[3] * x2) * x4
    high = series[4] + series[5] * x2 + (series[6] + series[7] * x2) * x4
    return float(x * (low + high * x4 * x4))


@inline
def _forage_after(seasonal: SeasonalHive, elapsed: float) -> float:
    """Return the forage at a time after the step's start."""
    years = (seasonal.t + elapsed) * (1 / YEAR)
    return max(0.0, seasonal.forage_middle + seasonal.forage_swing * _sine(years))


@inline
def _forage_slope(seasonal: SeasonalHive) -> float:
    """Return the forage's change per day at the step's start."""
    cosine = _sine(seasonal.t * (1 / YEAR) + 0.25)
    slope = seasonal.forage_swing * (math.tau / YEAR) * cosine
    return slope if _forage_after(seasonal, _KINK_OFFSET) > 0 else 0.0


@inline
def _hive_at_forage(hive: Hive, forage: float) -> Hive:
    return Hive(
        eggs=forage * hive.eggs,
        energy_limit=forage * hive.energy_limit,
        worker_mortality=hive.worker_mortality,
        drone_mortality=hive.drone_mortality,
    )


@inline
def _cold(seasonal: SeasonalHive, forage: float, fullness: float) -> float:
    """Return what cold adds to the factor on deaths."""
    return max(0.0, 1 - forage) * seasonal.warmth_per_k / fullness


@inline
def slopes(seasonal: SeasonalHive, y: float, z: float, elapsed: float) -> SlopesAtState:
    """Return the slopes at a state, at a time after the step's start."""
    forage = _forage_after(seasonal, elapsed)
    fullness = exp(y)
    fed = _hive_at_forage(seasonal.hive, forage)
    death_factor = crowding(fullness) + _cold(seasonal, forage, fullness)
    return slopes_given_deaths(fed, fullness, z, death_factor)


@inline
def linearize(seasonal: SeasonalHive, start: SlopesAtState, h: float) -> Linearization:
    """Return the Jacobian and the time terms for a step.

    A name that ends in _change is h times that quantity's partial derivative with respect to time.
    """
    hive = seasonal.hive
    fullness = start.fullness
    worker_share = start.worker_share
    forage = _forage_after(seasonal, 0.0)
    forage_change = h * _forage_slope(seasonal)
    fed = _hive_at_forage(hive, forage)

    cold = _cold(seasonal, forage, fullness)
    crowding_by_y = (start.death_factor - cold) * fullness if fullness > 1 else 0.0
    death_factor_by_y = crowding_by_y - cold

    is_cold = _forage_after(seasonal, _KINK_OFFSET) < 1
    cold_change = -forage_change * seasonal.warmth_per_k / fullness if is_cold else 0.0
    if is_short_of_drones(fed, worker_share):
        fertilized_change = 0.0
    else:
        fertilized_change = forage_change * hive.energy_limit
    gain_change = (forage_change * hive.eggs - fertilized_change) * worker_share
    y_time_term = gain_change - cold_change * mean_mortality(hive, worker_share)

    return Linearization(
        jacobian(fed, start, death_factor_by_y),
        y_time_term=y_time_term,
        z_time_term=fertilized_change - cold_change * hive.worker_mortality - y_time_term,
    )


@inline
def spare_drones(seasonal: SeasonalHive, start: SlopesAtState) -> SpareDrones:
    """Return how near a step's start is to where drones become the limit."""
    energy_limit = seasonal.hive.energy_limit * _forage_after(seasonal, 0.0)
    energy_limit_slope = seasonal.hive.energy_limit * _forage_slope(seasonal)
    return SpareDrones(
        share=1 - start.worker_share * (1 + energy_limit),
        decline=start.worker_share * ((1 + energy_limit) * start.z_slope + energy_limit_slope),
    )


take_step = make_stepper(slopes, linearize)
