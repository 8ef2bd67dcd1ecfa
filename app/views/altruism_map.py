"""The map's card, and the background callback behind "Full resolution"."""

from dash import Dash, Input, Output, dcc, html

from beehive_core import Params
from beehive_core.equilibrium import REGIONS

from ..compute.grid_job import GridJob
from ..inputs.settings import Settings
from ..results.nodes import Node, node
from ..results.wording import NO_WORKERS
from .bridge import to_script
from .parts import action, attrs, chart, choice, group, help_on, menu, switch, when
from .tab import Site, Square

POLL_MS = 500
MAIN_LAYERS = 3


def regions(p: Params) -> list[Node]:
    if not p.w0:
        return [node("li", NO_WORKERS)]
    return [node("li", [node("b", x), node("span", words)]) for x, words in REGIONS.items()]


def _tools(square: Square, tabs: list[str]) -> html.Div:
    layers = [choice(layer.label, square.key, name) for name, layer in square.layers.items()]
    more = [*layers[MAIN_LAYERS:], *(switch(text, key) for key, text in square.switches.items())]
    tools = [group("Map layer", layers[:MAIN_LAYERS]), menu("More", more, kind="layers")]
    tools.append(action("Other views", "wall", "view", className="wall"))
    for i, (name, layer) in enumerate(square.layers.items()):
        shown = when(**{square.key: [name]})
        about = (
            f"Each point is one hive: click one, or drag the red marker. {layer.about} "
            "The key under the map explains its marks."
        )
        tools.append(help_on("the map", about, **shown))
        kind = "map-title" if i >= MAIN_LAYERS else "chosen"  # its button may be out of sight
        tools.insert(-1, html.H2(f"Every hive: {layer.label}", className=kind, **shown))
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
    return html.Section(
        [
            *(_tools(stage.square, tabs) for stage, tabs in site.distinct_stages()),
            *chart("map"),
            html.Div(bottom, id="grid-tools", className="toolbar"),
            html.Ul(id="regions", **attrs(aria_label="Regions")),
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
