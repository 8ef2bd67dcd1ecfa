"""The part of the exported script that draws the paper's boundaries, on any model's map.

The public `boundaries` knows only the paper's square, so a script states the margins of
beehive_core/margins.py itself. tests/app/test_scripts.py compares its curves with the page's.
"""

from collections.abc import Collection

import numpy as np

from app.figures.theme import Theme
from app.inputs.axes import Plane
from beehive_core import Params

from .figures.boundary_lines import boundary_traces
from .planes import impossible_cells

NAMESPACE_IMPORT = "from types import SimpleNamespace"  # `compute_rates_code` needs it

# By a boundary's name on the page: its style, and what is zero along it. NaN leaves a gap.
_BOUNDARIES = {
    "edge of life": ("solid", "life"),
    "drones run short": ("dashed", "h.lambda_w * b - np.maximum(h.lambda_w * r, 1)"),
    "energy matches eggs": (
        "dotted",
        "np.where((life > 0) | (energy < 0), h.eps_q - h.u_d / (h.u_q + h.u_d), np.nan)",
    ),
    "as published": ("dashdot", "np.where(energy > 0, 2 * b + b / h.lambda_d - a, np.nan)"),
}


def compute_rates_code(params_text: str = "p") -> list[str]:
    """Return the code that leaves every cell's parameters in `h`, and its rates in `a` and `b`."""
    return [
        f"h = SimpleNamespace(**vars({params_text}) | varied)  # the hives of all cells",
        "a = (1 - h.eps_w) / h.u_w + h.eps_w * ((1 - h.eps_q) / h.u_q)  # eggs per worker",
        "b = h.eps_w * np.minimum((1 - h.eps_q) / h.u_q, h.eps_q / h.u_d)  # energy's limit",
    ]


def plot_boundaries_code(
    params: Params, plane: Plane, *, curve_names: Collection[str], edge_label: str = "edge of life"
) -> list[str]:
    """Return the code that plots the named curves. It needs `compute_rates_code`."""
    traces = boundary_traces(params, Theme(), curve_names=curve_names, plane=plane)
    names_on_map = {trace["name"] for trace in traces}
    if not names_on_map:
        return []
    boundaries = _BOUNDARIES
    if "viability_energy" in curve_names:  # the paper's own edge, which knows no region G
        boundaries = boundaries | {"edge of life": ("solid", "energy")}
    entries = [
        f'    ("{edge_label if name == "edge of life" else name}", "{style}", {margin}),'
        for name, (style, margin) in boundaries.items()
        if name in names_on_map
    ]
    is_any_impossible = np.any(impossible_cells(plane, params, n=2))  # the corners tell
    blanking = ["    margin = np.where(too_full, np.nan, margin)"] if is_any_impossible else []
    return [
        "",
        "r = a / (1 + np.sqrt(1 + a * h.lambda_w / h.lambda_d))  # the drones' limit on births",
        "energy, life = h.lambda_w * b - 1, h.lambda_w * np.minimum(b, r) - 1",
        "boundaries = [  # each lies where its margin is zero",
        *entries,
        "]",
        "for name, style, margin in boundaries:",
        *blanking,
        "    if np.any(margin < 0) and np.any(margin > 0):",
        '        left.contour(x, y, margin, [0], colors="k", linewidths=3)',
        '        left.contour(x, y, margin, [0], colors="w", linewidths=1.4, linestyles=style)',
        '        left.plot([], [], "k", linestyle=style, label=name)',
        "",
    ]


def plot_best_hive_code(best_text: str, plane: Plane) -> list[str]:
    """Return the code that puts a star on the hive that this expression gives."""
    point = f"best.{plane.x.name}, best.{plane.y.name}"
    return [
        f"best = {best_text}",
        f'left.plot({point}, "w*", mec="black", ms=13, label="best hive")',
    ]
