"""The Paper tab: the paper's figures drawn again, and its claims recomputed."""

import threading
from typing import Any
from urllib.parse import urlencode

from cachetools import cached
from dash import dcc, html

from app.compute.computation import PREVIEW_SIZE, GridComputation
from app.compute.result_store import ResultStore
from app.figures.theme import Figure, Theme
from app.inputs.hive import Hive
from app.views.parts import attributes, data_table, with_subscripts
from beehive_core import Params
from beehive_core.claims import PAPER_N, Claim, check_claims
from beehive_core.equilibrium import REGIONS
from beehive_core.grid import Grid, Scan
from beehive_core.params import ALTRUISM, DEFAULTS, non_defaults
from beehive_core.published import SUPPLEMENT
from beehive_core.solver.scanning import even_shares
from beehive_core.table import exact_text

from .captions import format_parameters
from .figures import MAP_LAYERS, map_figure, timeseries_figure
from .model import MODEL, SQUARE
from .outcome import paper_outcome
from .tile_exports import add_export_meta

INTRODUCTION = (
    "The results of Nathan, DiPietro and Chu (arXiv:2507.17923), recomputed by our solver. Click "
    "a figure to open it in Explore. On the maps, the solid line is the edge of life. On the "
    "dotted one the drones' energy matches the queen's eggs, and above the dashed one drones run "
    "short."
)
_FIRST_MAPS_HEADING = "Every hive"
# Pixels. On the smallest maps, letters of the usual size would touch.
_SMALL_DISC_SIZE = 13
_SMALL_LETTER_SIZE = 10
SIMULATED_LAYERS = ("total", "ratio", "time")
# The title of each step, by the map layer that shows it.
ANALYSIS_STEPS = {
    "paper-ab": "1. Regions A and B",
    "paper-viable": "2. The edge of life",
    "paper": "3. The wedge",
    "paper-error": "4. The error",
    "exact": "5. The wedge solved (ours)",
}


# Single flight: when a class opens the tab together, one thread builds it and the others wait.
@cached({}, condition=threading.Condition())
def paper_tab_content(store: ResultStore, theme: Theme) -> list[Any]:
    full_grid = _grid_over_square(store, DEFAULTS, PAPER_N)
    preview = _grid_over_square(store, DEFAULTS, PREVIEW_SIZE)
    tile_sized_grid = _every_other_cell(full_grid)
    tiles_by_heading = {
        "One hive": [_single_hive_tile(theme)],
        _FIRST_MAPS_HEADING: [
            _layer_tile(tile_sized_grid, theme, layer_name=name, title=MAP_LAYERS[name].label)
            for name in SIMULATED_LAYERS
        ],
        "The analysis, step by step": [
            _layer_tile(preview, theme, layer_name=name, title=title)
            for name, title in ANALYSIS_STEPS.items()
        ],
        "The supplement's settings": [
            _supplement_tile(store, theme, changes=changes) for changes in SUPPLEMENT
        ],
    }

    content: list[Any] = [html.P(INTRODUCTION, className="lead")]
    for heading, tiles in tiles_by_heading.items():
        content.append(html.H2(heading))
        if heading == _FIRST_MAPS_HEADING:
            content.append(_region_legend())
        content.append(html.Div(tiles, className="tiles"))
    claims = check_claims(
        Grid(eps_q=even_shares(PAPER_N), eps_w=even_shares(PAPER_N), **vars(full_grid))
    )
    content += [html.H2("The claims, checked"), _claims_table(claims)]
    return content


def _grid_over_square(store: ResultStore, params: Params, n: int) -> Scan:
    """Return the grid that Explore would show, whose stored copy it shares."""
    request = GridComputation().request(Hive.of(MODEL, vars(params)), SQUARE, n)
    return Scan(**store.get_or_compute(request))


def _region_legend() -> html.Ul:
    items = [html.Li([html.B(letter), html.Span(meaning)]) for letter, meaning in REGIONS.items()]
    return html.Ul(items, className="region-key", **attributes(aria_label="The maps' regions"))


def _every_other_cell(grid: Scan) -> Scan:
    """Halve the grid's resolution.

    That is as much as a tile can show, at a quarter of the download.
    """
    return Scan(**{name: array[::2, ::2] for name, array in vars(grid).items()})


def _single_hive_tile(theme: Theme) -> html.A:
    hive = paper_outcome(DEFAULTS)
    figure = timeseries_figure(hive, theme)
    # No script draws a legend under a tile, so Plotly's own is used.
    figure["layout"]["showlegend"] = True
    figure["layout"]["legend"] = theme.legend()
    figure["layout"]["margin"]["autoexpand"] = True
    add_export_meta(figure, title="Bees over time", subject="timeseries", params=DEFAULTS)
    title = format_parameters(DEFAULTS, ALTRUISM)
    return _tile(figure, title=title, caption=hive.verdict, link_values={"tab": "explore"})


def _layer_tile(grid: Scan, theme: Theme, *, layer_name: str, title: str) -> html.A:
    layer = MAP_LAYERS[layer_name]
    caption = layer.description
    if layer.blank_label:
        caption += f" Grey: {layer.blank_label}."
    figure = map_figure(DEFAULTS, grid, theme, layer_name=layer_name, bare=True)
    add_export_meta(figure, title=layer.label, subject=f"map-{layer_name}", params=DEFAULTS)
    return _tile(figure, title=title, caption=caption, link_values={"layer": layer_name})


def _supplement_tile(store: ResultStore, theme: Theme, *, changes: dict[str, float]) -> html.A:
    params = Params(**changes)
    grid = _grid_over_square(store, params, PREVIEW_SIZE)
    figure = map_figure(params, grid, theme, layer_name="total", bare=True)
    (letters,) = [trace for trace in figure["data"] if trace["name"] == "regions"]
    letters["marker"]["size"] = _SMALL_DISC_SIZE
    letters["textfont"]["size"] = _SMALL_LETTER_SIZE
    add_export_meta(figure, title=MAP_LAYERS["total"].label, subject="map-total", params=params)
    return _tile(
        figure,
        title=format_parameters(params, changes),
        caption="",
        link_values={name: exact_text(value) for name, value in non_defaults(params).items()},
    )


def _tile(figure: Figure, *, title: str, caption: str, link_values: dict[str, str]) -> html.A:
    """Return a still figure, which is a link to the same thing in Explore."""
    graph = dcc.Graph(figure=figure, config={"staticPlot": True}, responsive=True)
    description = figure["layout"]["meta"]["alt"]
    return html.A(
        [
            html.H3(with_subscripts(title)),
            html.Div(graph, className="chart", role="img", **attributes(aria_label=description)),
            html.Div(className="printed"),
            html.P(with_subscripts(caption)),
        ],
        href="?" + urlencode(link_values),
        className="card tile",
    )


def _claims_table(claims: list[Claim]) -> html.Div:
    rows = []
    for claim in claims:
        mark = "✓" if claim.agrees else "≠"
        rows.append(
            [
                with_subscripts(claim.claim),
                with_subscripts(claim.published),
                with_subscripts(claim.computed),
                html.Span(f"{mark} {claim.verdict}", className=claim.verdict),
                with_subscripts(claim.explanation),
            ]
        )
    header = ["Claim", "Published", "Computed now", "Result", "Why"]
    return data_table(label="The paper's claims", header=header, rows=rows)
