"""The markers of hives on the map.

The page draws them on a layer of their own, so that they move without a redraw of the cells.
"""

from collections.abc import Collection, Sequence
from html import escape
from typing import Any

from app.inputs.pins import Pin
from app.inputs.setups import HiveSetup
from beehive_core import Params

from .theme import MAP_DARK, MAP_LIGHT, MAP_RED, SMALL_TEXT_SIZE, Style, Theme, Trace
from .traces import point_trace

_RING_SIZE = 24
_PIN_GREEN = "#7be3bf"


def hive_markers(
    setup: HiveSetup,
    theme: Theme,
    *,
    pins: Sequence[Pin],
    earlier: HiveSetup | None,
    map_parameters: Collection[str],
) -> list[Trace]:
    """Return the markers of the earlier hive, the pins and this hive, which comes last.

    `map_parameters` are those that the map depends on. A pin that differs from this hive in any
    of them belongs on another map, and gets an asterisk.
    """
    params = setup.params
    traces = []
    if earlier is not None and _differ_in_altruism(earlier.params, params):
        ring = _ring(theme, colour="ghost", width=2)
        traces.append(point_trace("before", earlier.params.eps_q, earlier.params.eps_w, ring))
    for pin in pins:
        is_on_this_map = pin.setup.agrees_with(setup, on=map_parameters)
        traces.append(_pin_marker(pin, theme, is_on_this_map=is_on_this_map))
    return traces + this_hive_ring(params.eps_q, params.eps_w, theme)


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


def _differ_in_altruism(first: Params, second: Params) -> bool:
    return first.eps_q != second.eps_q or first.eps_w != second.eps_w


def _pin_marker(pin: Pin, theme: Theme, *, is_on_this_map: bool) -> Trace:
    return point_trace(
        escape(pin.label),
        pin.params.eps_q,
        pin.params.eps_w,
        theme.marker("circle", size=20, colour=_PIN_GREEN, outline=MAP_DARK),
        mode="markers+text",
        text=[str(pin.number) if is_on_this_map else f"{pin.number}*"],
        textfont=theme.font(SMALL_TEXT_SIZE, colour=MAP_DARK) | {"weight": 700},
    )


def _ring(theme: Theme, *, colour: str, width: float) -> Style:
    return theme.marker(
        "circle-open", size=_RING_SIZE, colour=colour, outline_width=width * theme.scale
    )
