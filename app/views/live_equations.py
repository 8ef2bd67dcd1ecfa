"""Offers a model's live equations as a chart, in the same words on every tab."""

from collections.abc import Callable

from app.figures.theme import Figure, Theme
from app.inputs.state import PageState

from .tab import Chart


def live_equations_chart(draw: Callable[[PageState, Theme], Figure]) -> Chart:
    return Chart(
        label="Live equations",
        help=(
            "Under each term stands its value, and the side of a min or a max that binds is lit. "
            "Arrows show what fills and drains each state, as shares of the largest of them. Move "
            "a slider, or press Play. Pointing at a term lights its flows, and in the time series "
            "the curves that they change."
        ),
        draw=draw,
        prompt="Point at a term, or press Play.",
    )
