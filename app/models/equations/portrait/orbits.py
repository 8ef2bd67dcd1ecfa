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

_MOST_OWN_POINTS = 1500
_MOST_KEPT_POINTS = 500  # twenty of these orbits come with each reply of a drag
# An orbit needs so many points for each time that it crosses its own range. One that goes round too
# often for that is cut short, as it would be a tangle of straight lines.
_FEWEST_POINTS_PER_RANGE = 12


class Orbit(NamedTuple):
    path: Path
    is_whole: bool  # whether it goes on to t_end


def has_variables(hive: Hive, names: tuple[str, str]) -> bool:
    return {TIME, *as_typed(hive.model).typed.states} >= set(names)


def own_orbit(hive: Hive, names: tuple[str, str]) -> Orbit:
    """Return the hive's run, as far as it can be solved."""
    outcome = outcome_of(hive)
    if isinstance(outcome, Outcome):
        return _projected({TIME: outcome.t, **outcome.states}, names, most=_MOST_OWN_POINTS)
    starts = as_typed(hive.model).typed.starts(**hive.values) | {TIME: 0.0}
    across, up = names
    return kept_orbit(hive, names, (starts[across], starts[up]))


def kept_orbit(hive: Hive, names: tuple[str, str], start: Point) -> Orbit:
    """Follow the hive from a point of the plane. Its other states start as the text says."""
    typed = as_typed(hive.model).typed
    start_values = dict(zip(names, start, strict=True))
    start_alone = Orbit(Path(*np.array(start)[:, None]), is_whole=False)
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
    orbit = _projected(curves, names, most=_MOST_KEPT_POINTS)
    return orbit if path.outcome.is_solved[0] else orbit._replace(is_whole=False)


def _projected(curves: Mapping[str, Array], names: tuple[str, str], *, most: int) -> Orbit:
    points = drawable(np.array([curves[name] for name in names]))
    ranges = np.ptp(np.nan_to_num(points), axis=1, keepdims=True)
    moves = np.hypot(*np.nan_to_num(np.diff(points) / ranges))
    count = 1 + int(np.searchsorted(moves.cumsum(), most / _FEWEST_POINTS_PER_RANGE))
    t, shown = curves[TIME][:count], points[:, :count]
    if count > most:
        shown = shown[:, steps_to_keep(t, shown, shown_until=t[-1], most=most)]
    return Orbit(Path(*shown), is_whole=count == points.shape[1])
