"""The Seasons tab."""

from app.compute.computation import Computation
from app.inputs.presets import Preset
from app.inputs.state import PageState
from app.results.nodes import Node, node
from app.views.tab import Chart, ChartCard, DataExport, MapView, ModelTab, Summary
from beehive_core import Params
from beehive_core.seasons import Lives, Seasons, sweep

from .exports import fates_table, years_table
from .figures import MAP_LAYERS, climate_figure, comb_figure, map_figure, years_figure
from .outcome import SeasonsOutcome, seasons_outcome

MODEL = Computation(
    name="seasons", tables=(Params, Seasons), compute=sweep, result_type=Lives, is_slow=True
)


def _hive(state: PageState) -> SeasonsOutcome:
    return seasons_outcome(state.params, state.table(Seasons))


def _earlier(state: PageState) -> SeasonsOutcome | None:
    earlier = state.lesson.earlier
    return seasons_outcome(earlier.params, earlier.table(Seasons)) if earlier else None


def _legend(state: PageState) -> list[Node]:
    return [node("li", MAP_LAYERS[state.options["outcome"]].description, class_="wide")]


_YEARS = Chart(
    "Bees through the years",
    "Winters are shaded, and the green band is forage, on a scale of its own. A swarm takes "
    "workers and the queen away, and no worker is born until a new queen lays.",
    lambda state, theme: years_figure(
        _hive(state), theme, pins=state.pins, earlier=_earlier(state)
    ),
)
_LOWER = {
    "comb": Chart(
        "Hive",
        "The comb fills in spring and empties in autumn. Press Play, or drag the time.",
        lambda state, theme: comb_figure(_hive(state), theme, earlier=_earlier(state)),
    ),
    "climate": Chart(
        "Forage and cold",
        "Forage multiplies all of the energy, and averages 1. While it is under 1, cold adds "
        "deaths, and the more so in a small hive.",
        lambda state, theme: climate_figure(_hive(state), theme),
    ),
}

STAGE = ModelTab(
    presets={
        "temperate": Preset.of("A temperate year", Params(), Seasons()),
        "none": Preset.of(
            "No seasons, as in the paper", Params(), Seasons(amplitude=0, swarm_share=0, gap=0)
        ),
        "hard": Preset.of("A hard winter", Params(), Seasons(amplitude=2)),
        "never-swarms": Preset.of("Survives, but never swarms", Params(eps_w=0.2), Seasons()),
    },
    summary=lambda state: Summary(_hive(state).verdict, _hive(state).stats),
    square=MapView(
        MODEL,
        MAP_LAYERS,
        "outcome",
        {},
        lambda state, theme, grid: map_figure(
            state.params, state.table(Seasons), grid, theme, layer_name=state.options["outcome"]
        ),
    ),
    upper=ChartCard({"years": _YEARS}),
    lower=ChartCard(_LOWER, "inside"),
    files={
        "years": DataExport("Through the years", years_table),
        "fates": DataExport("Simulated grid", fates_table, MODEL, ("csv", "npz")),
    },
    main=("Seasons",),
    folded=("Swarms, queens and years",),
    unused=("t_end",),
    legend=_legend,
    layout=("tall-upper-chart", "stacked-buttons", "small-controls"),
)
