"""A second toy, for what the pond lacks: shared parameters, a joint limit and a long run.

Its link's text is just the default of `size`. Its one result is k × size + seed.
"""

from dataclasses import replace

import numpy as np

from app.compute.computation import RunComputation
from app.figures.hive_map import build_map
from app.figures.traces import line_trace, pack_array, point_trace
from app.inputs.model import Model, ModelReader
from app.inputs.parameters import JointLimit, Parameter, slider_spec
from app.inputs.presets import default_preset
from app.lessons.facts import LessonMaterial
from app.models.paper.model import MODEL as PAPER
from app.views.site import Site
from app.views.tab import Chart, ChartCard, GridExport, LongRun, LongRunDisplay, MapView, Summary
from beehive_core import ParameterError
from tests import toy

SHARED = tuple(each for each in PAPER.parameters if each.name in ("k", "lambda_d", "w0"))
LIMIT = JointLimit(
    stand_ins={"seed": 0, "size": 1000},
    is_broken=lambda values: values["seed"] > values["size"],
    refusal=lambda values: ParameterError("The seed must be at most the size."),
    breach="have a seed over their size",
)


def scan(values, varied, **options):
    hives = {**values, **varied}
    assert not np.any(LIMIT.is_broken(hives))
    return {"total": hives["k"] * hives["size"] + hives["seed"]}


def run(values):
    return {"t": np.arange(2.0), "total": np.full(2, scan(values, {})["total"])}


def read(text):
    size_spec = slider_spec("Size", 1, 1000, group="Marsh", is_logarithmic=True)
    seed_spec = slider_spec("Seed", 0, 100, group="Marsh", whole=True)
    own = (
        Parameter(name="size", default=float(text), spec=size_spec, namespace="marsh"),
        Parameter(name="seed", default=1, spec=seed_spec, namespace="marsh"),
    )
    return Model(
        name="marsh",
        parameters=own + SHARED,
        run=run,
        scan=scan,
        default_axis_names=("size", "seed"),
        limit=LIMIT,
    )


READER = ModelReader(link_key="marsh", read=read)
MODEL = READER.model_of("50")


def summarize(state):
    total = f"{state.hive('marsh').run()['total'][-1]:.0f}"
    return Summary(verdict=total, stats={"Total": total})


def draw_map(state, theme, grid):
    plane = state.model("marsh").plane(state.options)
    return build_map(toy.LAYER, grid["total"], theme, overlays=[], caption="", plane=plane)


def draw_chart(state, theme):
    return theme.figure(
        [line_trace("Level", [0, 1], [1, 1], theme.line("ink"))],
        alt="A level line.",
        caption="",
        xaxis=theme.axis("Time", range=[0, 1]),
        yaxis=theme.axis("Level", range=[0, 2]),
        margin=theme.margin(left=70, right=20, top=8, bottom=42),
    )


def draw_long_run(state, theme, results):
    points = pack_array([[1]])
    dot = point_trace("dot", 1, 1, theme.marker("circle"))
    return LongRunDisplay(
        figure=draw_chart(state, theme),
        cloud={"trace": dot, "x": points, "y": points, "times": [0]},
        clock={"end": 1, "unit": "Time"},
        status=f"It ends at {results['total'][-1]:.0f}.",
    )


LONG_RUN = LongRun(
    computation=RunComputation(name="long", compute=lambda hive, progress: hive.run()),
    draw=draw_long_run,
    button_label="Wait",
    button_id="wait",
    invitation="Try a size of {size}:",
    working_text="Waiting…",
    caveat="",
    seed_parameter="seed",
    seed_button_id="new-marsh",
    run_only_parameters=(),
)


def load_site():
    card = ChartCard(charts={"level": Chart(label="Level", help="", draw=draw_chart)})
    tab = replace(
        toy.pond_tab(),
        model=MODEL,
        presets={"usual": default_preset("The usual marsh", model_name="marsh")},
        summarize=summarize,
        map_view=MapView(draw=draw_map, layers={"total": toy.LAYER}),
        upper_card=card,
        lower_card=card,
        exports={"marshes": GridExport(label="Grid")},
        lessons=LessonMaterial(),
        main_groups=("Marsh",),
        long_run=LONG_RUN,
    )
    return Site([*toy.load_site().model_tabs, tab])


def server():
    return toy.server(load_site())
