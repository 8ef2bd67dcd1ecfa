"""The numbers behind the pictured hive. assets/scripts/charts/picture.mjs draws it."""

from collections.abc import Sequence

from ..results.outcome import Outcome
from ..results.wording import bees, settings
from .look import FONT, Figure, Look, marked_up, packed, rounded_up
from .timeseries import Span

CELLS = 240


def picture(
    hive: Outcome, look: Look, others: Sequence[Outcome], whole: bool, ghost: Outcome | None
) -> Figure:
    """It spans the times of the time series, in which `others` also show."""
    p, span = hive.p, Span.of([hive, *others], whole)
    drawn = [hive, *filter(None, [ghost])]
    # Against the best possible, so that the scale rests during a drag.
    most = max(max(one.run.total.max(), one.best.total, one.p.k) for one in drawn)
    scale = max(round(rounded_up(most / CELLS) + 0.01), 1)

    def course(one: Outcome) -> dict[str, dict[str, str]]:
        rows = span.rows(one)
        return {name: packed(getattr(one.run, name)[rows]) for name in ("t", "workers", "drones")}

    numbers = {
        "course": course(hive),
        "ghost": ghost and course(ghost),
        "cells": CELLS,
        "scale": scale,
        "k": p.k,
        "shares": [1, p.eps_w, p.eps_w * p.eps_q] if p.w0 else [0, 0, 0],
        "colours": {name: look[name] for name in look.names},
        "font": FONT,
    }
    alt = (
        f"A comb, in which a cell stands for {scale:,} bees. In the end it holds "
        f"{bees(hive.run.workers[-1])} workers and {bees(hive.run.drones[-1])} drones. Of the "
        f"workers' energy {p.eps_w:.0%} reaches the queen, and {p.eps_w * p.eps_q:.0%} the drones."
    )
    clock = {"end": min(span.horizon, p.t_end), "unit": "Time", "card": "insight"}
    meta = {"alt": alt, "caption": marked_up(settings(p)), "clock": clock}
    return {"data": [], "picture": numbers, "layout": {"meta": meta}}
