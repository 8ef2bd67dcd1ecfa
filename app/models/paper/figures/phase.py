"""The phase plane: workers across, drones up."""

import numpy as np

from app.figures.axes import left_margin_for, round_up
from app.figures.theme import (
    Figure,
    Theme,
    point,
)
from app.figures.traces import arrow_points, line_trace
from app.results.wording import format_bees, format_parameters
from beehive_core.model import derivatives
from beehive_core.nullclines import nullclines
from beehive_core.params import MAX_CROWDING

from ..outcome import PaperOutcome

ARROWS = (13, 7)


def phase(hive: PaperOutcome, theme: Theme, earlier: PaperOutcome | None = None) -> Figure:
    p, run, exact, drawn = (
        hive.params,
        hive.trajectory,
        hive.equilibrium,
        [hive, *filter(None, [earlier])],
    )
    floor = max(0.02 * max(max(x.equilibrium.total, x.trajectory.total.max()) for x in drawn), 1)
    width = round_up(
        max(
            max(1.2 * x.equilibrium.workers, 1.01 * x.trajectory.workers.max(), floor)
            for x in drawn
        )
    )
    height = round_up(
        max(max(1.6 * x.equilibrium.drones, 1.01 * x.trajectory.drones.max(), floor) for x in drawn)
    )

    steady = nullclines(p, min(width + height, 2 * MAX_CROWDING * p.k))
    quiet = {"hoverinfo": "skip"}
    data = [
        _flow(hive, width, height, theme),
        line_trace("workers steady", *steady["workers"], theme.line("workers"), **quiet),
        line_trace("drones steady", *steady["drones"], theme.line("drones", dash="dash"), **quiet),
        *(
            line_trace(
                "before", x.trajectory.workers, x.trajectory.drones, theme.line("ghost", 4), **quiet
            )
            for x in drawn[1:]
        ),
        line_trace("this hive", run.workers, run.drones, theme.line("ink"), **quiet),
        point("start", p.w0, p.d0, "circle-open", theme),
        point("equilibrium", exact.workers, exact.drones, "diamond", theme),
    ]
    ticks = {"tickformat": ",~r", "showgrid": False}
    figure = theme.figure(
        data,
        f"Phase plane. The hive starts at {format_bees(p.w0)} workers and {format_bees(p.d0)} drones. The "
        f"nullclines cross at {format_bees(exact.workers)} workers and {format_bees(exact.drones)} drones.",
        format_parameters(p),
        xaxis=theme.axis("Workers", **ticks, range=[-0.01 * width, width]),
        yaxis=theme.axis("Drones", **ticks, range=[-0.02 * height, height]),
        showlegend=False,
        legend=theme.legend(),
        margin=theme.margin(left_margin_for(height), 24, 10, 42),
        hovermode="closest",
        clickanywhere=True,
        uirevision="phase",
    )
    figure["layout"]["meta"]["clickSets"] = ["w0", "d0"]
    return figure


def _flow(hive: PaperOutcome, width: float, height: float, theme: Theme) -> Figure:
    """Arrows on a lattice of roughly square cells, as one line: markers are slow to draw."""
    column, row = (a.ravel() + 0.5 for a in np.meshgrid(*map(np.arange, ARROWS)))
    across, up = width / ARROWS[0], height / ARROWS[1]
    dw, dd = derivatives(hive.params, column * across, row * up)
    heading = np.exp(1j * np.arctan2(dd / up, dw / across))
    points = arrow_points(centres=column + 1j * row, directions=heading)
    style = {"opacity": 0.55, "hoverinfo": "skip", "showlegend": False}
    return line_trace(
        "flow", points.real * across, points.imag * up, theme.line("muted", 1), **style
    )
