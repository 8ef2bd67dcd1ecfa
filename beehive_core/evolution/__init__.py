"""Altruism that evolves. This model is ours, and not the paper's: see docs/evolution.md."""

from .breeding import Bred, breed
from .economy import best, policed
from .params import Evolution
from .theory import Path, Pressures, evolve, pressures, selection

__all__ = [
    "Bred",
    "Evolution",
    "Path",
    "Pressures",
    "best",
    "breed",
    "evolve",
    "policed",
    "pressures",
    "selection",
]
