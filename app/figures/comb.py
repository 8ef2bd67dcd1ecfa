"""The numbers behind the pictured hive. assets/scripts/drawing/picture.mjs draws it."""

from collections.abc import Mapping, Sequence
from typing import Any

from app.models.paper.figures.timeseries import Span
from app.models.paper.outcome import PaperOutcome
from app.results.wording import format_bees, format_parameters
from beehive_core import Params
from beehive_core.model import Array

from .axes import round_up
from .theme import COLOURS, FONT, Figure, Theme, with_subscript_tags
from .traces import pack_array

CELLS = 240
Course = Mapping[str, Array]  # t, workers and drones; under seasons, forage and laying too


def comb(
    p: Params,
    theme: Theme,
    courses: Sequence[Course],
    most: float,
    caption: str,
    clock: dict[str, Any],
) -> Figure:
    """A second course is the ghost's. The comb has room for `most` bees."""
    scale = max(round(round_up(most / CELLS) + 0.01), 1)
    own, earlier, *_ = *({k: pack_array(x) for k, x in course.items()} for course in courses), None
    numbers = {
        "course": own,
        "earlier": earlier,
        "cells": CELLS,
        "scale": scale,
        "k": p.k,
        "shares": [1, p.eps_w, p.eps_w * p.eps_q] if p.w0 else [0, 0, 0],
        "colours": {name: theme.colour(name) for name in COLOURS},
        "font": FONT,
    }
    workers, drones = (format_bees(courses[0][caste][-1]) for caste in ("workers", "drones"))
    alt = (
        f"A comb, in which a cell stands for {scale:,} bees. In the end it holds {workers} workers "
        f"and {drones} drones. Of the workers' energy {p.eps_w:.0%} reaches the queen, and "
        f"{p.eps_w * p.eps_q:.0%} the drones."
    )
    meta = {
        "alt": alt,
        "caption": with_subscript_tags(caption),
        "clock": clock | {"card": "insight"},
    }
    return {"data": [], "picture": numbers, "layout": {"meta": meta}}


def picture(
    hive: PaperOutcome,
    theme: Theme,
    others: Sequence[PaperOutcome],
    whole: bool,
    earlier: PaperOutcome | None,
) -> Figure:
    """It spans the times of the time series, in which `others` also show."""
    p, span = hive.params, Span.of([hive, *others], whole)
    drawn = {one: span.rows(one) for one in (hive, *filter(None, [earlier]))}
    # Against the best possible, so that the scale rests during a drag.
    most = max(max(one.trajectory.total.max(), one.best_total, one.params.k) for one in drawn)
    courses = [
        {name: getattr(one.trajectory, name)[rows] for name in ("t", "workers", "drones")}
        for one, rows in drawn.items()
    ]
    clock = {"end": min(span.horizon, p.t_end), "unit": "Time"}
    return comb(p, theme, courses, most, format_parameters(p), clock)
