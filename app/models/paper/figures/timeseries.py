"""One hive, and the pinned ones, over time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from app.figures.axes import left_margin_for, round_up
from app.figures.theme import (
    Figure,
    Theme,
)
from app.figures.traces import line_trace, thinning_mask
from app.inputs.pins import Pin
from app.results.wording import format_bees, format_number, format_parameters
from beehive_core.model import Numbers

from ..outcome import PaperOutcome, paper_outcome

PIN_DASHES = ("dot", "dashdot", "longdash", "longdashdot")
CASTES = ("workers", "drones")
FEWEST = 0.1  # bees: the foot of the log axis


def _busy_until(hive: PaperOutcome) -> float:
    """A little past the last time at which a caste is visibly away from where it ends."""
    run = hive.trajectory
    away = np.abs(run.workers - run.workers[-1]) + np.abs(run.drones - run.drones[-1])
    visible = np.flatnonzero(away > 0.005 * run.total.max())
    return 1.4 * (float(run.t[visible[-1]]) if visible.size else hive.params.t_end) + 1


@dataclass(frozen=True)
class Span:
    """The times that show some hives at their best."""

    busy: dict[PaperOutcome, float]
    end: float
    horizon: float

    @classmethod
    def of(cls, everyone: Sequence[PaperOutcome], whole: bool) -> "Span":
        busy, end = (
            {one: _busy_until(one) for one in everyone},
            max(x.params.t_end for x in everyone),
        )
        return cls(busy, end, end if whole else min(end, round_up(max(busy.values()))))

    def rows(self, hive: PaperOutcome) -> Numbers:
        """The steps worth drawing: dense where the curves move, and sparse where they rest."""
        run = hive.trajectory
        castes = np.array([run.workers, run.drones])
        moves = 40 * castes / (run.total.max() + 1e-9) + 3 * np.log(castes + FEWEST)
        length = 100 * np.minimum(run.t / self.busy[hive], 1) + 4 * np.log1p(run.t)
        length[1:] += np.abs(moves[:, 1:] - moves[:, :-1]).sum(axis=0).cumsum()
        return thinning_mask(length)


def timeseries(
    hive: PaperOutcome,
    theme: Theme,
    pins: Sequence[Pin] = (),
    whole: bool = False,
    log: bool = False,
    earlier: PaperOutcome | None = None,
) -> Figure:
    p, run, pinned = hive.params, hive.trajectory, {pin: paper_outcome(pin.params) for pin in pins}
    everyone = [hive, *pinned.values(), *filter(None, [earlier])]
    span = Span.of(everyone, whole)
    end, horizon = span.end, span.horizon
    peak = max(float(one.trajectory.total.max()) for one in everyone)
    # A thriving hive is drawn against the best possible, so that the axis rests during a drag.
    grown = peak > 0.1 * p.k or log
    best = max(hive.best_total, earlier.best_total if earlier else 0)
    top = 1.08 * max(peak, best, p.k) if grown else round_up(1.1 * max(peak, 1))

    def line(
        name: str, one: PaperOutcome, caste: str, style: dict[str, Any], **more: Any
    ) -> Figure:
        t, values = one.trajectory.t[rows[one]], getattr(one.trajectory, caste)[rows[one]]
        return line_trace(name, t, values, style, hovertemplate="%{y:,.6~r}", **more)

    rows = {one: span.rows(one) for one in everyone}
    data = []
    if earlier:
        faint = {"opacity": 0.3, "showlegend": False}
        data += [line(f"{x.title()} before", earlier, x, theme.line(x, 3), **faint) for x in CASTES]
        data.append(line("Total before", earlier, "total", theme.line("ghost", 4)))
    data += [
        line("Workers", hive, "workers", theme.line("workers")),
        line("Drones", hive, "drones", theme.line("drones", dash="dash")),
        line("Total", hive, "total", theme.line("ink", 3)),
    ]
    for pin, one in pinned.items():
        style = theme.line("pin", 2, PIN_DASHES[pin.number - 1])
        data.append(line(escape(pin.label), one, "total", style))

    def note(text: str, level: float) -> dict[str, Any]:
        """A label in the right margin, clear of the curves."""
        y = math.log10(min(max(level, FEWEST), top)) if log else min(level, top)
        place = {"xref": "paper", "x": 1, "xanchor": "left", "y": y, "showarrow": False}
        return {"text": text + ("↑" if level > top else ""), "font": theme.font(12)} | place

    notes = [note("<i>k</i>", p.k), *(note(str(pin.number), x.total) for pin, x in pinned.items())]
    # On the very edge any size up to k is an equilibrium, so none is predicted.
    predicted = math.nan if hive.is_on_edge else hive.equilibrium.total
    levels = {"capacity k": (p.k, "dot"), "equilibrium": (predicted, "dash")}
    for name, (level, dash) in levels.items():
        style = theme.line("muted", 1.1, dash)
        data.append(line_trace(name, [0, end], [level] * 2, style, hoverinfo="skip"))

    limits = [math.log10(FEWEST), math.log10(2 * top)] if log else [-0.015 * top, top]
    ticks = {"type": "log", "dtick": 1} if log else {"type": "linear"}
    times = [min(horizon, p.t_end) * i / 4 for i in range(5)]
    marks = ", ".join(
        f"{format_bees(total)} at time {format_number(t)}"
        for t, total in zip(times, np.interp(times, run.t, run.total).tolist(), strict=True)
    )
    captions = [
        format_parameters(p),
        *(f"Pin {x.number}: {format_parameters(x.params)}" for x in pins),
    ]
    captions += [f"Before: {format_parameters(earlier.params)}"] if earlier else []
    return theme.figure(
        data,
        f"Bees over time. The total is {marks}. At the end there are "
        f"{format_bees(run.workers[-1])} workers and {format_bees(run.drones[-1])} drones.",
        "<br>".join(captions),
        xaxis=theme.axis("Time", hoverformat=",.4~r", tickformat=",~r", range=[0, horizon]),
        yaxis=theme.axis("Bees", tickformat=",~r", range=limits, **ticks),
        annotations=notes,
        showlegend=False,
        legend=theme.legend(),
        margin=theme.margin(left_margin_for(top), 26, 10, 40),
        hovermode="x unified",
        uirevision=f"{whole} {log}",
    )
