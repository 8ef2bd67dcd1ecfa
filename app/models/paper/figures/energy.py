"""Where the workers' energy goes, and the three limits on fertilization, as SVG.

Plotly's Sankey trace rearranges its nodes as values change, and any Plotly chart takes ten times
as long to repaint. Shapes stretch with the frame, while text keeps its size.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from app.figures.theme import (
    FONT,
    Figure,
    Theme,
    with_subscript_tags,
)
from app.figures.traces import line_trace
from app.results.nodes import Node, node
from app.results.wording import format_amount, format_number, format_parameters
from beehive_core.model import flows

from ..limits import DRONES
from ..outcome import PaperOutcome

# y grows downwards, and all the energy together is 1 thick.
WIDTH, TOP, BOTTOM = 6.4, -0.45, 3.12
GAP, NODE = 0.22, 0.07
LIMITS_TOP, LIMITS_LEFT, LIMITS_WIDTH, ROW = 2.3, 1.65, 2.3, 0.27
FADED = 0.4
GRAIN = 1000  # shapes are in whole thousandths, which are far quicker to write


@dataclass(frozen=True)
class Budget:
    """In the long run, like the verdict."""

    when: str
    uses: dict[str, float]  # shares of the energy
    heading: str
    limits: dict[str, float]
    binding: list[str]
    needed: float  # to replace deaths, where the hive falls short of that; otherwise 0

    @property
    def alt(self) -> str:
        uses = ", ".join(f"{name} {share:.0%}" for name, share in self.uses.items())
        limits = ", ".join(f"{name} {_count(value)}" for name, value in self.limits.items())
        binding = " and ".join(self.binding) or "none"
        return f"Energy flow. {self.when} {uses}. {self.heading} {limits}. The limit: {binding}."


def _count(value: float) -> str:
    return "plenty" if value > 1e9 else format_amount(value)


def budget(hive: PaperOutcome) -> Budget:
    p, allowed = hive.params, hive.limits.allowed
    f = flows(p, 1.0 if p.w0 else 0.0, allowed[DRONES])  # per worker
    used = float(f.E_d * p.u_d)
    uses = {
        "Worker eggs": f.J_w,
        "Queen eggs": f.J_q,
        "Fertilizations": used,
        "Wasted": max(f.J_d - used, 0),
    }
    when, heading = "At equilibrium, energy goes to:", "Fertilizations per time step allowed by:"
    workers, needed = hive.equilibrium.workers, 0.0
    if not p.w0:
        when = "With no workers, no energy is foraged:"
    elif not hive.thrives:  # it has no lasting size to count by
        workers, needed = 1000, 1000 / p.lambda_w
        when = (
            "On the edge, energy goes to:" if hive.is_on_edge else "As it dies out, energy goes to:"
        )
        heading = f"1,000 workers need {format_number(needed)} births a step. Allowed by:"
    elif not hive.has_settled:
        when = "Once it has settled, energy will go to:"
    limits = {name: workers * value for name, value in allowed.items()}
    return Budget(when, uses, heading, limits, hive.limits.binding, needed)


def energy(hive: PaperOutcome, theme: Theme, earlier: PaperOutcome | None = None) -> Figure:
    """A drawing that fills whatever holds it."""
    b, was = budget(hive), earlier and budget(earlier)
    # Bars in other units cannot be compared.
    bars = was.limits if was and bool(was.needed) == bool(b.needed) else {}
    sankey = _sankey(b.uses, was.uses if was else b.uses, theme)
    parts = [_text(b.when, 0, -0.3), *sankey, *_limits(b, bars, theme)]
    shapes, words = ([part for part in parts if part[0] == tag] for tag in ("path", "text"))
    box = " ".join(str(round(GRAIN * x)) for x in (0, TOP, WIDTH, BOTTOM - TOP))
    stretched = node("svg", shapes, viewBox=box, preserveAspectRatio="none")
    size = {"width": "100%", "height": "100%", "class_": "stretched"}
    drawing = node("svg", [stretched, *words], **size, **_lettering(theme))
    key = [line_trace("before", [], [], theme.line("ghost"))] if bars else []
    meta = {"alt": b.alt, "caption": with_subscript_tags(format_parameters(hive.params))}
    return {"data": key, "drawing": [drawing], "layout": {"meta": meta}}


def _lettering(theme: Theme) -> dict[str, Any]:
    return {"font_family": FONT, "font_size": 12 * theme.scale, "fill": theme.colour("ink")}


def _text(words: str, x: float, y: float, anchor: str = "start", bold: str = "") -> Node:
    place = {"x": f"{x / WIDTH:.2%}", "y": f"{(y - TOP) / (BOTTOM - TOP):.2%}", "dy": "0.35em"}
    content = [("tspan", {}, words), ("tspan", {"font-weight": 700}, bold)] if bold else words
    return "text", place | {"text-anchor": anchor}, content


def _band(
    x0: float, y0: float, x1: float, y1: float, size: float, fill: str, opacity: float
) -> Node:
    left, middle, right = int(GRAIN * x0), int(GRAIN * (x0 + x1) / 2), int(GRAIN * x1)
    a, b = int(GRAIN * y0), int(GRAIN * y1)
    c, d = b + (thick := round(GRAIN * size)), a + thick
    outline = (
        f"M{left} {a}C{middle} {a} {middle} {b} {right} {b}"
        f"V{c}C{middle} {c} {middle} {d} {left} {d}Z"
    )
    return "path", {"d": outline, "fill": fill, "fill-opacity": opacity}, ""


def _sankey(uses: dict[str, float], was: dict[str, float], theme: Theme) -> Iterator[Node]:
    kept, eggs, used, wasted = uses.values()
    everything, to_queen, to_drones = sum(uses.values()), eggs + used + wasted, used + wasted
    # The top of each node.
    start, queen, drones = 0.8 * GAP, kept + 1.6 * GAP, kept + eggs + 2.4 * GAP
    ends = (0, kept + 1.2 * GAP, kept + eggs + 2.3 * GAP, kept + eggs + used + 3.3 * GAP)
    for x0, y0, x1, y1, size, colour in (
        (0, start, 1, start, everything, "workers"),
        (1, start, 4, ends[0], kept, "workers"),
        (1, start + kept, 2, queen, to_queen, "queen"),
        (2, queen, 4, ends[1], eggs, "queen"),
        (2, queen + eggs, 3, drones, to_drones, "drones"),
        (3, drones, 4, ends[2], used, "drones"),
        (3, drones + used, 4, ends[3], wasted, "muted"),
    ):
        yield _band(x0 + NODE, y0, x1, y1, size, theme.colour(colour), FADED)
        yield _band(x1, y1, x1 + NODE, y1, size, theme.colour(colour), 1)
    yield _band(0, start, NODE, start, everything, theme.colour("workers"), 1)
    yield _text("Foraging", 0, start - 0.13)
    yield _text("Workers", 1 + NODE, start + everything + 0.14, "end")
    yield _text("Queen", 2 + NODE, queen + to_queen + 0.14, "end")
    yield _text("Drones", 3 + NODE, drones + to_drones + 0.14, "end")
    for (name, size), y in zip(uses.items(), ends, strict=True):
        old_share, share = f"{was[name]:.0%}", f"{size:.0%}"
        name += "" if old_share == share else f" {old_share.removesuffix('%')} →"
        yield _text(f"{name} ", 4 + 2 * NODE, y + size / 2, bold=share)


def _limits(b: Budget, was: dict[str, float], theme: Theme) -> Iterator[Node]:
    yield _text(b.heading, 0, LIMITS_TOP - 0.17)
    values = [*b.limits.values(), *was.values()]
    tightest = max(b.needed, min(b.limits.values()), min(was.values(), default=0))
    full = min(max(*values, b.needed), 5 * tightest) or 1  # a far longer bar is cut

    def end(value: float) -> float:
        return LIMITS_LEFT + LIMITS_WIDTH * min(value, full) / full

    mark = " ◀ too few" if b.needed > 1.000001 * min(b.limits.values()) else " ◀ the limit"
    for i, (name, value) in enumerate(b.limits.items()):
        y, bound, colour = (
            LIMITS_TOP + i * ROW,
            name in b.binding,
            theme.colour("drones" if i else "queen"),
        )
        height, middle = ROW * (0.58 if was else 0.8), y + 0.4 * ROW
        yield _band(LIMITS_LEFT, y, end(value), y, height, colour, 1 if bound else FADED)
        if was:
            yield _band(
                LIMITS_LEFT,
                y + height,
                end(was[name]),
                y + height,
                0.22 * ROW,
                theme.colour("ghost"),
                1,
            )
        if value > full:
            yield _band(end(full) - 0.3, y, end(full) - 0.24, y, height, theme.colour("paper"), 1)
        yield _text(name, 0, middle)
        number, bold = ("", _count(value) + mark) if bound else (_count(value), "")
        yield _text(number, end(max(value, b.needed, was.get(name, 0))) + NODE, middle, bold=bold)
    if b.needed:
        top = LIMITS_TOP - 0.03
        yield _band(end(b.needed), top, end(b.needed) + 0.02, top, 3 * ROW, theme.colour("ink"), 1)
