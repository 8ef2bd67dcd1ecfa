"""The map's card, and the background callback behind its buttons for full grids and long runs."""

from typing import Any

from dash import Dash, Input, Output, dcc, html

from app.compute.compute_callback import ComputeCallback
from app.inputs.settings import Settings

from . import bridge
from .parts import (
    action_button,
    attributes,
    button_group,
    chart_area,
    choice_button,
    help_popup,
    menu,
    shown_when,
    swap_card_button,
    switch_button,
)
from .site import Site
from .tab import LongRun, MapView

FULL_GRID_LABEL = "Full resolution"
POLL_MS = 500  # how often the page asks about its job
MAIN_LAYERS = 3  # those that get a button when there are too many to give each one


def layout(site: Site, settings: Settings) -> html.Section:
    toolbars = [
        html.Div(
            _map_tools(model.map_view),
            className="toolbar",
            **shown_when("model", site.tabs_showing(model)),
        )
        for model in site.models
    ]
    job_stores = [dcc.Store(id=f"job-{part}") for part in ("request", "stop", "progress", "reply")]
    return html.Section(
        [
            *toolbars,
            *chart_area("map"),
            html.Div(_job_tools(site, settings), id="grid-tools", className="toolbar"),
            html.Ul(id="map-notes", **attributes(aria_label="About the map")),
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


def _map_tools(map_view: MapView) -> list[Any]:
    """Return the toolbar above one model's map."""
    layer_names = list(map_view.layers)
    # A menu for one layer would take as much room as its button.
    has_room_for_all = len(layer_names) <= MAIN_LAYERS + 1
    main_layers = layer_names if has_room_for_all else layer_names[:MAIN_LAYERS]

    tools: list[Any] = []
    menu_items = []
    if map_view.link_key is not None:
        main_buttons = []
        for name, layer in map_view.layers.items():
            button = choice_button(layer.label, key=map_view.link_key, value=name)
            if name in main_layers:
                main_buttons.append(button)
            else:
                menu_items.append(button)
        tools.append(button_group("Map layer", main_buttons))
    menu_items += [switch_button(label, key=key) for key, label in map_view.switches.items()]
    if menu_items:
        tools.append(menu("More", menu_items, style_class="layers"))
    tools.append(swap_card_button("Other views", to="view"))

    for name in layer_names:
        tools += _layer_title_and_help(map_view, name, has_main_button=name in main_layers)
    return tools


def _layer_title_and_help(map_view: MapView, name: str, *, has_main_button: bool) -> list[Any]:
    # The styles hide a title that only repeats the chosen button, unless that is in the menu.
    if map_view.link_key is None:
        title_class = ""
    elif has_main_button:
        title_class = "chosen"
    else:
        title_class = "map-title"
    layer = map_view.layers[name]
    help_text = (
        f"Each point is one hive: click one, or drag the red marker. {layer.description} "
        "The key under the map explains its marks."
    )
    visibility = shown_when(map_view.link_key, [name])
    return [
        html.H2(f"Every hive: {layer.label}", className=title_class, **visibility),
        help_popup(help_text, subject="the map", **visibility),
    ]


def _job_tools(site: Site, settings: Settings) -> list[Any]:
    """Return the toolbar under the map, which starts and follows a job."""
    sizes = [html.Option(f"{n} × {n}", value=str(n)) for n in settings.grid_sizes]
    grid_tabs = [tab for tab, model in site.models_by_tab.items() if model.long_run is None]
    for_grids = shown_when("model", grid_tabs)
    tools = [
        html.Span(id="grid-status", role="status"),
        html.Progress(id="grid-bar", max="1", **attributes(aria_label="Progress")),
        html.Select(
            sizes, id="grid-size", **attributes(aria_label="Size of the full grid"), **for_grids
        ),
        action_button(FULL_GRID_LABEL, action="compute", id="compute-grid", **for_grids),
    ]
    for model in site.models:
        if model.long_run is not None:
            tools += _long_run_buttons(model.long_run, tabs=site.tabs_showing(model))
    tools.append(action_button("Cancel", action="cancel", id="cancel-grid"))
    return tools


def _long_run_buttons(long_run: LongRun, *, tabs: list[str]) -> list[html.Button]:
    visibility = shown_when("model", tabs)
    return [
        action_button(
            "New seed",
            action="reseed",
            value=long_run.seed_parameter,
            id=long_run.seed_button_id,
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
