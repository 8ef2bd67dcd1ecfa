"""The Paper tab: its figures redrawn and its claims recomputed, when first opened."""

import threading
from typing import Any
from urllib.parse import urlencode

from cachetools import cached
from dash import dcc, html

from app.compute.computation import PREVIEW_SIZE
from app.compute.result_store import ResultStore
from app.figures.theme import Figure, Theme
from app.results.wording import format_parameters
from app.views.parts import attrs, rich, table
from beehive_core import Params
from beehive_core.claims import PAPER_N, Claim, check_claims
from beehive_core.grid import Grid
from beehive_core.params import DEFAULTS, non_defaults
from beehive_core.published import SUPPLEMENT
from beehive_core.table import exact_text

from .computation import grid_request
from .figures import (
    MAP_LAYERS,
    map_figure,
    timeseries_figure,
)
from .outcome import paper_outcome

_STEPS = {
    "paper-ab": "1. Regions A and B",
    "paper-viable": "2. Viability",
    "paper": "3. The wedge",
    "paper-error": "4. The error",
    "exact": "5. The wedge solved (ours)",
}


def _tile(figure: Figure, title: str, about: str, p: Params = DEFAULTS, **view: str) -> html.A:
    keys = {name: exact_text(value) for name, value in non_defaults(p).items()} | view
    graph = dcc.Graph(figure=figure, config={"staticPlot": True}, responsive=True)
    alt = attrs(aria_label=figure["layout"]["meta"]["alt"])
    return html.A(
        [
            html.H3(rich(title)),
            html.Div(graph, className="chart", role="img", **alt),
            html.Div(className="printed"),
            html.P(rich(about)),
        ],
        href="?" + urlencode(keys or {"tab": "explore"}),
        className="card tile",
    )


def _halved(grid: Grid) -> Grid:
    """Every other cell: as much as a tile can show, at a quarter of the download."""
    return Grid(*(a[(slice(None, None, 2),) * a.ndim] for a in vars(grid).values()))


def _claims(claims: list[Claim]) -> html.Div:
    rows = [
        [
            rich(c.claim),
            rich(c.published),
            rich(c.computed),
            html.Span(("✓ " if c.agrees else "≠ ") + c.verdict, className=c.verdict),
            rich(c.explanation),
        ]
        for c in claims
    ]
    return table(
        "The paper's claims", ["Claim", "Published", "Computed now", "Result", "Why"], rows
    )


@cached({}, condition=threading.Condition())  # a class opens the tab together
def page(grids: ResultStore, theme: Theme) -> list[Any]:
    full, preview = (
        grids.get_or_compute(grid_request(DEFAULTS, n)) for n in (PAPER_N, PREVIEW_SIZE)
    )

    def map_tile(grid: Grid, layer: str, title: str) -> html.A:
        figure = map_figure(DEFAULTS, grid, theme, layer_name=layer, bare=True)
        blank = f" Grey: {MAP_LAYERS[layer].blank_label}." if MAP_LAYERS[layer].blank_label else ""
        return _tile(figure, title, MAP_LAYERS[layer].description + blank, layer=layer)

    def variant(changed: dict[str, float]) -> html.A:
        p = Params(**changed)
        figure = map_figure(
            p,
            grids.get_or_compute(grid_request(p, PREVIEW_SIZE)),
            theme,
            layer_name="total",
            bare=True,
        )
        return _tile(figure, format_parameters(p, changed), "", p)

    hive = paper_outcome(DEFAULTS)
    single = timeseries_figure(hive, theme)
    single["layout"]["showlegend"] = True
    single["layout"]["margin"]["autoexpand"] = True
    sections = {
        "One hive": [_tile(single, format_parameters(DEFAULTS, ("eps_q", "eps_w")), hive.verdict)],
        "Every hive": [
            map_tile(_halved(full), x, MAP_LAYERS[x].label) for x in ("total", "ratio", "time")
        ],
        "The analysis, step by step": [map_tile(preview, *step) for step in _STEPS.items()],
        "The supplement's settings": list(map(variant, SUPPLEMENT)),
    }
    parts = [
        html.P(
            "The results of Nathan, DiPietro and Chu (arXiv:2507.17923), recomputed by our "
            "solver. Click a figure to open it in Explore. On the maps, the solid line is the edge "
            "of viability, the dotted one the split, and the dashed one bounds the wedge.",
            className="lead",
        )
    ]
    for title, tiles in sections.items():
        parts += [html.H2(title), html.Div(tiles, className="tiles")]
    return [*parts, html.H2("The claims, checked"), _claims(check_claims(full))]
