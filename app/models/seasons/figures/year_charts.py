"""What the two charts over the years share: their axes, the shaded winters and the forage."""

from typing import Any

import numpy as np

from app.figures.axes import HOVERED_BEES, left_margin_for, range_from_zero
from app.figures.plot_labels import with_label
from app.figures.theme import Figure, Theme, Trace
from app.figures.traces import line_trace
from beehive_core.model import Array
from beehive_core.seasons import YEAR, Seasons

from .history import POINTS_PER_YEAR
from .time_axis import time_axis

_WINTER = (0.75, 1)  # its start and end, as shares of a year
_RICHEST_TIME = 0.25  # likewise
_SPAN_LABEL_HEIGHT = 0.92  # as a share of the y axis, whose top the curves seldom reach


def build_year_chart(
    traces: list[Trace],
    theme: Theme,
    *,
    alt: str,
    caption: str,
    years: int,
    y_title: str,
    top: float,
    hover_format: str = HOVERED_BEES,
) -> Figure:
    """Return a figure with years across, and a y axis from zero to `top`."""
    return theme.figure(
        traces,
        alt=alt,
        caption=caption,
        xaxis=time_axis(years, theme),
        yaxis=theme.axis(y_title, range=range_from_zero(top), hoverformat=hover_format),
        margin=theme.margin(left=left_margin_for(top), right=14, top=10, bottom=40),
        hovermode="x unified",
        uirevision=y_title,
    )


def shaded_spans(
    name: str,
    spans: Array,
    theme: Theme,
    *,
    colour: str,
    top: float,
    labelled: int,
    label_colour: str = "muted",
    **options: Any,
) -> Trace:
    """Shade the chart's whole height between the start and the end in each row of `spans`.

    The span in the row `labelled` carries the name.
    """
    x = spans.repeat(2)
    y = [0, top, top, 0] * len(spans)
    bands = line_trace(
        name, x, y, theme.line(colour, width=0), fill="tozeroy", hoverinfo="skip", **options
    )
    centre = float(spans[labelled].mean()), _SPAN_LABEL_HEIGHT * top
    return with_label(bands, name, theme, colour=label_colour, centred_on=centre)


def winters_and_forage(
    seasons: Seasons, theme: Theme, *, years: int, top: float, mean_forage_height: float
) -> list[Trace]:
    """Shade the winters, and draw the forage with its mean at the given height."""
    winters = np.arange(years)[:, None] + np.array(_WINTER)
    times = np.linspace(0, years, POINTS_PER_YEAR * years + 1)
    heights = mean_forage_height * seasons.forage(times * YEAR)
    forage_line = theme.line("leaf", width=1)
    forage = line_trace("forage", times, heights, forage_line, fill="tozeroy", hoverinfo="skip")
    labelled_winter = (years - 1) // 3  # an early one, as the last gap in laying has a label too
    last_hump = years - 1 + _RICHEST_TIME, float(heights.max()) / 2
    return [
        shaded_spans("winter", winters, theme, colour="frost", top=top, labelled=labelled_winter),
        with_label(forage, "forage", theme, colour="muted", centred_on=last_hump),
    ]
