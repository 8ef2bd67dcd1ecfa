"""Where the workers' energy goes, and the three limits on fertilization.

The ribbons are drawn here because Plotly's Sankey trace rearranges its nodes as values change.
"""

import math
from typing import Any

import numpy as np

from beehive_core.model import Array, flows

from ..outcome import Outcome
from ..wording import figures, settings
from .look import Figure, Look, curve

Style = tuple[str, float]  # colour and opacity
_BARS = "Fertilizations per time step allowed by:"
GAP = 0.22  # between ribbons, where all the energy is 1 thick
_ALONG = np.linspace(0, 1, 13)
_EASED = _ALONG**2 * (3 - 2 * _ALONG)


def _moment(hive: Outcome) -> tuple[int, str]:
    """The row of the trajectory to picture, and its description."""
    run = hive.run
    foraging = np.flatnonzero(run.workers >= min(1, run.workers.max()))
    if not hive.p.w0:
        return -1, "No workers: no energy is foraged, and no egg is laid"
    if hive.thrives or foraging[-1] == run.t.size - 1:
        return -1, "At equilibrium" if hive.settled else f"At time {figures(run.t[-1])}"
    return int(foraging[-1]), f"At time {figures(run.t[foraging[-1]])}, as the last worker dies"


def energy(hive: Outcome, look: Look) -> Figure:
    p = hive.p
    row, when = _moment(hive)
    w, d = float(hive.run.workers[row]), float(hive.run.drones[row])
    f = flows(p, 1.0, d / w if w > 1e-300 else math.inf)  # per worker
    there = 1.0 if p.w0 else 0.0
    used = float(f.E_d * p.u_d)
    uses = {
        "Worker eggs": there * f.J_w,
        "Queen eggs": there * f.J_q,
        "Fertilizations": there * used,
        "Wasted": there * max(f.J_d - used, 0),
    }
    limits = {"Queen's eggs": w * f.E_q, "Drones' energy": w * f.J_d / p.u_d, "Drones": d}
    least = min(limits.values())
    binding = [name for name, v in limits.items() if p.w0 and math.isclose(v, least, rel_tol=1e-6)]

    ribbons, labels = _sankey(uses, look)
    most = max(*limits.values(), 1e-9)
    bars = {
        "type": "bar",
        "name": "Limits",
        "orientation": "h",
        "showlegend": False,
        "y": list(limits),
        "x": list(limits.values()),
        "text": [
            f"<b>{figures(v)} ◀ the limit</b>" if name in binding else figures(v)
            for name, v in limits.items()
        ],
        "textposition": "outside",
        "textfont": look.font(12),
        "constraintext": "none",
        "cliponaxis": False,
        "marker": {
            "color": [look["queen"], look["drones"], look["drones"]],
            "opacity": [1 if name in binding else 0.4 for name in limits],
        },
        "hoverinfo": "skip",
        "xaxis": "x2",
        "yaxis": "y2",
    }
    for text, y in (f"{when}, the energy goes to:" if p.w0 else when, 1), (_BARS, 0.255):
        place = {"xref": "paper", "yref": "paper", "x": 0, "y": y, "yanchor": "bottom"}
        labels.append({"text": text, "font": look.font(12, "muted"), "showarrow": False} | place)

    hidden = {"visible": False, "fixedrange": True}
    return look.figure(
        [*ribbons, bars],
        f"Energy flow. {when}. "
        + ", ".join(f"{name} {share:.0%}" for name, share in uses.items())
        + f". {_BARS} "
        + ", ".join(f"{name} {figures(v)}" for name, v in limits.items())
        + f". The limit: {' and '.join(binding) or 'none'}.",
        settings(p),
        xaxis=hidden | {"range": [0, 6]},
        yaxis=hidden | {"range": [1 + 3.9 * GAP, -0.14], "domain": [0.34, 1]},
        xaxis2=hidden | {"range": [0, 1.75 * most], "domain": [0.27, 1], "anchor": "y2"},
        yaxis2={"domain": [0, 0.25], "anchor": "x2", "autorange": "reversed", "fixedrange": True},
        annotations=labels,
        showlegend=False,
        margin=look.margin(8, 8, 22, 4),
    )


def _sankey(uses: dict[str, float], look: Look) -> tuple[list[Figure], list[dict[str, Any]]]:
    kept, eggs, used, wasted = uses.values()
    everything, to_queen, to_drones = sum(uses.values()), eggs + used + wasted, used + wasted
    # The top of each node; y grows downwards.
    start, queen, drones = 0.8 * GAP, kept + 1.6 * GAP, kept + eggs + 2.4 * GAP
    ends = np.cumsum([0, kept + 1.2 * GAP, eggs + 1.1 * GAP, used + GAP]).tolist()
    links = (  # from (x, y), to (x, y), thickness, colour
        (0, start, 1, start, everything, "workers"),
        (1, start, 4, ends[0], kept, "workers"),
        (1, start + kept, 2, queen, to_queen, "queen"),
        (2, queen, 4, ends[1], eggs, "queen"),
        (2, queen + eggs, 3, drones, to_drones, "drones"),
        (3, drones, 4, ends[2], used, "drones"),
        (3, drones + used, 4, ends[3], wasted, "muted"),
    )
    nodes = (
        ("Foraging", 0, start, everything, "workers"),
        ("Workers", 1, start, everything, "workers"),
        ("Queen", 2, queen, to_queen, "queen"),
        ("Drones", 3, drones, to_drones, "drones"),
        *zip(
            uses, [4] * 4, ends, uses.values(), ("workers", "queen", "drones", "muted"), strict=True
        ),
    )

    bands = [
        _band(x0 + (x1 - x0) * _ALONG, y0 + (y1 - y0) * _EASED, size, (look[colour], 0.4))
        for x0, y0, x1, y1, size, colour in links
    ] + [
        _band(np.array([x, x + 0.07]), np.array([y, y]), size, (look[colour], 1))
        for _, x, y, size, colour in nodes
    ]
    labels = []
    for name, x, y, size, _ in nodes:
        end = name in uses
        label: dict[str, Any] = {
            "text": f"{name} <b>{size:.0%}</b>" if end else name,
            "font": look.font(12),
        }
        label |= {"x": x + 0.1, "y": y + size / 2, "xanchor": "left", "showarrow": False}
        if not end:  # under the node, where no ribbon runs
            label |= {"x": x + 0.07, "y": y + size, "yanchor": "top", "xanchor": "right"}
            label |= {"x": 0, "y": y, "yanchor": "bottom", "xanchor": "left"} if x == 0 else {}
        labels.append(label)
    return _merged(bands), labels


def _band(x: Array, top: Array, size: float, style: Style) -> tuple[Style, Array]:
    return style, np.hstack([[x, top], [x[::-1], top[::-1] + size], [[np.nan], [np.nan]]])


def _merged(bands: list[tuple[Style, Array]]) -> list[Figure]:
    """One trace a style, as Plotly's time goes by the trace."""
    traces = []
    for style in dict(bands):
        x, y = np.hstack([outline for own, outline in bands if own == style])
        fill = {"fill": "toself", "fillcolor": style[0], "opacity": style[1]}
        traces.append(curve("", x, y, {"width": 0}, hoverinfo="skip", showlegend=False, **fill))
    return traces
