"""The parameters that the seasons add to a hive, and the forage that they give through a year."""

import math
from dataclasses import dataclass

import numpy as np

from beehive_core.model import Numbers
from beehive_core.table import ParameterTable, joined_stops, linear_stops, log_stops, parameter

YEAR = 365.0  # days
SPRING = YEAR / 4  # the days at the start of a year on which a hive may swarm
HORIZON = 100  # years: a hive that is slow to settle or to die is followed up to this age
LOOKAHEAD = 20  # years past its last day, for which a hive that has settled is followed on

_SEASONS_GROUP = "Seasons"
_HABITS_GROUP = "Swarms, queens and years"


@dataclass(frozen=True, kw_only=True)
class Seasons(ParameterTable):
    """A climate and a hive's habits, frozen and validated, which the calls take as `s`.

    A time step is a day.
    """

    amplitude: float = parameter(
        default=1,
        group=_SEASONS_GROUP,
        label="Seasonality",
        symbol="s",
        low=0,
        high=3,
        stops=linear_stops(0, 3, step=0.05),
        help="The seasons' strength. Above 1, some days have no flowers.",
    )
    warmth: float = parameter(
        default=1000,
        group=_SEASONS_GROUP,
        label="Warmth needed",
        symbol="h",
        low=0,
        high=1e6,
        stops=joined_stops(
            linear_stops(0, 2000, step=50),
            linear_stops(2000, 5000, step=100),
            linear_stops(5000, 20_000, step=500),
        ),
        help="In an uncrowded hive of this many bees, a day without forage doubles deaths.",
    )
    swarm_size: float = parameter(
        default=35_000,
        group=_SEASONS_GROUP,
        label="Size to swarm",
        low=100,
        high=1e8,
        stops=log_stops(first_power=3, last_power=6),
        is_logarithmic=True,
        help="A hive with at least this many bees swarms: in spring, and once a year at most.",
    )
    swarm_share: float = parameter(
        default=0.5,
        group=_HABITS_GROUP,
        label="Share who leave",
        low=0,
        high=0.9,
        stops=linear_stops(0, 0.9, step=0.01),
        help="The share of workers who leave in a swarm. 0 is no swarming.",
    )
    gap: float = parameter(
        default=21,
        group=_HABITS_GROUP,
        label="Days without a queen",
        low=0,
        high=90,
        stops=linear_stops(0, 90, step=1),
        help="The days until a new queen lays.",
    )
    queen_life: float = parameter(
        default=730,
        group=_HABITS_GROUP,
        label="Queen's life",
        low=30,
        high=3650,
        stops=joined_stops(
            linear_stops(30, 730, step=10),
            linear_stops(730, 3650, step=73),
        ),
        help="The days that a queen lays before she is replaced, unless she swarms first.",
    )
    years: int = parameter(
        default=5,
        group=_HABITS_GROUP,
        label="Years",
        low=1,
        high=20,
        whole=True,
        stops=linear_stops(1, 20, step=1),
        help="The years to simulate, from the start of a spring.",
    )

    @property
    def mean_bloom(self) -> float:
        """F, the yearly mean of the bloom max(0, 1 + amplitude × sin(2πt/365))."""
        return float(mean_bloom_at(self.amplitude))

    def forage(self, t: Numbers) -> Numbers:
        """Return f, the energy that a worker gathers on day t. It averages 1 over a year."""
        bloom = np.maximum(0, 1 + self.amplitude * np.sin(math.tau * t / YEAR))
        return bloom / self.mean_bloom


def mean_bloom_at(amplitude: Numbers) -> Numbers:
    """Return Seasons.mean_bloom for a number or an array of amplitudes."""
    s = np.maximum(amplitude, 1)  # milder seasons have the same mean as these, which is 1
    return 0.5 + (np.arcsin(1 / s) + np.sqrt(s * s - 1)) / math.pi
