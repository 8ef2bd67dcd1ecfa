"""Both altruisms over time: as the theory moves them, and as they were bred."""

import numpy as np

from app.figures.axes import round_up
from app.figures.theme import Figure, Theme, Trace
from app.figures.traces import (
    EARLIER_OPACITY,
    EARLIER_WIDTH,
    earlier_line,
    in_legend,
    level_trace,
    line_trace,
)
from app.models.paper.captions import format_parameters
from app.results.wording import OUR_MODEL_NOTICE
from beehive_core.evolution import Bred
from beehive_core.model import Array

from ..outcome import EvolutionOutcome
from .altruism_charts import build_altruism_chart, thinned

_ROOM_AFTER_MOVING = 1.3  # the chart runs to this multiple of the time at which the path stops


def theory_figure(
    hive: EvolutionOutcome, theme: Theme, *, earlier: EvolutionOutcome | None = None
) -> Figure:
    """Draw both altruisms along the path of selection, over an earlier hive's faint ones."""
    hives = [hive]
    if earlier is not None and earlier.is_worth_showing_behind(hive):
        hives = [earlier, hive]
    end = round_up(_ROOM_AFTER_MOVING * max(_time_at_rest(shown) for shown in hives) + 1)

    traces = _resting_levels(hive, theme, until=end, label="at rest")
    for shown in hives:
        if shown is not hive:
            lines = _path_lines(shown, theme, until=end, width=EARLIER_WIDTH)
            traces += [_as_earlier(line) for line in lines]
        elif hive.is_alive:
            traces += _path_lines(hive, theme, until=end, width=3)
    if len(hives) > 1:
        legend = in_legend(explains=["Queen before", "Workers before"])
        traces.append(line_trace("faint: before", [], [], earlier_line(theme), meta=legend))

    alt = _describe_path(hive)
    return build_altruism_chart(
        traces, theme, alt=alt, caption=hive.caption, x_title="Evolutionary time", x_end=end
    )


def bred_figure(hive: EvolutionOutcome, bred: Bred, theme: Theme) -> Figure:
    """Draw the means of the bred hives with their spread, and where the theory says they rest."""
    last_generation = bred.total.size - 1
    end = max(last_generation, 1)
    traces = [
        *_mean_and_spread(
            "Queen", theme, colour="queen", means=bred.eps_q, spreads=bred.eps_q_spread
        ),
        *_mean_and_spread(
            "Workers", theme, colour="workers", means=bred.eps_w, spreads=bred.eps_w_spread
        ),
        *_resting_levels(hive, theme, until=end, label="at rest, in theory"),
    ]
    alt = (
        f"In generation {last_generation:,} the mean queen altruism is {bred.eps_q[-1]:.3f}, "
        f"and the mean worker altruism {bred.eps_w[-1]:.3f}."
    )
    parameters = f"{format_parameters(hive.params)}, {format_parameters(hive.evolution)}"
    caption = f"{OUR_MODEL_NOTICE}: {parameters}"
    return build_altruism_chart(
        traces, theme, alt=alt, caption=caption, x_title="Generation", x_end=end
    )


def _describe_path(hive: EvolutionOutcome) -> str:
    if not hive.is_alive:
        return "This hive dies out, so it has no path."
    moves = (
        f"Queen altruism goes from {hive.params.eps_q:g} to {hive.resting_eps_q:.3f}, and worker "
        f"altruism from {hive.params.eps_w:g} to {hive.resting_eps_w:.3f}."
    )
    return moves if hive.has_rest else f"{moves} They have not come to rest."


def _time_at_rest(hive: EvolutionOutcome) -> float:
    """Return the time of the path's last point but one, as it hardly moves from there on."""
    times = hive.path.t
    return float(times[-2] if times.size > 1 else times[0])


def _resting_levels(
    hive: EvolutionOutcome, theme: Theme, *, until: float, label: str
) -> list[Trace]:
    """Draw a dashed line where each altruism rests. They share one entry of the legend."""
    if not hive.has_rest:
        return []
    dashed = theme.line("muted", width=1.2, dash="dash")
    return [
        level_trace(label, hive.resting_eps_q, dashed, until=until, showlegend=True),
        level_trace(label, hive.resting_eps_w, dashed, until=until, showlegend=False),
    ]


def _path_lines(hive: EvolutionOutcome, theme: Theme, *, until: float, width: float) -> list[Trace]:
    """Draw both altruisms, and if they rest, carry them on to the end of the chart."""
    path = hive.path
    last_time = max(until, path.t[-1]) if hive.has_rest else path.t[-1]
    times = np.append(thinned(path.t), last_time)
    eps_q = np.append(thinned(path.eps_q), hive.resting_eps_q)
    eps_w = np.append(thinned(path.eps_w), hive.resting_eps_w)
    return [
        line_trace("Queen", times, eps_q, theme.caste_line("queen", width=width)),
        line_trace("Workers", times, eps_w, theme.caste_line("workers", width=width)),
    ]


def _as_earlier(line: Trace) -> Trace:
    name = f"{line['name']} before"
    return line | {"name": name, "opacity": EARLIER_OPACITY, "showlegend": False}


def _mean_and_spread(
    name: str, theme: Theme, *, colour: str, means: Array, spreads: Array
) -> list[Trace]:
    """Draw one altruism's mean by generation, on a band of one standard deviation either way."""
    generations = thinned(np.arange(means.size, dtype=float))
    mean = thinned(means)
    spread = thinned(spreads)
    # The band's outline runs forwards along its top, and back along its bottom.
    band = line_trace(
        "spread",
        np.concatenate([generations, generations[::-1]]),
        np.concatenate([mean + spread, (mean - spread)[::-1]]),
        theme.line(colour, width=0),
        fill="toself",
        opacity=0.5,
        hoverinfo="skip",
        showlegend=False,
    )
    return [band, line_trace(f"{name} ± 1 s.d.", generations, mean, theme.caste_line(colour))]
