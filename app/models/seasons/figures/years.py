"""One hive's bees through the years, with its swarms and queens, the pins and an earlier hive."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from app.figures.axes import margin_label, round_up
from app.figures.markers import pin_on_line
from app.figures.plot_labels import with_label
from app.figures.theme import Figure, Style, Theme, Trace
from app.figures.traces import (
    earlier_line,
    in_legend,
    level_trace,
    line_trace,
    pin_line,
    points_trace,
)
from app.inputs.pins import Pin
from beehive_core import equilibrium
from beehive_core.seasons import YEAR

from ..model import tables_of
from ..outcome import SeasonsOutcome, seasons_outcome
from .history import most_bees, yearly_history
from .year_charts import build_year_chart, shaded_spans, winters_and_forage

_HEADROOM = 1.05
_LABEL_WIDTH = 74  # pixels
_MEAN_FORAGE_HEIGHT = 0.06  # as a share of the y axis, since forage is not counted in bees


class _EventMarker(NamedTuple):
    """How one kind of event is marked on the total's line."""

    symbol: str
    colour: str
    label_near: float  # a share of the way through the markers, so that the labels keep apart
    is_minor: bool = False  # its label suffices, so the legend's row is spared it


_EVENT_MARKERS = {
    "swarm": _EventMarker(symbol="diamond", colour="ink", label_near=0, is_minor=True),
    "new queen": _EventMarker(symbol="circle", colour="queen", label_near=0.5, is_minor=True),
    "death": _EventMarker(symbol="square", colour="ink", label_near=1),
}


def years_figure(
    hive: SeasonsOutcome,
    theme: Theme,
    *,
    pins: Sequence[Pin] = (),
    earlier: SeasonsOutcome | None = None,
    is_in_lesson: bool = False,
    close_up: bool = False,
) -> Figure:
    """Draw the bees over the winters, the forage and the times without a queen.

    The axes usually stay still during a drag. In a `close_up` they fit this hive's size and life.
    """
    pinned = {pin: seasons_outcome(*tables_of(pin.values)) for pin in pins}
    hives = [hive, *pinned.values()]
    compared = hives if earlier is None else [*hives, earlier]
    if close_up:
        top = round_up(max(1, *(float(shown.life.total.max()) for shown in compared)))
        years = max(min(shown.seasons.years, int(shown.life.survived) + 2) for shown in hives)
    else:
        top = _HEADROOM * most_bees(compared)
        years = max(shown.seasons.years for shown in compared)

    traces = _background_traces(hive, theme, years=years, top=top)
    if earlier is not None:
        earlier_total = _total_trace("Total before", earlier, earlier_line(theme))
        traces.append(earlier_total | {"meta": in_legend(label="before")})
    traces += _own_traces(hive, theme)
    captions = [hive.caption]
    for pin, pinned_hive in pinned.items():
        line = pin_line(pin, theme, width=1.75)
        traces.append(_total_trace(escape(pin.label), pinned_hive, line))
        history = yearly_history(pinned_hive)
        traces.append(pin_on_line(pin, history.t, history.total, theme, until=years))
        captions.append(f"Pin {pin.number}: {pinned_hive.caption}")
    traces += _event_traces(hive, theme, names_all=is_in_lesson)

    figure = build_year_chart(
        traces,
        theme,
        alt=f"Bees through the years. {hive.verdict}",
        caption="<br>".join(captions),
        years=years,
        y_title="Bees",
        top=top,
    )
    if is_in_lesson:
        _label_paper_level(figure, hive, theme, top=top)
    return figure


def _label_paper_level(figure: Figure, hive: SeasonsOutcome, theme: Theme, *, top: float) -> None:
    """Name the dashed line in the margin, as a student could take it for the size to swarm."""
    paper_total = equilibrium(hive.params).total
    if 0 < paper_total <= top:
        figure["layout"]["annotations"] = [margin_label("no seasons", theme, y=paper_total)]
        figure["layout"]["margin"]["r"] = round(_LABEL_WIDTH * theme.scale)


def _background_traces(
    hive: SeasonsOutcome, theme: Theme, *, years: int, top: float
) -> list[Trace]:
    seasons = hive.seasons
    minor = in_legend(is_minor=True)
    traces = []
    if seasons.amplitude > 0:
        areas = winters_and_forage(
            seasons, theme, years=years, top=top, mean_forage_height=_MEAN_FORAGE_HEIGHT * top
        )
        traces += [area | {"meta": minor} for area in areas]
    if seasons.gap > 0 and hive.queenless_spans.size > 0:
        spans = hive.queenless_spans / YEAR
        traces.append(
            shaded_spans(
                "no queen",
                spans,
                theme,
                colour="blush",
                top=top,
                labelled=-1,
                label_colour="queen",
                meta=minor,
            )
        )
    paper_total = equilibrium(hive.params).total
    dashed = theme.line("muted", width=1.1, dash="dash")
    traces.append(
        level_trace("the paper's equilibrium", paper_total, dashed, until=years, meta=minor)
    )
    return traces


def _own_traces(hive: SeasonsOutcome, theme: Theme) -> list[Trace]:
    history = yearly_history(hive)
    return [
        line_trace("Workers", history.t, history.workers, theme.caste_line("workers", width=1.75)),
        line_trace("Drones", history.t, history.drones, theme.caste_line("drones", width=1.75)),
        line_trace("Total", history.t, history.total, theme.line("ink", width=2.25)),
    ]


def _total_trace(name: str, hive: SeasonsOutcome, line: Style) -> Trace:
    history = yearly_history(hive)
    return line_trace(name, history.t, history.total, line)


def _event_traces(hive: SeasonsOutcome, theme: Theme, *, names_all: bool) -> list[Trace]:
    life = hive.life
    traces = []
    for kind, style in _EVENT_MARKERS.items():
        days = [event.t for event in life.events if event.kind == kind]
        if not days:
            continue
        years = [day / YEAR for day in days]
        # A swarm's day has two rows. A new queen of that day has those who stay.
        first_rows = life.t.searchsorted(days)
        last_rows = life.t.searchsorted(days, "right") - 1
        totals = life.total[first_rows if kind == "swarm" else last_rows].tolist()
        marker = theme.marker(style.symbol, size=9, colour=style.colour)
        meta = in_legend(is_minor=style.is_minor and not names_all)
        points = points_trace(kind, years, totals, marker, meta=meta)
        traces.append(with_label(points, kind, theme, colour=style.colour, near=style.label_near))
    return traces
