"""What matters most: the elasticities of a hive's size, as bars from the largest to the least."""

import math
from dataclasses import dataclass

import numpy as np

from app.figures.axes import round_up
from app.figures.drawing import CENTRED_ON_Y, as_sentence, drawing_figure
from app.figures.theme import Figure, Style, Theme, Trace
from app.figures.traces import in_legend, line_trace, point_trace
from app.results.nodes import Node, node
from beehive_core import Params, elasticities
from beehive_core.equilibrium import equilibria
from beehive_core.params import ALTRUISM, SPECS
from beehive_core.sensitivity import SIZE_PARAMETERS, Elasticity, sided_elasticities
from beehive_core.table import with_arrays

from ..captions import format_parameters
from ..outcome import PaperOutcome

RANKING = "ranking"  # the chart's name, which released links also have as `along`

# Heights are in rows of text: a heading, the bars, and a note.
_FIRST_BAR_ROW = 1.1
_NOTE_ROW = _FIRST_BAR_ROW + len(SIZE_PARAMETERS) + 0.1
_ROW_COUNT = _NOTE_ROW + 1
_BAR_HEIGHT = 0.7
# Positions are in percent of the width. Zero keeps to the middle of the bars' room during a drag.
_ZERO_X = 63
_LONGEST_BAR = 21

_STEP = 0.01  # the 1% that the heading speaks of
# A real step of 1% may miss a bar's number by this share of it, or this many percentage points.
_ALLOWED_MISS_SHARE = 0.1
_ALLOWED_MISS = 0.02
_SORTING_DECIMALS = 9  # many elasticities are equal, and rounding must not shuffle their rows


@dataclass(frozen=True, kw_only=True)
class _Row:
    """One parameter's bar."""

    label: str
    elasticity: Elasticity
    earlier: float  # the elasticity of a lesson's earlier hive, or NaN

    @property
    def is_kinked(self) -> bool:
        return self.elasticity.left != self.elasticity.right


def ranking_figure(
    hive: PaperOutcome,
    theme: Theme,
    *,
    earlier: PaperOutcome | None = None,
    is_guessing: bool = False,
) -> Figure:
    """Draw how much 1% more of each parameter changes the hive's size at equilibrium."""
    if is_guessing:  # it would answer a question about any of the settings
        return _without_bars(hive, theme, "The ranking shows after your prediction.")
    if hive.is_on_edge:
        return _without_bars(hive, theme, "On the very edge of life, a hive has no one size.")
    if not hive.thrives:
        return _without_bars(hive, theme, "The hive dies out, so there is nothing to rank.")

    rows = _sorted_rows(hive, earlier)
    heading, note = _heading_and_note(hive, rows)
    scale_limit = _scale_limit(rows)
    heading_text = _text(heading, x_percent=0, row=0, font_weight=700)
    nodes = [as_sentence(heading_text, short_label="Change in bees per 1%")]
    for index, row in enumerate(rows):
        nodes += _row_nodes(row, theme, top=_FIRST_BAR_ROW + index, scale_limit=scale_limit)
    nodes += [
        _zero_line(theme),
        as_sentence(_text(note, x_percent=0, row=_NOTE_ROW, fill=theme.colour("muted"))),
    ]
    return drawing_figure(
        nodes,
        theme,
        alt=f"What matters most. {heading} {'; '.join(map(_describe, rows))}. {note}",
        caption=format_parameters(hive.params),
        legend_traces=_legend_traces(rows, theme),
    )


def _without_bars(hive: PaperOutcome, theme: Theme, reason: str) -> Figure:
    text = _text(reason, x_percent=50, row=(_ROW_COUNT - 1) / 2, text_anchor="middle")
    alt = f"What matters most. {reason}"
    return drawing_figure([text], theme, alt=alt, caption=format_parameters(hive.params))


def _sorted_rows(hive: PaperOutcome, earlier: PaperOutcome | None) -> list[_Row]:
    earlier_values = {}
    if earlier is not None and not earlier.is_on_edge:
        earlier_values = elasticities(earlier.params)
    rows = []
    for name, elasticity in sided_elasticities(hive.params).items():
        label = SPECS[name].label
        if not _has_room_to_rise(hive.params, name):
            label += " (from below)"
        before = earlier_values.get(name, math.nan)
        rows.append(_Row(label=label, elasticity=elasticity, earlier=before))
    return sorted(rows, key=lambda row: -round(abs(row.elasticity.mean), _SORTING_DECIMALS))


def _has_room_to_rise(params: Params, name: str) -> bool:
    """Tell whether there is such a thing as 1% more. Nobody can pass on more than everything."""
    return name not in ALTRUISM or getattr(params, name) * (1 + _STEP) <= 1


def _heading_and_note(hive: PaperOutcome, rows: list[_Row]) -> tuple[str, str]:
    if any(row.is_kinked for row in rows):
        return (
            "Change in bees per 1%, averaged both ways:",
            "Limits meet here, so raising and lowering differ.",
        )
    heading = "1% more of this changes the bees by about:"
    if _holds_for_a_full_step(hive):
        return heading, "These are the equilibrium's elasticities."
    return heading, "But here, some hold only for smaller changes."


def _holds_for_a_full_step(hive: PaperOutcome) -> bool:
    """Tell whether real steps of 1% bear the bars out. Near a kink or the edge, they may not."""
    params = hive.params
    steps = np.array(
        [_STEP if _has_room_to_rise(params, name) else -_STEP for name in SIZE_PARAMETERS]
    )
    # Each hive of these arrays takes the step in one parameter.
    arrays = {}
    for name, factors in zip(SIZE_PARAMETERS, 1 + np.diag(steps), strict=True):
        arrays[name] = getattr(params, name) * factors
    stepped = with_arrays(params, arrays)
    totals = equilibria(stepped, stepped.eps_q, stepped.eps_w).total
    real = (totals / hive.equilibrium.total - 1) / steps
    stated = list(elasticities(params).values())
    return bool(np.allclose(real, stated, rtol=_ALLOWED_MISS_SHARE, atol=_ALLOWED_MISS))


def _scale_limit(rows: list[_Row]) -> float:
    """Return the value of the longest bar that has room. It is 1, which is k's, for most hives."""
    values = [value for row in rows for value in (*row.elasticity, row.earlier)]
    return round_up(float(np.nanmax(np.abs(values))))


def _row_nodes(row: _Row, theme: Theme, *, top: float, scale_limit: float) -> list[Node]:
    def x_of(value: float) -> str:
        return f"{_ZERO_X + _LONGEST_BAR * value / scale_limit:.2f}%"

    value = row.elasticity.mean
    middle = _rows_as_percent(top + 0.5)
    bar = node(
        "rect",
        x=x_of(min(value, 0)),
        width=f"{_LONGEST_BAR * abs(value) / scale_limit:.2f}%",
        y=_rows_as_percent(top + (1 - _BAR_HEIGHT) / 2),
        height=_rows_as_percent(_BAR_HEIGHT),
        fill=theme.colour("gain" if value > 0 else "loss"),
    )
    guide = _horizontal_line(
        "0%", "100%", y=_rows_as_percent(top), style=theme.line("grid", width=0.75)
    )
    nodes = [
        guide,
        _text(row.label, x_percent=0, row=top),
        bar,
        _text(_format_change(value), x_percent=100, row=top, text_anchor="end"),
    ]
    if row.is_kinked:
        left, right = map(x_of, row.elasticity)
        nodes.append(_horizontal_line(left, right, y=middle, style=_whisker_line(theme)))
    if not math.isnan(row.earlier):
        ring = node(
            "circle",
            cx=x_of(row.earlier),
            cy=middle,
            r="0.3em",
            fill=theme.colour("background"),
            stroke=theme.colour("ghost"),
            stroke_width=2,
        )
        nodes.append(ring)
    return nodes


def _whisker_line(theme: Theme) -> Style:
    return theme.line("ink", width=1.5)


def _legend_traces(rows: list[_Row], theme: Theme) -> list[Trace]:
    traces = []
    if any(not math.isnan(row.earlier) for row in rows):
        ring = theme.marker("circle-open", colour="ghost")
        traces.append(point_trace("before", math.nan, math.nan, ring))
    if any(row.is_kinked for row in rows):
        name = "spans the rates for raising and for lowering"
        traces.append(line_trace(name, [], [], _whisker_line(theme), meta=in_legend(is_minor=True)))
    return traces


def _describe(row: _Row) -> str:
    details = []
    if row.is_kinked:
        rising = _format_change(row.elasticity.right)
        falling = _format_change(row.elasticity.left)
        details.append(f"the mean of {rising} just above and {falling} just below")
    if not math.isnan(row.earlier):
        details.append(f"before {_format_change(row.earlier)}")
    return ", ".join([f"{row.label} {_format_change(row.elasticity.mean)}", *details])


def _format_change(percent: float) -> str:
    """Write a percentage with its sign. Only a setting that changes nothing gets a bare 0%."""
    if percent == 0:
        return "0%"
    decimals = 2 if abs(percent) < 10 else 0
    if round(percent, decimals) == 0:
        return "≈ 0%"
    return f"{percent:+,.{decimals}f}%".replace("-", "−")


def _horizontal_line(start: str, end: str, *, y: str, style: Style) -> Node:
    return node(
        "line", x1=start, x2=end, y1=y, y2=y, stroke=style["color"], stroke_width=style["width"]
    )


def _zero_line(theme: Theme) -> Node:
    x = f"{_ZERO_X}%"
    top = _rows_as_percent(_FIRST_BAR_ROW)
    bottom = _rows_as_percent(_FIRST_BAR_ROW + len(SIZE_PARAMETERS))
    return node("line", x1=x, x2=x, y1=top, y2=bottom, stroke=theme.colour("muted"))


def _text(text: str, *, x_percent: float, row: float, **attributes: object) -> Node:
    middle = _rows_as_percent(row + 0.5)
    return node("text", text, x=f"{x_percent}%", y=middle, dy=CENTRED_ON_Y, **attributes)


def _rows_as_percent(rows: float) -> str:
    return f"{rows / _ROW_COUNT:.2%}"
