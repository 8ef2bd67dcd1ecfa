"""Where the workers' energy goes, and the three limits on fertilization, as SVG.

Plotly's Sankey trace rearranges its nodes as values change, and any Plotly chart takes ten times
as long to repaint. Shapes stretch with the frame, while text keeps its size.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from beehive_core.model import flows

from ..results.outcome import Outcome
from ..results.wording import figures, settings
from .look import FONT, Figure, Look
from .nodes import Node, lowered, markup, node

# y grows downwards, and all the energy together is 1 thick.
WIDTH, TOP, BOTTOM = 6.1, -0.45, 3.12
GAP, NODE = 0.22, 0.07
LIMITS_TOP, LIMITS_LEFT, LIMITS_WIDTH, ROW = 2.3, 1.65, 2.3, 0.27
LIMITS = "Fertilizations per time step allowed by:"
FADED = 0.4
GRAIN = 1000  # shapes are in whole thousandths, which are far quicker to write
SVG = "http://www.w3.org/2000/svg"


@dataclass(frozen=True)
class Budget:
    when: str
    uses: dict[str, float]  # shares of the energy
    limits: dict[str, float]
    binding: list[str]

    @property
    def alt(self) -> str:
        uses = ", ".join(f"{name} {share:.0%}" for name, share in self.uses.items())
        limits = ", ".join(f"{name} {figures(value)}" for name, value in self.limits.items())
        binding = " and ".join(self.binding) or "none"
        return f"Energy flow. {self.when} {uses}. {LIMITS} {limits}. The limit: {binding}."


def _moment(hive: Outcome) -> tuple[int, str]:
    """The row of the trajectory to picture, and its description."""
    run = hive.run
    last = -1 if hive.thrives else int((run.workers >= min(1, run.workers.max())).nonzero()[0][-1])
    if last in (-1, run.t.size - 1):
        return -1, "At equilibrium" if hive.settled else f"At time {figures(run.t[-1])}"
    return last, f"As the last worker dies (time {figures(run.t[last])})"


def budget(hive: Outcome) -> Budget:
    p = hive.p
    row, when = _moment(hive)
    w, d = float(hive.run.workers[row]), float(hive.run.drones[row])
    f = flows(p, 1.0 if p.w0 else 0.0, d / w if w > 1e-300 else math.inf)  # per worker
    used = float(f.E_d * p.u_d)
    uses = {
        "Worker eggs": f.J_w,
        "Queen eggs": f.J_q,
        "Fertilizations": used,
        "Wasted": max(f.J_d - used, 0),
    }
    limits = {"Queen's eggs": w * f.E_q, "Drones' energy": w * f.J_d / p.u_d, "Drones": d}
    if not p.w0:
        return Budget("With no workers, no energy is foraged:", uses, limits, [])
    least = min(limits.values())
    binding = [name for name, value in limits.items() if math.isclose(value, least, rel_tol=1e-6)]
    return Budget(f"{when}, energy goes to:", uses, limits, binding)


def energy(hive: Outcome, look: Look) -> Figure:
    """A drawing that fills whatever holds it."""
    b = budget(hive)
    parts = [_text(b.when, 0, -0.3), *_sankey(b.uses, look), *_limits(b, look)]
    shapes, words = ([part for part in parts if part[0] == tag] for tag in ("path", "text"))
    box = " ".join(str(round(GRAIN * x)) for x in (0, TOP, WIDTH, BOTTOM - TOP))
    stretched = node("svg", shapes, viewBox=box, preserveAspectRatio="none")
    drawing = node("svg", [stretched, *words], width="100%", height="100%", **_lettering(look))
    return {
        "data": [],
        "drawing": [drawing],
        "layout": {"meta": {"alt": b.alt, "file": "energy.svg"}},
    }


def energy_file(hive: Outcome, look: Look) -> str:
    """A page of its own, with the parameters."""
    caption = [
        node("tspan", piece, dy=3, font_size=9) if low else node("tspan", piece, dy=-3 * (i > 0))
        for i, (low, piece) in enumerate(lowered(settings(hive.p)))
    ]
    size: dict[str, Any] = {"width": 760, "height": 440}
    page = [
        node("rect", fill=look["paper"], **size),
        node("text", caption, x=16, y=24, **_lettering(look)),
        node("svg", energy(hive, look)["drawing"], x=16, y=40, width=728, height=390),
    ]
    return markup([node("svg", page, xmlns=SVG, viewBox="0 0 760 440", **size)])


def _lettering(look: Look) -> dict[str, Any]:
    return {"font_family": FONT, "font_size": 12 * look.scale, "fill": look["ink"]}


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


def _sankey(uses: dict[str, float], look: Look) -> Iterator[Node]:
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
        yield _band(x0 + NODE, y0, x1, y1, size, look[colour], FADED)
        yield _band(x1, y1, x1 + NODE, y1, size, look[colour], 1)
    yield _band(0, start, NODE, start, everything, look["workers"], 1)
    yield _text("Foraging", 0, start - 0.13)
    yield _text("Workers", 1 + NODE, start + everything + 0.14, "end")
    yield _text("Queen", 2 + NODE, queen + to_queen + 0.14, "end")
    yield _text("Drones", 3 + NODE, drones + to_drones + 0.14, "end")
    for (name, size), y in zip(uses.items(), ends, strict=True):
        yield _text(f"{name} ", 4 + 2 * NODE, y + size / 2, bold=f"{size:.0%}")


def _limits(b: Budget, look: Look) -> Iterator[Node]:
    yield _text(LIMITS, 0, LIMITS_TOP - 0.17)
    least, most = min(b.limits.values()), max(b.limits.values())
    full = min(most, 5 * least or most) or 1  # a far longer bar is cut, or the limit would vanish
    for i, (name, value) in enumerate(b.limits.items()):
        y, bound, colour = LIMITS_TOP + i * ROW, name in b.binding, look["drones" if i else "queen"]
        end = LIMITS_LEFT + LIMITS_WIDTH * min(value, full) / full
        number, bold = ("", f"{figures(value)} ◀ the limit") if bound else (figures(value), "")
        yield _band(LIMITS_LEFT, y, end, y, 0.8 * ROW, colour, 1 if bound else FADED)
        if value > full:
            yield _band(end - 0.3, y, end - 0.24, y, 0.8 * ROW, look["paper"], 1)
        yield _text(name, 0, y + 0.4 * ROW)
        yield _text(number, end + NODE, y + 0.4 * ROW, bold=bold)
