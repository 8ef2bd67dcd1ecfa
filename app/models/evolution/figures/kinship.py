"""A worker's relatives, and the three parts of her selection as bars that add up."""

from collections.abc import Iterator

from app.figures.theme import (
    FONT,
    Figure,
    Theme,
    with_subscript_tags,
)
from app.results.nodes import Node, node
from beehive_core.evolution import pressures

from ..outcome import EvolutionOutcome

ROWS, LEFT, WIDTH = 10.4, 43, 44  # the last two in percent


def _text(words: str, x: float, row: float, **more: object) -> Node:
    return node("text", words, x=f"{x:.1f}%", y=f"{(row + 0.5) / ROWS:.1%}", dy="0.35em", **more)


def _bar(name: str, number: str, row: float, start: float, end: float, fill: str) -> Iterator[Node]:
    """start and end are shares of the room for bars."""
    left, width = LEFT + WIDTH * min(start, end), WIDTH * abs(end - start)
    box = {"y": f"{(row + 0.15) / ROWS:.1%}", "height": f"{0.7 / ROWS:.1%}"}
    yield _text(name, 0, row)
    yield node("rect", x=f"{left:.1f}%", width=f"{width:.1f}%", fill=fill, **box)
    yield _text(number, 100, row, text_anchor="end")


def kinship(hive: EvolutionOutcome, theme: Theme) -> Figure:
    p, r = hive.p, hive.e.relatedness
    kin = {"Her son": 1, "A nephew": r, "A brother": 0.5, "A sister": r}
    parts = [_text("A worker's relatedness to:", 0, 0, font_weight=700)]
    for row, (name, share) in enumerate(kin.items(), 1):
        fill = theme.colour("workers" if name == "A sister" else "drones")
        parts += _bar(name, f"{share:.2f}", row, 0, share, fill)

    found = pressures(p, hive.e, p.eps_q, p.eps_w)
    size, sons, nephews = map(float, (found.size, found.sons, found.nephews))
    total = size + sons + nephews
    steps = {
        "The hive's size": (0, size),
        "Her own sons, given up": (size, size + sons),
        "Brothers for nephews": (size + sons, total),
        f"Sum: she gives {'more' if total > 0 else 'less'}" if total else "Sum": (0, total),
    }
    low, high = (pick(0, size, size + sons, total) for pick in (min, max))

    def place(value: float) -> float:
        return (value - low) / (high - low) if high > low else 0.5

    heading = "Selection on her altruism, at the start:" if hive.total else "A dead hive has none:"
    parts.append(_text(heading, 0, 5.4, font_weight=700))
    numbers = {name: f"{b - a + 0:+.2f}".replace("-", "−") for name, (a, b) in steps.items()}
    for i, (name, (start, end)) in enumerate(steps.items()):
        fill = theme.colour("ink" if i == 3 else "pin" if end > start else "queen")
        parts += _bar(name, numbers[name], 6.4 + i, place(start), place(end), fill)
    zero = f"{LEFT + WIDTH * place(0):.1f}%"
    parts.append(
        node(
            "line",
            x1=zero,
            x2=zero,
            y1=f"{6.4 / ROWS:.1%}",
            y2="100%",
            stroke=theme.colour("muted"),
        )
    )

    lettering = {"font_family": FONT, "font_size": 12 * theme.scale, "fill": theme.colour("ink")}
    alt = ", ".join(f"{name} {share:.2f}" for name, share in kin.items())
    alt = f"Relatedness: {alt}. {heading} " + ", ".join(map(" ".join, numbers.items()))
    return {
        "data": [],
        "drawing": [node("svg", parts, width="100%", height="100%", **lettering)],
        "layout": {"meta": {"alt": alt, "caption": with_subscript_tags(hive.caption)}},
    }
