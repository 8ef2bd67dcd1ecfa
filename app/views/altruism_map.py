"""The map's card, and the background callback behind "Full resolution"."""

from dash import Dash, Input, Output, dcc, html

from beehive_core.equilibrium import REGIONS

from ..compute.grid_job import GridJob
from ..inputs.settings import Settings
from .bridge import to_script
from .parts import action, attrs, chart, choice, group, help_on, menu, switch, when
from .tab import Site, Square

POLL_MS = 500
MAIN_LAYERS = 3


def _tools(square: Square, tabs: list[str]) -> html.Div:
    layers = [choice(layer.label, square.key, name) for name, layer in square.layers.items()]
    more = [*layers[MAIN_LAYERS:], *(switch(text, key) for key, text in square.switches.items())]
    tools = [group("Map layer", layers[:MAIN_LAYERS]), menu("More", more, kind="layers")]
    for i, (name, layer) in enumerate(square.layers.items()):
        shown = when(**{square.key: [name]})
        about = (
            f"Each point is one hive; click to pick it. {layer.about} Lines part the regions, "
            "whose letters are explained under the map."
        )
        tools.append(help_on("the map", about, **shown))
        if i >= MAIN_LAYERS:  # its button is out of sight
            tools.append(html.P(layer.label, className="map-title", **shown))
    return html.Div(tools, className="toolbar", **when(tab=tabs))


def layout(site: Site, settings: Settings) -> html.Section:
    sizes = [html.Option(f"{n} × {n}", value=str(n)) for n in settings.grid_sizes]
    bottom = [
        html.Span(id="grid-status", role="status"),
        html.Progress(id="grid-bar", max="1", **attrs(aria_label="Progress of the grid")),
        html.Select(sizes, id="grid-size", **attrs(aria_label="Size of the full grid")),
        action("Full resolution", "compute", id="compute-grid"),
        action("Cancel", "cancel", id="cancel-grid"),
    ]
    legend = [html.Li([html.B(letter), words]) for letter, words in REGIONS.items()]
    return html.Section(
        [
            *(_tools(stage.square, tabs) for stage, tabs in site.distinct_stages()),
            *chart("map"),
            html.Div(bottom, id="grid-tools", className="toolbar"),
            html.Ul(legend, id="regions", **attrs(aria_label="Regions")),
            *(dcc.Store(id=f"grid-{part}") for part in ("ask", "stop", "progress", "reply")),
        ],
        id="map-card",
        className="card",
    )


def register(app: Dash, job: GridJob) -> None:
    app.callback(
        Output("grid-reply", "data"),
        Input("grid-ask", "data"),
        background=True,
        progress=[Output("grid-progress", "data")],
        cancel=[Input("grid-stop", "data")],
        interval=POLL_MS,
    )(job.run)
    to_script(app, "grid-progress")
    to_script(app, "grid-reply")
