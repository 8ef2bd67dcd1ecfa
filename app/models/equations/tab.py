"""The Equations tab, on which a visitor changes the model's text.

Each function here takes what it needs from the page's state, and hands it to a figure.
"""

from collections.abc import Callable

import numpy as np

from app.compute.computation import ROUGH_SIZE, GridComputation
from app.figures.map_layer import MapLayer
from app.figures.portrait.plot import portrait_figure
from app.figures.theme import Figure, Theme
from app.inputs.hive import Hive
from app.inputs.model import Arrays, Model
from app.inputs.presets import default_preset
from app.inputs.scales import COLOUR_SCALE_KEY
from app.inputs.state import PageState
from app.results.script import Script, ShownResults
from app.views.editor import Editor
from app.views.live_equations import live_equations_chart
from app.views.portrait import PortraitKeys
from app.views.tab import (
    Chart,
    ChartCard,
    GridExport,
    HiveExport,
    MapView,
    ModelFile,
    ModelTab,
    NameMenu,
)
from beehive_core.equations.parameters import OWN_GROUP
from beehive_core.equations.reader.syntax import FUNCTIONS, TOTAL
from beehive_core.params import SPECS

from .budgets import QUICK_NODES, load_kernel
from .computation import COMPARED_GRID, OWN_GRID
from .costly_work import run_costly
from .description import DESCRIPTION
from .examples import EXAMPLES, GALLERY_NOTE
from .exports import grid_file_results, latex_file, sbml_file
from .facts import LESSONS, TAKEAWAYS
from .figures.formulas import formulas_figure
from .figures.hive_map import map_figure
from .figures.live_equations import live_equations_figure
from .figures.timeseries import timeseries_figure
from .grid_results import GridResults
from .layers import layer_choices, shown_layer
from .outcome import outcome_of, summarize
from .portrait.assembly import typed_portrait
from .portrait.axes import axis_names
from .reading import DEFAULT_MODEL, as_typed
from .script import write_script

DIFFERENCE_KEY = "difference"
WHOLE_SPAN_KEY = "eq_whole"
PORTRAIT_KEYS = PortraitKeys(
    orbits="eq_orbits", jacobian="eq_jacobian", axes=("eq_across", "eq_up")
)


def _hive(state: PageState) -> Hive:
    return state.hive(DEFAULT_MODEL.name)


def _curve_choices(model: Model) -> dict[str, str]:
    words = as_typed(model).words
    names = {name: f"{words.menu_label(name)} over time" for name in words.labels if name != TOTAL}
    return {"": "Bees over time" if words.counts_bees else "Total over time", **names}


LAYER_MENU = NameMenu(link_key="eq_layer", choices=layer_choices)
CURVE_MENU = NameMenu(link_key="eq_curve", choices=_curve_choices)


def _grid_results(state: PageState, grid: Arrays) -> GridResults:
    hive = _hive(state)
    return GridResults(hive=hive, plane=hive.model.plane(state.options), arrays=grid)


def _preview_computation(state: PageState) -> GridComputation:
    return COMPARED_GRID if state.is_on(DIFFERENCE_KEY) else OWN_GRID


def _draw_map(state: PageState, theme: Theme, grid: Arrays) -> Figure:
    results = _grid_results(state, grid)
    return map_figure(
        results,
        theme,
        chosen=LAYER_MENU.chosen_name(state, results.model),
        wants_difference=state.is_on(DIFFERENCE_KEY),
        colour_choice=state.options[COLOUR_SCALE_KEY],
    )


def _draw_timeseries(state: PageState, theme: Theme) -> Figure:
    hive = _hive(state)
    return timeseries_figure(
        hive,
        theme,
        name=CURVE_MENU.chosen_name(state, hive.model),
        pins=state.pins,
        earlier=state.earlier_hive(DEFAULT_MODEL.name),
        whole_span=state.is_on(WHOLE_SPAN_KEY),
    )


def _draw_formulas(state: PageState, theme: Theme) -> Figure:
    return formulas_figure(as_typed(state.model(DEFAULT_MODEL.name)), theme)


def _draw_live_equations(state: PageState, theme: Theme) -> Figure:
    return live_equations_figure(_hive(state), theme, whole_span=state.is_on(WHOLE_SPAN_KEY))


def _draw_portrait(state: PageState, theme: Theme) -> Figure:
    hive = _hive(state)
    model = as_typed(hive.model)
    names = axis_names(model, [state.options[key] for key in PORTRAIT_KEYS.axes])
    starts = PORTRAIT_KEYS.orbit_starts(state, axis_names=names)

    def draw() -> Figure:
        with np.errstate(all="ignore"):  # a text's rates may be any number
            portrait = typed_portrait(
                hive,
                theme,
                names=names,
                orbit_starts=starts.points,
                earlier=state.earlier_hive(DEFAULT_MODEL.name),
            )
            return portrait_figure(portrait, PORTRAIT_KEYS.controls(state, starts), theme)

    return _in_turn_if_costly(state, draw)


def _in_turn_if_costly(state: PageState, draw: Callable[[], Figure]) -> Figure:
    hive = _hive(state)
    if as_typed(hive.model).typed.node_count <= QUICK_NODES:
        return draw()
    # The runs may need a turn of their own, which they could not get from within this one.
    for each in filter(None, [hive, state.earlier_hive(DEFAULT_MODEL.name)]):
        outcome_of(each)
    return run_costly(draw)


def _write_script(state: PageState, shown: ShownResults) -> Script:
    hive = _hive(state)
    # A layer's colours depend on its values, which a rough grid is enough to tell.
    grid = _grid_results(state, run_costly(TAB.map_request(state, ROUGH_SIZE).run))
    layer = shown_layer(
        grid,
        chosen=LAYER_MENU.chosen_name(state, hive.model),
        wants_difference=state.is_on(DIFFERENCE_KEY),
    )
    return write_script(
        hive,
        shown,
        plane=grid.plane,
        layer=layer if grid.model.has_map else None,
        colour_choice=state.options[COLOUR_SCALE_KEY],
        curve=CURVE_MENU.chosen_name(state, hive.model),
        pins=state.pins,
    )


EDITOR = Editor(
    label="Your equations",
    help={
        "w' = E_d - w / 45": "A state, by its rate of change",
        "w(0) = 30": "Its start",
        "mites = 0.1 in [0, 1]": "A parameter, with its slider",
        "c = 1 + w / k": "A named quantity",
        "total = w + d": "What the total counts, if not every state",
        "t_end = 365": "The time span",
        "# Workers": "A comment, or after a line its label",
    },
    help_note=(
        f"Write each product with *, and a power with ^. The time is t. The functions are "
        f"{', '.join(FUNCTIONS)}. The paper's parameters need no line, and are shared with the "
        f"other tabs: {', '.join(SPECS)}."
    ),
    examples=EXAMPLES,
    gallery_note=GALLERY_NOTE,
)

TAB: ModelTab = ModelTab(
    model=DEFAULT_MODEL,
    is_ours=False,  # it opens on the paper's equations, and a change is the visitor's
    introduction="Change a line, and the charts follow. Any change is yours, not the paper's.",
    presets={"defaults": default_preset("The default settings", model_name=DEFAULT_MODEL.name)},
    summarize=lambda state: summarize(_hive(state)),
    editor=EDITOR,
    map_view=MapView(
        draw=_draw_map,
        layers={
            TOTAL: MapLayer(
                label="Total",
                unit="",
                description=(
                    "The colours show the end of each run. The edge, where the total is 1, and "
                    "the star, where it is largest, are read from these cells. Compared with the "
                    "paper's model, green is more and purple is less."
                ),
            )
        },
        name_menu=LAYER_MENU,
        switches={DIFFERENCE_KEY: "Difference from the paper"},
        computation=COMPARED_GRID,
        preview_computation=_preview_computation,
    ),
    upper_card=ChartCard(
        charts={
            "timeseries": Chart(
                label="Time series",
                help=(
                    "The total and the states that it counts. The title's menu has every state "
                    "and named quantity. A faint line is the paper's model at the same settings. "
                    "Drag to zoom, and double-click to go back."
                ),
                draw=_draw_timeseries,
            )
        },
        name_menu=CURVE_MENU,
        switches={WHOLE_SPAN_KEY: "Show the whole time span"},
    ),
    lower_card=ChartCard(
        link_key="eq_view",
        charts={
            "formulas": Chart(
                label="The equations",
                help=(
                    "Your text as it was understood. A state has the colour of its curve, and in "
                    "a hive so has all that belongs to its caste. Export has it as LaTeX."
                ),
                draw=_draw_formulas,
            ),
            "terms": live_equations_chart(_draw_live_equations),
            "phase": PORTRAIT_KEYS.chart(
                help=(
                    "With two states, arrows show where each point goes next. On each nullcline "
                    "one state is steady, and on a grey line a min, a max or an abs switches. An "
                    "equilibrium is filled if it is stable, and near it orbits come in or leave "
                    "along its eigendirections. All are found numerically, so the search can miss "
                    "one where two nullclines only touch."
                ),
                draw=_draw_portrait,
            ),
        },
    ),
    exports={
        "run": HiveExport(label="Time series", suffixes=("csv", "npz")),
        "scan": GridExport(label="Simulated grid", results=grid_file_results),
    },
    model_files=(
        ModelFile(
            label="Equations, as SBML",
            format_name="SBML",
            subject="equations",
            suffix="xml",
            media_type="application/xml",
            make_content=sbml_file,
        ),
        ModelFile(
            label="Equations, as LaTeX",
            format_name="LaTeX",
            subject="equations",
            suffix="tex",
            media_type="text/plain",
            make_content=latex_file,
            can_be_copied=True,
        ),
    ),
    script=_write_script,
    lessons=LESSONS,
    takeaways=TAKEAWAYS,
    description=DESCRIPTION,
    main_groups=(OWN_GROUP, "Altruism"),
    folded_groups=("Start and time span",),
    layout_variants=("editor",),
    compile_kernels=load_kernel,
)
