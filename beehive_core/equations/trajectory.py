"""Follows one hive over time."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from beehive_core.model import Array
from beehive_core.result import Result

from .budget import Budget
from .engine.kernel import Outcomes
from .engine.workspace import Accuracy, Status
from .integration import EXTINCTION, MAX_STEPS, Hives, integrate
from .named_values import NamedValues
from .program import Program
from .rechecks import agree, ever_tighter, fail_lost_hives, is_in_doubt, looser

# With so many steps at least, even a straight path has points enough for its named quantities.
ACCURACY = Accuracy(
    tolerance=3e-8, change_tolerance=1e-4, max_attempts=float(MAX_STEPS), min_steps=200.0
)
# For a run that is only drawn. It takes half the steps, and its end gets the same checks.
DISPLAY_ACCURACY = looser(ACCURACY)._replace(min_steps=100.0, extinction=EXTINCTION)
_AGREEMENT = 1e-4  # the tighter of two results that are this close is far closer to the truth


@dataclass(frozen=True, eq=False, repr=False)
class Run(Result):
    """What `simulate` returns. run["w"] gives any state or named quantity at the same times."""

    t: Array
    total: Array
    convergence_time: float  # the last time with |total'| ≥ 1e-5: 0 if never, NaN if still at t_end
    _values: NamedValues = field(repr=False)
    is_sensitive: bool = field(repr=False)  # internal: its end changes with the tolerance

    def __getitem__(self, name: str) -> Array:
        return self._values[name]

    def to_dict(self) -> dict[str, Array]:
        """Return the states, the total and the named quantities, by name."""
        return self._values.all()


class Path(NamedTuple):
    """One integration of a hive, with its steps."""

    outcome: Outcomes
    steps: Array  # a row for each, as engine/kernel.py records it
    is_sensitive: bool = False  # whether its end still changes at the tightest tolerance

    @property
    def t(self) -> Array:
        return self.steps[:, 0]

    @property
    def states(self) -> Array:
        """A row for each state, with its value at each step."""
        return np.split(self.steps[:, 1:].T, 3)[0]

    def states_at(self, times: Array) -> list[Array]:
        """Return each state at these times, by the dense output of the steps that hold them."""
        after = np.clip(self.t.searchsorted(times), 1, len(self.t) - 1)
        s = (times - self.t[after - 1]) / (self.t[after] - self.t[after - 1])
        states = []
        for y, bend, twist in zip(*np.split(self.steps[:, 1:].T, 3), strict=True):
            straight = (1 - s) * y[after - 1] + s * y[after]
            states.append(straight + s * (1 - s) * (bend[after] + s * twist[after]))
        return states


def follow(
    program: Program, values: Mapping[str, float], *, accuracy: Accuracy, budget: Budget | None
) -> Path:
    """Integrate one hive, more tightly if its end is in doubt. It may have failed."""
    hive = Hives(program=program, shared=values, varied={}, count=1, budget=budget)
    path = _record(hive, accuracy)
    if not is_in_doubt(path.outcome, accuracy)[0]:
        return path
    # A looser run is the cheaper check, and mostly settles it.
    if agree(integrate(hive, looser(accuracy)), path.outcome, within=_AGREEMENT)[0]:
        return path
    for tighter_accuracy in ever_tighter(accuracy):
        tighter = _record(hive, tighter_accuracy)
        if tighter.outcome.status[0] == Status.TOO_MANY_STEPS:
            break
        has_failed = not tighter.outcome.is_solved[0]
        if has_failed or agree(path.outcome, tighter.outcome, within=_AGREEMENT)[0]:
            return tighter
        path = tighter
    return path._replace(is_sensitive=True)


def follow_from(
    start: Array, program: Program, values: Mapping[str, float], *, budget: Budget
) -> Path:
    """Integrate once from these states and time, to draw the path. It ends where it may fail."""
    hive = Hives(program=program, shared=values, varied={}, count=1, budget=budget)
    blocks: list[Array] = []
    outcome = integrate(hive, DISPLAY_ACCURACY, starts=start[:, None], steps=blocks)
    return Path(outcome, np.concatenate(blocks))


def _record(hive: Hives, accuracy: Accuracy) -> Path:
    blocks: list[Array] = []
    outcome = integrate(hive, accuracy, steps=blocks)
    fail_lost_hives(hive, outcome)
    return Path(outcome, np.concatenate(blocks))
