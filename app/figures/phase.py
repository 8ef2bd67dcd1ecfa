"""The phase plane: workers across, drones up."""

import numpy as np

from beehive_core.model import derivatives
from beehive_core.nullclines import nullclines
from beehive_core.params import MAX_CROWDING

from ..outcome import Outcome
from ..wording import bees, settings
from .look import CLEAR, Figure, Look, curve, framed, packed, point, room_for, rounded_up

ARROWS = (12, 7)
STARTS = 41  # places to click, along each axis


def phase(hive: Outcome, look: Look) -> Figure:
    p, run, exact = hive.p, hive.run, hive.exact
    floor = max(0.02 * max(exact.total, run.total.max()), 1)
    width = rounded_up(max(1.2 * exact.workers, 1.01 * run.workers.max(), floor))
    height = rounded_up(max(1.6 * exact.drones, 1.01 * run.drones.max(), floor))

    steady = nullclines(p, min(width + height, 2 * MAX_CROWDING * p.k))
    quiet = {"hoverinfo": "skip"}
    data = [
        {  # invisible cells, because Plotly reports clicks only on data
            "type": "heatmap",
            "name": "starts",
            "z": packed(np.zeros((STARTS, STARTS))),
            "x0": 0,
            "y0": 0,
            "dx": width / (STARTS - 1),
            "dy": height / (STARTS - 1),
            "zsmooth": "fast",
            "colorscale": [[0, CLEAR], [1, CLEAR]],
            "showscale": False,
            "hovertemplate": "Start with %{x:,.4~r} workers, %{y:,.4~r} drones<extra></extra>",
        },
        _flow(hive, width, height, look),
        curve("workers steady", *steady["workers"], look.line("workers"), **quiet),
        curve("drones steady", *steady["drones"], look.line("drones", dash="dash"), **quiet),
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
        xaxis=look.axis("Workers", **ticks, **framed(-0.01 * width, width)),
        yaxis=look.axis("Drones", **ticks, **framed(-0.02 * height, height)),
        showlegend=False,
        legend=look.legend(),
        margin=look.margin(room_for(height), 24, 10, 42),
        uirevision="phase",
    )


def _flow(hive: Outcome, width: float, height: float, look: Look) -> Figure:
    x, y = (a.ravel() for a in np.meshgrid(*((np.arange(n) + 0.5) / n for n in ARROWS)))
    dw, dd = derivatives(hive.p, x * width, y * height)
    angle = np.arctan2(dd / height * ARROWS[1], dw / width * ARROWS[0])
    half = 0.24 * np.array([np.cos(angle) / ARROWS[0], np.sin(angle) / ARROWS[1]])
    middle = np.array([x, y])
    ends = np.stack([middle - half, middle + half, half * np.nan], axis=2).reshape(2, -1)
    head = {"symbol": "arrow", "angleref": "previous", "color": look["muted"]}
    head_sizes = {"size": [0, 7 * look.scale, 0] * x.size, "line": {"width": 0}}
    return curve(
        "flow",
        ends[0] * width,
        ends[1] * height,
        look.line("muted", 0.8),
        mode="lines+markers",
        marker=head | head_sizes,
        opacity=0.6,
        hoverinfo="skip",
        showlegend=False,
    )
