"""The colours, type and layout that all charts share."""

from dataclasses import dataclass
from functools import lru_cache
from html import escape
from typing import Any, NamedTuple

from app.results.wording import SUBSCRIPTED_SYMBOL

# Plain dicts in Plotly's format.
Figure = dict[str, Any]
Trace = dict[str, Any]
Style = dict[str, Any]  # a part of a trace or a layout, such as a line, a font or an axis


class ColourPair(NamedTuple):
    """One named colour in both themes. The page also receives these, to recolour its figures."""

    light: str
    dark: str


# The castes' hues are Okabe and Ito's, which colour-blind readers can tell apart. Nothing but a
# caste, or what it does, may be orange, blue or pink.
COLOURS = {
    "ink": ColourPair("#26211a", "#f1ece2"),
    "muted": ColourPair("#625a4d", "#b7ae9f"),
    "grid": ColourPair("#ebe6dc", "#3a352e"),
    "background": ColourPair("#ffffff", "#24211c"),
    "blank": ColourPair("#d9d5cd", "#6b665d"),  # a cell of the map that has no value
    "workers": ColourPair("#c77700", "#f0ad33"),
    "drones": ColourPair("#0072b2", "#62b8ec"),
    "queen": ColourPair("#b4538b", "#de92bd"),
    "ghost": ColourPair("#9a9283", "#8b8373"),  # the earlier hive of a lesson step
    "wax": ColourPair("#fdf3d7", "#37301f"),
    "wood": ColourPair("#d9b872", "#77602e"),
    "frost": ColourPair("#d3d2d6", "#4c4b52"),
    "blush": ColourPair("#eab3d1", "#7d4a66"),
    "leaf": ColourPair("#a5cf83", "#55793a"),
    "pin": ColourPair("#00795a", "#4fd0a5"),
    "eigen": ColourPair("#b3261e", "#ff8f84"),  # the eigendirections of a phase portrait
    "gain": ColourPair("#4c9a3f", "#8ccf6f"),
    "loss": ColourPair("#5b3f9e", "#a995e8"),
}
# With its colour, this tells a caste's line in every chart, and in grey print too.
CASTE_DASHES = {"workers": "solid", "queen": "solid", "drones": "dash"}

# These lie over the map's cells, and so are the same in both themes. A dark and a light one
# together show over either end of any scale.
MAP_DARK = "#1c1914"
MAP_LIGHT = "#fffffe"  # not the background's white, as the page swaps a theme's colours by value
MAP_RED = "#e8432e"
MAP_SALMON = "#ff8a70"
MAP_GREY = "#c9c3b6"

FONT = "'Beehive Sans', Arial, Helvetica, Roboto, sans-serif"  # --font in assets/styles/base.css
TEXT_SIZE = 13
SMALL_TEXT_SIZE = 12
_TRANSPARENT = "rgba(0,0,0,0)"
# Plotly keeps an axis title inside the figure. Pushed this far, the title rests at the edge, and
# does not move with the width of the ticks.
_TITLE_STANDOFF = 999


@dataclass(frozen=True)
class Theme:
    """How one visitor's charts look. Every figure takes its styles from one."""

    dark: bool = False
    present: bool = False  # for a projector: thicker lines and stronger tick labels
    plain_names: bool = False  # axis titles have no symbols such as ε_q
    scale: float = 1  # multiplies the size of type, markers and margins

    def colour(self, name: str) -> str:
        """Return the CSS colour for a name in COLOURS. A CSS colour is returned as it is."""
        pair = COLOURS.get(name)
        if pair is None:
            return name
        return pair.dark if self.dark else pair.light

    def line(self, colour: str, *, width: float = 2.25, dash: str = "solid") -> Style:
        """Return the style of a line, which is twice as thick on a projector."""
        if self.present:
            width *= 2
        return {"color": self.colour(colour), "width": width, "dash": dash}

    def caste_line(self, caste: str, *, width: float = 2.25) -> Style:
        """Return the style of a caste's line, which is the same in every chart."""
        return self.line(caste, width=width, dash=CASTE_DASHES[caste])

    def marker(
        self,
        symbol: str,
        *,
        size: float = 12,
        colour: str = "ink",
        outline: str = "background",
        outline_width: float = 1.5,
    ) -> Style:
        """Return the style of a marker, whose outline sets it off from what lies under it."""
        return {
            "symbol": symbol,
            "size": size * self.scale,
            "color": self.colour(colour),
            "line": {"color": self.colour(outline), "width": outline_width},
        }

    def font(self, size: float = TEXT_SIZE, *, colour: str = "ink") -> Style:
        """Return the style of text, at a whole number of pixels."""
        return {"family": FONT, "size": round(size * self.scale), "color": self.colour(colour)}

    def margin(self, *, left: int, right: int, top: int, bottom: int) -> Style:
        """Return fixed margins, from their sizes in pixels at a scale of 1."""
        return {
            "l": round(left * self.scale),
            "r": round(right * self.scale),
            "t": round(top * self.scale),
            "b": round(bottom * self.scale),
            "autoexpand": False,
        }

    def axis(self, title: str, **options: Any) -> Style:
        """Return an axis with Plotly's options added. They must include its range."""
        tick_colour = "ink" if self.present else "muted"
        if self.plain_names:
            title = SUBSCRIPTED_SYMBOL.sub("", title).strip()
        return {
            "title": {
                "text": with_subscript_tags(title),
                "font": self.font(),
                "standoff": _TITLE_STANDOFF,
            },
            "tickfont": self.font(SMALL_TEXT_SIZE, colour=tick_colour),
            "gridcolor": self.colour("grid"),
            "linecolor": self.colour("muted"),
            "showline": True,
            "ticks": "",
            "zeroline": False,
            **options,
        }

    def legend(self) -> Style:
        """Return the style of Plotly's own legend, in a row above the chart."""
        return {
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "orientation": "h",
            "font": self.font(SMALL_TEXT_SIZE),
            "bgcolor": _TRANSPARENT,
        }

    def figure(self, traces: list[Trace], *, alt: str, caption: str, **layout: Any) -> Figure:
        """Return a whole figure, with Plotly's options added to its layout.

        Plotly's legend is off, as the page makes its own from `traces.legend_entries`.
        """
        background = self.colour("background")
        return {
            "data": traces,
            "layout": {
                "font": self.font(),
                "paper_bgcolor": background,
                "plot_bgcolor": background,
                "hoverlabel": {"bgcolor": background, "font": self.font()},
                "showlegend": False,
                "meta": figure_meta(alt=alt, caption=caption),
                **layout,
            },
        }


def figure_meta(*, alt: str, caption: str) -> dict[str, Any]:
    """Return what the scripts read from a figure's `layout.meta`.

    `alt` describes the chart to a screen reader, and `caption` goes above it in an export.
    """
    return {"alt": alt, "caption": with_subscript_tags(caption)}


@lru_cache(maxsize=256)
def with_subscript_tags(text: str) -> str:
    """Return a text in Plotly's markup, with ε<sub>q</sub> for ε_q."""
    return SUBSCRIPTED_SYMBOL.sub(r"\1<sub>\2</sub>", text)


def escape_markup(text: str) -> str:
    """Return a text that a figure shows as it is, even if a user wrote it.

    Plotly would read tags, formulas between dollar signs, and a template's %{fields}.
    assets/scripts/drawing/markup.mjs undoes this.
    """
    return escape(text, quote=False).replace("$", "&#36;").replace("%{", "&#37;{")
