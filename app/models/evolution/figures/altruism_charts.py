"""What the charts of altruism share: their axes, and the thinning of long curves."""

import numpy as np

from app.figures.theme import Figure, Theme, Trace
from beehive_core.model import Array

_MOST_POINTS = 300


def build_altruism_chart(
    traces: list[Trace],
    theme: Theme,
    *,
    alt: str,
    caption: str,
    x_title: str,
    x_end: float,
    y_title: str = "Altruism",
) -> Figure:
    """Return a figure with an x axis from zero to `x_end`, and a y axis from 0 to 1."""
    return theme.figure(
        traces,
        alt=alt,
        caption=caption,
        xaxis=theme.axis(x_title, range=[0, x_end], hoverformat=",.3~r"),
        yaxis=theme.axis(y_title, range=[-0.02, 1.03], hoverformat=".3f"),
        margin=theme.margin(left=52, right=22, top=16, bottom=40),
        hovermode="x unified",
        uirevision=x_title,
    )


def thinned(values: Array) -> Array:
    """Downsample evenly to as many values as a chart can show, with the first and the last."""
    count = min(len(values), _MOST_POINTS)
    return values.take(np.linspace(0, len(values) - 1, count).astype(int))
