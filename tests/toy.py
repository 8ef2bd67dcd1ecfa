"""The dashboard with a second model and two more callbacks, added as docs/development.md says."""

from dataclasses import dataclass, replace

from dash import Input, Output, State, html

from app.compute.computation import Computation
from app.compute.result_store import ResultStore
from app.inputs.presets import Preset
from app.inputs.settings import read_settings
from app.models.paper.tab import STAGE
from app.server.application import create_app
from app.views.tab import Site, Summary, Tab
from app.views.tabs import SITE
from beehive_core import Params, sweep
from beehive_core.grid import Grid
from beehive_core.table import ParameterTable, linear_stops, parameter


@dataclass(frozen=True)
class Apiary(ParameterTable):
    boxes: float = parameter(
        default=2,
        group="Apiary",
        label="Boxes",
        symbol="n",
        low=1,
        high=9,
        stops=linear_stops(1, 9, step=1),
        help="How many hives.",
    )


def sweep_apiary(p, apiary, n, threads, progress):
    grid = sweep(p, n, threads, progress)
    return replace(grid, total=grid.total * apiary.boxes)


TOY = replace(
    STAGE,
    presets={"pair": Preset("A pair", lambda state: state.with_tables(Apiary()))},
    summary=lambda state: Summary(f"{state.table(Apiary).boxes:g} boxes", {}),
    files={},
    square=replace(
        STAGE.square,
        model=Computation(
            name="apiary", tables=(Params, Apiary), compute=sweep_apiary, result_type=Grid
        ),
    ),
)


def shout(set_progress, clicks, words):
    set_progress("working")
    return html.B(words.upper() * clicks)


def server():
    settings = read_settings()
    app = create_app(settings, ResultStore(settings), Site([*SITE.tabs, Tab("apiary", TOY)]))
    parts = [html.Button("go", id="go"), *(html.P(id=x) for x in ("quick", "slow", "news"))]
    app.layout = html.Div([app.layout, *parts])
    reads = Input("go", "n_clicks"), State("go", "children")
    app.callback(Output("quick", "children"), *reads)(lambda clicks, words: words * clicks)
    progress = Output("news", "children")
    app.callback(Output("slow", "children"), *reads, background=True, progress=progress)(shout)
    return app.server
