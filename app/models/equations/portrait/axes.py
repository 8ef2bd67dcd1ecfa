"""Chooses the two variables of a text's portrait, and how far its axes reach."""

from collections.abc import Sequence

import numpy as np

from app.figures.portrait.parts import Path, PlaneAxis
from app.inputs.hive import Hive
from app.inputs.orbits import Point
from beehive_core.equations.reader.syntax import END_TIME, TIME
from beehive_core.model import Array

from ..behaviour import Kind
from ..figures.axis_ends import round_ends
from ..figures.timeseries import shown_until
from ..outcome import Outcome, outcome_of
from ..reading import TypedModel, as_typed
from ..vocabulary import CASTES
from .plane import Plane

_ROOM_PAST_POINTS = 1.2
_LEAST_SHARE_ABOVE_ZERO = 0.25  # of the part below it
# A run that is still leaving when it is so many times as far out as its start is escaping. The axes
# then follow it only to a few times its start, or all else would shrink to a point.
_ESCAPE_MULTIPLE = 30
_FOLLOWED_MULTIPLE = 3


def axis_names(model: TypedModel, chosen: Sequence[str]) -> tuple[str, str]:
    """Return the variables across and up: the chosen states, or others in place of any it lacks."""
    states = model.typed.states
    if len(states) == 1:
        return TIME, states[0]
    usual = [*CASTES, *states] if model.words.is_hive else list(states)
    across, up = chosen
    if across not in states:
        across = next(name for name in usual if name != up)
    if up not in states or up == across:
        up = next(name for name in usual if name != across)
    return across, up


def points_to_hold(hive: Hive, orbit: Path) -> Array:
    """Return the points of the hive's orbit that the axes must hold, with a row for each."""
    points = np.nan_to_num(np.column_stack(orbit))
    distances = np.abs(points).max(axis=1)
    start = distances[0] or 1.0
    outcome = outcome_of(hive)
    is_at_rest = isinstance(outcome, Outcome) and outcome.behaviour.kind is Kind.REST
    is_leaving = not is_at_rest and distances.argmax() == len(distances) - 1
    has_time_axis = len(as_typed(hive.model).typed.states) == 1
    if is_leaving and distances[-1] > _ESCAPE_MULTIPLE * start and not has_time_axis:
        return np.vstack([points[distances <= start], _FOLLOWED_MULTIPLE * points[0]])
    return points


def may_be_negative(plane: Plane, axes: Sequence[PlaneAxis], equilibria: Array) -> list[bool]:
    """Tell for each axis whether values below 0 are of interest, as they are not for a population.

    A state is taken for one in a hive, if it stays at 0 once it is there, or if no orbit leaves the
    positive quadrant and that has an equilibrium within it.
    """
    x, y = (np.linspace(axis.low, axis.high, 9) for axis in axes)
    rates_at_zero = np.array([plane.rates(0 * y, y)[0], plane.rates(x, 0 * x)[1]])
    is_quadrant_enough = np.all(rates_at_zero >= 0) and np.all(equilibria > 0, axis=1).any()
    are_populations = plane.model.words.has_altruism or is_quadrant_enough
    return [
        axis.low < 0 or not (are_populations or np.all(rates == 0))
        for axis, rates in zip(axes, rates_at_zero, strict=True)
    ]


def with_equilibria(points: Array, equilibria: Array, *, may_be_negative: Sequence[bool]) -> Array:
    """Add the equilibria to the points to hold. One on an axis gets room on both sides of it."""
    held = np.vstack([points, equilibria])
    is_mirrored = np.array(may_be_negative) & np.any(equilibria == 0, axis=0)
    return np.vstack([held, np.where(is_mirrored, -held, held)])


def fit_axes(
    hive: Hive, names: tuple[str, str], points: Array, orbit_starts: Sequence[Point] = ()
) -> list[PlaneAxis]:
    """Hold 0, and leave room past the points but not past the starts, so a click moves no axis."""
    labels = as_typed(hive.model).words.labels
    held = np.nan_to_num(np.vstack([np.zeros(2), _ROOM_PAST_POINTS * points, *orbit_starts]))
    axes = []
    for name, values in zip(names, held.T, strict=True):
        if name == TIME:
            latest = max([shown_until(hive), *(t for t, _ in orbit_starts)])
            end = min(latest, hive.values[END_TIME])
            axes.append(PlaneAxis(name=name, title="Time", low=0, high=end))
        else:
            low, high = round_ends(values, least_share_above_zero=_LEAST_SHARE_ABOVE_ZERO)
            axes.append(PlaneAxis(name=name, title=labels[name], low=low, high=high))
    return axes
