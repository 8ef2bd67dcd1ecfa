"""Why selection acts as it does: a worker's relatives, and its three parts as bars that add up."""

from dataclasses import dataclass
from functools import cache

from app.figures.drawing import CENTRED_ON_Y, as_sentence, drawing_figure
from app.figures.theme import Figure, Theme
from app.results.nodes import Node, node
from beehive_core.evolution import Evolution

from ..course import Course, find_course
from ..outcome import EvolutionOutcome

# Heights are in rows of text, from the top.
_ROW_COUNT = 10.4
_RELATIVES_HEADING_ROW = 0
_SELECTION_HEADING_ROW = 5.4
_BAR_INSET = 0.15  # from the top of its row
_BAR_HEIGHT = 0.7
# The room for the bars, between their labels and their numbers, in percent of the width.
_BARS_LEFT = 43
_BARS_WIDTH = 44
_DECIMALS = 2
_SLOW_DECIMALS = 4  # at most, for the small sum that drives a slow slide
_RELATEDNESS_EXPLAINED = "Relatedness: the share of their genes she has"


@dataclass(frozen=True, kw_only=True)
class _Bar:
    """One row of the drawing. Its bar runs from `start` to `end`, on the scale of its group."""

    label: str
    number: str
    start: float
    end: float
    colour: str


@dataclass(frozen=True)
class _Scale:
    """The values at the left and the right end of the room for bars."""

    low: float
    high: float

    def share(self, value: float) -> float:
        """Return how far along the room a value lies. On a scale of no length, it is halfway."""
        return (value - self.low) / (self.high - self.low) if self.high > self.low else 0.5


def kinship_figure(
    hive: EvolutionOutcome,
    theme: Theme,
    *,
    earlier: EvolutionOutcome | None = None,
    is_in_lesson: bool = False,
) -> Figure:
    """Draw a worker's relatedness to her kin, and the selection that first moves her altruism."""
    about_relatives = _RELATEDNESS_EXPLAINED if is_in_lesson else "A worker's relatedness to:"
    relatives = _relative_bars(hive.evolution)
    nodes = [
        _heading(about_relatives, short_label="Relatedness", row=_RELATIVES_HEADING_ROW),
        *_bar_nodes(relatives, _Scale(low=0, high=1), theme, first_row=_RELATIVES_HEADING_ROW + 1),
    ]
    if hive.is_alive:
        course = find_course(hive, earlier=earlier)
        heading = f"Selection on her altruism, {course.where}:"
        if is_in_lesson:  # two steps may push opposite ways, as they start from other shares
            heading = f"Selection on a worker who passes on {course.push.eps_w:.0%}:"
        selection = _selection_bars(course)
        ends = [0, *(bar.end for bar in selection)]
        scale = _Scale(low=min(ends), high=max(ends))
        nodes += [
            _heading(heading, short_label="Selection", row=_SELECTION_HEADING_ROW),
            *_bar_nodes(selection, scale, theme, first_row=_SELECTION_HEADING_ROW + 1),
            *_connectors(selection, scale, theme, first_row=_SELECTION_HEADING_ROW + 1),
            _zero_line(scale, theme, first_row=_SELECTION_HEADING_ROW + 1),
        ]
        about_selection = f"{heading} {_describe(selection)}"
    else:
        about_selection = "No selection acts on a dead hive."
        nodes.append(_heading(about_selection, short_label="", row=_SELECTION_HEADING_ROW))
    alt = f"Relatedness: {_describe(relatives)}. {about_selection}"
    return drawing_figure(nodes, theme, alt=alt, caption=hive.caption)


def _relative_bars(evolution: Evolution) -> list[_Bar]:
    """Return a bar for each relative.

    A nephew is a sister's son, and as closely related as she is.
    """
    return [
        _relative_bar("Her son", 1, colour="drones"),
        _relative_bar("A nephew", evolution.relatedness, colour="drones"),
        _relative_bar("A brother", 0.5, colour="drones"),
        _relative_bar("A sister", evolution.relatedness, colour="workers"),
    ]


def _relative_bar(label: str, relatedness: float, *, colour: str) -> _Bar:
    return _Bar(label=label, number=f"{relatedness:.2f}", start=0, end=relatedness, colour=colour)


def _selection_bars(course: Course) -> list[_Bar]:
    """Return a bar for each part of selection, starting where the last one ends, and their sum."""
    parts = {
        "The hive's size": course.push.size,
        "Sons given up": course.push.sons,
        "Brothers for nephews": course.push.nephews,
    }
    bars = []
    total = 0.0
    for label, part in parts.items():
        start = total
        total += part
        number = _format_signed(part, most_decimals=_DECIMALS)
        colour = "gain" if part > 0 else "loss"
        bars.append(_Bar(label=label, number=number, start=start, end=total, colour=colour))
    number = _format_signed(total, most_decimals=_SLOW_DECIMALS if course.is_moving else _DECIMALS)
    label = f"Sum: {course.result}"
    bars.append(_Bar(label=label, number=number, start=0, end=total, colour="ink"))
    return bars


def _format_signed(value: float, *, most_decimals: int) -> str:
    """Write a number with the fewest decimals that show it. Zero has no sign."""
    for decimals in range(_DECIMALS, most_decimals + 1):
        if round(value, decimals) != 0:
            return f"{value:+.{decimals}f}".replace("-", "−")
    return f"{0:.{_DECIMALS}f}"


def _describe(bars: list[_Bar]) -> str:
    return ", ".join(f"{bar.label} {bar.number}" for bar in bars)


def _bar_nodes(bars: list[_Bar], scale: _Scale, theme: Theme, *, first_row: float) -> list[Node]:
    nodes = []
    for index, bar in enumerate(bars):
        row = first_row + index
        left = scale.share(min(bar.start, bar.end))
        right = scale.share(max(bar.start, bar.end))
        rectangle = node(
            "rect",
            x=_x_position(left),
            width=f"{_BARS_WIDTH * (right - left):.1f}%",
            fill=theme.colour(bar.colour),
            y=_rows_as_percent(row + _BAR_INSET),
            height=_rows_as_percent(_BAR_HEIGHT),
        )
        label = _text(bar.label, x_percent=0, row=row)
        number = _text(bar.number, x_percent=100, row=row, text_anchor="end")
        nodes += [label, rectangle, number]
    return nodes


def _connectors(bars: list[_Bar], scale: _Scale, theme: Theme, *, first_row: float) -> list[Node]:
    """Join the end of each part to the bar below, which goes on from there."""
    lines = []
    for index, bar in enumerate(bars[:-1]):
        x = _x_position(scale.share(bar.end))
        top = _rows_as_percent(first_row + index + _BAR_INSET)
        bottom = _rows_as_percent(first_row + index + 1 + _BAR_INSET + _BAR_HEIGHT)
        stroke = theme.colour("ink")
        lines.append(node("line", x1=x, x2=x, y1=top, y2=bottom, stroke=stroke, stroke_width=1.5))
    return lines


def _zero_line(scale: _Scale, theme: Theme, *, first_row: float) -> Node:
    x = _x_position(scale.share(0))
    top = _rows_as_percent(first_row)
    return node("line", x1=x, x2=x, y1=top, y2="100%", stroke=theme.colour("muted"))


def _heading(text: str, *, short_label: str, row: float) -> Node:
    return as_sentence(_text(text, x_percent=0, row=row, font_weight=700), short_label=short_label)


def _text(text: str, *, x_percent: float, row: float, **attributes: object) -> Node:
    middle = _rows_as_percent(row + 0.5)
    return node("text", text, x=f"{x_percent:.1f}%", y=middle, dy=CENTRED_ON_Y, **attributes)


def _x_position(share_of_bars: float) -> str:
    return f"{_BARS_LEFT + _BARS_WIDTH * share_of_bars:.1f}%"


@cache  # the rows never move, and writing numbers is most of this drawing's time
def _rows_as_percent(rows: float) -> str:
    return f"{rows / _ROW_COUNT:.1%}"
