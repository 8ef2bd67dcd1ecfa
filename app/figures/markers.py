"""The markers of hives, on the map and on the other charts.

The page draws the map's on a layer of their own, so that they move without a redraw of the cells.
It also moves a pin aside from any mark that it would hide (assets/scripts/drawing/marks.mjs).
"""

from collections.abc import Collection, Sequence
from html import escape
from typing import Any

import numpy as np

from app.inputs.axes import Plane
from app.inputs.hive import Hive
from app.inputs.pins import MAX_PINS, Pin
from beehive_core.model import Array

from .theme import MAP_DARK, MAP_LIGHT, MAP_RED, SMALL_TEXT_SIZE, Style, Theme, Trace
from .traces import in_legend, point_trace

_RING_SIZE = 24
_PIN_SIZE = 20
_PIN_SIZE_ON_LINE = 16
# Where the pins' numbers lie on their lines, in shares of the time axis.
_LAST_PIN_SHARE = 0.94
_SHARE_BETWEEN_PINS = 0.1
_PIN_GREEN = "#7be3bf"


def hive_markers(
    hive: Hive,
    theme: Theme,
    *,
    pins: Sequence[Pin],
    earlier: Hive | None,
    plane: Plane,
    constants: Collection[str],
) -> list[Trace]:
    """Return the markers of the earlier hive, the pins and this hive, which comes last.

    `constants` are the parameters that the map's hives share. A pin that differs from this hive in
    any of them belongs on another map, and gets an asterisk.
    """
    traces = []
    point = plane.point_of(hive.values)
    # An earlier definition may lack a parameter that is on an axis.
    has_earlier_point = earlier is not None and earlier.values.keys() >= set(plane.parameters)
    if earlier is not None and has_earlier_point and plane.point_of(earlier.values) != point:
        before = plane.point_of(earlier.values)
        ring = _ring(theme, colour="ghost", width=2)
        traces.append(point_trace("before", before.x, before.y, ring))
    for pin in pins:
        pinned = pin.hive(hive.model)
        is_on_this_map = shares_map_with(pinned, plane, of=hive, constants=constants)
        traces.append(_pin_marker(pin, pinned, plane, theme, is_on_this_map=is_on_this_map))
    label = _name_on_map(f"this {hive.model.noun}", hive, plane)
    legend = in_legend(label=label, is_note=not plane.is_within_range(hive.values))
    return traces + this_hive_ring(point.x, point.y, theme, meta=legend)


def shares_map_with(hive: Hive, plane: Plane, *, of: Hive, constants: Collection[str]) -> bool:
    """Tell whether the colours of another hive's map are this hive's own."""
    has_same_constants = all(hive.values[name] == of.values[name] for name in constants)
    return has_same_constants and plane.has_one_value_per_axis(hive.values)


def this_hive_ring(
    x: float, y: float, theme: Theme, *, showlegend: bool = True, **options: Any
) -> list[Trace]:
    """Mark this hive on any chart. The mark is a ring, so that a star or a peak shows through."""
    halo = _ring(theme, colour=MAP_LIGHT, width=5.5)
    ring = _ring(theme, colour=MAP_RED, width=3)
    return [
        point_trace("this hive", x, y, halo, showlegend=False, **options),
        point_trace("this hive", x, y, ring, showlegend=showlegend, **options),
    ]


def pin_on_line(pin: Pin, times: Array, bees: Array, theme: Theme, *, until: float) -> Trace:
    """Mark a pin's line with its number, on a time axis that ends at `until`.

    Each pin has a time of its own, so the numbers stay apart where the lines run together.
    """
    share = _LAST_PIN_SHARE - (MAX_PINS - pin.number) * _SHARE_BETWEEN_PINS
    time = min(share * until, float(times[-1]))
    return _numbered_disc(
        f"number of pin {pin.number}",
        time,
        float(np.interp(time, times, bees)),
        theme,
        text=str(pin.number),
        size=_PIN_SIZE_ON_LINE,
        showlegend=False,
    )


def _name_on_map(name: str, hive: Hive, plane: Plane) -> str:
    """Return the name for the legend, with the reason if the marker is missing or inexact."""
    if not plane.is_within_range(hive.values):
        return f"{name} (off the map)"
    linked = hive.model.linked
    if linked is not None and not plane.has_one_value_per_axis(hive.values):
        return f"{name} (at {linked.first_in_words})"
    return name


def _pin_marker(pin: Pin, hive: Hive, plane: Plane, theme: Theme, *, is_on_this_map: bool) -> Trace:
    name = _name_on_map(pin.label, hive, plane)
    if name == pin.label and not is_on_this_map:
        name += " (* other settings)"
    point = plane.point_of(hive.values)
    return _numbered_disc(
        escape(pin.label),
        point.x,
        point.y,
        theme,
        text=str(pin.number) if is_on_this_map else f"{pin.number}*",
        size=_PIN_SIZE,
        meta=in_legend(label=name, is_note=not plane.is_within_range(hive.values)),
    )


def _numbered_disc(
    name: str, x: float, y: float, theme: Theme, *, text: str, size: float, **options: Any
) -> Trace:
    return point_trace(
        name,
        x,
        y,
        theme.marker("circle", size=size, colour=_PIN_GREEN, outline=MAP_DARK),
        mode="markers+text",
        text=[text],
        textfont=theme.font(SMALL_TEXT_SIZE, colour=MAP_DARK) | {"weight": 700},
        **options,
    )


def _ring(theme: Theme, *, colour: str, width: float) -> Style:
    return theme.marker(
        "circle-open", size=_RING_SIZE, colour=colour, outline_width=width * theme.scale
    )
