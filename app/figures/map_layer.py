"""How a model declares what its map can show."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from beehive_core import Params
from beehive_core.model import Array

# From the map's `Plane.hives` and a model's grid to the cells, which are indexed [y, x].
CellValues = Callable[[Params, Any], Array]


@dataclass(frozen=True, kw_only=True)
class MapLayer:
    """One quantity that can colour the map. The map view offers a model's layers in its menu."""

    label: str
    unit: str  # written above the colour bar
    description: str
    values: CellValues
    is_logarithmic: bool = False
    is_hive_size: bool = False  # its values count a hive's bees, so the axes decide its scale
    blank_label: str = ""  # what a cell of NaN means
    # Colours by name, for a layer whose values are positions in this mapping and not amounts.
    categories: Mapping[str, str] = field(default_factory=dict)
