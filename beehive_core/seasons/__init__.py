"""Winters, swarms and new queens. This model is ours, and not the paper's: see docs/seasons.md."""

from .grid import OUTPUTS, Lives, ScannedLives, scan, sweep
from .params import HORIZON, YEAR, Seasons
from .trajectory import Event, Life, simulate

__all__ = [
    "HORIZON",
    "OUTPUTS",
    "YEAR",
    "Event",
    "Life",
    "Lives",
    "ScannedLives",
    "Seasons",
    "scan",
    "simulate",
    "sweep",
]
