"""The time series of typed equations, with the paper's curve, the pins and an earlier hive."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.figures.axes import HEADROOM, left_margin_for, range_from_zero, round_up
from app.figures.markers import pin_on_line
from app.figures.theme import Figure, Style, Theme, Trace, escape_markup
from app.figures.traces import earlier_line, line_trace, pack_any_size, pin_line
from app.inputs.hive import Hive
from app.inputs.pins import Pin
from beehive_core.equations.reader.syntax import END_TIME, TOTAL
from beehive_core.model import Array

from ..behaviour import Kind
from ..comparison import paper_has_like
from ..numbers import drawable, format_value
from ..outcome import Outcome, outcome_of, paper_outcome_of
from ..reading import as_typed
from ..thinning import steps_to_keep
from ..vocabulary import Vocabulary
from .axis_ends import round_ends
from .captions import describe_model, format_settings
from .styles import line_of

PAPER_CURVE = "The paper's"

_MOST_POINTS = 1200
_VISIBLE_SHARE = 0.005  # of a curve's range: a smaller change does not show
_ROOM_AFTER_CHANGES = 1.4  # the chart runs to this multiple of the time of the last visible change
_PAPER_OPACITY = 0.45
_HOVER = "%{y:,.5~g}"


@dataclass(frozen=True, kw_only=True)
class _Curve:
    name: str  # of its trace
    t: Array
    values: Array
    is_at_rest: bool
    line: Style
    opacity: float = 1


def timeseries_figure(
    hive: Hive,
    theme: Theme,
    *,
    name: str,
    pins: Sequence[Pin] = (),
    earlier: Hive | None = None,
    whole_span: bool = False,
) -> Figure:
    """Draw one state or named quantity, or without a `name` the total and the states in it."""
    model = as_typed(hive.model)
    words = model.words
    subject = name or TOTAL
    pinned = {
        pin: _curve_of(pin.hive(model), subject, pin.label, pin_line(pin, theme, width=2))
        for pin in pins
    }
    own = [
        _curve_of(hive, each, words.labels[each], line_of(each, words, theme))
        for each in shown_names(name, words)
    ]
    behind = _curve_behind(hive, earlier, subject, theme)
    curves = [curve for curve in (behind, *own, *pinned.values()) if curve is not None]

    until = hive.values[END_TIME]
    if curves:
        until = _shown_until(curves, whole_span=whole_span)
    traces = [_trace(curve, until=until) for curve in curves]
    for pin, curve in pinned.items():
        if curve is not None:
            traces.append(pin_on_line(pin, curve.t, curve.values, theme, until=until))

    y_range = _range_of([curve.values for curve in curves])
    y_title = "Bees" if words.counts_bees and not name else words.labels[subject]
    figure = theme.figure(
        traces,
        alt=_describe(own[-1], label=words.labels[subject]),
        caption=_caption(hive, pins),
        xaxis=theme.axis(
            "Time in days" if words.is_hive else "Time", hoverformat=",.4~r", range=[0, until]
        ),
        yaxis=theme.axis(escape_markup(y_title), range=y_range),
        margin=theme.margin(left=max(map(left_margin_for, y_range)), right=18, top=10, bottom=40),
        hovermode="x unified",
        uirevision=f"{name} {whole_span}",  # either choice undoes the visitor's zoom
    )
    figure["layout"]["meta"]["subject"] = f"timeseries-{subject}"
    return figure


def shown_names(name: str, words: Vocabulary) -> list[str]:
    """Name the hive's own curves. The last is the one that other hives are compared by."""
    if name:
        return [name]
    # A total of one state would only hide it.
    return [*words.counted_states, TOTAL] if len(words.typed.states) > 1 else [TOTAL]


def shown_until(hive: Hive, *, whole_span: bool = False) -> float:
    """Return the time up to which the hive's own curves are worth showing."""
    states = as_typed(hive.model).typed.states
    curves = [_curve_of(hive, name, name, {}) for name in states]
    solved = [curve for curve in curves if curve is not None]
    return _shown_until(solved, whole_span=whole_span) if solved else hive.values[END_TIME]


def _curve_of(hive: Hive, name: str, label: str, line: Style) -> _Curve | None:
    """Return None if the hive cannot be solved, or its text lacks the name."""
    outcome = outcome_of(hive)
    if not isinstance(outcome, Outcome) or name not in outcome.words.labels:
        return None
    return _curve_from(outcome, name, label, line)


def _curve_from(outcome: Outcome, name: str, label: str, line: Style) -> _Curve:
    t, values = outcome.curve(name)
    is_at_rest = outcome.behaviour.kind is Kind.REST
    return _Curve(name=label, t=t, values=drawable(values), is_at_rest=is_at_rest, line=line)


def _curve_behind(hive: Hive, earlier: Hive | None, name: str, theme: Theme) -> _Curve | None:
    """Return the curve that the hive is compared with: a lesson's earlier one, or the paper's."""
    model = as_typed(hive.model)
    if earlier is not None:
        label = f"{model.words.labels[name]} before"
        return None if earlier == hive else _curve_of(earlier, name, label, earlier_line(theme))
    paper = paper_outcome_of(hive)
    if paper is None or not paper_has_like(model, name):
        return None
    curve = _curve_from(paper, name, PAPER_CURVE, theme.line("ghost", width=3))
    return replace(curve, opacity=_PAPER_OPACITY)


def _trace(curve: _Curve, *, until: float) -> Trace:
    t = curve.t
    is_kept = steps_to_keep(t, curve.values[None], shown_until=until, most=_MOST_POINTS)
    trace = line_trace(
        escape_markup(curve.name),
        t[is_kept],
        [],
        curve.line,
        hovertemplate=_HOVER,
        opacity=curve.opacity,
    )
    return trace | {"y": pack_any_size(curve.values[is_kept])}


def _shown_until(curves: list[_Curve], *, whole_span: bool) -> float:
    """Return the end of the runs, or a round time by which all have visibly come to rest."""
    end = max(float(curve.t[-1]) for curve in curves)
    if whole_span or not all(curve.is_at_rest for curve in curves):
        return end
    last_change = max(map(_last_visible_change, curves))
    return min(end, round_up(_ROOM_AFTER_CHANGES * last_change)) if last_change else end


def _last_visible_change(curve: _Curve) -> float:
    distances = np.nan_to_num(np.abs(curve.values - curve.values[-1]))
    steps_away = np.flatnonzero(distances > _VISIBLE_SHARE * distances.max())
    return float(curve.t[steps_away[-1]]) if steps_away.size else 0.0


def _range_of(curves: list[Array]) -> list[float]:
    """Return a range that holds 0 and all the values. Its ends are round, so it seldom moves."""
    values = np.nan_to_num(np.concatenate([[0.0], *curves]))
    low, high = round_ends(HEADROOM * values)
    return range_from_zero(high) if low == 0 else [low, high]


def _describe(curve: _Curve | None, *, label: str) -> str:
    if curve is None:
        return "There is no curve, as the equations could not be solved."
    times = np.linspace(0, curve.t[-1], 5)
    samples = ", ".join(
        f"{format_value(value)} at time {format_value(time)}"
        for time, value in zip(times, np.interp(times, curve.t, curve.values), strict=True)
    )
    return f"{label} over time. It is about {samples}."


def _caption(hive: Hive, pins: Sequence[Pin]) -> str:
    lines = [describe_model(as_typed(hive.model)), format_settings(hive)]
    lines += [f"Pin {pin.number}: {format_settings(pin.hive(hive.model))}" for pin in pins]
    return "<br>".join(lines)
