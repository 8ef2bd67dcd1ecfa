"""A whole model in one file, added to the product without a change to any other.

An apiary is several boxes with the same hive in each. The headings name the files that a real
model would have. To try it:

    python -m tests.toy apiary --boxes 3 -o -
    gunicorn --config python:app.gunicorn_conf "tests.toy:server()"
"""

import tempfile
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import click
import numpy as np
from dash import Input, Output, State, html

from app import models
from app.cli import create_cli
from app.commands.flags import parameter_and_output_flags, read_hive
from app.commands.output import open_output
from app.compute.result_store import ResultStore
from app.figures.hive_map import build_map
from app.figures.map_layer import MapLayer
from app.figures.traces import line_trace
from app.inputs.settings import read_settings
from app.lessons.facts import Fact, LessonMaterial
from app.models.paper import model as paper
from app.models.paper.presets import fixed_preset
from app.models.paper.tables import parameters_of, params_of, table_of
from app.results.file_names import file_stem
from app.results.hive_tables import run_table
from app.results.wording import format_bees
from app.server.application import create_app
from app.views.description import Equation, describe_our_model
from app.views.site import Site
from app.views.tab import Chart, ChartCard, GridExport, HiveExport, MapView, ModelTab, Summary
from beehive_core import Params, equilibrium, simulate
from beehive_core.table import ParameterTable, linear_stops, parameter

# beehive_core/apiary/

MOST_BOXES = 9


@dataclass(frozen=True, kw_only=True)
class Apiary(ParameterTable):
    boxes: int = parameter(
        default=2,
        group="Apiary",
        label="Boxes",
        low=1,
        high=MOST_BOXES,
        whole=True,
        stops=linear_stops(1, MOST_BOXES, step=1),
        help="The number of hives.",
    )


def bees_at_rest(params, apiary):
    return apiary.boxes * equilibrium(params).total


def scan_apiary(values, varied, **options):
    return {"total": values["boxes"] * paper.MODEL.scan(values, varied, **options)["total"]}


# app/models/apiary/computation.py

MODEL = replace(
    paper.MODEL,
    name="apiary",
    scan=scan_apiary,
    has_axis_menus=False,
    parameters=paper.MODEL.parameters + parameters_of(Apiary),
)


# app/models/apiary/exports.py


def growth_table(hive):
    run = hive.run()
    return run_table(hive, {"t": run["t"], "total": hive.values["boxes"] * run["total"]})


# app/models/apiary/commands.py


@click.command("apiary")
@parameter_and_output_flags(MODEL)
def apiary_command(output, **flags):
    """Write the bees of a whole apiary over time."""
    hive = read_hive(MODEL, flags)
    with open_output(output, default_stem=file_stem("growth", hive)) as file:
        file.write_table(growth_table(hive))


COMMANDS = [apiary_command]


# app/models/apiary/facts.py, and lessons/11-boxes.toml

LESSON = """
title = "More boxes"
model = "apiary"

[[step]]
ask = "Two boxes hold $bees_before bees. What do four hold?"
choices = ["As many", "Twice as many"]
answer = 2
after = { boxes = 4 }
expect = ["bees = 2 bees_before"]
explain = "They hold $bees bees."

[[step]]
ask = "Keep over twice as many bees."
after = { boxes = 5 }
goal = ["bees > 2.2 bees_before"]
explain = "Each box adds as many."
"""


def compute_facts(hive):
    return {"bees": bees_at_rest(params_of(hive.values), table_of(Apiary, hive.values))}


@cache
def lessons_directory():
    """Return a folder with the lesson. The cache keeps it until the process ends."""
    directory = tempfile.TemporaryDirectory()
    Path(directory.name, "11-boxes.toml").write_text(LESSON)
    return directory


# app/models/apiary/figures/

LAYER = MapLayer(
    label="All bees",
    unit="Bees",
    description="The colour is the number of bees in all boxes.",
)


def draw_map(state, theme, grid):
    return build_map(
        LAYER, grid["total"], theme, overlays=[], caption="An apiary", plane=MODEL.default_plane
    )


def draw_growth(state, theme):
    trajectory = simulate(params_of(state.values))
    bees = table_of(Apiary, state.values).boxes * trajectory.total
    return bees_figure(trajectory.t, bees, theme, x_title="Time")


def draw_by_boxes(state, theme):
    boxes = np.arange(1, MOST_BOXES + 1)
    return bees_figure(
        boxes, boxes * equilibrium(params_of(state.values)).total, theme, x_title="Boxes"
    )


def bees_figure(x, bees, theme, *, x_title):
    return theme.figure(
        [line_trace("All bees", x, bees, theme.line("ink"))],
        alt=f"All bees against {x_title.lower()}.",
        caption="An apiary",
        xaxis=theme.axis(x_title, range=[0, float(x.max())]),
        yaxis=theme.axis("Bees", range=[0, 1.1 * max(float(bees.max()), 1)]),
        margin=theme.margin(left=70, right=20, top=8, bottom=42),
    )


# app/models/apiary/tab.py


def summarize(state):
    apiary = table_of(Apiary, state.values)
    bees = format_bees(bees_at_rest(params_of(state.values), apiary))
    return Summary(verdict=f"{apiary.boxes} boxes", stats={"Bees": bees})


def apiary_tab():
    growth = Chart(label="Growth", help="All bees over time.", draw=draw_growth)
    by_boxes = Chart(label="By boxes", help="All bees at rest.", draw=draw_by_boxes)
    return ModelTab(
        model=MODEL,
        is_ours=True,
        introduction="Hives in boxes.",
        presets={"pair": fixed_preset("A pair", Params(), Apiary())},
        summarize=summarize,
        map_view=MapView(draw=draw_map, layers={"bees": LAYER}),
        upper_card=ChartCard(charts={"growth": growth}),
        lower_card=ChartCard(charts={"boxes": by_boxes}),
        exports={
            "growth": HiveExport(label="Growth", make_table=growth_table),
            "apiaries": GridExport(label="Grid"),
        },
        lessons=LessonMaterial(
            facts={"bees": Fact(label="Bees in all boxes", format=format_bees)},
            compute_facts=compute_facts,
            folder=Path(lessons_directory().name),
        ),
        description=describe_our_model(
            title="Apiary",
            equations=[Equation(introduction="Boxes add up.", tex="A &= nN", spoken="A is n N.")],
            parameters=parameters_of(Apiary),
            limits=["The hives do not compete for flowers."],
            glossary={"Apiary": "A place where hives are kept."},
        ),
        main_groups=("Apiary",),
    )


# For a real model, its name in app.models.MODELS replaces these two.


def load_site():
    return Site([*models.load_site().model_tabs, apiary_tab()])


beehive = create_cli(model_commands=[*models.load_commands(), *COMMANDS], load_site=load_site)


# The server, with two more callbacks to show that Dash's ordinary ones work.


def repeat(clicks, words):
    return words * clicks


def shout(set_progress, clicks, words):
    set_progress("working")
    return html.B(words.upper() * clicks)


def server():
    settings = read_settings()
    app = create_app(site=load_site(), settings=settings, store=ResultStore(settings))
    outputs = [html.P(id="quick"), html.P(id="slow"), html.P(id="progress")]
    app.layout = html.Div([app.layout, html.Button("go", id="go"), *outputs])
    clicks = Input("go", "n_clicks")
    words = State("go", "children")
    app.callback(Output("quick", "children"), clicks, words)(repeat)
    progress = Output("progress", "children")
    app.callback(Output("slow", "children"), clicks, words, background=True, progress=progress)(
        shout
    )
    return app.server


if __name__ == "__main__":
    beehive()
