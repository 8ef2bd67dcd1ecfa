"""The colours and words for the regions, which say what limits or ends a hive."""

from app.inputs.axes import Plane
from beehive_core import Params
from beehive_core.equilibrium import REGIONS

from .model import SQUARE
from .planes import has_workers

NO_WORKERS = "With no starting workers, every hive dies out."
# Hives that die out are grey, and those that are short of drones violet.
REGION_COLOURS = {
    "A": "#c9df5a",
    "B": "#3aa66f",
    "C": "#8a857b",
    "D": "#b5b0a5",
    "E": "#b9a5ec",
    "F": "#7158b8",
    "G": "#5f5b66",
}


def describe_regions(params: Params, plane: Plane = SQUARE) -> str:
    """Explain each letter in one line, for the caption of a figure that shows the regions."""
    if not has_workers(plane, params):
        return NO_WORKERS
    return "; ".join(f"{letter} {meaning}" for letter, meaning in REGIONS.items())
