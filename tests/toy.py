"""A whole model in one file, added to the product without a change to any other.

In a pond, eggs become tadpoles, and tadpoles become frogs. Its link lists the threats, such as
"heron = 0.1 (frogs)". Each is a parameter: the share of one state that it takes in a day. The
headings name the files that a real model would have. To try it:

    python -m tests.toy pond --heron 0.2 -o -
    gunicorn --config python:app.gunicorn_conf "tests.toy:server()"
"""

import re
import tempfile
from functools import cache, partial
from pathlib import Path

import click
import numpy as np
from dash import Input, Output, State, html
from scipy.integrate import solve_ivp

from app import models
from app.cli import create_cli
from app.commands.flags import parameter_and_output_flags, read_hive
from app.commands.output import open_output
from app.compute.result_store import ResultStore
from app.figures.hive_map import build_map
from app.figures.map_layer import MapLayer
from app.figures.traces import line_trace
from app.inputs.model import Model, ModelReader
from app.inputs.parameters import Parameter, slider_spec
from app.inputs.presets import default_preset
from app.inputs.settings import read_settings
from app.lessons.facts import Fact, LessonMaterial
from app.results.file_names import file_stem
from app.results.hive_tables import run_table
from app.server.application import create_app
from app.views.description import Equation, describe_our_model
from app.views.site import Site
from app.views.tab import Chart, ChartCard, GridExport, HiveExport, MapView, ModelTab, Summary
from beehive_core.table import ParameterError, quoted

# app/models/pond/model.py

STATES = ("eggs", "tadpoles", "frogs")
LAID = 100  # eggs a day
AGEING = 0.1  # the share of each state that moves on, or dies of age, in a day
DAYS = np.linspace(0, 400, 81)
THREAT = re.compile(rf"(?P<name>\w+) *= *(?P<default>0\.\d+) *\((?P<prey>{'|'.join(STATES)})\)")


def losses(prey_by_threat, values):
    """Return the share of each state that leaves it in a day."""
    shares = dict.fromkeys(STATES, AGEING)
    for threat, prey in prey_by_threat.items():
        shares[prey] = shares[prey] + values[threat]
    return list(shares.values())


def run_pond(prey_by_threat, values):
    shares = np.array(losses(prey_by_threat, values))

    def rates(t, animals):
        return np.array([LAID, *(AGEING * animals[:-1])]) - shares * animals

    solution = solve_ivp(rates, (0, DAYS[-1]), [0, 0, 0], t_eval=DAYS, rtol=1e-8, atol=1e-8)
    return {"t": DAYS, **dict(zip(STATES, solution.y, strict=True))}


def scan_ponds(prey_by_threat, values, varied, *, threads, progress):
    """Return the animals at rest. That is a closed form, so it needs no threads or progress."""
    egg_loss, tadpole_loss, frog_loss = losses(prey_by_threat, {**values, **varied})
    eggs = LAID / egg_loss
    tadpoles = AGEING * eggs / tadpole_loss
    return {"eggs": eggs, "tadpoles": tadpoles, "frogs": AGEING * tadpoles / frog_loss}


def threat_parameter(name, default):
    spec = slider_spec(f"Threat {name}", 0, max(0.5, default), group="Threats")
    return Parameter(name=name, default=default, spec=spec, namespace="threats")


def read_pond(text):
    threats = {}
    for line in re.split(r"[;\n]", text):
        threat = THREAT.fullmatch(line.strip())
        if threat is None:
            raise ParameterError(f"Write a threat as heron = 0.1 (frogs), not as {quoted(line)}.")
        threats[threat["name"]] = threat
    if len(threats) < 2:
        raise ParameterError("The map needs two threats. Add another.")
    prey_by_threat = {name: threat["prey"] for name, threat in threats.items()}
    return Model(
        name="pond",
        parameters=tuple(
            threat_parameter(name, float(threat["default"])) for name, threat in threats.items()
        ),
        run=partial(run_pond, prey_by_threat),
        scan=partial(scan_ponds, prey_by_threat),
        default_axis_names=tuple(threats)[:2],
    )


READER = ModelReader(link_key="threats", read=read_pond)
MODEL = READER.model_of("heron = 0.1 (frogs); pike = 0.1 (tadpoles); frost = 0.1 (eggs)")


# app/models/pond/commands.py


@click.command("pond")
@parameter_and_output_flags(MODEL)
def pond_command(output, **flags):
    """Write a pond's animals over time."""
    hive = read_hive(MODEL, flags)
    with open_output(output, default_stem=file_stem("animals", hive)) as file:
        file.write_table(run_table(hive))


COMMANDS = [pond_command]


# app/models/pond/facts.py, and lessons/11-otters.toml

LESSON = """
title = "Otters"
model = "pond"
threats = "Otter = 0.1 (frogs); pike = 0.1 (tadpoles)"

[[step]]
ask = "The pond has $frogs_before frogs. How many does it have without otters?"
choices = ["As many", "Twice as many"]
answer = 2
after = { Otter = 0 }
expect = ["frogs = 2 frogs_before"]
explain = "It has $frogs frogs."

[[step]]
ask = "Leave under half as many frogs."
after = { Otter = 0.4 }
goal = ["frogs < 0.45 frogs_before"]
explain = "Otters eat frogs."
"""


def frogs_at_rest(hive):
    return float(hive.scan({})["frogs"])


@cache
def lessons_directory():
    """Return a folder with the lesson. The cache keeps it until the process ends."""
    directory = tempfile.TemporaryDirectory()
    Path(directory.name, "11-otters.toml").write_text(LESSON)
    return directory


# app/models/pond/figures/

LAYER = MapLayer(label="Frogs", unit="Frogs", description="The colour is the frogs at rest.")


def draw_map(state, theme, grid):
    plane = state.model("pond").plane(state.options)
    return build_map(
        LAYER,
        grid["frogs"],
        theme,
        overlays=[],
        caption="A pond",
        plane=plane,
        colour_choice=state.options["colour_scale"],
    )


def draw_over_time(state_name, state, theme):
    animals = state.hive("pond").run()[state_name]
    label = state_name.capitalize()
    return theme.figure(
        [line_trace(label, DAYS, animals, theme.line("ink"))],
        alt=f"{label} over time.",
        caption="A pond",
        xaxis=theme.axis("Days", range=[0, DAYS[-1]]),
        yaxis=theme.axis(label, range=[0, 1.1 * animals.max()]),
        margin=theme.margin(left=70, right=20, top=8, bottom=42),
    )


# app/models/pond/tab.py


def summarize(state):
    frogs = f"{frogs_at_rest(state.hive('pond')):.0f}"
    return Summary(verdict=f"{frogs} frogs", stats={"Frogs": frogs})


def chart_of(state_name):
    draw = partial(draw_over_time, state_name)
    return Chart(label=state_name.capitalize(), help="Their number over time.", draw=draw)


def pond_tab():
    return ModelTab(
        model=MODEL,
        is_ours=True,
        introduction="Frogs in a pond.",
        presets={"usual": default_preset("The usual threats", model_name="pond")},
        summarize=summarize,
        map_view=MapView(draw=draw_map, layers={"frogs": LAYER}),
        upper_card=ChartCard(charts={"frogs": chart_of("frogs")}),
        lower_card=ChartCard(charts={"tadpoles": chart_of("tadpoles")}),
        exports={"animals": HiveExport(label="Animals"), "ponds": GridExport(label="Grid")},
        lessons=LessonMaterial(
            facts={"frogs": Fact(label="Frogs at rest")},
            compute_facts=lambda hive: {"frogs": frogs_at_rest(hive)},
            folder=Path(lessons_directory().name),
        ),
        description=describe_our_model(
            title="Pond",
            equations=[
                Equation(introduction="Eggs are laid.", tex="E' &= L - mE", spoken="E gains L.")
            ],
            parameters=MODEL.parameters,
            limits=["Frogs lay no more eggs for being many."],
            glossary={"Tadpole": "A frog's larva."},
        ),
        main_groups=("Threats",),
    )


# For a real model, its name in app.models.MODELS replaces these two.


def load_site():
    return Site([*models.load_site().model_tabs, pond_tab()])


beehive = create_cli(model_commands=[*models.load_commands(), *COMMANDS], load_site=load_site)


# The server, with two more callbacks to show that Dash's ordinary ones work.


def repeat(clicks, words):
    return words * clicks


def shout(set_progress, clicks, words):
    set_progress("working")
    return html.B(words.upper() * clicks)


def server(site=None):
    settings = read_settings()
    app = create_app(site=site or load_site(), settings=settings, store=ResultStore(settings))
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
