"""The exact equilibrium along each altruism, through this hive."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from beehive_core.equilibrium import LETTERS, solve
from beehive_core.grid import axis
from beehive_core.model import Array

from ..outcome import Outcome
from ..wording import bees, settings
from .look import REGION_COLOURS, Figure, Look, curve, framed, point, room_for

SHARES = axis(401)


def slices(hive: Outcome, look: Look) -> Figure:
    p = hive.p
    data: list[Figure] = []
    letters: list[dict[str, Any]] = []
    peaks = []
    for xaxis, who, here, (w, d, regions) in (
        ("x", "queen", p.eps_q, solve(p, SHARES, np.full_like(SHARES, p.eps_w))),
        ("x2", "worker", p.eps_w, solve(p, np.full_like(SHARES, p.eps_q), SHARES)),
    ):
        total = w + d
        for letter, part in _runs(regions):
            line = look.line(REGION_COLOURS[letter], 2.5)
            style = {"fill": "tozeroy", "xaxis": xaxis, "showlegend": False}
            hover = {"hovertemplate": f"%{{x}}: %{{y:,.0f}} bees<extra>{letter}</extra>"}
            data.append(curve(letter, SHARES[part], total[part], line, **style, **hover))
            place = {"xref": xaxis, "x": float(SHARES[part].mean()), "y": 0, "yanchor": "bottom"}
            lift = 16 * look.scale * (letter in "CD")  # these are narrow, and would hit a neighbour
            letters.append({"text": f"<b>{letter}</b>", "showarrow": False, "yshift": lift} | place)
        only_once = {"xaxis": xaxis, "showlegend": xaxis == "x"}
        data.append(point("this hive", here, hive.exact.total, "circle", look, **only_once))
        peaks.append(f"{bees(total.max())} bees at {who} altruism {SHARES[total.argmax()]:g}")

    top = 1.08 * max(hive.best.total, p.k)
    across = {"range": [-0.03, 1.03], "tickvals": [0, 0.5, 1], "showgrid": False}
    return look.figure(
        data,
        f"Slices. Changing one altruism alone gives at most {peaks[0]}, or {peaks[1]}.",
        settings(p),
        xaxis=look.axis("Queen ε_q", domain=[0, 0.47], **across),
        xaxis2=look.axis("Worker ε_w", domain=[0.53, 1], anchor="y", **across),
        yaxis=look.axis("Bees at equilibrium", tickformat=",~r") | framed(-0.015 * top, top),
        annotations=letters,
        showlegend=False,
        legend=look.legend(),
        margin=look.margin(room_for(top), 12, 12, 44),
        uirevision="slices",
    )


def _runs(regions: Array) -> Iterator[tuple[str, slice]]:
    starts = [0, *(np.flatnonzero(np.diff(regions)) + 1).tolist()]
    for start, end in zip(starts, [*starts[1:], regions.size], strict=True):
        yield LETTERS[int(regions[start])], slice(start, end)
