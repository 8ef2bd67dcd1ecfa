"""Solves the orbits of a portrait, and projects them on its two axes."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from app.figures.portrait.parts import Path
from app.inputs.hive import Hive
from app.inputs.orbits import MAX_ORBITS, Point
from beehive_core.equations.errors import OverBudgetError
from beehive_core.equations.reader.syntax import END_TIME, TIME
from beehive_core.model import Array

from .. import budgets
from ..numbers import drawable
from ..outcome import Outcome, outcome_of
from ..reading import as_typed
from ..thinning import steps_to_keep

_MOST_OWN_POINTS = 1200
_MOST_KEPT_POINTS = 500  # twenty of these orbits come with each reply of a drag


class KeptOrbit(NamedTuple):
    path: Path
    is_whole: bool  # whether it was followed to t_end


def own_orbit(hive: Hive, names: tuple[str, str]) -> Path | None:
    """Return None if the hive cannot be solved, or its text lacks one of the states."""
    outcome = outcome_of(hive)
    if not isinstance(outcome, Outcome) or not {TIME, *outcome.states} >= set(names):
        return None
    return _projected({TIME: outcome.t, **outcome.states}, names, most=_MOST_OWN_POINTS)


def kept_orbit(hive: Hive, names: tuple[str, str], start: Point) -> KeptOrbit:
    """Follow the hive from a point of the plane. Its other states start as the text says."""
    typed = as_typed(hive.model).typed
    start_values = dict(zip(names, start, strict=True))
    start_alone = KeptOrbit(Path(*np.array(start)[:, None]), is_whole=False)
    if start_values.get(TIME, 0) >= hive.values[END_TIME]:
        return start_alone
    budget = budgets.new_budget(budgets.ORBITS_WORK / MAX_ORBITS)
    try:
        path = typed.orbit_within(budget, hive.values, start_values)
    except OverBudgetError:
        return start_alone
    if path.t.size < 2:
        return start_alone
    curves = {TIME: path.t, **dict(zip(typed.states, path.states, strict=True))}
    projected = _projected(curves, names, most=_MOST_KEPT_POINTS)
    return KeptOrbit(projected, is_whole=bool(path.outcome.is_solved[0]))


def _projected(curves: Mapping[str, Array], names: tuple[str, str], *, most: int) -> Path:
    t = curves[TIME]
    points = drawable(np.array([curves[name] for name in names]))
    is_kept = steps_to_keep(t, points, shown_until=t[-1], most=most)
    return Path(*points[:, is_kept])
