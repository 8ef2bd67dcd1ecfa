"""What all charts share: colours, type, axes and compact arrays.

During a drag assets/scripts/drawing/sketch.mjs draws these figures in Plotly's place, so every axis
needs a range, and every margin a size.
"""

import math
from binascii import b2a_base64
from dataclasses import dataclass
from functools import lru_cache
from html import unescape
from typing import Any

import numpy as np

from app.results.wording import SUBSCRIPTED_SYMBOL

Figure = dict[str, Any]
FONT = "system-ui, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"
AT_THE_EDGE = 999  # Plotly keeps an axis title inside, so its place does not follow the ticks
CLEAR = "rgba(0,0,0,0)"
# Together these show over either end of any scale. The page swaps a theme's colours by value,
# so this white differs from the paper's.
DARK, LIGHT = "#1c1914", "#fffffe"
# (light, dark). The castes' hues are Okabe and Ito's, which colour-blind readers can tell apart.
COLOURS = {
    "ink": ("#26211a", "#f1ece2"),
    "muted": ("#625a4d", "#b7ae9f"),
    "grid": ("#ebe6dc", "#3a352e"),
    "paper": ("#ffffff", "#24211c"),
    "blank": ("#d9d5cd", "#6b665d"),
    "workers": ("#c77700", "#f0ad33"),
    "drones": ("#0072b2", "#62b8ec"),
    "queen": ("#b4538b", "#de92bd"),
    "ghost": ("#9a9283", "#8b8373"),
    "wax": ("#fdf3d7", "#37301f"),
    "wood": ("#d9b872", "#77602e"),
    "frost": ("#bcd6ea", "#3c5468"),
    "blush": ("#eab3d1", "#7d4a66"),
    "leaf": ("#a5cf83", "#55793a"),
    "pin": ("#00795a", "#4fd0a5"),
}


@dataclass(frozen=True)
class Theme:
    dark: bool = False
    present: bool = False
    scale: float = 1  # of type and markers

    names = tuple(COLOURS)

    def __getitem__(self, name: str) -> str:
        return COLOURS[name][self.dark]

    def line(self, colour: str, width: float = 2.25, dash: str = "solid") -> dict[str, Any]:
        width *= 2 if self.present else 1
        return {
            "color": self[colour] if colour in COLOURS else colour,
            "width": width,
            "dash": dash,
        }

    def font(self, size: float = 13, colour: str = "ink") -> dict[str, Any]:
        return {"family": FONT, "size": round(size * self.scale), "color": self[colour]}

    def margin(self, left: int, right: int, top: int, bottom: int) -> dict[str, float]:
        sides = zip("lrtb", (left, right, top, bottom), strict=True)
        return {side: round(size * self.scale) for side, size in sides} | {"autoexpand": False}

    def axis(self, title: str, **more: Any) -> dict[str, Any]:
        return {
            "title": {"text": marked_up(title), "font": self.font(), "standoff": AT_THE_EDGE},
            "tickfont": self.font(12, "ink" if self.present else "muted"),
            "gridcolor": self["grid"],
            "linecolor": self["muted"],
            "showline": True,
            "ticks": "",
            "zeroline": False,
            **more,
        }

    def legend(self, **more: Any) -> dict[str, Any]:
        place = {"x": 0, "y": 1, "yanchor": "bottom", "orientation": "h"}
        return {**place, "font": self.font(12), "bgcolor": CLEAR, **more}

    def figure(self, data: list[Figure], alt: str, caption: str, **layout: Any) -> Figure:
        """alt describes the chart to a screen reader; caption goes above it in an export."""
        shared = {
            "font": self.font(),
            "paper_bgcolor": self["paper"],
            "plot_bgcolor": self["paper"],
            "hoverlabel": {"bgcolor": self["paper"], "font": self.font()},
            "meta": {"alt": alt, "caption": marked_up(caption)},
        }
        return {"data": data, "layout": shared | layout}


@lru_cache(maxsize=256)
def marked_up(text: str) -> str:
    return SUBSCRIPTED_SYMBOL.sub(r"\1<sub>\2</sub>", text)


def packed(values: Any) -> dict[str, str]:
    """A float32 typed array: a third of the bytes of JSON text, and far quicker to write."""
    array = np.minimum(values, 1e38).astype("<f4")
    shape = {"shape": ",".join(map(str, array.shape))} if array.ndim > 1 else {}
    return {"dtype": "f4", "bdata": b2a_base64(array.tobytes(), newline=False).decode(), **shape}


def curve(name: str, x: Any, y: Any, line: dict[str, Any], **more: Any) -> Figure:
    trace = {"type": "scatter", "mode": "lines", "name": name, "line": line | {"simplify": False}}
    return trace | {"x": packed(x), "y": packed(y)} | more


def point(name: str, x: float, y: float, symbol: str, theme: Theme, **more: Any) -> Figure:
    outline = {"color": theme["paper"], "width": 1.5}
    marker = {"symbol": symbol, "size": 12 * theme.scale, "color": theme["ink"], "line": outline}
    trace = {"type": "scatter", "mode": "markers", "name": name, "x": [x], "y": [y]}
    return trace | {"marker": marker, "cliponaxis": False, "hoverinfo": "skip"} | more


def arrows(places: Any, headings: Any) -> Any:
    """Points of one line, all as complex numbers. An arrow is half as long as its heading."""
    shape = np.array([-0.25, 0.25, 0.08 + 0.1j, 0.25, 0.08 - 0.1j, complex(np.nan, np.nan)])
    return (places[:, None] + headings[:, None] * shape).ravel()


def one_a_unit(length: Any) -> Any:
    """Which points of a curve to keep: both ends, and one for each unit of a rising length."""
    units = length.astype(int)
    kept = np.ones(units.size, bool)
    kept[1:-1] = units[1:-1] != units[:-2]
    return kept


def room_for(largest: float) -> int:
    """A left margin for an axis's title and ticks. Plotly's automargin costs a second drawing."""
    return 28 + 7 * max(6, len(f"{largest:,.0f}"))


def rounded_up(value: float) -> float:
    """The next round number, so that an axis rests while a slider moves."""
    decade = 10.0 ** math.floor(math.log10(max(value, 1e-6)))
    return next(step * decade for step in (1, 1.5, 2, 3, 4, 6, 8, 10) if step * decade >= value)


def key_of(traces: list[Figure]) -> list[list[str]]:
    """(name, look, colour) for a legend in HTML, which wraps far more tightly than Plotly's."""
    key = []
    for trace in traces:
        if trace["type"] != "scatter" or trace.get("showlegend") is False:
            continue
        if marker := trace.get("marker"):
            key.append([unescape(trace["name"]), marker["symbol"], marker["color"]])
        else:
            theme = "square" if "fill" in trace else trace["line"]["dash"]
            key.append([unescape(trace["name"]), theme, trace["line"]["color"]])
    return key
