"""What the paper's map can show: simulated results, our closed form, and the published formulas."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.figures.map_layer import MapLayer
from app.inputs.axes import Plane
from beehive_core import Params, published
from beehive_core.equilibrium import REGIONS, equilibria
from beehive_core.grid import Scan
from beehive_core.model import Array, Numbers

from ..planes import hives_over
from ..regions import REGION_COLOURS
from .boundary_lines import EDGE_OF_LIFE, LIMITING_FACTOR

_EXACT_CURVES = ("split", *EDGE_OF_LIFE, *LIMITING_FACTOR)
_PUBLISHED_CURVES = ("split", "viability_energy", "limiting_factor_published")
_UNSOLVED = "left unsolved"


@dataclass(frozen=True, kw_only=True)
class PaperLayer(MapLayer):
    """A layer of the paper's map, with its cells and the boundaries that are drawn over it."""

    # From the map's hives, as a table of arrays, and their grid to the cells, indexed [y, x].
    values: Callable[[Params, Scan], Numbers]
    curve_names: tuple[str, ...] = _EXACT_CURVES  # as boundary_lines.py knows them


def _exact_totals(hives: Params, grid: Scan) -> Numbers:
    return equilibria(hives, hives.eps_q, hives.eps_w).total


def _sample_totals(plane: Plane, n: int) -> Array:
    hives = hives_over(plane, Params(), n)
    return np.asarray(equilibria(hives, hives.eps_q, hives.eps_w).total)


def _exact_error(hives: Params, grid: Scan) -> Numbers:
    return np.abs(_exact_totals(hives, grid) - grid.total)


def _regions(hives: Params, grid: Scan) -> Numbers:
    regions = equilibria(hives, hives.eps_q, hives.eps_w).region_index
    return np.where(hives.w0 > 0, regions, np.nan)


def _energy_limited_totals(hives: Params, grid: Scan) -> Numbers:
    return np.maximum(published.energy_limited_total(hives, hives.eps_q, hives.eps_w), 0)


def _viable_totals(hives: Params, grid: Scan) -> Numbers:
    return published.viable_total(hives, hives.eps_q, hives.eps_w)


def _published_totals(hives: Params, grid: Scan) -> Numbers:
    return published.total(hives, hives.eps_q, hives.eps_w)


def _published_error(hives: Params, grid: Scan) -> Numbers:
    return np.abs(_published_totals(hives, grid) - grid.total)


# By the name that links use. The first is the default.
MAP_LAYERS = {
    "total": PaperLayer(
        label="Total bees",
        unit="Bees",
        sample_sizes=_sample_totals,
        description="Simulated bees at time T.",
        values=lambda hives, grid: grid.total,
    ),
    "ratio": PaperLayer(
        label="Drones per worker",
        unit="Drones<br>per worker",
        description="Simulated drones per worker at time T, by default on a log scale.",
        values=lambda hives, grid: grid.drones_per_worker,
        is_logarithmic=True,
        blank_label="under one bee, or no workers",
    ),
    "time": PaperLayer(
        label="Time to settle",
        unit="Time",
        description="The simulated time that a hive takes to settle, by default on a log scale.",
        values=lambda hives, grid: grid.convergence_time,
        is_logarithmic=True,
        blank_label="not settled by T",
    ),
    "exact": PaperLayer(
        label="Exact equilibrium",
        unit="Bees",
        sample_sizes=_sample_totals,
        description="Our closed form, with no simulation.",
        values=_exact_totals,
    ),
    "error": PaperLayer(
        label="Exact against simulated",
        unit="Difference<br>in bees",
        description=(
            "The absolute difference between our closed form and the simulation, by default on a "
            "log scale. It is large only where a hive has not settled, or is at the very edge of "
            "life."
        ),
        values=_exact_error,
        is_logarithmic=True,
    ),
    "regions": PaperLayer(
        label="Regions",
        unit="Region",
        description="What limits or ends each hive.",
        values=_regions,
        blank_label="no workers",
        categories=REGION_COLOURS,
        category_meanings=REGIONS,
    ),
    "paper-ab": PaperLayer(
        label="Paper: energy-limited formula",
        unit="Bees",
        sample_sizes=_sample_totals,
        description=(
            "The paper's formulas for A and B, which meet at the dotted line, applied everywhere. "
            "They assume that drones are plentiful, and that the hive is larger than k."
        ),
        values=_energy_limited_totals,
        curve_names=("split",),
    ),
    "paper-viable": PaperLayer(
        label="Paper: with the edge of life",
        unit="Bees",
        sample_sizes=_sample_totals,
        description=(
            "Where those formulas fall under k, births cannot replace deaths: the hive dies out."
        ),
        values=_viable_totals,
        curve_names=("split", "viability_energy"),
    ),
    "paper": PaperLayer(
        label="Paper: its solution",
        unit="Bees",
        sample_sizes=_sample_totals,
        description="The paper's solution. It leaves out the wedge in which drones are too few.",
        values=_published_totals,
        blank_label=_UNSOLVED,
        curve_names=_PUBLISHED_CURVES,
    ),
    "paper-error": PaperLayer(
        label="Paper: against simulated",
        unit="Difference<br>in bees",
        description=(
            "The absolute difference between the paper's solution and the simulation, "
            "by default on a log scale."
        ),
        values=_published_error,
        is_logarithmic=True,
        blank_label=_UNSOLVED,
        curve_names=_PUBLISHED_CURVES,
    ),
}
