"""What the map of typed equations can show: any name of the text, or how that has changed."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from app.figures.map_layer import MapLayer
from app.inputs.model import Model
from beehive_core.equations.reader.syntax import END_TIME, TOTAL
from beehive_core.model import Array

from .comparison import paper_has_like
from .grid_results import GridResults
from .numbers import drawable
from .reading import as_typed

UNSOLVED_COLOUR = "#8c8577"  # in neither palette, and the same in both themes
_LEAST_AMOUNT = -1e-6  # what the solver leaves of a dead hive may lie just under 0
_HEAVY_TAIL = 50  # times the median: on a linear scale, most cells would then look empty
# No text may use these names.
EXTREMES = {"low": "Lowest total", "high": "Highest total"}


@dataclass(frozen=True, kw_only=True)
class ShownLayer:
    name: str  # of the total, a state, a named quantity or an extreme
    is_difference: bool
    style: MapLayer
    values: Array

    def colour_choice(self, chosen: str) -> str:
        """Return a link's `colour_scale`, with "log" for "auto" if a few cells dwarf the rest."""
        living = self.values[self.values >= 1]
        is_heavy_tailed = living.size > 0 and living.max() > _HEAVY_TAIL * np.median(living)
        return "log" if chosen == "auto" and is_heavy_tailed else chosen


def layer_choices(model: Model) -> dict[str, str]:
    words = as_typed(model).words
    names = {name: words.menu_label(name) for name in words.labels if name != TOTAL}
    return {"": "Total bees" if words.counts_bees else "Total", **names, **EXTREMES}


def shown_layer(grid: GridResults, *, chosen: str, wants_difference: bool) -> ShownLayer:
    """Return the chosen layer, which is the total if `chosen` is empty."""
    name = chosen or TOTAL
    is_difference = wants_difference and grid.has_paper and paper_has_like(grid.model, name)
    values = np.full(grid.shape, np.nan) if grid.is_refused else grid.values(name)
    if is_difference:
        values = values - grid.paper_values(name)
    values = drawable(values)

    words = grid.model.words
    label = layer_choices(grid.model)[chosen]
    when = "at the end of each run"
    if name in EXTREMES:
        when = "in the last fifth of each run"
    elif END_TIME not in grid.plane.parameters:
        when = words.at_the_end(grid.hive.values[END_TIME])
    is_bees = words.counts_bees and name in (TOTAL, *EXTREMES, "w", "d")
    unit = "Bees" if is_bees else ""
    if is_difference:
        label = f"{label}, less the paper's"
        unit = "Change<br>in bees" if is_bees else "Change"
    has_only_failures = np.isnan(values).sum() == sum(grid.failures.values())
    style = MapLayer(
        label=f"{label} {when}",
        unit=unit,
        description=f"{label} {when}.",
        kind="difference" if is_difference else _kind_of(values),
        blank_label="not solved" if has_only_failures else "not solved, or no value",
        blank_colour=UNSOLVED_COLOUR,
    )
    return ShownLayer(name=name, is_difference=is_difference, style=style, values=values)


def _kind_of(values: Array) -> Literal["amount", "number"]:
    finite = values[np.isfinite(values)]
    is_amount = finite.size > 0 and finite.max() >= 1 and finite.min() > _LEAST_AMOUNT
    return "amount" if is_amount else "number"
