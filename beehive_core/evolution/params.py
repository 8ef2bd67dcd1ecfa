"""The parameters that evolution adds to a hive."""

import math
from dataclasses import dataclass

from beehive_core.table import ParameterTable, joined_stops, linear_stops, parameter

_KINSHIP_GROUP = "Mating and policing"
_RUN_GROUP = "Breeding"


@dataclass(frozen=True, kw_only=True)
class Evolution(ParameterTable):
    """A population of hives, frozen and validated, which the calls take as `e`."""

    matings: int = parameter(
        default=12,
        group=_KINSHIP_GROUP,
        label="Queen's mates",
        symbol="n",
        low=1,
        high=50,
        whole=True,
        stops=linear_stops(1, 30, step=1),
        help="The drones that a queen mates with. They father equal shares.",
    )
    policing: float = parameter(
        default=0,
        group=_KINSHIP_GROUP,
        label="Policing",
        symbol="P",
        low=0,
        high=1,
        stops=linear_stops(0, 1, step=0.01),
        help="The share of workers' eggs that other workers destroy.",
    )
    hives: int = parameter(
        default=300,
        group=_RUN_GROUP,
        label="Hives",
        low=10,
        high=5000,
        whole=True,
        stops=joined_stops(
            linear_stops(10, 100, step=10),
            linear_stops(100, 1000, step=50),
            linear_stops(1000, 5000, step=250),
        ),
        help="The number of hives in each generation.",
    )
    generations: int = parameter(
        default=1500,
        group=_RUN_GROUP,
        label="Generations",
        low=1,
        high=20_000,
        whole=True,
        stops=joined_stops(
            linear_stops(100, 3000, step=100),
            linear_stops(3000, 20_000, step=500),
        ),
        help="How many are bred.",
    )
    mutation: float = parameter(
        default=0.05,
        group=_RUN_GROUP,
        label="Mutation rate",
        low=0,
        high=1,
        stops=joined_stops(
            linear_stops(0, 0.1, step=0.005),
            linear_stops(0.1, 1, step=0.05),
        ),
        help="The chance that an allele changes as it is passed on.",
    )
    mutation_size: float = parameter(
        default=0.04,
        group=_RUN_GROUP,
        label="Mutation size",
        low=0,
        high=0.2,
        stops=linear_stops(0, 0.2, step=0.005),
        help="The standard deviation of that change.",
    )
    seed: int = parameter(
        default=1,
        group=_RUN_GROUP,
        label="Seed",
        low=0,
        high=math.inf,
        whole=True,
        stops=linear_stops(0, 100, step=1),
        help="The same seed gives the same run.",
    )

    @property
    def relatedness(self) -> float:
        """A worker's relatedness to a sister, and to that sister's son."""
        return 1 / 4 + 1 / (2 * self.matings)
