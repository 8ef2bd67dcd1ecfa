"""What the two charts over the years share: their axes, the shaded winters and the forage."""

from typing import Any

import numpy as np

from app.figures.axes import HOVERED_BEES, left_margin_for, range_from_zero
from app.figures.theme import Figure, Theme, Trace
from app.figures.traces import line_trace
from beehive_core.model import Array
from beehive_core.seasons import YEAR, Seasons

from .history import POINTS_PER_YEAR

_WINTER = (0.75, 1)  # its start and end, as shares of a year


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
        xaxis=theme.axis("Years", range=[0, years], hoverformat=".2f", showgrid=False),
        yaxis=theme.axis(y_title, range=range_from_zero(top), hoverformat=hover_format),
        margin=theme.margin(left=left_margin_for(top), right=14, top=10, bottom=40),
        hovermode="x unified",
        uirevision=y_title,
    )


def shaded_spans(
    name: str, spans: Array, theme: Theme, *, colour: str, top: float, **options: Any
) -> Trace:
    """Shade the chart's whole height between the start and the end in each row of `spans`."""
    x = spans.repeat(2)
    y = [0, top, top, 0] * len(spans)
    return line_trace(
        name, x, y, theme.line(colour, width=0), fill="tozeroy", hoverinfo="skip", **options
    )


def winters_and_forage(
    seasons: Seasons, theme: Theme, *, years: int, top: float, mean_forage_height: float
) -> list[Trace]:
    """Shade the winters, and draw the forage with its mean at the given height."""
    winters = np.arange(years)[:, None] + np.array(_WINTER)
    times = np.linspace(0, years, POINTS_PER_YEAR * years + 1)
    heights = mean_forage_height * seasons.forage(times * YEAR)
    forage_line = theme.line("leaf", width=1)
    return [
        shaded_spans("winter", winters, theme, colour="frost", top=top),
        line_trace("forage", times, heights, forage_line, fill="tozeroy", hoverinfo="skip"),
    ]
