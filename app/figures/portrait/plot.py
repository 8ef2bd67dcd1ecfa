"""The figure of a phase portrait, in which each line and point has its label on the plot.

assets/scripts/drawing/arrows.mjs draws the arrows of a trace's `field`, and of one that
`isDirected`.
"""

import math
from typing import Any

import numpy as np

from app.inputs.orbits import MAX_ORBITS
from beehive_core.solver.linearization import Kind

from ..axes import left_margin_for
from ..plot_labels import with_label
from ..theme import Figure, Style, Theme, Trace, escape_markup
from ..traces import (
    earlier_line,
    in_legend,
    line_trace,
    pack_any_size,
    pack_array,
    point_trace,
    points_trace,
)
from .panels import eigenvalue_notes, footer, numbers_panel
from .parts import PLAIN_EQUILIBRIUM, Curve, Path, PlaneAxis, Portrait, PortraitControls, RestPoint

_FIELD_CELLS = 24  # along each axis. A small plot draws only every second or third arrow
_RAY_LENGTH = 0.17  # as a share of the axes
# An axis starts this share of its span early, so that a line along the other one shows whole.
_X_PADDING = 0.015
_Y_PADDING = 0.025
_STABLE_KINDS = (Kind.STABLE_NODE, Kind.STABLE_SPIRAL)
_IN_POPUP = in_legend(is_minor=True)


def portrait_figure(portrait: Portrait, controls: PortraitControls, theme: Theme) -> Figure:
    traces = [
        *_field(portrait, theme),
        *(_curve(curve, theme) for curve in (*portrait.nullclines, *portrait.switch_lines)),
        *_orbits(portrait, theme),
    ]
    if controls.shows_kinds:
        traces += _eigendirections(portrait, theme)
    traces += _equilibria(portrait, theme, shows_kinds=controls.shows_kinds)
    caption_lines = [portrait.caption, *map(escape_markup, portrait.remarks)]
    if controls.shows_jacobians:
        traces += [_note(text, theme) for text in eigenvalue_notes(portrait)]

    x_axis, y_axis = portrait.x_axis, portrait.y_axis
    left_margin = max(left_margin_for(y_axis.low), left_margin_for(y_axis.high))
    figure = theme.figure(
        traces,
        alt=_describe(portrait, controls),
        caption="<br>".join(caption_lines),
        xaxis=_axis(x_axis, theme, padding=_X_PADDING),
        yaxis=_axis(y_axis, theme, padding=_Y_PADDING),
        margin=theme.margin(left=left_margin, right=24, top=10, bottom=40),
        hovermode="closest",
        clickanywhere=True,
        uirevision=f"phase {x_axis.name} {y_axis.name}",
    )
    figure["layout"]["meta"] |= {
        "orbits": _orbit_settings(portrait, controls),
        "panels": {
            "aside": numbers_panel(portrait, controls),
            "footer": footer(portrait, controls),
        },
    }
    return figure


def _axis(axis: PlaneAxis, theme: Theme, *, padding: float) -> Style:
    ends = [axis.low - padding * axis.span, axis.high]
    return theme.axis(escape_markup(axis.title), range=ends, showgrid=False)


def _orbit_settings(portrait: Portrait, controls: PortraitControls) -> dict[str, Any]:
    """Return the scripts' `OrbitSettings`, which assets/scripts/charts/orbits.mjs explains."""
    return {
        "key": controls.orbits_key,
        "axisNames": ":".join(controls.orbit_starts.axis_names),
        "most": MAX_ORBITS,
        "least": {"x": portrait.x_axis.low, "y": portrait.y_axis.low},
        "startParameters": portrait.start_parameters,
    }


def _path_trace(name: str, path: Path, line: Style, **options: Any) -> Trace:
    trace = line_trace(name, [], [], line, hoverinfo="skip", meta=_IN_POPUP, **options)
    return trace | {"x": pack_any_size(path.x), "y": pack_any_size(path.y)}


def _field(portrait: Portrait, theme: Theme) -> list[Trace]:
    if portrait.rates is None:
        return []
    x_axis, y_axis = portrait.x_axis, portrait.y_axis
    shares = (np.arange(_FIELD_CELLS) + 0.5) / _FIELD_CELLS
    x, y = np.meshgrid(x_axis.low + shares * x_axis.span, y_axis.low + shares * y_axis.span)
    x_rates, y_rates = portrait.rates(x, y)
    with np.errstate(over="ignore"):
        angles = np.arctan2(y_rates / y_axis.span, x_rates / x_axis.span)
    field = {
        "x": [x_axis.low, x_axis.high],
        "y": [y_axis.low, y_axis.high],
        "angles": pack_array(np.where((x_rates == 0) & (y_rates == 0), np.nan, angles)),
    }
    line = theme.line("muted", width=1)
    options = {"opacity": 0.4, "hoverinfo": "skip", "showlegend": False}
    return [line_trace("flow", [], [], line, field=field, **options)]


def _curve(curve: Curve, theme: Theme) -> Trace:
    name = escape_markup(curve.name)
    return with_label(
        _path_trace(name, curve.path, curve.line),
        escape_markup(curve.full_label),
        theme,
        short_text=name,
        colour=curve.line["color"],
        near=curve.label_near,
    )


def _orbits(portrait: Portrait, theme: Theme) -> list[Trace]:
    traces = []
    if portrait.earlier_orbit is not None:
        before = _path_trace("before", portrait.earlier_orbit, earlier_line(theme))
        traces.append(with_label(before, "before", theme, colour="muted"))

    kept = portrait.kept_orbits
    kept_line = theme.line("ink", width=1.1)
    for index, path in enumerate(kept):
        traces.append(_path_trace("orbit", path, kept_line, isDirected=True, showlegend=index == 0))
    if kept:
        dot = theme.marker("circle", size=6, outline_width=0)
        x, y = [path.x[0] for path in kept], [path.y[0] for path in kept]
        traces.append(points_trace("starts of orbits", x, y, dot, showlegend=False))

    own = portrait.own_orbit
    name = f"this {portrait.noun}"
    own_line = _path_trace(name, own, theme.line("ink", width=2.75), isDirected=True)
    start = theme.marker("circle-open", size=9)
    return [
        *traces,
        with_label(own_line, name, theme, short_text="", near=0.4),
        point_trace("start", own.x[0], own.y[0], start, meta=_IN_POPUP),
    ]


def _eigendirections(portrait: Portrait, theme: Theme) -> list[Trace]:
    """Draw each as a short line, which points the way that the flow goes along it."""
    spans = np.array([portrait.x_axis.span, portrait.y_axis.span])
    points = []
    for rest in portrait.rest_points:
        for ray in rest.linearization.rays:
            if ray.rate == 0:
                continue
            length = math.hypot(*(ray.direction / spans))
            far_end = rest.point + ray.direction * _RAY_LENGTH / length
            ends = [rest.point, far_end] if ray.rate > 0 else [far_end, rest.point]
            points += [*ends, (math.nan, math.nan)]
    if not points:
        return []
    line = theme.line("eigen", width=2)
    trace = _path_trace("eigendirections", Path(*np.array(points).T), line, isDirected=True)
    return [with_label(trace, "eigendirection", theme, colour="eigen", short_text="", near=0)]


def _equilibria(portrait: Portrait, theme: Theme, *, shows_kinds: bool) -> list[Trace]:
    traces = []
    if portrait.unlisted_equilibria is not None:
        dot = theme.marker("circle", size=6, colour="muted", outline_width=0)
        x, y = (values.tolist() for values in portrait.unlisted_equilibria)
        dots = points_trace("equilibria", x, y, dot, meta=_IN_POPUP)
        traces.append(with_label(dots, "equilibria", theme))
    for rest in portrait.rest_points:
        is_stable = shows_kinds and rest.linearization.kind in _STABLE_KINDS
        marker = theme.marker("diamond" if is_stable else "diamond-open", outline_width=2)
        name = f"{rest.name} ({rest.linearization.kind.value})" if shows_kinds else rest.name
        is_listed = all(trace["meta"]["label"] != name for trace in traces)
        legend = in_legend(label=name, is_minor=True)
        trace = point_trace(rest.name, *rest.point, marker, meta=legend, showlegend=is_listed)
        if shows_kinds:
            trace = with_label(trace, _full_label(rest), theme, short_text=_short_label(rest))
        else:
            trace = with_label(trace, rest.name, theme)
        traces.append(trace)
    return traces


def _full_label(rest: RestPoint) -> str:
    label = f"{rest.name}: {rest.linearization.kind.value}"
    return f"{label}, on a kink" if rest.is_on_kink else label


def _short_label(rest: RestPoint) -> str:
    kind = rest.linearization.kind.value
    if rest.name != PLAIN_EQUILIBRIUM:
        return f"{rest.name}: {kind}"
    return f"{kind}, on a kink" if rest.is_on_kink else kind


def _note(text: str, theme: Theme) -> Trace:
    """Return an entry for the legend alone, so that an exported figure has the eigenvalues too."""
    legend = in_legend(is_minor=True, is_note=True)
    marker = theme.marker("diamond-open")
    return point_trace(escape_markup(text), math.nan, math.nan, marker, meta=legend)


def _describe(portrait: Portrait, controls: PortraitControls) -> str:
    sentences = ["Phase portrait.", portrait.description, *portrait.remarks]
    if controls.shows_kinds and portrait.rest_points:
        sentences.append(f"It marks {'; '.join(map(_full_label, portrait.rest_points))}.")
    if portrait.kept_orbits:
        sentences.append(f"Kept orbits: {len(portrait.kept_orbits)}.")
    return " ".join(filter(None, sentences))
