"""Puts a text's portrait together. What it can show depends on the number of states:

- One: its solutions against the time, over a slope field.
- Two, if the rates do not depend on the time: all of it.
- Otherwise: the orbits alone, projected on two states.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from app.figures.portrait.parts import EMPTY_HIVE, Curve, Path, PlaneAxis, Portrait, RestPoint
from app.figures.theme import Theme
from app.inputs.hive import Hive
from app.inputs.orbits import Point
from app.results.wording import format_value
from beehive_core.equations.reader.spelling import shortened
from beehive_core.equations.reader.syntax import TIME
from beehive_core.model import Array
from beehive_core.solver.linearization import Kind

from ..figures.captions import describe_model, format_settings
from ..figures.styles import line_of
from ..reading import TypedModel, as_typed
from ..vocabulary import CASTES
from .axes import fit_axes, may_be_negative, points_to_hold, with_equilibria
from .equilibria import find_equilibria
from .lines import LineTracer
from .orbits import has_variables, kept_orbit, own_orbit
from .plane import Plane
from .rest_points import Linearizer

PROJECTION = "A projection, so orbits may cross."
OTHER_STATES = "Other states start as typed."
DEPENDS_ON_TIME = "Rates depend on t, so orbits may cross."
SLOPE_FIELD = "One state, so time runs across."
CUT_SHORT = "Some orbits end before t_end."
_MOST_WIDENING = 6  # the axes reach out to the equilibria only if there are no more than this
_MOST_LABELLED = 9
_FEWEST_IN_A_LINE = 3  # so many with a zero eigenvalue are taken for a line of equilibria
_LONGEST_NAME = 16  # characters


def typed_portrait(
    hive: Hive,
    theme: Theme,
    *,
    names: tuple[str, str],
    orbit_starts: Sequence[Point] = (),
    earlier: Hive | None = None,
) -> Portrait:
    model = as_typed(hive.model)
    states = model.typed.states
    own = own_orbit(hive, names)
    kept = [kept_orbit(hive, names, start) for start in orbit_starts]
    held = points_to_hold(hive, own.path)
    earlier_path = None
    if earlier is not None and earlier != hive and has_variables(earlier, names):
        earlier_path = own_orbit(earlier, names).path
        held = np.vstack([held, points_to_hold(earlier, earlier_path)])

    plane = Plane(model=model, values=hive.values, names=names)
    has_equilibria = len(states) == 2 and not model.typed.uses_time
    equilibria = np.empty((0, 2))
    if has_equilibria:
        first_axes = fit_axes(hive, names, held)
        run_end = np.array([own.path.x[-1], own.path.y[-1]])
        found = find_equilibria(plane, first_axes, run_end=run_end)
        negatives = may_be_negative(plane, first_axes, found)
        equilibria = found[np.all((found >= 0) | np.array(negatives), axis=1)]
        if len(equilibria) <= _MOST_WIDENING:
            held = with_equilibria(held, equilibria, may_be_negative=negatives)
    x_axis, y_axis = fit_axes(hive, names, held, orbit_starts)

    portrait = Portrait(
        x_axis=x_axis,
        y_axis=y_axis,
        axis_choices=states if len(states) > 2 else (),
        noun=model.noun,
        own_orbit=own.path,
        earlier_orbit=earlier_path,
        kept_orbits=[orbit.path for orbit in kept],
        remarks=_remarks(model, are_orbits_whole=all(orbit.is_whole for orbit in (own, *kept))),
        description=_describe(own.path, x_axis, y_axis),
        caption=f"{describe_model(model)}<br>{format_settings(hive)}",
    )
    if has_equilibria or len(states) == 1:
        portrait = _with_field_and_lines(portrait, plane, theme)
    if has_equilibria:
        portrait = _with_rest_points(portrait, plane, equilibria)
    return portrait


def _with_field_and_lines(portrait: Portrait, plane: Plane, theme: Theme) -> Portrait:
    tracer = LineTracer(plane, portrait.x_axis, portrait.y_axis)
    words = plane.model.words
    nullclines = []
    for index, name in enumerate(plane.names):
        if name == TIME:
            continue
        equation = f"{shortened(name, _LONGEST_NAME)}′ = 0"
        is_caste = words.is_hive and name in CASTES
        curve = Curve(
            name=f"{CASTES[name]} steady" if is_caste else equation,
            full_label=f"{CASTES[name]} steady: {equation}" if is_caste else equation,
            path=tracer.nullcline(index),
            line=line_of(name, words, theme),
        )
        nullclines.append(curve)
    switch_lines = []
    for equation, path in tracer.switch_lines().items():
        line = theme.line("muted", width=1.1, dash="dashdot")
        switch_lines.append(
            Curve(name=equation, full_label=f"switch: {equation}", path=path, line=line)
        )
    return replace(portrait, rates=plane.rates, nullclines=nullclines, switch_lines=switch_lines)


def _with_rest_points(portrait: Portrait, plane: Plane, equilibria: Array) -> Portrait:
    axes = portrait.x_axis, portrait.y_axis
    lows, highs = np.array([(axis.low, axis.high) for axis in axes]).T
    in_view = equilibria[np.all((lows <= equilibria) & (equilibria <= highs), axis=1)]
    start = [portrait.own_orbit.x[0], portrait.own_orbit.y[0]]
    distances = np.hypot(*((in_view - start) / (highs - lows)).T)
    nearest = in_view[distances.argsort()[:_MOST_LABELLED]]
    linearizer = Linearizer(plane, axes)
    labelled = [linearizer.rest_point(point) for point in nearest]
    isolated = [rest for rest in labelled if rest.linearization.kind is not Kind.DEGENERATE]
    if len(labelled) - len(isolated) >= _FEWEST_IN_A_LINE:
        labelled = isolated
    labelled_points = {rest.point for rest in labelled}
    others = [point for point in in_view if tuple(point) not in labelled_points]
    return replace(
        portrait,
        has_equilibria=True,
        rest_points=[_named(rest, plane.model) for rest in labelled],
        unlisted_equilibria=Path(*np.array(others).T) if others else None,
    )


def _named(rest: RestPoint, model: TypedModel) -> RestPoint:
    is_empty_hive = model.words.is_hive and rest.point == (0, 0)
    return replace(rest, name=EMPTY_HIVE) if is_empty_hive else rest


def _remarks(model: TypedModel, *, are_orbits_whole: bool) -> list[str]:
    count = len(model.typed.states)
    endings = [] if are_orbits_whole else [CUT_SHORT]
    if count == 1:
        return [SLOPE_FIELD, *endings]
    if count > 2:
        return [PROJECTION, *(endings or [OTHER_STATES])]
    return [DEPENDS_ON_TIME, *endings] if model.typed.uses_time else endings


def _describe(own: Path, x_axis: PlaneAxis, y_axis: PlaneAxis) -> str:
    start, end = (f"({format_value(own.x[step])}, {format_value(own.y[step])})" for step in (0, -1))
    axes = f"{x_axis.title} is across, and {y_axis.title} is up."
    return f"{axes} The orbit from {start} ends at {end}."
