"""What the map can show."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from beehive_core import Params, published
from beehive_core.equilibrium import equilibria
from beehive_core.model import Array, Numbers

from ..regions import REGION_COLOURS

Values = Callable[[Params, Any], Array]  # from the constants and a model's grid


@dataclass(frozen=True)
class MapLayer:
    label: str
    unit: str
    about: str
    values: Values
    palette: str = "Viridis"
    log: bool = False
    blank: str = ""  # what a NaN cell means
    curves: tuple[str, ...] = ("split", "viability_energy", "viability_drones", "limiting_factor")
    classes: Mapping[str, str] = field(default_factory=dict)  # colours, if values count these


def _formula(formula: Callable[[Params, Numbers, Numbers], Array]) -> Values:
    return lambda p, grid: formula(p, grid.eps_q, grid.eps_w[:, None])


_exact = _formula(lambda *hive: np.add(*equilibria(*hive)[:2]))
_regions = _formula(lambda p, *shares: equilibria(p, *shares)[2] * (1 if p.w0 else np.nan))
_paper = _formula(published.total)
_UNSOLVED = "left unsolved"
_PUBLISHED = ("split", "viability_energy", "limiting_factor_published")

LAYERS = {
    "total": MapLayer("Total", "Bees", "Simulated bees at time T.", lambda p, grid: grid.total),
    "ratio": MapLayer(
        "Drones per worker",
        "Drones<br>per worker",
        "Simulated drones per worker at time T, on a log scale.",
        lambda p, grid: grid.drones_per_worker,
        "Cividis",
        log=True,
        blank="under one bee, or no workers",
    ),
    "time": MapLayer(
        "Time to settle",
        "Time",
        "The simulated convergence time, on a log scale.",
        lambda p, grid: grid.convergence_time,
        "Plasma",
        log=True,
        blank="not settled by T",
    ),
    "exact": MapLayer("Exact equilibrium", "Bees", "Our closed form, with no simulation.", _exact),
    "error": MapLayer(
        "Exact against simulated",
        "Difference<br>in bees",
        "The absolute difference between our closed form and the simulation, on a log scale. "
        "It is large only where a hive has not settled.",
        lambda p, grid: np.abs(_exact(p, grid) - grid.total),
        "Magma",
        log=True,
    ),
    "regions": MapLayer(
        "Regions",
        "Region",
        "What limits or ends each hive.",
        _regions,
        blank="no workers",
        classes=REGION_COLOURS,
    ),
    "paper-ab": MapLayer(
        "Paper: energy-limited formula",
        "Bees",
        "The paper's formulas for A (left of the split) and B (right), applied everywhere. They "
        "assume that drones are plentiful, and that the hive is larger than k.",
        _formula(lambda *hive: np.maximum(published.energy_limited_total(*hive), 0)),
        curves=_PUBLISHED[:1],
    ),
    "paper-viable": MapLayer(
        "Paper: with viability",
        "Bees",
        "Where those formulas fall under k, births cannot replace deaths: the hive dies out.",
        _formula(published.viable_total),
        curves=_PUBLISHED[:2],
    ),
    "paper": MapLayer(
        "Paper: its solution",
        "Bees",
        "The paper's solution. It leaves out the wedge in which drones are too few.",
        _paper,
        blank=_UNSOLVED,
        curves=_PUBLISHED,
    ),
    "paper-error": MapLayer(
        "Paper: against simulated",
        "Difference<br>in bees",
        "The absolute difference between the paper's solution and the simulation, on a log scale.",
        lambda p, grid: np.abs(_paper(p, grid) - grid.total),
        "Magma",
        log=True,
        blank=_UNSOLVED,
        curves=_PUBLISHED,
    ),
}
