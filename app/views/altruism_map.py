"""The map's card, and the background callback behind "Full resolution"."""

from typing import Any

from dash import Input, Output, dcc, html
from flask import g

from beehive_core.equilibrium import REGIONS

from ..compute.cache import PREVIEW
from ..compute.grid_job import GridJob
from ..figures.altruism_map import altruism_map, markers
from ..figures.layers import LAYERS
from ..inputs.settings import Settings
from ..results.exports import file_stem
from .ask import Ask
from .channel import Channels, Reply, to_script
from .parts import action, attrs, chart, choice, group, help_on, key_of, menu, switch

POLL_MS = 500
MAIN_LAYERS = 3


def layout(settings: Settings) -> html.Section:
    layers = [choice(layer.label, "layer", name) for name, layer in LAYERS.items()]
    more = [*layers[MAIN_LAYERS:], switch("Show the published boundary", "published")]
    top = [
        group("Map layer", layers[:MAIN_LAYERS]),
        menu("More", more, id="layers"),
        help_on("the map", "", id="map-help"),
    ]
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
            html.Div(top, className="toolbar"),
            html.P(id="map-title"),
            *chart("map", "Map of the altruism square"),
            html.Div(bottom, id="grid-tools", className="toolbar"),
            html.Ul(legend, id="regions", **attrs(aria_label="Regions")),
            *(dcc.Store(id=f"grid-{part}") for part in ("ask", "stop", "progress", "reply")),
        ],
        id="map-card",
        className="card",
    )


def register(channels: Channels, job: GridJob) -> None:
    def answer(ask: Ask) -> Reply:
        state, p = ask.state, ask.state.params
        n = ask.size([PREVIEW, *job.settings.grid_sizes])
        grid = job.grids.at_hand(p, n) or job.grids.compute(p, PREVIEW)
        g.preview_instead = grid.eps_q.size != n  # the full grid is gone; the page says so
        n, name = grid.eps_q.size, state.options["layer"]
        figure: dict[str, Any] = altruism_map(p, grid, name, ask.look, state.on("published"))
        figure["layout"]["meta"]["stem"] = file_stem(f"map-{name}-{n}x{n}", p, altruism=False)
        text = {
            "map-help": f"Each point is one hive; click to pick it. {LAYERS[name].about} Lines "
            "part the regions, whose letters are explained under the map.",
            "map-title": LAYERS[name].label if name not in list(LAYERS)[:MAIN_LAYERS] else "",
        }
        key = key_of(figure, markers(p, (), ask.look))
        return ({"figure": figure, "n": n, "text": text, "key": key},)

    channels.add("map", answer)
    app = channels.app
    app.callback(
        Output("grid-reply", "data"),
        Input("grid-ask", "data"),
        background=True,
        progress=[Output("grid-progress", "data")],
        cancel=[Input("grid-stop", "data")],
        interval=POLL_MS,
    )(job.run)
    to_script(app, "gridProgress", Input("grid-progress", "data"))
    to_script(app, "gridReply", Input("grid-reply", "data"))
