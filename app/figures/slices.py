"""The exact equilibrium along each altruism, through this hive."""

from collections.abc import Iterator

import numpy as np

from beehive_core import Params
from beehive_core.equilibrium import LETTERS, solve
from beehive_core.grid import axis
from beehive_core.model import Array

from ..results.outcome import Outcome
from ..results.wording import bees, region_key, settings
from .look import REGION_COLOURS, Figure, Look, curve, point, room_for

SHARES = axis(401)


def _along(p: Params) -> list[tuple[Array, Array, Array]]:
    queen, worker = (np.full_like(SHARES, share) for share in (p.eps_q, p.eps_w))
    return [solve(p, SHARES, worker), solve(p, queen, SHARES)]


def slices(hive: Outcome, look: Look, ghost: Outcome | None = None) -> Figure:
    p = hive.p
    top = 1.08 * max(hive.best.total, p.k, ghost.best.total if ghost else 0)
    data: list[Figure] = []
    peaks = []
    if ghost:
        places = ghost.p.eps_q, ghost.p.eps_w
        for xaxis, here, (w, d, _) in zip(("x", "x2"), places, _along(ghost.p), strict=True):
            quiet = {"xaxis": xaxis, "showlegend": xaxis == "x", "hoverinfo": "skip"}
            data.append(curve("before", SHARES, w + d, look.line("ghost", 4), **quiet))
            data.append(point("before", here, ghost.exact.total, "circle-open", look, **quiet))
    for xaxis, who, here, (w, d, regions) in zip(
        ("x", "x2"), ("queen", "worker"), (p.eps_q, p.eps_w), _along(p), strict=True
    ):
        total = w + d
        runs = list(_runs(regions))
        shared = {"xaxis": xaxis, "showlegend": False}
        for letter, part in runs:
            line = look.line(REGION_COLOURS[letter], 2.5)
            hover = {"hovertemplate": f"%{{x}}: %{{y:,.0f}} bees<extra>{letter}</extra>"}
            data.append(
                curve(letter, SHARES[part], total[part], line, fill="tozeroy", **shared) | hover
            )
        middles = [SHARES[part].mean() for _, part in runs]
        heights = [top * (0.14 if x in "CD" else 0.05) for x, _ in runs]  # C and D are narrow
        letters = {
            "mode": "text",
            "textfont": look.font(),
            "text": [x if p.w0 else "" for x, _ in runs],
            "hoverinfo": "skip",
        }
        data.append(curve("regions", middles, heights, {}, **shared) | letters)
        only_once = {"xaxis": xaxis, "showlegend": xaxis == "x"}
        data.append(point("this hive", here, hive.exact.total, "circle", look, **only_once))
        peaks.append(f"{bees(total.max())} bees at {who} altruism {SHARES[total.argmax()]:g}")

    across = {"range": [-0.03, 1.03], "tickvals": [0, 0.5, 1], "showgrid": False}
    return look.figure(
        data,
        f"Slices. Changing one altruism alone gives at most {peaks[0]}, or {peaks[1]}.",
        f"{settings(p)}<br>{region_key(p)}",
        xaxis=look.axis("Queen ε_q", domain=[0, 0.47], **across),
        xaxis2=look.axis("Worker ε_w", domain=[0.53, 1], anchor="y", **across),
        yaxis=look.axis("Bees at equilibrium", tickformat=",~r", range=[-0.015 * top, top]),
        showlegend=False,
        legend=look.legend(),
        margin=look.margin(room_for(top), 12, 12, 44),
        uirevision="slices",
    )


def _runs(regions: Array) -> Iterator[tuple[str, slice]]:
    starts = [0, *(np.flatnonzero(np.diff(regions)) + 1).tolist()]
    for start, end in zip(starts, [*starts[1:], regions.size], strict=True):
        yield LETTERS[int(regions[start])], slice(start, end)
