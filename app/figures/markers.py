"""What the page draws over the map, so that it moves without a redraw of the cells."""

from collections.abc import Sequence
from functools import lru_cache
from html import escape

import numpy as np

from app.inputs.pins import Pin
from app.inputs.setups import HiveSetup
from beehive_core import Params, boundaries, equilibrium, optimum
from beehive_core.params import CONSTANTS, constants

from .theme import MAP_DARK, MAP_LIGHT, Figure, Theme, point
from .traces import line_trace

EARLIER = "#c9c3b6"


def markers(
    own: HiveSetup,
    pins: Sequence[Pin],
    theme: Theme,
    before: HiveSetup | None,
    map_keys: Sequence[str],
) -> list[Figure]:
    """This hive comes last."""
    p, earlier = own.params, before.params if before else None

    def disc(name: str, hive: Params, size: float, fill: str, rim: str, **more: object) -> Figure:
        line = {"color": rim, "width": 2 * theme.scale}
        marker = {"symbol": "circle", "size": size * theme.scale, "color": fill, "line": line}
        return point(name, hive.eps_q, hive.eps_w, "circle", theme, marker=marker, **more)

    def pinned(pin: Pin) -> Figure:
        text = f"{pin.number}{'' if pin.setup.agrees_with(own, on=map_keys) else '*'}"
        font = theme.font(11) | {"color": MAP_DARK, "weight": 700}
        label = {"mode": "markers+text", "text": [text], "textfont": font}
        return disc(escape(pin.label), pin.params, 20, "#7be3bf", MAP_DARK, **label)

    traces = []
    if earlier and tuple(map_keys) == CONSTANTS and constants(earlier) != constants(p):
        traces += _earlier_map(earlier, theme)
    if earlier and (earlier.eps_q, earlier.eps_w) != (p.eps_q, p.eps_w):
        traces.append(disc("before", earlier, 13, EARLIER, MAP_DARK))
    return [*traces, *map(pinned, pins), disc("this hive", p, 14, "#e8432e", MAP_LIGHT)]


@lru_cache(maxsize=32)
def _earlier_map(earlier: Params, theme: Theme) -> list[Figure]:
    curves, best = boundaries(earlier), optimum(earlier)
    x, y = np.hstack([curves["viability_energy"], [[np.nan]] * 2, curves["viability_drones"]])
    edge = line_trace("viability before", x, y, theme.line("#ff8a70", 1.6, "dot"))
    rim = {"color": MAP_DARK, "width": 1}
    star = {"symbol": "star", "size": 11 * theme.scale, "color": "#ff8a70", "line": rim}
    found = point("best before", best.eps_q, best.eps_w, "star", theme, marker=star)
    return [edge, found] if equilibrium(best).total else []
