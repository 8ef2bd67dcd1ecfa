"""The energy flow: ribbons for where the workers' energy goes, over bars for the three limits.

It is drawn as SVG. Plotly's Sankey trace rearranges its nodes as values change, and any Plotly
chart takes ten times as long to repaint.
"""

from dataclasses import dataclass
from typing import NamedTuple

from app.figures.drawing import drawing_figure
from app.figures.theme import Figure, Theme
from app.figures.traces import line_trace

from ..captions import format_parameters
from ..energy_budget import (
    FOR_FERTILIZATIONS,
    FOR_QUEEN_EGGS,
    FOR_WORKER_EGGS,
    WASTED,
    EnergyBudget,
    energy_budget,
    format_allowed,
)
from ..limits import QUEEN_EGGS, Limit
from ..outcome import PaperOutcome
from .energy_canvas import Canvas

# All lengths are in the canvas's units, in which the whole of the energy is 1 thick.
_FADED = 0.4  # the opacity of a ribbon, and of a limit that does not bind
_EARLIER_OPACITY = 0.6

# The ribbons run between upright posts, which stand in these columns.
_FORAGING_X = 0
_WORKERS_X = 1
_QUEEN_X = 2
_DRONES_X = 3
_USES_X = 4
_POST_WIDTH = 0.07
_RIBBON_GAP = 0.22  # the unit of the space between ribbons
_USES_HEADING_Y = -0.3
_LABEL_ABOVE = 0.13
_LABEL_BELOW = 0.14

_BARS_TOP = 2.3
_BARS_LEFT = 1.65
_BARS_WIDTH = 2.3
_ROW_HEIGHT = 0.27
_BARS_HEADING_Y = _BARS_TOP - 0.17
_BAR_HEIGHT = 0.8 * _ROW_HEIGHT
# With an earlier hive, two bars share that height.
_UPPER_BAR_HEIGHT = 0.58 * _ROW_HEIGHT
_EARLIER_BAR_HEIGHT = 0.22 * _ROW_HEIGHT
# The break in a bar that is cut, as distances back from its end.
_BREAK_START = 0.3
_BREAK_END = 0.24
# The upright line at the births that a dying hive would need.
_NEEDED_LINE_TOP = _BARS_TOP - 0.03
_NEEDED_LINE_WIDTH = 0.02
_LONGEST_BAR = 5  # in multiples of the tightest limit; a longer bar is cut
_ROUNDING_MARGIN = 1.000001  # a hive on the very edge has just the births that it needs


class _UseStyle(NamedTuple):
    """How the ribbon to one use of the energy is drawn."""

    colour: str
    gaps_above: float  # all the empty space above its end, in multiples of _RIBBON_GAP


_USE_STYLES = {
    FOR_WORKER_EGGS: _UseStyle(colour="workers", gaps_above=0),
    FOR_QUEEN_EGGS: _UseStyle(colour="queen", gaps_above=1.2),
    FOR_FERTILIZATIONS: _UseStyle(colour="drones", gaps_above=2.3),
    WASTED: _UseStyle(colour="muted", gaps_above=3.3),
}


def energy_figure(
    hive: PaperOutcome,
    theme: Theme,
    *,
    earlier: PaperOutcome | None = None,
    is_in_lesson: bool = False,
) -> Figure:
    """Draw a hive's energy budget, and how it differs from an earlier hive's."""
    budget = energy_budget(hive, per_sample=is_in_lesson or earlier is not None)
    earlier_uses = budget.uses
    earlier_limits: dict[Limit, float] = {}
    if earlier is not None:
        earlier_budget = energy_budget(earlier, per_sample=True)
        earlier_uses = earlier_budget.uses
        earlier_limits = earlier_budget.limits

    canvas = Canvas(theme)
    canvas.add_heading(budget.uses_heading, short_label="Share of the energy", y=_USES_HEADING_Y)
    _draw_energy_uses(canvas, budget.uses, earlier_uses)
    _draw_limits(canvas, budget, earlier_limits)

    legend_traces = [line_trace("before", [], [], theme.line("ghost"))] if earlier_limits else []
    return drawing_figure(
        canvas.nodes(),
        theme,
        alt=budget.description,
        caption=format_parameters(hive.params),
        legend_traces=legend_traces,
        css_class="stretched",
    )


@dataclass(slots=True)
class _Post:
    """A node of the Sankey diagram, as an upright bar: foraging, a caste, or a use."""

    x: float
    top: float
    height: float  # the share of the energy that it takes
    colour: str


def _draw_energy_uses(
    canvas: Canvas, uses: dict[str, float], earlier_uses: dict[str, float]
) -> None:
    """Draw a Sankey diagram, in which each caste uses some energy and passes the rest down."""
    worker_eggs = uses[FOR_WORKER_EGGS]
    queen_eggs = uses[FOR_QUEEN_EGGS]
    fertilizations = uses[FOR_FERTILIZATIONS]
    wasted = uses[WASTED]

    # A caste's post lies under the energy that is used before it, and some gaps lower still.
    all_eggs = worker_eggs + queen_eggs
    foraging = _Post(
        x=_FORAGING_X, top=0.8 * _RIBBON_GAP, height=sum(uses.values()), colour="workers"
    )
    workers = _Post(x=_WORKERS_X, top=foraging.top, height=foraging.height, colour="workers")
    queen = _Post(
        x=_QUEEN_X,
        top=worker_eggs + 1.6 * _RIBBON_GAP,
        height=queen_eggs + fertilizations + wasted,
        colour="queen",
    )
    drones = _Post(
        x=_DRONES_X,
        top=all_eggs + 2.4 * _RIBBON_GAP,
        height=fertilizations + wasted,
        colour="drones",
    )
    use_posts = _use_posts(uses)

    _draw_ribbons(canvas, foraging, [workers])
    _draw_ribbons(canvas, workers, [use_posts[FOR_WORKER_EGGS], queen])
    _draw_ribbons(canvas, queen, [use_posts[FOR_QUEEN_EGGS], drones])
    _draw_ribbons(canvas, drones, [use_posts[FOR_FERTILIZATIONS], use_posts[WASTED]])
    _draw_post(canvas, foraging)

    canvas.add_text("Foraging", x=foraging.x, y=foraging.top - _LABEL_ABOVE)
    for caste, post in {"Workers": workers, "Queen": queen, "Drones": drones}.items():
        below = post.top + post.height + _LABEL_BELOW
        canvas.add_text(caste, x=post.x + _POST_WIDTH, y=below, anchor="end")
    for use, post in use_posts.items():
        _label_use(canvas, use, post, earlier_share=earlier_uses[use])


def _use_posts(uses: dict[str, float]) -> dict[str, _Post]:
    """Stack the posts of the uses, with gaps that leave room for their labels."""
    posts = {}
    used_above = 0.0
    for use, share in uses.items():
        style = _USE_STYLES[use]
        top = used_above + style.gaps_above * _RIBBON_GAP
        posts[use] = _Post(x=_USES_X, top=top, height=share, colour=style.colour)
        used_above += share
    return posts


def _draw_ribbons(canvas: Canvas, source: _Post, targets: list[_Post]) -> None:
    """Share out a post's energy among its targets from the top down, and draw their posts."""
    top = source.top
    for target in targets:
        canvas.add_ribbon(
            left=source.x + _POST_WIDTH,
            right=target.x,
            left_top=top,
            right_top=target.top,
            thickness=target.height,
            colour=target.colour,
            opacity=_FADED,
        )
        _draw_post(canvas, target)
        top += target.height


def _draw_post(canvas: Canvas, post: _Post) -> None:
    right = post.x + _POST_WIDTH
    canvas.add_box(left=post.x, right=right, top=post.top, height=post.height, colour=post.colour)


def _label_use(canvas: Canvas, use: str, post: _Post, *, earlier_share: float) -> None:
    """Write "Wasted 5%", or "Wasted 12 → 5%" if the earlier hive's share was another."""
    percent = f"{post.height:.0%}"
    earlier_percent = f"{earlier_share:.0%}"
    label = f"{use} "
    if earlier_percent != percent:
        label += f"{earlier_percent.removesuffix('%')} → "
    middle = post.top + post.height / 2
    canvas.add_text(label, bold_ending=percent, x=post.x + 2 * _POST_WIDTH, y=middle)


def _draw_limits(canvas: Canvas, budget: EnergyBudget, earlier_limits: dict[Limit, float]) -> None:
    """Draw a bar for each limit, and a line at the births that a dying hive would need."""
    canvas.add_heading(budget.limits_heading, short_label=budget.limits_label, y=_BARS_HEADING_Y)
    # Only a limit that binds keeps its earlier bar. A loose one's could dwarf the present bars.
    earlier_bars = {
        limit: count for limit, count in earlier_limits.items() if limit in budget.binding
    }
    full_count = _count_at_full_width(budget, earlier_bars)
    if earlier_limits and budget.births_needed is None:
        # The bars keep the scale that they had a moment ago, so that twice the count looks it.
        earlier_scale = min(
            max(earlier_limits.values()), _LONGEST_BAR * min(earlier_limits.values())
        )
        full_count = max(full_count, earlier_scale)
    for row, limit in enumerate(budget.limits):
        _draw_limit(
            canvas,
            budget,
            limit,
            top=_BARS_TOP + row * _ROW_HEIGHT,
            earlier_count=earlier_limits.get(limit),
            full_count=full_count,
        )
    if budget.births_needed is not None:
        left = _bar_end(budget.births_needed, full_count)
        height = len(budget.limits) * _ROW_HEIGHT
        canvas.add_box(
            left=left,
            right=left + _NEEDED_LINE_WIDTH,
            top=_NEEDED_LINE_TOP,
            height=height,
            colour="ink",
        )


def _count_at_full_width(budget: EnergyBudget, earlier_limits: dict[Limit, float]) -> float:
    """Choose the bars' scale, so that a loose limit does not shrink the tightest to nothing."""
    needed = budget.births_needed or 0
    largest = max(needed, *budget.limits.values(), *earlier_limits.values())
    tightest = max(needed, min(budget.limits.values()), min(earlier_limits.values(), default=0))
    count = min(largest, _LONGEST_BAR * tightest)
    return count if count > 0 else 1


def _bar_end(count: float, full_count: float) -> float:
    return _BARS_LEFT + _BARS_WIDTH * min(count, full_count) / full_count


def _draw_limit(
    canvas: Canvas,
    budget: EnergyBudget,
    limit: Limit,
    *,
    top: float,
    earlier_count: float | None,
    full_count: float,
) -> None:
    """Draw one row: the limit's name, its bar, and its number after the earlier hive's."""
    count = budget.limits[limit]
    is_binding = limit in budget.binding
    right = _bar_end(count, full_count)
    earlier_bar = earlier_count if is_binding else None
    height = _BAR_HEIGHT if earlier_bar is None else _UPPER_BAR_HEIGHT
    canvas.add_box(
        left=_BARS_LEFT,
        right=right,
        top=top,
        height=height,
        colour="queen" if limit is QUEEN_EGGS else "drones",
        opacity=1 if is_binding else _FADED,
    )
    if earlier_bar is not None:
        canvas.add_box(
            left=_BARS_LEFT,
            right=_bar_end(earlier_bar, full_count),
            top=top + height,
            height=_EARLIER_BAR_HEIGHT,
            colour="ghost",
            opacity=_EARLIER_OPACITY,
        )
    if count > full_count:  # a break near its end shows that the bar is cut
        canvas.add_box(
            left=right - _BREAK_START,
            right=right - _BREAK_END,
            top=top,
            height=height,
            colour="background",
        )

    middle = top + _BAR_HEIGHT / 2
    canvas.add_text(limit.label, x=0, y=middle)
    longest = max(count, budget.births_needed or 0, earlier_bar or 0)
    number_x = _bar_end(longest, full_count) + _POST_WIDTH
    number = format_allowed(count)
    earlier_number = number if earlier_count is None else format_allowed(earlier_count)
    change = "" if earlier_number == number else f"{earlier_number} → "
    if is_binding:
        note = f"{number} ◄ {_binding_note(budget)}"  # Arial has this pointer, and not ◀
        canvas.add_text(change, bold_ending=note, x=number_x, y=middle)
    else:
        canvas.add_text(change + number, x=number_x, y=middle)


def _binding_note(budget: EnergyBudget) -> str:
    births = min(budget.limits.values())
    if budget.births_needed is not None and budget.births_needed > _ROUNDING_MARGIN * births:
        return "too few"
    return "the limit"
