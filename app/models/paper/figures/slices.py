"""The exact equilibrium along each altruism, or along any one parameter, through this hive."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np

from app.figures.axes import left_margin_for
from app.figures.theme import (
    Figure,
    Theme,
    point,
)
from app.figures.traces import line_trace
from app.results.wording import format_bees, format_number, format_parameters
from beehive_core import Params
from beehive_core.equilibrium import LETTERS, equilibria
from beehive_core.model import Array
from beehive_core.params import ALTRUISM, SPECS
from beehive_core.solver.sweeping import axis

from ..outcome import PaperOutcome
from ..regions import REGION_COLOURS, describe_regions

BOTH = "altruism"
SHARES = axis(401)


def _values(name: str, hives: list[PaperOutcome]) -> tuple[Array, dict[str, Any]]:
    """Across its slider, and out to any hive that lies beyond. With their axis."""
    if name in ALTRUISM:
        return SHARES, {"range": [-0.03, 1.03], "tickvals": [0, 0.5, 1]}
    reach = [SPECS[name].stops[0], SPECS[name].stops[-1], *(getattr(x.params, name) for x in hives)]
    log = min(reach) > 0
    low, high = (np.log10 if log else np.array)([min(reach), max(reach)]).tolist()
    values, rim = low + SHARES * (high - low), 0.02 * (high - low)
    style = {"range": [low - rim, high + rim], "type": "log" if log else "linear"}
    return 10**values if log else values, style


def _along(p: Params, name: str, values: Array) -> tuple[Array, Array]:
    """Totals and regions."""
    varied: Any = SimpleNamespace(**vars(p) | {name: values})
    w, d, regions, _ = np.broadcast_arrays(*equilibria(varied, varied.eps_q, varied.eps_w), values)
    return w + d, regions


def slices(
    hive: PaperOutcome, theme: Theme, earlier: PaperOutcome | None = None, along: str = BOTH
) -> Figure:
    p, drawn = hive.params, [hive, *filter(None, [earlier])]
    names = ALTRUISM if along == BOTH else (along,)
    spans = {name: _values(name, drawn) for name in names}
    cuts = {name: [_along(x.params, name, spans[name][0]) for x in drawn] for name in names}
    highest = max(float(total.max()) for cut in cuts.values() for total, _ in cut)
    top = 1.08 * max(highest, p.k, *(x.best_total for x in drawn))
    data: list[Figure] = []
    peaks, axes = [], {}
    for name, xaxis, domain in zip(names, ("x", "x2"), ([0, 0.47], [0.53, 1]), strict=False):
        (values, style), (total, regions), spec = spans[name], cuts[name][0], SPECS[name]
        quiet: dict[str, Any] = {"xaxis": xaxis, "showlegend": False, "hoverinfo": "skip"}
        keyed = quiet | {"showlegend": xaxis == "x"}
        if earlier:
            data.append(
                line_trace("before", values, cuts[name][1][0], theme.line("ghost", 4), **keyed)
            )
            was = getattr(earlier.params, name), earlier.equilibrium.total
            data.append(point("before", *was, "circle-open", theme, **quiet))
        runs = list(_runs(regions))
        for letter, part in runs:
            hover = f"%{{x:,.4~r}}: %{{y:,.0f}} bees<extra>{letter}</extra>"
            line = theme.line(REGION_COLOURS[letter], 2.5)
            filled = {
                "xaxis": xaxis,
                "showlegend": False,
                "fill": "tozeroy",
                "hovertemplate": hover,
            }
            data.append(line_trace(letter, values[part], total[part], line, **filled))
        middles = [values[(part.start + part.stop) // 2] for _, part in runs]
        heights = [top * (0.14 if x in "CD" else 0.05) for x, _ in runs]  # C and D are narrow
        letters = {"textfont": theme.font(), "text": [x if p.w0 else "" for x, _ in runs]}
        data.append(line_trace("regions", middles, heights, {}, mode="text", **letters, **quiet))
        data.append(
            point("this hive", getattr(p, name), hive.equilibrium.total, "circle", theme, **keyed)
        )
        best = format_number(values[total.argmax()])
        peaks.append(f"{format_bees(total.max())} bees at {spec.label.lower()} {best}")
        title = spec.label.split()[0] if along == BOTH else spec.label
        place = {"domain": domain if along == BOTH else [0, 1], "anchor": "y", "showgrid": False}
        axes[xaxis.replace("x", "xaxis")] = theme.axis(f"{title} {spec.symbol}", **place, **style)

    return theme.figure(
        data,
        f"Slices. Changing one parameter alone gives at most {', or '.join(peaks)}.",
        f"{format_parameters(p)}<br>{describe_regions(p)}",
        **axes,
        yaxis=theme.axis("Bees at equilibrium", tickformat=",~r", range=[-0.015 * top, top]),
        showlegend=False,
        margin=theme.margin(left_margin_for(top), 12 if along == BOTH else 24, 12, 44),
        uirevision=f"slices {along}",
    )


def _runs(regions: Array) -> Iterator[tuple[str, slice]]:
    starts = [0, *(np.flatnonzero(np.diff(regions)) + 1).tolist()]
    for start, end in zip(starts, [*starts[1:], regions.size], strict=True):
        yield LETTERS[int(regions[start])], slice(start, end)
