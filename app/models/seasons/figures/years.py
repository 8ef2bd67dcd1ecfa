"""A hive through the years, its climate, and every hive's fate."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import escape
from typing import Any

import numpy as np

from app.figures.axes import left_margin_for
from app.figures.comb import build_comb
from app.figures.theme import (
    Figure,
    Theme,
    point,
)
from app.figures.traces import line_trace, pin_line, thinning_mask
from app.inputs.pins import Pin
from beehive_core import equilibrium, optimum
from beehive_core.model import Array
from beehive_core.seasons import YEAR, Seasons

from ..outcome import QUARTERS, SeasonsOutcome, seasons_outcome

_QUIET: dict[str, Any] = {"hoverinfo": "skip"}


@lru_cache(maxsize=64)
def _course(hive: SeasonsOutcome) -> dict[str, Array]:
    """In years, thinned to what shows. A dead hive drops to zero."""
    life = hive.life
    moves = (np.abs(np.diff(life.workers)) + np.abs(np.diff(life.drones))) / (life.total.max() + 1)
    kept = thinning_mask(life.t / YEAR * 24 + np.r_[0, (25 * moves).cumsum()])
    kept[:-1] |= np.diff(life.t) == 0  # the moment before a swarm
    for day in hive.gaps.ravel():
        kept[min(life.t.searchsorted(day, "right"), kept.size) - 1] = True
    t = life.t[kept]
    course = {name: getattr(life, name)[kept] for name in ("workers", "drones", "total")}
    course |= {"forage": hive.s.forage(t), "laying": hive.laying(t), "t": t / YEAR}
    if not hive.lasts:
        course = {k: np.r_[x, x[-1] * (k in ("t", "forage"))] for k, x in course.items()}
    return course


def _most(drawn: Sequence[SeasonsOutcome]) -> float:
    """At least what good hives reach, so that a scale rests during a drag of altruism."""
    best = max(1.2 * equilibrium(optimum(drawn[0].p)).total, drawn[0].p.k)
    return float(max(best, *(hive.life.total.max() for hive in drawn)))


def _bands(name: str, spans: Array, top: float, colour: str, theme: Theme) -> Figure:
    """spans has rows of a start and an end."""
    x, y = spans.repeat(2), [0, top, top, 0] * len(spans)
    return line_trace(name, x, y, theme.line(colour, 0), fill="tozeroy", **_QUIET)


def _climate(s: Seasons, years: int, top: float, height: float, theme: Theme) -> list[Figure]:
    """Winters up to `top`, and forage with 1 at this height."""
    winters = _bands("winter", np.arange(years)[:, None] + [0.75, 1], top, "frost", theme)
    t = np.linspace(0, years, 24 * years + 1)
    forage = line_trace("forage", t, height * s.forage(t * YEAR), theme.line("leaf", 1), **_QUIET)
    return [winters, forage | {"fill": "tozeroy"}] if s.amplitude else []


def _events(hive: SeasonsOutcome, theme: Theme) -> Iterator[Figure]:
    life = hive.life
    for kind, symbol in ("swarm", "diamond"), ("new queen", "circle"), ("death", "square"):
        if days := [event.t for event in life.events if event.kind == kind]:
            mark = point(kind, 0, 0, symbol, theme)
            colour = theme.colour("queen" if kind == "new queen" else "ink")
            mark["marker"] |= {"size": 9 * theme.scale, "color": colour}
            totals = life.total[life.t.searchsorted(days)].tolist()
            yield mark | {"x": [day / YEAR for day in days], "y": totals}


def _by_years(
    data: list[Figure], theme: Theme, alt: str, caption: str, years: int, up: str, top: float
) -> Figure:
    return theme.figure(
        data,
        alt,
        caption,
        xaxis=theme.axis(
            "Years, each from spring", range=[0, years], hoverformat=".2f", showgrid=False
        ),
        yaxis=theme.axis(up, range=[-0.015 * top, top], hoverformat=",.4~r"),
        showlegend=False,
        margin=theme.margin(left_margin_for(top), 14, 10, 40),
        hovermode="x unified",
        uirevision=up,
    )


def through_the_years(
    hive: SeasonsOutcome, theme: Theme, pins: Sequence[Pin], earlier: SeasonsOutcome | None
) -> Figure:
    pinned = {pin: seasons_outcome(pin.params, pin.setup.table(Seasons)) for pin in pins}
    drawn = [hive, *pinned.values(), *filter(None, [earlier])]
    top, years = 1.05 * _most(drawn), max(one.s.years for one in drawn)

    def line(name: str, one: SeasonsOutcome, caste: str, style: dict[str, Any]) -> Figure:
        return line_trace(name, _course(one)["t"], _course(one)[caste], style)

    level, dashed = equilibrium(hive.p).total, theme.line("muted", 1.1, "dash")
    data = _climate(hive.s, years, top, 0.06 * top, theme)
    if hive.s.gap and hive.gaps.size:
        data.append(_bands("no queen", hive.gaps / YEAR, top, "blush", theme))
    data.append(line_trace("the paper's equilibrium", [0, years], [level] * 2, dashed, **_QUIET))
    data += [line("Total before", earlier, "total", theme.line("ghost", 3))] if earlier else []
    data += [
        line("Workers", hive, "workers", theme.line("workers", 1.75)),
        line("Drones", hive, "drones", theme.line("drones", 1.75)),
        line("Total", hive, "total", theme.line("ink", 2)),
    ]
    for pin, one in pinned.items():
        style = pin_line(pin, theme, width=1.75)
        data.append(line(escape(pin.label), one, "total", style))
    data += _events(hive, theme)
    captions = [hive.caption, *(f"Pin {pin.number}: {one.caption}" for pin, one in pinned.items())]
    alt = f"Bees through the years. {hive.verdict}"
    return _by_years(data, theme, alt, "<br>".join(captions), years, "Bees", top)


def climate(hive: SeasonsOutcome, theme: Theme) -> Figure:
    s, course = hive.s, _course(hive)
    alive = course["total"] >= 1
    t, total = course["t"][alive], course["total"][alive]
    cold = 1 + np.maximum(0, 1 - course["forage"][alive]) * s.warmth / total
    top = 1.08 * min(max(float(s.forage(YEAR / 4)), cold.max(initial=2)), 10)
    data = _climate(s, s.years, top, 1, theme) or [
        line_trace("forage", [0, s.years], [1, 1], theme.line("leaf"))
    ]
    data.append(line_trace("deaths, from cold alone", t, cold, theme.line("drones")))
    alt = (
        f"Forage runs from {s.forage(0.75 * YEAR):.2f} to {s.forage(YEAR / 4):.2f} times its mean. "
        f"Cold multiplies deaths by up to {cold.max(initial=1):.2f}."
    )
    return _by_years(data, theme, alt, hive.caption, s.years, "Times the paper's", top)


def comb_of_years(hive: SeasonsOutcome, theme: Theme, earlier: SeasonsOutcome | None) -> Figure:
    drawn, years = [hive, *filter(None, [earlier])], hive.s.years
    end = min(years, int(hive.life.survived) + 1)
    clock = {"end": end, "unit": "Year", "phases": QUARTERS, "seconds": min(2 + 6 * end, 60)}
    return build_comb(
        hive.p,
        theme,
        history=_course(hive),
        earlier_history=earlier and _course(earlier),
        most_bees=_most(drawn),
        caption=hive.caption,
        clock=clock,
    )
