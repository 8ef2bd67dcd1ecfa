"""Lines, points and arrows as compact Plotly traces, and the legend that lists them."""

from binascii import b2a_base64
from collections.abc import Iterable, Sequence
from html import unescape
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.inputs.pins import Pin
from beehive_core.model import Array

from .theme import Style, Theme, Trace

ComplexArray = NDArray[np.complexfloating[Any, Any]]  # points or directions, as x + iy

# An earlier hive's lines are thinner and fainter than any of the present hive's.
EARLIER_WIDTH = 1.25
EARLIER_OPACITY = 0.4  # of a line that keeps its caste's colour
# None is dotted or has short dashes, as the levels and the drones do.
_PIN_DASHES = ("solid", "dashdot", "longdash", "longdashdot")
_LARGEST_FLOAT32 = 1e38  # rounded down
_LEAST_FLOAT32 = 1e-30  # with room under it for all the digits
# An arrow that points right: its tail, its tip, one barb, the tip again, the other barb, and a gap.
_ARROW_SHAPE = np.array([-0.25, 0.25, 0.08 + 0.1j, 0.25, 0.08 - 0.1j, complex(np.nan, np.nan)])


def pack_array(values: ArrayLike) -> dict[str, str]:
    """Encode numbers as one of Plotly's typed arrays.

    As float32 they take a third of the bytes of JSON text, and are far quicker to write.
    """
    return _packed(np.minimum(values, _LARGEST_FLOAT32), "f4")


def pack_any_size(values: Array) -> dict[str, str]:
    """Do as `pack_array` does, but as float64 if the numbers are too large or small for that."""
    size = np.max(np.abs(values), initial=0, where=np.isfinite(values))
    fits = size == 0 or _LEAST_FLOAT32 < size < _LARGEST_FLOAT32
    return pack_array(values) if fits else _packed(values, "f8")


def _packed(values: Array, dtype: str) -> dict[str, str]:
    array = values.astype(f"<{dtype}")
    packed = {"dtype": dtype, "bdata": b2a_base64(array.tobytes(), newline=False).decode()}
    if array.ndim > 1:
        packed["shape"] = ",".join(str(length) for length in array.shape)
    return packed


def line_trace(name: str, x: ArrayLike, y: ArrayLike, line: Style, **options: Any) -> Trace:
    """Return a line through the points, with Plotly's options added. NaN leaves a gap."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "line": {**line, "simplify": False},
        "x": pack_array(x),
        "y": pack_array(y),
        **options,
    }


def level_trace(name: str, level: float, line: Style, *, until: float, **options: Any) -> Trace:
    """Return a horizontal line from x = 0, for other lines to be read against."""
    return line_trace(name, [0, until], [level, level], line, hoverinfo="skip", **options)


def points_trace(
    name: str, x: Sequence[float], y: Sequence[float], marker: Style, **options: Any
) -> Trace:
    """Return a few markers, which show whole even on an axis, with Plotly's options added."""
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": x,
        "y": y,
        "marker": marker,
        "cliponaxis": False,
        "hoverinfo": "skip",
        **options,
    }


def point_trace(name: str, x: float, y: float, marker: Style, **options: Any) -> Trace:
    """Return a single marker. At NaN it is not drawn, but is still listed in the legend."""
    return points_trace(name, [x], [y], marker, **options)


def earlier_line(theme: Theme) -> Style:
    """Return the style of the line of a lesson's earlier hive."""
    return theme.line("ghost", width=EARLIER_WIDTH)


def pin_line(pin: Pin, theme: Theme, *, width: float) -> Style:
    """Return the style of a pin's line, whose dashes tell it from the other pins in every chart."""
    return theme.line("pin", width=width, dash=_PIN_DASHES[pin.number - 1])


def arrow_points(*, centres: ComplexArray, directions: ComplexArray) -> ComplexArray:
    """Return the points of one line that draws many arrows, each half as long as its direction.

    One line is far quicker to draw than a marker for each arrow.
    """
    arrows: ComplexArray = centres[:, None] + directions[:, None] * _ARROW_SHAPE
    return arrows.ravel()


def thinning_mask(distance: Array) -> NDArray[np.bool_]:
    """Return a mask that downsamples a curve to its ends and one point per unit of distance."""
    whole_units = distance.astype(int)
    is_kept = np.ones(whole_units.size, bool)
    is_kept[1:-1] = whole_units[1:-1] != whole_units[:-2]
    return is_kept


class LegendEntry(NamedTuple):
    """One item of a chart's legend. The scripts receive it as a JSON list of its fields."""

    name: str
    symbol: str  # Plotly's name for a marker's shape or a line's dashes
    colour: str
    outline: str  # the colour around a line, as on the map, or "" for none
    is_minor: bool  # it is listed in the legend popup and in exports, but not under the chart


def in_legend(
    *,
    label: str = "",
    outline: str = "",
    is_minor: bool = False,
    explains: Sequence[str] = (),
    is_note: bool = False,
) -> dict[str, Any]:
    """Return a trace's `meta`, which adjusts its `LegendEntry`. A label replaces its name there.

    An export lists an entry only if its trace shows, or one of the traces that it `explains`, by
    their names. A note needs neither, and an author may leave it out.
    """
    return {
        "label": label,
        "outline": outline,
        "is_minor": is_minor,
        "explains": explains,
        "is_note": is_note,
    }


def legend_entries(traces: Iterable[Trace]) -> list[LegendEntry]:
    """List the traces for the page's legend, whose HTML wraps far more tightly than Plotly's."""
    return [
        _legend_entry(trace)
        for trace in traces
        if trace["type"] == "scatter" and trace.get("showlegend", True)
    ]


def _legend_entry(trace: Trace) -> LegendEntry:
    if "marker" in trace:
        symbol = trace["marker"]["symbol"]
        colour = trace["marker"]["color"]
    else:
        symbol = "square" if "fill" in trace else trace["line"]["dash"]
        colour = trace["line"]["color"]
    options = trace.get("meta") or in_legend()
    name = options["label"] or unescape(trace["name"])
    return LegendEntry(name, symbol, colour, options["outline"], options["is_minor"])
