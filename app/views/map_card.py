"""The map's card, and the background callback behind "Full resolution" and "Breed"."""

from dash import Dash, Input, Output, dcc, html

from app.compute.compute_callback import ComputeCallback
from app.inputs.settings import Settings

from .bridge import to_script
from .parts import action, attrs, chart, choice, group, help_on, menu, switch, when
from .tab import MapView, Site

POLL_MS = 500
MAIN_LAYERS = 3


def _tools(square: MapView, tabs: list[str]) -> html.Div:
    layers = [choice(layer.label, square.key, name) for name, layer in square.layers.items()]
    main = layers if len(layers) <= MAIN_LAYERS + 1 else layers[:MAIN_LAYERS]
    more = [*layers[len(main) :], *(switch(text, key) for key, text in square.switches.items())]
    tools = [group("Map layer", main)] if square.key else []
    tools += [menu("More", more, kind="layers")] if more else []
    tools.append(action("Other views", "wall", "view", className="wall"))
    for i, (name, layer) in enumerate(square.layers.items()):
        shown = when(**{square.key: [name]}) if square.key else {}
        about = (
            f"Each point is one hive: click one, or drag the red marker. {layer.description} "
            "The key under the map explains its marks."
        )
        kind = "map-title" if i >= len(main) else "chosen"  # its button may be out of sight
        tools.append(html.H2(f"Every hive: {layer.label}", className=square.key and kind, **shown))
        tools.append(help_on("the map", about, **shown))
    return html.Div(tools, className="toolbar", **when(model=tabs))


def layout(site: Site, settings: Settings) -> html.Section:
    sizes = [html.Option(f"{n} × {n}", value=str(n)) for n in settings.grid_sizes]
    runs, grids = (
        when(model=[name for name, stage in site.stages.items() if bool(stage.run) == wanted])
        for wanted in (True, False)
    )
    bottom = [
        html.Span(id="grid-status", role="status"),
        html.Progress(id="grid-bar", max="1", **attrs(aria_label="Progress")),
        html.Select(sizes, id="grid-size", **attrs(aria_label="Size of the full grid"), **grids),
        action("Full resolution", "compute", id="compute-grid", **grids),
        action("New seed", "reseed", "seed", id="reseed", **runs),
        action("Breed", "compute", id="breed", className="primary", **runs),
        action("Cancel", "cancel", id="cancel-grid"),
    ]
    return html.Section(
        [
            *(_tools(stage.square, tabs) for stage, tabs in site.distinct_stages()),
            *chart("map"),
            html.Div(bottom, id="grid-tools", className="toolbar"),
            html.Ul(id="regions", **attrs(aria_label="About the map")),
            *(dcc.Store(id=f"grid-{part}") for part in ("request", "stop", "progress", "reply")),
        ],
        id="map-card",
        className="card",
    )


def register(app: Dash, job: ComputeCallback) -> None:
    app.callback(
        Output("grid-reply", "data"),
        Input("grid-request", "data"),
        background=True,
        progress=[Output("grid-progress", "data")],
        cancel=[Input("grid-stop", "data")],
        interval=POLL_MS,
    )(job.run)
    to_script(app, "grid-progress")
    to_script(app, "grid-reply")
