"""The map of typed equations, with the edge of life and the best hive as its results show them."""

import numpy as np

from app.figures.hive_map import build_map
from app.figures.level_lines import level_line_points
from app.figures.theme import MAP_DARK, MAP_GREY, MAP_LIGHT, Figure, Theme, Trace
from app.figures.traces import in_legend, line_trace, point_trace
from app.results.nodes import rich_text_nodes
from beehive_core.equations.reader.syntax import TOTAL
from beehive_core.model import Array

from ..comparison import BestCells, best_cells, point_of
from ..grid_results import GridResults
from ..layers import shown_layer
from ..map_sentences import map_sentences
from .captions import format_settings

EDGE_TOTAL = 1.0  # a hive with less has died
_LEAST_TOP_FOR_EDGE = 100  # with a smaller top, a total of 1 is no edge of anything


def map_figure(
    grid: GridResults, theme: Theme, *, chosen: str, wants_difference: bool, colour_choice: str
) -> Figure:
    """Draw the `chosen` layer, or its difference from the paper's model if there is one."""
    model, plane = grid.model, grid.plane
    layer = shown_layer(grid, chosen=chosen, wants_difference=wants_difference)
    overlays: list[Trace] = []
    best = BestCells(own=None, paper=None)
    if not grid.is_refused:
        totals = grid.values(TOTAL)
        paper_totals = grid.paper_values(TOTAL) if layer.is_difference else None
        least = EDGE_TOTAL if model.words.is_comparable else -np.inf
        best = best_cells(totals, paper_totals, least=least)
        if paper_totals is not None:
            overlays += _edge(paper_totals, grid, theme, label="the paper's edge", dash="dot")
        label = "edge of life" if model.words.is_comparable else f"total = {EDGE_TOTAL:g}"
        overlays += _edge(totals, grid, theme, label=label, dash="solid")
        overlays += _stars(best, grid, theme)

    constants = grid.hive.constants(varied=plane.parameters)
    figure = build_map(
        layer.style,
        layer.values,
        theme,
        overlays=overlays,
        caption=format_settings(grid.hive, constants),
        plane=plane,
        colour_choice=layer.colour_choice(colour_choice),
        noun=model.noun,
    )
    sentences = map_sentences(grid, layer, best, wants_difference=wants_difference)
    meta = figure["layout"]["meta"]
    meta["sentence"] = rich_text_nodes(" ".join(sentences))
    meta["isCoarse"] = grid.is_coarse
    meta["subject"] = f"{layer.name}-difference" if layer.is_difference else layer.name
    if grid.is_refused:
        figure["drawing"] = []  # the sentence says why, and there is nothing to draw
        figure["data"] = figure["data"][:1]
        meta["alt"] = " ".join(sentences)
    return figure


def _edge(totals: Array, grid: GridResults, theme: Theme, *, label: str, dash: str) -> list[Trace]:
    """Trace where the total is EDGE_TOTAL, on a map whose totals look like counts."""
    finite = totals[np.isfinite(totals)]
    if finite.size == 0 or finite.max() < _LEAST_TOP_FOR_EDGE:
        return []
    if not -EDGE_TOTAL < finite.min() < EDGE_TOTAL:
        return []
    # Near the edge a total changes by ratios, so its logarithm is what runs straight between cells.
    heights = np.log(np.maximum(totals, 1e-9) / EDGE_TOTAL)
    edge_columns, edge_rows = level_line_points(heights, level=0)
    if edge_columns.size == 0:
        return []
    rows, columns = totals.shape
    x = np.interp(edge_columns, np.arange(columns), grid.plane.x.values(columns))
    y = np.interp(edge_rows, np.arange(rows), grid.plane.y.values(rows))
    halo = theme.line(MAP_DARK, width=3)
    line = theme.line(MAP_LIGHT, width=1.25, dash=dash)
    return [
        line_trace(label, x, y, halo, hoverinfo="skip", showlegend=False),
        line_trace(label, x, y, line, hoverinfo="skip", meta=in_legend(outline=MAP_DARK)),
    ]


def _stars(best: BestCells, grid: GridResults, theme: Theme) -> list[Trace]:
    """Mark both best hives. The paper's is the larger, so that it shows from behind the other."""
    traces = []
    if best.paper is not None:
        diamond = theme.marker("diamond", size=17, colour=MAP_GREY, outline=MAP_DARK)
        point = point_of(best.paper, grid.plane, shape=grid.shape)
        traces.append(point_trace("the paper's best", *point, diamond))
    if best.own is not None:
        star = theme.marker("star", size=15, colour=MAP_LIGHT, outline=MAP_DARK)
        name = f"best {grid.model.noun}" if grid.model.words.is_comparable else "largest total"
        traces.append(point_trace(name, *point_of(best.own, grid.plane, shape=grid.shape), star))
    return traces
