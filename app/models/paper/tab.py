"""The Explore tab: the paper's model alone."""

from app.figures.theme import Figure, Theme
from app.inputs.presets import PRESETS
from app.inputs.state import PageState
from app.results.nodes import Node, node
from app.results.wording import OF_THE_BEST
from app.views.tab import Chart, ChartCard, DataExport, MapView, ModelTab, Summary
from beehive_core.equilibrium import REGIONS
from beehive_core.grid import Grid
from beehive_core.params import SPECS

from .computation import GRID
from .exports import grid_table, timeseries_table, whole_steps_table
from .figures import (
    BOTH_ALTRUISMS,
    MAP_LAYERS,
    comb_figure,
    earlier_map_traces,
    energy_figure,
    map_figure,
    phase_figure,
    slices_figure,
    timeseries_figure,
)
from .outcome import PaperOutcome, paper_outcome
from .regions import NO_WORKERS


def _earlier(state: PageState) -> PaperOutcome | None:
    return paper_outcome(state.lesson.earlier.params) if state.lesson.earlier else None


def _summary(state: PageState) -> Summary:
    hive = paper_outcome(state.params)
    stats = hive.stats | ({OF_THE_BEST: "?"} if state.lesson.is_guessing else {})
    return Summary(
        hive.verdict, stats, {} if state.lesson.is_for_beginners else {"Region": hive.region}
    )


def _regions(state: PageState) -> list[Node]:
    if not state.params.w0:
        return [node("li", NO_WORKERS)]
    return [node("li", [node("b", x), node("span", words)]) for x, words in REGIONS.items()]


def _map(state: PageState, theme: Theme, grid: Grid) -> Figure:
    layer, published = state.options["layer"], state.is_on("published")
    return map_figure(
        state.params,
        grid,
        theme,
        layer_name=layer,
        show_published=published,
        beginner=state.lesson.is_for_beginners,
    )


def _earlier_map(state: PageState, theme: Theme) -> list[Figure]:
    earlier = state.lesson.earlier
    return earlier_map_traces(state.params, theme, earlier=earlier.params if earlier else None)


def _timeseries(state: PageState, theme: Theme) -> Figure:
    return timeseries_figure(
        paper_outcome(state.params),
        theme,
        pins=state.pins,
        earlier=_earlier(state),
        whole_span=state.is_on("whole"),
        log_axis=state.is_on("log"),
    )


def _picture(state: PageState, theme: Theme) -> Figure:
    return comb_figure(
        paper_outcome(state.params),
        theme,
        pins=state.pins,
        earlier=_earlier(state),
        whole_span=state.is_on("whole"),
    )


_OVER_TIME = Chart(
    "Bees over time",
    "Workers, drones and their total, simulated from the starting bees. The chart zooms to where "
    "things happen. Drag to zoom yourself, and double-click to go back.",
    _timeseries,
)
_LOWER = {
    "energy": Chart(
        "Energy flow",
        "Ribbons show where the workers' energy ends up. A new worker takes a queen's egg, a "
        "drone, and energy for that drone: the shortest bar sets how many are born.",
        lambda state, theme: energy_figure(
            paper_outcome(state.params), theme, earlier=_earlier(state)
        ),
    ),
    "phase": Chart(
        "Phase plane",
        "Each point is a number of workers and drones, and arrows show where it goes next. On "
        "each coloured line (a nullcline) one caste is steady, so the hive rests where they "
        "cross. Click to start the hive there.",
        lambda state, theme: phase_figure(
            paper_outcome(state.params), theme, earlier=_earlier(state)
        ),
    ),
    "slices": Chart(
        "Slices",
        "Where the hive would end up if one parameter alone changed: pick it under Along. Colours "
        "and letters are the map's regions.",
        lambda state, theme: slices_figure(
            paper_outcome(state.params),
            theme,
            earlier=_earlier(state),
            along=state.options["along"],
        ),
        "along",
        {BOTH_ALTRUISMS: "Both altruisms"} | {name: spec.label for name, spec in SPECS.items()},
    ),
    "picture": Chart(
        "Hive",
        "The comb fills with workers and drones, and energy passes from the flowers to the "
        "workers, the queen and the drones. Press Play, or drag the time.",
        _picture,
    ),
}

STAGE = ModelTab(
    presets=PRESETS,
    summary=_summary,
    square=MapView(GRID, MAP_LAYERS, "layer", {"published": "Show the published boundary"}, _map),
    upper=ChartCard(
        {"timeseries": _OVER_TIME}, switches={"whole": "Whole span", "log": "Log axis"}
    ),
    lower=ChartCard(_LOWER, "view"),
    files={
        "timeseries": DataExport("Time series", timeseries_table),
        "steps": DataExport("A row a time step", whole_steps_table),
        "grid": DataExport("Simulated grid", grid_table, GRID, ("csv", "npz")),
    },
    main=("Altruism",),
    folded=("Start and time span",),
    marks=_earlier_map,
    legend=_regions,
)
