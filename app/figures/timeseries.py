"""One hive, and the pinned ones, over time."""

import math
from collections.abc import Sequence

import numpy as np

from ..outcome import Outcome
from ..wording import bees, figures, settings
from .look import Figure, Look, curve, framed, rounded_up

PIN_DASHES = ("dash", "dot", "dashdot", "longdash")
FEWEST = 0.1  # bees: the foot of the log axis


def _busy_until(hive: Outcome) -> float:
    """The last time at which a caste is visibly away from where it ends."""
    run = hive.run
    away = np.abs(run.workers - run.workers[-1]) + np.abs(run.drones - run.drones[-1])
    visible = np.flatnonzero(away > 0.005 * run.total.max())
    return float(run.t[visible[-1]]) if visible.size else hive.p.t_end


def timeseries(
    hive: Outcome, look: Look, pins: Sequence[Outcome] = (), whole: bool = False, log: bool = False
) -> Figure:
    p, run, everyone = hive.p, hive.run, (hive, *pins)
    end = max(one.p.t_end for one in everyone)
    horizon = end if whole else min(end, rounded_up(1.4 * max(map(_busy_until, everyone)) + 1))
    peak = max(float(one.run.total.max()) for one in everyone)
    # A thriving hive is drawn against the best possible, so that the axis rests during a drag.
    grown = peak > 0.1 * p.k or log
    top = 1.08 * max(peak, hive.best.total, p.k) if grown else rounded_up(1.1 * max(peak, 1))

    hover = {"hovertemplate": "%{y:,.6~r}"}
    data = [
        curve("Workers", run.t, run.workers, look.line("workers"), **hover),
        curve("Drones", run.t, run.drones, look.line("drones", dash="dash"), **hover),
        curve("Total", run.t, run.total, look.line("ink", 3), **hover),
    ]
    for number, (pin, dash) in enumerate(zip(pins, PIN_DASHES, strict=False), 1):
        line = look.line("pin", 2, dash)
        data.append(curve(f"Pin {number}", pin.run.t, pin.run.total, line, **hover))

    notes = []
    for name, level, dash, side in (
        ("capacity k", p.k, "dot", 1),
        ("predicted equilibrium", hive.exact.total, "dash", 0),
    ):
        if hive.on_edge and level != p.k:
            continue  # any size up to k is an equilibrium
        line = look.line("muted", 1, dash)
        data.append(curve(name, [0, end], [level] * 2, line, showlegend=False, hoverinfo="skip"))
        shown = min(max(level, FEWEST), top) if log else min(level, top)
        notes.append(
            {
                "text": f"{name}: {bees(level)}" + (" ↑" if level > top else ""),
                "font": look.font(12, "muted"),
                "showarrow": False,
                "xref": "x domain",
                "x": side,
                "y": math.log10(shown) if log else shown,
                "yanchor": "top" if side else "bottom",
            }
        )

    limits = framed(math.log10(FEWEST), math.log10(2 * top)) if log else framed(-0.015 * top, top)
    ticks = {"type": "log", "dtick": 1} if log else {"type": "linear"}
    marks = ", ".join(
        f"{bees(float(np.interp(t, run.t, run.total)))} at time {figures(t)}"
        for t in np.linspace(0, min(horizon, p.t_end), 5)
    )
    captions = [settings(p), *(f"Pin {i}: {settings(pin.p)}" for i, pin in enumerate(pins, 1))]
    return look.figure(
        data,
        f"Bees over time. The total is {marks}. At the end there are "
        f"{bees(run.workers[-1])} workers and {bees(run.drones[-1])} drones.",
        "<br>".join(captions),
        xaxis=look.axis("Time", hoverformat=",.4~r", tickformat=",~r", **framed(0, horizon)),
        yaxis=look.axis("Bees", tickformat=",~r", automargin=True, **ticks, **limits),
        annotations=notes,
        legend=look.legend(),
        margin=look.margin(68, 20, 28, 42),
        hovermode="x unified",
        uirevision=f"{whole} {log}",
    )
