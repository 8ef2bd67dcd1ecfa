"""The map's card, and the background callback behind its buttons for full grids and long runs."""

from typing import Any

from dash import Dash, Input, Output, dcc, html

from app.compute.compute_callback import ComputeCallback
from app.inputs.model import Model
from app.inputs.settings import Settings

from . import bridge
from .parts import (
    action_button,
    attributes,
    card_title,
    card_toolbar,
    chart_area,
    name_menu_title,
    shown_when,
    swap_card_button,
    switch_button,
)
from .site import Site
from .tab import LongRun, MapView

FULL_GRID_LABEL = "Full resolution"
POLL_MS = 500  # how often the page asks about its job


def layout(site: Site, settings: Settings) -> html.Section:
    tools = []
    explanations: list[Any] = [
        html.P("Each point of the map is one run of the model. Click one, or drag the red ring."),
        html.P(
            "Click the title of an axis to put another setting on it.",
            **shown_when(
                "model",
                [model_tab.name for model_tab in site.model_tabs if model_tab.model.menu_axes],
            ),
        ),
    ]
    caveats = []
    for model_tab in site.model_tabs:
        visibility = shown_when("model", site.tabs_showing(model_tab))
        tools.append(html.Div(_title(model_tab.map_view), className="model-tools", **visibility))
        explanations.append(html.Div(_layer_descriptions(model_tab.map_view), **visibility))
        if model_tab.long_run is not None:
            caveats.append(html.P(model_tab.long_run.caveat, className="hint caveat", **visibility))
    tools.append(swap_card_button("Other views", to="view"))
    explanations.append(html.Ul(id="map-notes", **attributes(aria_label="About the map")))

    job_stores = [dcc.Store(id=f"job-{part}") for part in ("request", "stop", "progress", "reply")]
    return html.Section(
        [
            card_toolbar("map", tools=tools, explanations=explanations),
            *chart_area("map"),
            html.P(id="map-sentence"),
            html.Div(_job_tools(site, settings), id="grid-tools", className="toolbar"),
            *caveats,
            *job_stores,
        ],
        id="map-card",
        className="card",
    )


def register(app: Dash, compute_callback: ComputeCallback) -> None:
    """Add the callback that assets/scripts/controls/jobs.mjs starts, follows and cancels."""
    add_callback = app.callback(
        Output("job-reply", "data"),
        Input("job-request", "data"),
        background=True,
        progress=[Output("job-progress", "data")],
        cancel=[Input("job-stop", "data")],
        interval=POLL_MS,
    )
    add_callback(compute_callback.run)
    bridge.announce_changes(app, "job-progress")
    bridge.announce_changes(app, "job-reply")


def _title(map_view: MapView) -> list[Any]:
    if map_view.name_menu is not None:
        switches = [switch_button(label, link_key=key) for key, label in map_view.switches.items()]
        return [*name_menu_title(map_view.name_menu.link_key, switches={}), *switches]
    labels = {name: layer.label for name, layer in map_view.layers.items()}
    return card_title(
        labels, link_key=map_view.link_key, switches=map_view.switches, prefix="Every hive: "
    )


def _layer_descriptions(map_view: MapView) -> list[html.P]:
    return [
        html.P(layer.description, **shown_when(map_view.link_key, [name]))
        for name, layer in map_view.layers.items()
    ]


def _job_tools(site: Site, settings: Settings) -> list[Any]:
    """Return the toolbar under the map, which starts and follows a job."""
    sizes = [html.Option(f"{n} × {n}", value=str(n)) for n in settings.grid_sizes]
    grid_tabs = [
        tab for tab, model_tab in site.model_tabs_by_name.items() if model_tab.long_run is None
    ]
    for_grids = shown_when("model", grid_tabs)
    tools = [
        html.Span(id="grid-status", role="status"),
        html.Progress(id="grid-bar", max="1", **attributes(aria_label="Progress")),
        html.Select(
            sizes, id="grid-size", **attributes(aria_label="Size of the full grid"), **for_grids
        ),
        action_button(FULL_GRID_LABEL, action="compute", id="compute-grid", **for_grids),
    ]
    for model_tab in site.model_tabs:
        if model_tab.long_run is not None:
            tools += _long_run_buttons(
                model_tab.long_run, model_tab.model, tabs=site.tabs_showing(model_tab)
            )
    tools.append(action_button("Cancel", action="cancel", id="cancel-grid"))
    return tools


def _long_run_buttons(long_run: LongRun, model: Model, *, tabs: list[str]) -> list[html.Button]:
    visibility = shown_when("model", tabs)
    return [
        action_button(
            "New seed",
            action="reseed",
            value=model.link_keys[long_run.seed_parameter],
            id=long_run.seed_button_id,
            className="reseed",
            **visibility,
        ),
        action_button(
            long_run.button_label,
            action="compute",
            id=long_run.button_id,
            className="primary",
            **visibility,
        ),
    ]
