"""Puts a text's portrait together. What it can show depends on the number of states:

- One: its solutions against the time, over a slope field.
- Two, if the rates do not depend on the time: all of it.
- Otherwise: the orbits alone, projected on two states.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from app.figures.portrait.parts import Curve, Path, PlaneAxis, Portrait, RestPoint
from app.figures.theme import Theme
from app.inputs.hive import Hive
from app.inputs.orbits import Point
from app.models.paper.figures.phase import EMPTY_HIVE
from app.results.wording import format_value
from beehive_core.equations.reader.spelling import shortened
from beehive_core.equations.reader.syntax import END_TIME, TIME
from beehive_core.model import Array
from beehive_core.solver.linearization import Kind

from ..figures.captions import describe_model, format_settings
from ..figures.styles import line_of
from ..figures.timeseries import round_reach, shown_until
from ..reading import TypedModel, as_typed
from ..vocabulary import CASTES
from .equilibria import find_equilibria
from .lines import LineTracer
from .orbits import kept_orbit, own_orbit
from .plane import Plane
from .rest_points import Linearizer, short_text

PROJECTION = ("A projection: orbits may cross,", "and other states start as typed.")
DEPENDS_ON_TIME = ("The rates depend on t,", "so orbits may cross.")
SLOPE_FIELD = ("One state, so these are", "its solutions over time.")
CUT_SHORT = ("Some orbits end early: they could", "not be followed up to t_end.")
_ROOM_PAST_POINTS = 1.2
_UNSEEN_DEPTH = 1e-6  # as a share of an axis's top. The axis ignores so little under 0
_MOST_WIDENING = 6  # the axes reach out to the equilibria only if there are no more than this
_MOST_LABELLED = 9
_FEWEST_IN_A_LINE = 3  # so many with a zero eigenvalue are taken for a line of equilibria
_LONGEST_NAME = 16  # characters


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
    before = None if earlier is None or earlier == hive else own_orbit(earlier, names)
    kept = [kept_orbit(hive, names, start) for start in orbit_starts]
    runs = [np.column_stack(path) for path in (own, before) if path is not None]
    text_start = model.typed.starts(**hive.values) | {TIME: 0.0}
    must_show = np.vstack([[text_start[name] for name in names], *runs])

    plane = Plane(model=model, values=hive.values, names=names)
    has_equilibria = len(states) == 2 and not model.typed.uses_time
    equilibria = np.empty((0, 2))
    if has_equilibria:
        run_end = runs[0][-1] if runs else must_show[0]
        equilibria = find_equilibria(plane, _axes(hive, names, must_show, ()), run_end=run_end)
        if len(equilibria) <= _MOST_WIDENING:
            must_show = np.vstack([must_show, equilibria])
    x_axis, y_axis = _axes(hive, names, must_show, orbit_starts)

    portrait = Portrait(
        x_axis=x_axis,
        y_axis=y_axis,
        axis_choices=states if len(states) > 2 else (),
        noun=model.noun,
        own_orbit=own,
        earlier_orbit=before,
        kept_orbits=[orbit.path for orbit in kept],
        remarks=_remarks(model) if all(orbit.is_whole for orbit in kept) else CUT_SHORT,
        description=_describe(own, x_axis, y_axis),
        caption=f"{describe_model(model)}<br>{format_settings(hive)}",
    )
    if has_equilibria or len(states) == 1:
        portrait = _with_field_and_lines(portrait, plane, theme)
    if has_equilibria:
        portrait = _with_equilibria(portrait, plane, equilibria)
    return portrait


def _axes(
    hive: Hive, names: tuple[str, str], points: Array, orbit_starts: Sequence[Point]
) -> tuple[PlaneAxis, PlaneAxis]:
    """Hold 0, and leave room past the points but not past the starts, so a click moves no axis."""
    labels = as_typed(hive.model).words.labels
    held = np.nan_to_num(np.vstack([np.zeros(2), _ROOM_PAST_POINTS * points, *orbit_starts]))
    axes = []
    for name, values in zip(names, held.T, strict=True):
        if name == TIME:
            end = min(
                max(shown_until(hive), *(t for t, _ in orbit_starts), 0), hive.values[END_TIME]
            )
            axes.append(PlaneAxis(name=name, title="Time", low=0, high=end))
            continue
        below, above = -values.min(), values.max()
        if below <= _UNSEEN_DEPTH * above:
            low, high = 0.0, round_reach(above) or 1.0
        else:
            low, high = -round_reach(below), round_reach(max(above, below / 4))
        axes.append(PlaneAxis(name=name, title=labels[name], low=low, high=high))
    return axes[0], axes[1]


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
    for sides, path in tracer.switch_lines().items():
        equation = " = ".join(map(short_text, sides))
        line = theme.line("muted", width=1.1, dash="dashdot")
        switch_lines.append(
            Curve(name=equation, full_label=f"switch: {equation}", path=path, line=line)
        )
    return replace(portrait, rates=plane.rates, nullclines=nullclines, switch_lines=switch_lines)


def _with_equilibria(portrait: Portrait, plane: Plane, equilibria: Array) -> Portrait:
    axes = portrait.x_axis, portrait.y_axis
    lows, highs = np.array([(axis.low, axis.high) for axis in axes]).T
    in_view = equilibria[np.all((lows <= equilibria) & (equilibria <= highs), axis=1)]
    linearizer = Linearizer(plane, axes)
    labelled = [linearizer.rest_point(point) for point in in_view[:_MOST_LABELLED]]
    isolated = [rest for rest in labelled if rest.linearization.kind is not Kind.DEGENERATE]
    if len(labelled) - len(isolated) >= _FEWEST_IN_A_LINE:
        labelled = isolated
    labelled_points = {rest.point for rest in labelled}
    others = [point for point in in_view if tuple(point) not in labelled_points]
    return replace(
        portrait,
        has_equilibria=True,
        rest_points=[_named(rest, plane.model) for rest in labelled],
        resting_line=Path(*np.array(others).T) if others else None,
    )


def _named(rest: RestPoint, model: TypedModel) -> RestPoint:
    is_empty_hive = model.words.is_hive and rest.point == (0, 0)
    return replace(rest, name=EMPTY_HIVE) if is_empty_hive else rest


def _remarks(model: TypedModel) -> Sequence[str]:
    count = len(model.typed.states)
    if count == 1:
        return SLOPE_FIELD
    if count > 2:
        return PROJECTION
    return DEPENDS_ON_TIME if model.typed.uses_time else ()


def _describe(own: Path | None, x_axis: PlaneAxis, y_axis: PlaneAxis) -> str:
    axes = f"{x_axis.title} is across, and {y_axis.title} is up."
    if own is None:
        return f"{axes} The equations could not be solved from their own start."
    start, end = (f"({format_value(own.x[at])}, {format_value(own.y[at])})" for at in (0, -1))
    return f"{axes} The orbit from {start} ends at {end}."
