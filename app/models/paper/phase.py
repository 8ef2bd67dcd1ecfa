"""The phase plane: workers across, drones up."""

import numpy as np

from app.figures.theme import Figure, Look, arrows, curve, point, room_for, rounded_up
from app.results.wording import bees, settings
from beehive_core.model import derivatives
from beehive_core.nullclines import nullclines
from beehive_core.params import MAX_CROWDING

from .outcome import Outcome

ARROWS = (13, 7)


def phase(hive: Outcome, look: Look, ghost: Outcome | None = None) -> Figure:
    p, run, exact, drawn = hive.p, hive.run, hive.exact, [hive, *filter(None, [ghost])]
    floor = max(0.02 * max(max(x.exact.total, x.run.total.max()) for x in drawn), 1)
    width = rounded_up(
        max(max(1.2 * x.exact.workers, 1.01 * x.run.workers.max(), floor) for x in drawn)
    )
    height = rounded_up(
        max(max(1.6 * x.exact.drones, 1.01 * x.run.drones.max(), floor) for x in drawn)
    )

    steady = nullclines(p, min(width + height, 2 * MAX_CROWDING * p.k))
    quiet = {"hoverinfo": "skip"}
    data = [
        _flow(hive, width, height, look),
        curve("workers steady", *steady["workers"], look.line("workers"), **quiet),
        curve("drones steady", *steady["drones"], look.line("drones", dash="dash"), **quiet),
        *(
            curve("before", x.run.workers, x.run.drones, look.line("ghost", 4), **quiet)
            for x in drawn[1:]
        ),
        curve("this hive", run.workers, run.drones, look.line("ink"), **quiet),
        point("start", p.w0, p.d0, "circle-open", look),
        point("equilibrium", exact.workers, exact.drones, "diamond", look),
    ]
    ticks = {"tickformat": ",~r", "showgrid": False}
    return look.figure(
        data,
        f"Phase plane. The hive starts at {bees(p.w0)} workers and {bees(p.d0)} drones. The "
        f"nullclines cross at {bees(exact.workers)} workers and {bees(exact.drones)} drones.",
        settings(p),
        xaxis=look.axis("Workers", **ticks, range=[-0.01 * width, width]),
        yaxis=look.axis("Drones", **ticks, range=[-0.02 * height, height]),
        showlegend=False,
        legend=look.legend(),
        margin=look.margin(room_for(height), 24, 10, 42),
        hovermode="closest",
        clickanywhere=True,
        uirevision="phase",
    )


def _flow(hive: Outcome, width: float, height: float, look: Look) -> Figure:
    """Arrows on a lattice of roughly square cells, as one line: markers are slow to draw."""
    column, row = (a.ravel() + 0.5 for a in np.meshgrid(*map(np.arange, ARROWS)))
    across, up = width / ARROWS[0], height / ARROWS[1]
    dw, dd = derivatives(hive.p, column * across, row * up)
    heading = np.exp(1j * np.arctan2(dd / up, dw / across))
    points = arrows(column + 1j * row, heading)
    style = {"opacity": 0.55, "hoverinfo": "skip", "showlegend": False}
    return curve("flow", points.real * across, points.imag * up, look.line("muted", 1), **style)
