"""How a model declares what its map can show."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from app.inputs.axes import Plane
from beehive_core.model import Array

# From a plane and the cells along each side to the bees in each hive, which are 0 if it dies.
SizeSampler = Callable[[Plane, int], Array]


@dataclass(frozen=True, kw_only=True)
class MapLayer:
    """One quantity that can colour the map. The map view offers a model's layers in its menu."""

    label: str
    unit: str  # written above the colour bar
    description: str
    is_logarithmic: bool = False
    # For a layer of hives' sizes: a small grid of them over a plane, at the default constants.
    # Its colours are logarithmic over the planes where linear ones would hide many living hives.
    sample_sizes: SizeSampler | None = None
    # What its values are: amounts such as bees, any numbers, or differences on both sides of 0.
    kind: Literal["amount", "number", "difference"] = "amount"
    blank_label: str = ""  # what a cell of NaN means
    blank_colour: str = "blank"
    # Colours by name, for a layer whose values are positions in this mapping and not amounts.
    categories: Mapping[str, str] = field(default_factory=dict)
    # What hovering adds to a category's name, where that does not explain itself.
    category_meanings: Mapping[str, str] = field(default_factory=dict)
