"""How much work the page does for a visitor's text. docs/equations-tab.md lists these limits.

A unit of work takes about 4 ns (beehive_core/equations/budget.py).
"""

from functools import cache

from beehive_core import equations
from beehive_core.equations.budget import Budget
from beehive_core.table import ParameterError

MAX_NODES = 4000  # of a text's formulas and their derivatives, which take 15 µs each to read

# Beyond any of these three, a text waits its turn among the costly ones (costly_work.py).
QUICK_CHARACTERS = 2500
QUICK_NODES = 600
QUICK_RUN_WORK = 30e6

RUN_WORK = 100e6
# A portrait's orbits share this. As one run may use an eighth of a budget, all are one quick run.
ORBITS_WORK = 8 * QUICK_RUN_WORK
PREVIEW_WORK = 160e6
FULL_GRID_WORK = 15e9

# A preview gets as many cells as this much work is expected to solve. The rest of its budget is
# for an estimate that was too low.
ROUGH_PREVIEW_AIM = 15e6
SHARP_PREVIEW_AIM = 120e6

MAX_STORED_VALUES = 8_000_000  # in one grid
MAX_FILE_VALUES = 6_000_000  # a larger file has no named quantities
MAX_EVALUATIONS = 300e6  # a grid's cells times the text's nodes, which bounds drawing any layer


def too_costly(subject: str, *, remedy: str, command: str) -> ParameterError:
    return ParameterError(
        f"{subject} is too much work for the page. {remedy}, or save the text and run it on the "
        f"command line: beehive {command} --model FILE."
    )


def new_budget(work: float) -> Budget:
    load_kernel()
    return Budget(work)


@cache
def load_kernel() -> None:
    """Load or compile the engine, which no visitor's budget should pay for."""
    equations.read("x' = -x\nx(0) = 1").scan(threads=1)
