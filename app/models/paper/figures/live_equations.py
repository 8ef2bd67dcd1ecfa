"""The paper's equations with their values, through the same times as the time series."""

from collections.abc import Sequence
from functools import cache

from app.figures.live.figure import LiveEquations, frame_times
from app.figures.live.layout import Wording
from app.figures.theme import Figure, Theme
from app.inputs.pins import Pin
from beehive_core import simulate

from ..captions import format_parameters
from ..formulas import LINES, SYSTEM
from ..outcome import PaperOutcome
from .time_span import TimeSpan

_NAMES_BY_CASTE = {
    "workers": ("w", "J_w", "E_w", "eps_w", "u_w", "lambda_w"),
    "queen": ("J_q", "E_q", "eps_q", "u_q"),
    "drones": ("d", "J_d", "E_d", "u_d", "lambda_d"),
}
# The terms that have no line, and so no label in the text.
_TERM_LABELS = {
    "J_d / u_d": "Energy allows",
    "c * w / lambda_w": "Deaths",
    "2 * E_d": "Egg and father",
    "c * d / lambda_d": "Deaths",
    "1": "Uncrowded",
    "exp((w + d) / k - 1)": "Crowded",
}


def live_equations_figure(
    hive: PaperOutcome,
    theme: Theme,
    *,
    pins: Sequence[Pin] = (),
    earlier: PaperOutcome | None = None,
    whole_span: bool = False,
) -> Figure:
    """Show the hive's terms. The other hives do not show, but stretch the time series' span."""
    params = hive.params
    span = TimeSpan.of_time_series(hive, pins=pins, earlier=earlier, whole_span=whole_span)
    shown_until = min(span.shown_until, params.t_end)
    run = simulate(params, frame_times(shown_until=shown_until, end_time=params.t_end))
    return _layout(dark=theme.dark).figure(
        vars(params),
        times=run.t,
        states=[run.workers, run.drones],
        shown_until=shown_until,
        caption=format_parameters(params),
    )


@cache
def _layout(*, dark: bool) -> LiveEquations:
    theme = Theme(dark=dark)
    wording = Wording(
        colours={
            name: theme.colour(caste) for caste, names in _NAMES_BY_CASTE.items() for name in names
        },
        labels={name: line.label for name, line in LINES.items()} | _TERM_LABELS,
        curves={"w": "Workers", "d": "Drones"},
        row_starts=("E_w", "c"),
    )
    return LiveEquations(SYSTEM, list(LINES.values()), wording)
