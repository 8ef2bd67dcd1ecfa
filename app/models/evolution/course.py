"""Which way worker altruism goes along a path, and the selection that sends it there.

The direction is read from the path that the charts draw, so that the two cannot disagree.
"""

from dataclasses import dataclass, replace

import numpy as np

from beehive_core.evolution import Push, first_push
from beehive_core.model import Array

from .outcome import EvolutionOutcome, evolution_outcome

_VISIBLE_MOVE = 0.01  # a smaller one does not show on the chart,
_LEAST_CHANGE = 0.0005  # and a smaller change from start to end does not show in three decimals
_BALANCED = 0.005  # a smaller sum of selection is written as zero


@dataclass(frozen=True, kw_only=True)
class Course:
    """What the chart of kinship says about a living hive."""

    push: Push
    where: str  # where on the path that selection acts, such as "at the start"
    result: str  # what it does to a worker's altruism, such as "she gives more"
    is_moving: bool


def find_course(hive: EvolutionOutcome, *, earlier: EvolutionOutcome | None = None) -> Course:
    """Explain the first move of worker altruism, or else what keeps it where it is.

    A lesson compares two rests. So after a change of conditions, this explains the move away from
    the earlier rest, which can be opposite to the first move from the sliders' altruism.
    """
    if earlier is not None and _differ_in_conditions_alone(hive, earlier):
        rested = replace(hive.params, eps_q=earlier.resting_eps_q, eps_w=earlier.resting_eps_w)
        from_rest = evolution_outcome(rested, hive.evolution)
        if from_rest.is_alive and _first_direction(from_rest.path.eps_w) != 0:
            return find_course(from_rest)

    direction = _first_direction(hive.path.eps_w)
    if direction == 0:
        return _standstill(hive)

    params = hive.params
    push = first_push(params, hive.evolution, direction=direction)
    if push.is_on_ridge:
        where = "along the ridge"
    elif push.eps_q == params.eps_q and push.eps_w == params.eps_w:
        where = "at the start"
    else:
        where = "once it moves"

    if _turns_back(hive.path.eps_w, direction):
        result = "more, then less" if direction > 0 else "less, then more"
    else:
        result = "she gives more" if direction > 0 else "she gives less"
    return Course(push=push, where=where, result=result, is_moving=True)


def _differ_in_conditions_alone(hive: EvolutionOutcome, earlier: EvolutionOutcome) -> bool:
    start = hive.params.eps_q, hive.params.eps_w
    earlier_start = earlier.params.eps_q, earlier.params.eps_w
    return start == earlier_start and earlier.has_rest and earlier.is_worth_showing_behind(hive)


def _first_direction(eps_w: Array) -> int:
    """Return +1 if the first move that shows is up, -1 if it is down, and 0 if none shows."""
    changes = eps_w - eps_w[0]
    visible_changes = changes[np.abs(changes) >= _VISIBLE_MOVE]
    change = visible_changes[0] if visible_changes.size else changes[-1]
    if abs(change) < _LEAST_CHANGE:
        return 0
    return 1 if change > 0 else -1


def _turns_back(eps_w: Array, direction: int) -> bool:
    """Tell whether the path visibly reverses after it has moved in this direction."""
    progress = direction * (eps_w - eps_w[0])
    farthest_so_far = np.maximum.accumulate(progress)
    retreat = farthest_so_far - progress
    return bool(retreat[farthest_so_far >= _VISIBLE_MOVE].max(initial=0) >= _VISIBLE_MOVE)


def _standstill(hive: EvolutionOutcome) -> Course:
    at_end = replace(hive.params, eps_q=hive.resting_eps_q, eps_w=hive.resting_eps_w)
    push = first_push(at_end, hive.evolution, direction=0)
    total = push.size + push.sons + push.nephews
    if at_end.eps_w == 1 and total > 0:
        result = "she gives all"
    elif abs(total) < _BALANCED:
        result = "in balance"
    else:  # nothing but the edge of life can stop a trait that is still pushed
        result = "held at the brink"
    return Course(push=push, where="at the end", result=result, is_moving=False)
