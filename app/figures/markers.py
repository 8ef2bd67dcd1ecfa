"""The markers of hives on the map.

The page draws them on a layer of their own, so that they move without a redraw of the cells.
"""

from collections.abc import Collection, Sequence
from html import escape

from app.inputs.pins import Pin
from app.inputs.setups import HiveSetup
from beehive_core import Params

from .theme import MAP_DARK, MAP_GREY, MAP_LIGHT, MAP_RED, Style, Theme, Trace
from .traces import point_trace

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
        disc = _disc(theme, size=13, colour=MAP_GREY, outline=MAP_DARK)
        traces.append(point_trace("before", earlier.params.eps_q, earlier.params.eps_w, disc))
    for pin in pins:
        is_on_this_map = pin.setup.agrees_with(setup, on=map_parameters)
        traces.append(_pin_marker(pin, theme, is_on_this_map=is_on_this_map))
    disc = _disc(theme, size=14, colour=MAP_RED, outline=MAP_LIGHT)
    traces.append(point_trace("this hive", params.eps_q, params.eps_w, disc))
    return traces


def _differ_in_altruism(first: Params, second: Params) -> bool:
    return first.eps_q != second.eps_q or first.eps_w != second.eps_w


def _pin_marker(pin: Pin, theme: Theme, *, is_on_this_map: bool) -> Trace:
    return point_trace(
        escape(pin.label),
        pin.params.eps_q,
        pin.params.eps_w,
        _disc(theme, size=20, colour=_PIN_GREEN, outline=MAP_DARK),
        mode="markers+text",
        text=[str(pin.number) if is_on_this_map else f"{pin.number}*"],
        textfont=theme.font(11, colour=MAP_DARK) | {"weight": 700},
    )


def _disc(theme: Theme, *, size: float, colour: str, outline: str) -> Style:
    width = 2 * theme.scale
    return theme.marker("circle", size=size, colour=colour, outline=outline, outline_width=width)
