"""The time series: one hive's bees over time, with the pinned hives and an earlier one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from app.figures.axes import (
    HEADROOM,
    HOVERED_BEES,
    PLAIN_NUMBERS,
    left_margin_for,
    margin_label,
    range_from_zero,
    round_up,
)
from app.figures.markers import pin_on_line
from app.figures.theme import Figure, Style, Theme, Trace
from app.figures.traces import (
    EARLIER_OPACITY,
    EARLIER_WIDTH,
    earlier_line,
    in_legend,
    level_trace,
    line_trace,
    pin_line,
)
from app.inputs.pins import Pin
from app.results.wording import format_bees, format_castes, format_number
from beehive_core.model import Array

from ..captions import format_parameters
from ..outcome import SMALL_HIVE_SHARE, PaperOutcome, paper_outcome
from ..tables import params_of
from .time_span import FEWEST_BEES, TimeSpan

_SMALL_HIVE_HEADROOM = 1.1
_DESCRIBED_SHARES = (0, 0.25, 0.5, 0.75, 1)  # of the time axis, where a screen reader gets a total


@dataclass(frozen=True)
class _BeeAxis:
    """The y axis, which also places the label in the right margin."""

    top: float  # in bees
    is_logarithmic: bool

    @property
    def bottom(self) -> float:
        """The fewest bees that the axis shows."""
        return FEWEST_BEES if self.is_logarithmic else 0

    def layout(self, theme: Theme) -> Style:
        """Return the axis for Plotly, which takes a log axis's range as exponents."""
        options: Style
        if self.is_logarithmic:
            exponents = [math.log10(FEWEST_BEES), math.log10(2 * self.top)]
            options = {"type": "log", "range": exponents, "dtick": 1}
        else:
            options = {"type": "linear", "range": range_from_zero(self.top)}
        return theme.axis("Bees", tickformat=PLAIN_NUMBERS, **options)

    def margin_label(self, text: str, theme: Theme, *, bees: float) -> Style:
        """Label a level of bees. An arrow says that it lies higher."""
        if self.is_logarithmic:
            y = math.log10(min(max(bees, FEWEST_BEES), self.top))
        else:
            y = min(bees, self.top)
        return margin_label(f"{text}↑" if bees > self.top else text, theme, y=y)


def timeseries_figure(
    hive: PaperOutcome,
    theme: Theme,
    *,
    pins: Sequence[Pin] = (),
    earlier: PaperOutcome | None = None,
    whole_span: bool = False,
    log_axis: bool = False,
) -> Figure:
    """Draw the bees over the time in which they change, or with `whole_span`, up to time T."""
    pinned = {pin: paper_outcome(params_of(pin.values)) for pin in pins}
    compared = [hive] if earlier is None else [hive, earlier]
    span = TimeSpan.covering([*compared, *pinned.values()], whole_span=whole_span)
    # A small hive would be a flat line under a large earlier one, which then leaves the chart.
    fitted = [hive] if hive.stays_small and not log_axis else compared
    top = _axis_top(fitted, list(pinned.values()), capacity=hive.params.k, log_axis=log_axis)
    bee_axis = _BeeAxis(top=top, is_logarithmic=log_axis)

    traces = []
    if earlier is not None:
        traces += _earlier_traces(earlier, span, theme, top=top)
    traces += _own_traces(hive, span, theme)
    traces += [_pin_trace(pin, pinned_hive, span, theme) for pin, pinned_hive in pinned.items()]
    traces += _level_traces(hive, span, theme, top=top)
    for pin, pinned_hive in pinned.items():
        path = pinned_hive.trajectory
        bees = np.maximum(path.total, bee_axis.bottom)
        traces.append(pin_on_line(pin, path.t, bees, theme, until=span.shown_until))

    return theme.figure(
        traces,
        alt=_describe(hive, span),
        caption=_caption(hive, pins, earlier),
        xaxis=theme.axis(
            "Time", hoverformat=",.4~r", tickformat=PLAIN_NUMBERS, range=[0, span.shown_until]
        ),
        yaxis=bee_axis.layout(theme),
        annotations=[bee_axis.margin_label("<i>k</i>", theme, bees=hive.params.k)],
        margin=theme.margin(left=left_margin_for(top), right=26, top=10, bottom=40),
        hovermode="x unified",
        uirevision=f"{whole_span} {log_axis}",  # either switch undoes the visitor's zoom
    )


def _axis_top(
    compared: list[PaperOutcome], pinned: list[PaperOutcome], *, capacity: float, log_axis: bool
) -> float:
    """Return the top of the y axis.

    For a grown hive it is at least the best possible, so that the axis stays still during a drag.
    """
    peak = max(hive.peak for hive in compared + pinned)
    if log_axis or peak > SMALL_HIVE_SHARE * capacity:
        best_total = max(hive.best_total for hive in compared)
        return HEADROOM * max(peak, best_total, capacity)
    return round_up(_SMALL_HIVE_HEADROOM * max(peak, 1))


def _bee_trace(name: str, times: Array, bees: Array, line: Style, **options: Any) -> Trace:
    return line_trace(name, times, bees, line, hovertemplate=f"%{{y:{HOVERED_BEES}}}", **options)


def _own_traces(hive: PaperOutcome, span: TimeSpan, theme: Theme) -> list[Trace]:
    trajectory = hive.trajectory
    steps = span.steps_to_draw(hive)
    times = trajectory.t[steps]
    return [
        _bee_trace("Workers", times, trajectory.workers[steps], theme.caste_line("workers")),
        _bee_trace("Drones", times, trajectory.drones[steps], theme.caste_line("drones")),
        _bee_trace("Total", times, trajectory.total[steps], theme.line("ink", width=3)),
    ]


def _earlier_traces(
    earlier: PaperOutcome, span: TimeSpan, theme: Theme, *, top: float
) -> list[Trace]:
    trajectory = earlier.trajectory
    steps = span.steps_to_draw(earlier)
    times = trajectory.t[steps]
    traces = [
        _bee_trace(
            f"{caste.title()} before",
            times,
            bees[steps],
            theme.caste_line(caste, width=EARLIER_WIDTH),
            opacity=EARLIER_OPACITY,
            showlegend=False,
        )
        for caste, bees in {"workers": trajectory.workers, "drones": trajectory.drones}.items()
    ]
    label = "before"
    if earlier.total > top:
        label = f"before, rising to {format_bees(earlier.total)}"
    total = _bee_trace(
        "Total before",
        times,
        trajectory.total[steps],
        earlier_line(theme),
        meta=in_legend(label=label),
    )
    return [*traces, total]


def _pin_trace(pin: Pin, hive: PaperOutcome, span: TimeSpan, theme: Theme) -> Trace:
    steps = span.steps_to_draw(hive)
    line = pin_line(pin, theme, width=2)
    return _bee_trace(
        escape(pin.label), hive.trajectory.t[steps], hive.trajectory.total[steps], line
    )


def _level_traces(hive: PaperOutcome, span: TimeSpan, theme: Theme, *, top: float) -> list[Trace]:
    # On the very edge any size up to k is an equilibrium, so none is predicted.
    predicted = math.nan if hive.is_on_edge else hive.equilibrium.total
    dotted = theme.line("muted", width=1.1, dash="dot")
    dashed = theme.line("muted", width=1.1, dash="dash")
    end = span.simulated_until
    capacity_legend = in_legend(label="crowding begins", is_minor=hive.params.k > top)
    return [
        level_trace("capacity k", hive.params.k, dotted, until=end, meta=capacity_legend),
        level_trace("equilibrium", predicted, dashed, until=end, meta=in_legend(is_minor=True)),
    ]


def _describe(hive: PaperOutcome, span: TimeSpan) -> str:
    last_time = min(span.shown_until, hive.params.t_end)
    times = [last_time * share for share in _DESCRIBED_SHARES]
    totals = np.interp(times, hive.trajectory.t, hive.trajectory.total).tolist()
    samples = ", ".join(
        f"{format_bees(total)} at time {format_number(time)}"
        for time, total in zip(times, totals, strict=True)
    )
    castes = format_castes(workers=hive.workers, drones=hive.drones)
    return f"Bees over time. The total is about {samples}. At the end it has {castes}."


def _caption(hive: PaperOutcome, pins: Sequence[Pin], earlier: PaperOutcome | None) -> str:
    lines = [format_parameters(hive.params)]
    lines += [f"Pin {pin.number}: {format_parameters(params_of(pin.values))}" for pin in pins]
    if earlier is not None:
        lines.append(f"Before: {format_parameters(earlier.params)}")
    return "<br>".join(lines)
