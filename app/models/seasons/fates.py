"""Sorts the hives of a grid by their fate, for the map and the command."""

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.seasons import ScannedLives

FATES = ("dies", "dying", "lasts", "swarms")


def survives(grid: ScannedLives) -> NDArray[np.bool_]:
    """Tell which hives are alive on the last day. The solver sets `high` to 0 for the others."""
    return grid.high > 0


def fates(grid: ScannedLives) -> Array:
    """Return each hive's fate, as a position in FATES, or NaN for a hive that was left blank."""
    found = np.full(grid.swarms.shape, float(FATES.index("lasts")))
    found[grid.swarms > 0] = FATES.index("swarms")
    found[grid.dying] = FATES.index("dying")
    found[~survives(grid)] = FATES.index("dies")
    found[np.isnan(grid.high)] = np.nan
    return found


def count_fates(grid: ScannedLives) -> str:
    """Say how many hives meet each fate."""
    found = fates(grid)
    counts = [f"{name} {(found == index).sum():,}" for index, name in enumerate(FATES)]
    return f"Hives by fate: {', '.join(counts)}."
