"""The pictured hive, which plays through the same times as the time series."""

from collections.abc import Sequence

from app.figures.clock import Clock
from app.figures.theme import Figure, Theme
from app.inputs.pins import Pin

from ..captions import format_parameters
from ..outcome import PaperOutcome
from .comb_picture import History, build_comb
from .time_span import TimeSpan

_ROOM_FOR_SMALL_HIVE = 3  # in multiples of its peak, so that it never looks like a full hive


def comb_figure(
    hive: PaperOutcome,
    theme: Theme,
    *,
    pins: Sequence[Pin] = (),
    earlier: PaperOutcome | None = None,
    whole_span: bool = False,
) -> Figure:
    """Picture the hive as a comb. The pins do not show, but they stretch the time series' span."""
    pictured = [hive] if earlier is None else [hive, earlier]
    span = TimeSpan.of_time_series(hive, pins=pins, earlier=earlier, whole_span=whole_span)
    most_bees = max(_room_needed(pictured_hive) for pictured_hive in pictured)
    if earlier is not None and hive.stays_small:  # it would not fill one cell of the earlier comb
        most_bees = _ROOM_FOR_SMALL_HIVE * hive.peak
    return build_comb(
        hive.params,
        theme,
        history=_history(hive, span),
        earlier_history=None if earlier is None else _end_of(earlier),
        most_bees=most_bees,
        caption=format_parameters(hive.params),
        clock=Clock(end=min(span.shown_until, hive.params.t_end), unit="Time"),
    )


def _history(hive: PaperOutcome, span: TimeSpan) -> History:
    trajectory = hive.trajectory
    steps = span.steps_to_draw(hive)
    return {
        "t": trajectory.t[steps],
        "workers": trajectory.workers[steps],
        "drones": trajectory.drones[steps],
    }


def _end_of(hive: PaperOutcome) -> History:
    """Return the last moment alone, so that the earlier hive's line stays put during a play."""
    trajectory = hive.trajectory
    return {
        "t": trajectory.t[-1:],
        "workers": trajectory.workers[-1:],
        "drones": trajectory.drones[-1:],
    }


def _room_needed(hive: PaperOutcome) -> float:
    """Return the bees that the comb must hold.

    That includes the best possible hive, so that the scale stays still during a drag.
    """
    return max(hive.peak, hive.best_total, hive.params.k)
