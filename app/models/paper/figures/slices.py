"""Slices: the exact equilibrium as one parameter alone changes, or each altruism side by side."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from app.figures.axes import HEADROOM, PLAIN_NUMBERS, left_margin_for, range_from_zero
from app.figures.markers import this_hive_ring
from app.figures.theme import Figure, Style, Theme, Trace
from app.figures.traces import earlier_line, in_legend, line_trace, point_trace
from app.results.wording import format_bees, format_number
from beehive_core.equilibrium import LETTERS, REGIONS, equilibria
from beehive_core.model import Array
from beehive_core.params import SPECS
from beehive_core.solver.scanning import even_shares
from beehive_core.table import with_arrays

from ..captions import format_parameters
from ..outcome import PaperOutcome
from ..regions import REGION_COLOURS, describe_regions

BOTH_ALTRUISMS = "altruism"  # as `along`, in place of a parameter's name

_SAMPLE_SHARES = even_shares(401)  # where a slice is solved, in shares of its axis
_AXIS_PADDING = 0.02  # at each end, as a share of the axis
# The height of a region's letter, as a share of the y axis. A narrow region's letter is raised,
# to keep clear of its neighbour's.
_LETTER_HEIGHT = 0.05
_RAISED_LETTER_HEIGHT = 0.14
_NARROW_REGIONS = ("C", "D")


@dataclass(frozen=True)
class _Panel:
    """The part of the chart that shows one parameter."""

    parameter: str
    domain: list[float]  # its left and right edges, in shares of the chart's width
    values: Array  # of the parameter, from left to right
    axis_options: Style
    is_first: bool = True

    @property
    def axis_id(self) -> str:
        """What Plotly's traces call the panel's x axis."""
        return "x" if self.is_first else "x2"

    @property
    def layout_key(self) -> str:
        """What Plotly's layout calls that axis."""
        return "xaxis" if self.is_first else "xaxis2"


@dataclass(frozen=True)
class _Slice:
    """One hive's equilibrium at each of a panel's values."""

    panel: _Panel
    hive: PaperOutcome
    totals: Array
    regions: NDArray[np.int_]  # positions in LETTERS


@dataclass(frozen=True)
class _Segment:
    """Neighbouring samples of a slice that lie in one region."""

    letter: str
    start: int
    stop: int


def slices_figure(
    hive: PaperOutcome,
    theme: Theme,
    *,
    earlier: PaperOutcome | None = None,
    along: str = BOTH_ALTRUISMS,
) -> Figure:
    """Draw where the hive would end up for each value of the parameter named by `along`."""
    hives = [hive] if earlier is None else [hive, earlier]
    panels = _panels(along, hives)
    slices = [_solve_slice(panel, hive) for panel in panels]
    earlier_slices = [] if earlier is None else [_solve_slice(panel, earlier) for panel in panels]
    top = _axis_top(slices + earlier_slices, capacity=hive.params.k)

    traces = []
    for index, own_slice in enumerate(slices):
        if earlier_slices:
            traces += _earlier_traces(earlier_slices[index], theme)
        traces += _own_traces(own_slice, theme, top=top)

    if hive.params.w0 > 0:
        traces += _region_legend(slices, theme)

    peaks = " ".join(_describe_peak(own_slice) for own_slice in slices)
    right_margin = 12 if along == BOTH_ALTRUISMS else 24
    return theme.figure(
        traces,
        alt=f"Slices, in which one parameter alone changes. {peaks}",
        caption=f"{format_parameters(hive.params)}<br>{describe_regions(hive.params)}",
        **{panel.layout_key: _x_axis(panel, theme) for panel in panels},
        yaxis=theme.axis(
            "Bees at equilibrium", tickformat=PLAIN_NUMBERS, range=range_from_zero(top)
        ),
        margin=theme.margin(left=left_margin_for(top), right=right_margin, top=16, bottom=44),
        uirevision=f"slices {along}",
    )


def _panels(along: str, hives: list[PaperOutcome]) -> list[_Panel]:
    if along == BOTH_ALTRUISMS:
        return [
            _altruism_panel("eps_q", domain=[0, 0.47], is_first=True),
            _altruism_panel("eps_w", domain=[0.53, 1], is_first=False),
        ]
    if along in ("eps_q", "eps_w"):
        return [_altruism_panel(along, domain=[0, 1], is_first=True)]
    return [_constant_panel(along, hives)]


def _altruism_panel(parameter: str, *, domain: list[float], is_first: bool) -> _Panel:
    return _Panel(
        parameter=parameter,
        domain=domain,
        values=_SAMPLE_SHARES,
        axis_options={"range": [-0.03, 1.03], "tickvals": [0, 0.5, 1]},
        is_first=is_first,
    )


def _constant_panel(parameter: str, hives: list[PaperOutcome]) -> _Panel:
    """Span the parameter's slider and any hive beyond it, on a log axis unless that includes 0."""
    spec = SPECS[parameter]
    hive_values = [getattr(hive.params, parameter) for hive in hives]
    low = min(spec.stops[0], *hive_values)
    high = max(spec.stops[-1], *hive_values)
    is_logarithmic = low > 0
    if is_logarithmic:
        low, high = np.log10([low, high]).tolist()
    positions = low + _SAMPLE_SHARES * (high - low)
    padding = _AXIS_PADDING * (high - low)
    return _Panel(
        parameter=parameter,
        domain=[0, 1],
        values=10**positions if is_logarithmic else positions,
        axis_options={
            "range": [low - padding, high + padding],
            "type": "log" if is_logarithmic else "linear",
        },
    )


def _solve_slice(panel: _Panel, hive: PaperOutcome) -> _Slice:
    varied = with_arrays(hive.params, {panel.parameter: panel.values})
    solved = equilibria(varied, varied.eps_q, varied.eps_w)
    # A parameter that the equilibrium does not depend on gives single numbers.
    totals, regions, _ = np.broadcast_arrays(solved.total, solved.region_index, panel.values)
    return _Slice(panel=panel, hive=hive, totals=totals, regions=regions)


def _axis_top(slices: list[_Slice], *, capacity: float) -> float:
    """Return the top of the y axis.

    It is at least the best possible hive, so that the axis stays still during a drag of altruism.
    """
    highest = capacity
    for one_slice in slices:
        highest = max(highest, float(one_slice.totals.max()), one_slice.hive.best_total)
    return HEADROOM * highest


def _earlier_traces(earlier: _Slice, theme: Theme) -> list[Trace]:
    panel = earlier.panel
    line = line_trace(
        "before",
        panel.values,
        earlier.totals,
        earlier_line(theme),
        xaxis=panel.axis_id,
        showlegend=panel.is_first,
        hoverinfo="skip",
    )
    ring = theme.marker("circle-open", colour="ghost")
    x, y = _point_of_hive(earlier)
    return [line, point_trace("before", x, y, ring, xaxis=panel.axis_id, showlegend=False)]


def _own_traces(own: _Slice, theme: Theme, *, top: float) -> list[Trace]:
    segments = _segments(own)
    x, y = _point_of_hive(own)
    return [
        *(_region_area(own, segment, theme) for segment in segments),
        _region_letters(own, segments, theme, top=top),
        *this_hive_ring(x, y, theme, showlegend=own.panel.is_first, xaxis=own.panel.axis_id),
    ]


def _segments(own: _Slice) -> list[_Segment]:
    changes = (np.flatnonzero(np.diff(own.regions)) + 1).tolist()
    starts = [0, *changes]
    stops = [*changes, own.regions.size]
    return [
        _Segment(letter=LETTERS[int(own.regions[start])], start=start, stop=stop)
        for start, stop in zip(starts, stops, strict=True)
    ]


def _region_area(own: _Slice, segment: _Segment, theme: Theme) -> Trace:
    return line_trace(
        segment.letter,
        own.panel.values[segment.start : segment.stop],
        own.totals[segment.start : segment.stop],
        theme.line(REGION_COLOURS[segment.letter], width=2.5),
        xaxis=own.panel.axis_id,
        showlegend=False,
        fill="tozeroy",
        hovertemplate=f"%{{x:,.4~r}}: %{{y:,.0f}} bees<extra>{segment.letter}</extra>",
    )


def _region_letters(own: _Slice, segments: list[_Segment], theme: Theme, *, top: float) -> Trace:
    """Write each region's letter in its middle, unless the hive has no workers to live in it."""
    has_workers = own.hive.params.w0 > 0
    middles = []
    heights = []
    letters = []
    for segment in segments:
        is_narrow = segment.letter in _NARROW_REGIONS
        middles.append(own.panel.values[(segment.start + segment.stop) // 2])
        heights.append(top * (_RAISED_LETTER_HEIGHT if is_narrow else _LETTER_HEIGHT))
        letters.append(segment.letter if has_workers else "")
    return line_trace(
        "regions",
        middles,
        heights,
        line={},
        mode="text",
        text=letters,
        textfont=theme.font(),
        xaxis=own.panel.axis_id,
        showlegend=False,
        hoverinfo="skip",
    )


def _region_legend(slices: list[_Slice], theme: Theme) -> list[Trace]:
    """Return an entry of the legend popup for each letter that shows."""
    entries = []
    for index in np.unique([one_slice.regions for one_slice in slices]):
        letter = LETTERS[index]
        square = theme.marker("square", colour=REGION_COLOURS[letter])
        name = f"{letter}: {REGIONS[letter]}"
        legend = in_legend(is_minor=True, explains=[letter])
        entries.append(point_trace(name, np.nan, np.nan, square, meta=legend))
    return entries


def _point_of_hive(one_slice: _Slice) -> tuple[float, float]:
    hive = one_slice.hive
    return getattr(hive.params, one_slice.panel.parameter), hive.equilibrium.total


def _x_axis(panel: _Panel, theme: Theme) -> Style:
    title = SPECS[panel.parameter].label_with_symbol
    return theme.axis(title, domain=panel.domain, anchor="y", showgrid=False, **panel.axis_options)


def _describe_peak(own: _Slice) -> str:
    label = SPECS[own.panel.parameter].label.lower()
    most_bees = format_bees(own.totals.max())
    if most_bees == format_bees(own.totals.min()):
        return f"Along {label}, the curve stays at {most_bees} bees."
    best_value = format_number(own.panel.values[own.totals.argmax()], digits=4)
    return f"Along {label}, the curve is highest at {best_value}, with {most_bees} bees."
