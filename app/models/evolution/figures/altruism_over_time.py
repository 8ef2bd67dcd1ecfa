"""Selection on the altruism square, and both altruisms over time: in theory, and as bred."""

from functools import lru_cache
from typing import Any

import numpy as np

from app.figures.altruism_map import best_hive_star, build_map
from app.figures.axes import round_up
from app.figures.map_layer import MapLayer
from app.figures.theme import (
    MAP_DARK,
    MAP_LIGHT,
    Figure,
    Theme,
    point,
)
from app.figures.traces import arrow_points, line_trace, pack_array
from app.models.paper.figures.boundary_lines import EDGE_OF_LIFE, boundary_traces
from app.results.wording import OUR_MODEL_NOTICE, format_parameters
from beehive_core import Params
from beehive_core.evolution import Bred, Evolution, best, evolve, policed, pressures
from beehive_core.model import Array, Numbers
from beehive_core.params import CONSTANTS
from beehive_core.solver.sweeping import axis

from ..outcome import KIN, EvolutionOutcome

ARROWS = 11  # each way
MOST_POINTS = 300
PATH = "#e8432e"
POLICING = axis(26)
TRAITS = {"eps_q": ("Queen", "queen"), "eps_w": ("Workers", "workers")}
LAYER = MapLayer(
    label="Size and selection",
    unit="Bees",
    description="Colours are the total at equilibrium under this policing. Arrows show where selection pushes.",
    values=lambda p, grid: grid.total,
)


def selection_map(p: Params, e: Evolution, total: Array, theme: Theme) -> Figure:
    x, y = (a.ravel() for a in np.meshgrid(*[(np.arange(ARROWS) + 0.5) / ARROWS] * 2))
    found = pressures(p, e, x, y)
    push = (found.on_eps_q + 1j * found.on_eps_w)[alive := found.total > 0]
    headings = np.exp(1j * np.angle(push)) * np.clip(np.abs(push) ** 0.3, 0.35, 1.2) * 1.2 / ARROWS
    field = arrow_points(centres=(x + 1j * y)[alive], directions=headings)
    marks = [
        line_trace("selection", field.real, field.imag, theme.line(colour, width), hoverinfo="skip")
        | {"showlegend": False, "opacity": opacity}
        for colour, width, opacity in ((MAP_DARK, 2.6, 0.55), (MAP_LIGHT, 1.1, 1))
    ]
    if total.any():
        marks += [
            *boundary_traces(policed(p, e), theme, curve_names=EDGE_OF_LIFE),
            best_hive_star(best(p, e), theme),
        ]
    caption = f"{format_parameters(p, CONSTANTS)}, {format_parameters(e, KIN)}<br>{OUR_MODEL_NOTICE}. {LAYER.description}"
    return build_map(LAYER, total, theme, overlays=marks, caption=caption)


def _thinned(values: Numbers) -> Numbers:
    return values[np.linspace(0, len(values) - 1, min(len(values), MOST_POINTS)).astype(int)]


def path_marks(
    hive: EvolutionOutcome, theme: Theme, earlier: EvolutionOutcome | None
) -> list[Figure]:
    marks = []
    for one, colour, when in (earlier, "#c9c3b6", " before"), (hive, PATH, ""):
        if one and one.total:
            x, y = _thinned(one.path.eps_q), _thinned(one.path.eps_w)
            rim = {"color": MAP_DARK if when else MAP_LIGHT, "width": 1.5}
            rest = {"symbol": "diamond", "size": 11 * theme.scale, "color": colour, "line": rim}
            marks += [
                line_trace(
                    "path", x, y, theme.line(MAP_DARK if when else MAP_LIGHT, 4), showlegend=False
                ),
                line_trace("path", x, y, theme.line(colour, 2.4), showlegend=not when),
                point(f"at rest{when}", *one.rest, "diamond", theme, marker=rest),
            ]
    return marks


def _shares_figure(
    data: list[Figure], theme: Theme, alt: str, caption: str, across: str, end: float, up: str
) -> Figure:
    return theme.figure(
        data,
        alt,
        caption,
        xaxis=theme.axis(across, range=[0, end], hoverformat=",.3~r"),
        yaxis=theme.axis(up, range=[-0.02, 1.03], hoverformat=".3f"),
        showlegend=False,
        margin=theme.margin(52, 22, 10, 40),
        hovermode="x unified",
        uirevision=across,
    )


def _rests(hive: EvolutionOutcome, end: float, theme: Theme) -> list[Figure]:
    style, quiet = theme.line("muted", 1.2, "dash"), {"hoverinfo": "skip"}
    return [
        line_trace("the theory's rest", [0, end], [level] * 2, style, showlegend=not i, **quiet)
        for i, level in enumerate(hive.rest if hive.total else ())
    ]


def in_theory(hive: EvolutionOutcome, theme: Theme, earlier: EvolutionOutcome | None) -> Figure:
    drawn = [*filter(None, [earlier]), hive]
    end = round_up(max(1.3 * x.path.t[-2:][0] for x in drawn) + 1)  # it rests from there on
    data = _rests(hive, end, theme)
    for one in (x for x in drawn if x.total):
        t = np.append(_thinned(one.path.t), max(end, one.path.t[-1]))
        for trait, (name, colour) in TRAITS.items():
            values = np.append(_thinned(getattr(one.path, trait)), getattr(one.path, trait)[-1])
            faint = (
                {}
                if one is hive
                else {"opacity": 0.3, "name": f"{name} before", "showlegend": False}
            )
            data.append(line_trace(name, t, values, theme.line(colour, 3)) | faint)
    data += [line_trace("faint: before", [], [], theme.line("ghost"))] if earlier else []
    eps_q, eps_w = hive.rest
    alt = (
        f"Queen altruism goes from {hive.p.eps_q:g} to {eps_q:.3f}, and worker altruism from "
        f"{hive.p.eps_w:g} to {eps_w:.3f}."
    )
    return _shares_figure(data, theme, alt, hive.caption, "Time, in theory", end, "Altruism")


def as_bred(hive: EvolutionOutcome, bred: Bred, theme: Theme) -> Figure:
    last = bred.total.size - 1
    t = _thinned(np.arange(last + 1))
    data = []
    for trait, (name, colour) in TRAITS.items():
        mean, spread = (_thinned(getattr(bred, x)) for x in (trait, f"{trait}_spread"))
        band = np.r_[t, t[::-1]], np.r_[mean + spread, (mean - spread)[::-1]]
        style: dict[str, Any] = {"fill": "toself", "opacity": 0.5, "hoverinfo": "skip"}
        data.append(line_trace("spread", *band, theme.line(colour, 0), showlegend=False, **style))
        data.append(line_trace(f"{name} ± 1 s.d.", t, mean, theme.line(colour)))
    alt = (
        f"After {last:,} generations the mean queen altruism is {bred.eps_q[-1]:.3f}, and the "
        f"mean worker altruism {bred.eps_w[-1]:.3f}."
    )
    caption, end = (
        f"{OUR_MODEL_NOTICE}: {format_parameters(hive.p)}, {format_parameters(hive.e)}",
        max(last, 1),
    )
    data += _rests(hive, end, theme)
    return _shares_figure(data, theme, alt, caption, "Generation", end, "Altruism")


def cloud(bred: Bred, theme: Theme) -> dict[str, Any]:
    """A trace without places, and its places in each snapshot."""
    rim = {"color": MAP_DARK, "width": 0.75}
    marker = {"symbol": "circle", "size": 5 * theme.scale, "color": "#ff9ecb", "line": rim}
    x, y = (pack_array(bred.snapshots[:, :150, trait]) for trait in (0, 1))
    trace = point("bred hives", 0, 0, "circle", theme, marker=marker)
    return {"trace": trace, "x": x, "y": y, "times": bred.snapshot_generations.tolist()}


@lru_cache(maxsize=256)
def _resting(p: Params, matings: int) -> list[float]:
    paths = (evolve(p, Evolution(matings=matings, policing=share)) for share in POLICING)
    return [path.eps_w[-1] if path.total[-1] else np.nan for path in paths]


def against_policing(hive: EvolutionOutcome, theme: Theme) -> Figure:
    p, e = hive.p, hive.e
    data, words = [], []
    for matings in dict.fromkeys([1, e.matings]):
        name, values = f"{matings} mate{'s' * (matings > 1)}", _resting(p, matings)
        style = theme.line("workers", 3) if matings == e.matings else theme.line("ink", 1.5, "dash")
        data.append(line_trace(name, POLICING, values, style))
        sterile = POLICING[np.array(values) > 0.995]
        when = f"from policing of {sterile[0]:g}" if sterile.size else "at no level of policing"
        words.append(f"With {name}, workers stop laying {when}.")
    if hive.total:
        data.append(point("this hive", e.policing, hive.rest[1], "circle", theme))
    alt = " ".join(words)
    return _shares_figure(
        data, theme, alt, hive.caption, "Policing P", 1, "Worker altruism at rest"
    )
