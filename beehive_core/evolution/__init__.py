"""Altruism that evolves. This model is ours, and not the paper's: see docs/evolution.md."""

from .breeding import Bred, breed
from .economy import best, policed
from .effective_gradient_kernel import Push
from .grid import Rests, scan
from .params import Evolution
from .theory import Path, Pressures, evolve, first_push, pressures, selection

__all__ = [
    "Bred",
    "Evolution",
    "Path",
    "Pressures",
    "Push",
    "Rests",
    "best",
    "breed",
    "evolve",
    "first_push",
    "policed",
    "pressures",
    "scan",
    "selection",
]
