"""Why a hive dies under seasons, found by running it again without each of its hardships."""

import math
from dataclasses import dataclass, replace
from itertools import combinations

from app.models.paper.outcome import paper_outcome
from beehive_core import Params
from beehive_core.seasons import Seasons, simulate


@dataclass(frozen=True, kw_only=True)
class _Hardship:
    """A possible cause of a hive's death other than the lean months, and its words in a verdict."""

    parameter: str  # the field of Seasons that takes it away at 0
    noun: str  # after "it can bear neither"
    as_only_cause: str


_HARDSHIPS = (
    _Hardship(parameter="warmth", noun="the cold", as_only_cause="it is too small to keep warm"),
    _Hardship(
        parameter="gap",
        noun="the wait for a new queen",
        as_only_cause="it does not recover from losing its queen",
    ),
    _Hardship(
        parameter="swarm_share", noun="swarming", as_only_cause="it does not recover from swarming"
    ),
)


def cause_of_death(params: Params, seasons: Seasons) -> str:
    """Return a clause that blames the fewest hardships without which the hive would last."""
    if params.eps_w == 0:
        return "no worker is ever born, as the workers pass nothing to the queen"
    if params.eps_q == 0:
        return "no worker is ever born, as the queen passes nothing to the drones"
    if params.eps_q == 1:
        return "no worker is ever born, as the queen keeps nothing for eggs"

    without_seasons = "even without seasons, " if seasons.amplitude > 0 else ""
    in_paper = paper_outcome(params)
    if not in_paper.thrives and not in_paper.is_on_edge:
        return without_seasons + in_paper.limits.cause

    def lasts_without(parameters: list[str]) -> bool:
        eased = replace(seasons, **dict.fromkeys(parameters, 0))
        return math.isinf(simulate(params, eased).lifetime)

    present = [hardship for hardship in _HARDSHIPS if getattr(seasons, hardship.parameter) > 0]
    for count in range(1, len(present) + 1):
        for hardships in combinations(present, count):
            if lasts_without([hardship.parameter for hardship in hardships]):
                return _blame(hardships)

    if lasts_without(["amplitude", *[hardship.parameter for hardship in present]]):
        return "too few workers can outlive the lean months"
    return without_seasons + "its workers run out before it can settle"


def _blame(hardships: tuple[_Hardship, ...]) -> str:
    """Return the clause that blames these hardships.

    If all of several must go to save a hive, then each of them is fatal alone.
    """
    if len(hardships) == 1:
        return hardships[0].as_only_cause
    return "it can bear neither " + " nor ".join(hardship.noun for hardship in hardships)
