"""The phase plane, with workers across and drones up."""

import math
from dataclasses import dataclass

import numpy as np

from app.figures.axes import PLAIN_NUMBERS, left_margin_for, round_up
from app.figures.theme import SMALL_TEXT_SIZE, Figure, Style, Theme, Trace
from app.figures.traces import arrow_points, earlier_line, in_legend, line_trace, point_trace
from app.results.wording import format_castes
from beehive_core import Params, derivatives
from beehive_core.nullclines import nullclines
from beehive_core.params import MAX_STARTING_FULLNESS

from ..captions import format_parameters
from ..outcome import PaperOutcome
from ..recovery import Recovery, describe_recovery

# In the chart's usual shape, this many arrows make roughly square cells.
_ARROW_COLUMNS = 13
_ARROW_ROWS = 7
# The least that an axis reaches, in multiples of:
_ROOM_PAST_WORKERS = 1.2  # the workers at equilibrium
_ROOM_PAST_DRONES = 1.6  # the drones at equilibrium
_ROOM_PAST_PATH = 1.01  # the most of its caste at any time
_SHORTEST_AXIS = 0.02  # the most bees at any time, in case one caste is all but absent
# Pixels. Every hive gets room for two lines of text, so the plot stays still during a drag.
_BARE_TOP_MARGIN = 10
_TOP_MARGIN_WITH_RECOVERY = 38


@dataclass(frozen=True)
class _AxisEnds:
    """The most workers and drones that the plane shows."""

    workers: float
    drones: float


def phase_figure(
    hive: PaperOutcome,
    theme: Theme,
    *,
    earlier: PaperOutcome | None = None,
    is_in_lesson: bool = False,
) -> Figure:
    """Draw a hive's path over the arrows of the flow and the nullclines.

    Above them it says how the hive returns to rest. A lesson leaves that out, as it could answer
    the step's question or distract from it.
    """
    params = hive.params
    ends = _axis_ends([hive] if earlier is None else [hive, earlier])

    traces = [_flow_arrows(params, ends, theme), *_nullcline_traces(params, ends, theme)]
    if earlier is not None:
        traces.append(_path_trace("before", earlier, earlier_line(theme)))
    traces += [
        _path_trace("this hive", hive, theme.line("ink")),
        point_trace("start", params.w0, params.d0, theme.marker("circle-open")),
        _equilibrium_point(hive, theme),
    ]

    alt_parts = [_describe(hive)]
    annotations = []
    top_margin = _BARE_TOP_MARGIN
    if not is_in_lesson:
        recovery = describe_recovery(hive)
        traces += _eigenvalue_legend(recovery, theme)
        alt_parts += recovery.lines
        annotations.append(_recovery_label(recovery, theme))
        top_margin = _TOP_MARGIN_WITH_RECOVERY

    figure = theme.figure(
        traces,
        alt=" ".join(alt_parts),
        caption=format_parameters(params),
        annotations=annotations,
        xaxis=_caste_axis("Workers", theme, low=-0.01 * ends.workers, high=ends.workers),
        yaxis=_caste_axis("Drones", theme, low=-0.02 * ends.drones, high=ends.drones),
        margin=theme.margin(left=left_margin_for(ends.drones), right=24, top=top_margin, bottom=42),
        hovermode="closest",
        clickanywhere=True,
        uirevision="phase",
    )
    figure["layout"]["meta"]["clickSets"] = ["w0", "d0"]  # a click starts the hive there
    return figure


def _axis_ends(hives: list[PaperOutcome]) -> _AxisEnds:
    """Make room for each hive's whole path, and for the nullclines around its equilibrium."""
    workers = 1.0
    drones = 1.0
    for hive in hives:
        path = hive.trajectory
        shortest = _SHORTEST_AXIS * max(hive.equilibrium.total, path.total.max())
        workers = max(
            workers,
            shortest,
            _ROOM_PAST_WORKERS * hive.equilibrium.workers,
            _ROOM_PAST_PATH * path.workers.max(),
        )
        drones = max(
            drones,
            shortest,
            _ROOM_PAST_DRONES * hive.equilibrium.drones,
            _ROOM_PAST_PATH * path.drones.max(),
        )
    return _AxisEnds(workers=round_up(workers), drones=round_up(drones))


def _flow_arrows(params: Params, ends: _AxisEnds, theme: Theme) -> Trace:
    """Draw an arrow of one length in each cell of a lattice, pointing where a hive there goes."""
    cell_width = ends.workers / _ARROW_COLUMNS
    cell_height = ends.drones / _ARROW_ROWS
    columns, rows = np.meshgrid(np.arange(_ARROW_COLUMNS), np.arange(_ARROW_ROWS))
    # Arrows are shaped in units of cells, so that the axes' scales do not skew them.
    x = columns.ravel() + 0.5
    y = rows.ravel() + 0.5
    worker_change, drone_change = derivatives(params, x * cell_width, y * cell_height)
    angles = np.arctan2(drone_change / cell_height, worker_change / cell_width)
    points = arrow_points(centres=x + 1j * y, directions=np.exp(1j * angles))
    return line_trace(
        "flow",
        points.real * cell_width,
        points.imag * cell_height,
        theme.line("muted", width=1),
        opacity=0.55,
        hoverinfo="skip",
        showlegend=False,
    )


def _nullcline_traces(params: Params, ends: _AxisEnds, theme: Theme) -> list[Trace]:
    # Crowding grows exponentially, and would overflow far beyond the largest start allowed.
    most_bees = min(ends.workers + ends.drones, 2 * MAX_STARTING_FULLNESS * params.k)
    curves = nullclines(params, most_bees)
    traces = []
    for caste in "workers", "drones":
        line = theme.caste_line(caste)
        workers, drones = curves[caste]
        traces.append(line_trace(f"{caste} steady", workers, drones, line, hoverinfo="skip"))
    return traces


def _path_trace(name: str, hive: PaperOutcome, line: Style) -> Trace:
    return line_trace(name, hive.trajectory.workers, hive.trajectory.drones, line, hoverinfo="skip")


def _equilibrium_point(hive: PaperOutcome, theme: Theme) -> Trace:
    marker = theme.marker("diamond-open", size=18, outline_width=2)  # the crossing shows through
    if hive.is_on_edge:  # any size up to k is an equilibrium, so none is marked
        return point_trace("equilibrium", math.nan, math.nan, marker, showlegend=False)
    return point_trace("equilibrium", hive.equilibrium.workers, hive.equilibrium.drones, marker)


def _recovery_label(recovery: Recovery, theme: Theme) -> Style:
    return {
        "name": "sentence",  # an author may leave it out of an export
        "text": "<br>".join(recovery.lines),
        "font": theme.font(SMALL_TEXT_SIZE),
        "align": "left",
        "xref": "paper",
        "x": 0,
        "xanchor": "left",
        "yref": "paper",
        "y": 1.01,
        "yanchor": "bottom",
        "borderpad": 0,
        "showarrow": False,
    }


def _eigenvalue_legend(recovery: Recovery, theme: Theme) -> list[Trace]:
    """Return the legend popup's entries for the eigenvalues, under the equilibrium's own mark."""
    marker = theme.marker("diamond-open")
    legend = in_legend(is_minor=True, explains=["equilibrium"], is_note=True)
    return [
        point_trace(text, math.nan, math.nan, marker, meta=legend)
        for text in recovery.eigenvalue_texts
    ]


def _caste_axis(title: str, theme: Theme, *, low: float, high: float) -> Style:
    return theme.axis(title, range=[low, high], tickformat=PLAIN_NUMBERS, showgrid=False)


def _describe(hive: PaperOutcome) -> str:
    start = format_castes(workers=hive.params.w0, drones=hive.params.d0)
    if hive.is_on_edge:
        return f"Phase plane. The hive starts at {start}. It can rest at any size up to k."
    end = format_castes(workers=hive.equilibrium.workers, drones=hive.equilibrium.drones)
    return f"Phase plane. The hive starts at {start}. It tends to {end}."
