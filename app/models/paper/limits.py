"""What holds a hive back in the long run. The verdict and the bars both tell this one story."""

import math
from dataclasses import dataclass

from beehive_core import Params
from beehive_core.equilibrium import VIABLE, Equilibrium, positive_root
from beehive_core.model import flows, rates_per_worker

EGGS, ENERGY, DRONES = "Queen's eggs", "Drones' energy", "Drones"
_OF_REGION = dict(zip("ABCDEFG", (ENERGY, EGGS, ENERGY, EGGS, DRONES, DRONES, DRONES), strict=True))
# As a limit, as a failing, and as the result of too little energy or of none.
_WORDS = {
    EGGS: (
        "the queen's eggs",
        "the queen lays too few eggs",
        "too few queen eggs",
        "no queen eggs",
    ),
    ENERGY: (
        "the drones' energy",
        "the drones get too little energy",
        "too little energy for drones",
        "no energy for drones",
    ),
    DRONES: ("the number of drones", "it raises too few drones", "too few drones", "no drones"),
}


@dataclass(frozen=True)
class Limits:
    allowed: dict[str, float]  # fertilizations for each worker and time step
    binding: list[str]
    cause: str


def _drones_of_a_dying_hive(p: Params) -> float:
    """The d/w that a hive tends to without crowding. Infinite if its drones outlast its workers."""
    a, b = map(float, rates_per_worker(p, p.eps_q, p.eps_w))
    gap = 1 / p.lambda_d - 1 / p.lambda_w
    scarce = float(positive_root(1, 2 + gap, a))
    if scarce <= b and (a or gap > 0):
        return scarce
    return (a - 2 * b) / (b + gap) if b + gap > 0 else math.inf


def find_limits(p: Params, exact: Equilibrium) -> Limits:
    if not p.w0:
        return Limits(dict.fromkeys(_WORDS, 0.0), [], "it has no workers to forage")
    thrives, one = exact.region in VIABLE, flows(p, 1.0, 0.0)
    drones = exact.drones / exact.workers if thrives else _drones_of_a_dying_hive(p)
    allowed = {EGGS: one.E_q, ENERGY: one.J_d / p.u_d, DRONES: drones}
    # The region's own limit, and any that is as tight. In C and D the drones can be tighter still.
    first = _OF_REGION[exact.region]
    binding = [
        first,
        *(x for x in allowed if x != first and allowed[x] <= allowed[first] * (1 + 1e-9)),
    ]

    def listed(form: int) -> str:
        *others, last = (_WORDS[name][form] for name in binding)
        return f"{', '.join(others)} and {last}" if others else last

    if thrives:
        return Limits(allowed, binding, f"limited by {listed(0)}")
    affordable = p.lambda_w / (p.u_q + p.u_d)  # new workers for a whole life's energy
    if p.eps_w == 0:
        cause = f"the workers pass on nothing, which leaves {listed(3)}"
    elif first == DRONES or p.eps_w * affordable > 1:
        cause = listed(1)
    elif affordable > 1:  # no queen could save it
        cause = f"the workers pass on too little, which leaves {listed(2)}"
    else:
        cause = f"costs are too high for such short lives, which leaves {listed(2)}"
    return Limits(allowed, binding, cause)
