"""The Explore tab, which shows the paper's model alone.

Each function here takes what it needs from the page's state, and hands it to a figure.
"""

from app.figures.portrait.plot import portrait_figure
from app.figures.theme import Figure, Theme, Trace
from app.inputs.model import Arrays
from app.inputs.scales import COLOUR_SCALE_KEY
from app.inputs.state import PageState
from app.results.nodes import Node, node
from app.results.wording import OF_THE_BEST
from app.views.live_equations import live_equations_chart
from app.views.portrait import PortraitKeys
from app.views.tab import (
    Chart,
    ChartCard,
    ChartMenu,
    GridExport,
    HiveExport,
    MapView,
    ModelFile,
    ModelTab,
    ReadingTab,
    Summary,
    Thumbnail,
)
from beehive_core import Params, simulate, sweep
from beehive_core.equilibrium import REGIONS
from beehive_core.grid import Scan
from beehive_core.params import SPECS

from . import figures
from .controls import COST_HINT
from .description import DESCRIPTION
from .exports import whole_steps_table
from .facts import LESSONS, TAKEAWAYS
from .model import MODEL, SQUARE
from .opening import OPENING_CARDS
from .outcome import TOTAL_LABEL, PaperOutcome, paper_outcome
from .planes import has_workers
from .presets import PRESETS
from .reading_tab import paper_tab_content
from .regions import NO_WORKERS
from .sbml import sbml
from .script import write_script
from .tables import params_of

_ROOM_WHILE_GUESSING = 4  # in multiples of k
PORTRAIT_KEYS = PortraitKeys(orbits="orbits", jacobian="jacobian")


def _hive(state: PageState) -> PaperOutcome:
    return paper_outcome(params_of(state.values))


def _earlier_hive(state: PageState) -> PaperOutcome | None:
    if state.lesson.earlier is None:
        return None
    earlier = params_of(state.lesson.earlier)
    return None if earlier == params_of(state.values) else paper_outcome(earlier)


def _summarize(state: PageState) -> Summary:
    hive = _hive(state)
    stats = dict(hive.stats)
    if state.lesson.is_guessing:
        stats[OF_THE_BEST] = "?"
    region_row = {} if state.lesson.is_for_beginners else {"Region": hive.region}
    # While she guesses, a comb that the best hive fills would tell her how far off that is.
    room = _ROOM_WHILE_GUESSING * hive.params.k if state.lesson.is_guessing else hive.best_total
    return Summary(
        verdict=hive.verdict,
        stats=stats,
        said_in_verdict=(TOTAL_LABEL,),
        extra_pin_rows=region_row,
        thumbnail=Thumbnail(
            workers=hive.workers, drones=hive.drones, room=max(room, hive.params.k)
        ),
    )


def _draw_map(state: PageState, theme: Theme, grid: Arrays) -> Figure:
    return figures.map_figure(
        params_of(state.values),
        Scan(**grid),
        theme,
        layer_name=state.options["layer"],
        plane=MODEL.plane(state.options),
        show_published=state.is_on("published"),
        beginner=state.lesson.is_for_beginners,
        colour_choice=state.options[COLOUR_SCALE_KEY],
    )


def _map_notes(state: PageState) -> list[Node]:
    if not has_workers(MODEL.plane(state.options), params_of(state.values)):
        return [node("li", NO_WORKERS)]
    if state.lesson.is_for_beginners:  # her map has no letters
        return []
    regions = [
        node("li", [node("b", letter), node("span", meaning)])
        for letter, meaning in REGIONS.items()
    ]
    return [
        node("li", "Each letter names a region, whose hives share a fate and a limit:"),
        *regions,
    ]


def _draw_lesson_marks(state: PageState, theme: Theme) -> list[Trace]:
    lesson = state.lesson
    traces = []
    hive = _hive(state)
    if lesson.is_open and not lesson.is_for_beginners and hive.region in REGIONS:
        traces.append(figures.region_legend_trace(hive, theme))
    if lesson.earlier is not None and MODEL.plane(state.options) == SQUARE:
        traces += figures.earlier_map_traces(
            params_of(state.values), theme, earlier=params_of(lesson.earlier)
        )
    return traces


def _draw_timeseries(state: PageState, theme: Theme) -> Figure:
    return figures.timeseries_figure(
        _hive(state),
        theme,
        pins=state.pins,
        earlier=_earlier_hive(state),
        whole_span=state.is_on("whole"),
        log_axis=state.is_on("log"),
    )


def _draw_energy(state: PageState, theme: Theme) -> Figure:
    return figures.energy_figure(
        _hive(state), theme, earlier=_earlier_hive(state), is_in_lesson=state.lesson.is_open
    )


def _draw_phase(state: PageState, theme: Theme) -> Figure:
    starts = PORTRAIT_KEYS.orbit_starts(state)
    portrait = figures.hive_portrait(
        _hive(state),
        theme,
        orbit_starts=starts.points,
        earlier=_earlier_hive(state),
        is_in_lesson=state.lesson.is_open,
    )
    return portrait_figure(portrait, PORTRAIT_KEYS.controls(state, starts), theme)


def _draw_ranking(state: PageState, theme: Theme) -> Figure:
    return figures.ranking_figure(
        _hive(state), theme, earlier=_earlier_hive(state), is_guessing=state.lesson.is_guessing
    )


def _draw_slices(state: PageState, theme: Theme) -> Figure:
    along = state.options["along"]
    if along == figures.RANKING:
        return _draw_ranking(state, theme)
    return figures.slices_figure(_hive(state), theme, earlier=_earlier_hive(state), along=along)


def _draw_comb(state: PageState, theme: Theme) -> Figure:
    return figures.comb_figure(
        _hive(state),
        theme,
        pins=state.pins,
        earlier=_earlier_hive(state),
        whole_span=state.is_on("whole"),
    )


def _draw_live_equations(state: PageState, theme: Theme) -> Figure:
    return figures.live_equations_figure(
        _hive(state),
        theme,
        pins=state.pins,
        earlier=_earlier_hive(state),
        whole_span=state.is_on("whole"),
    )


def _compile_kernels() -> None:
    simulate(Params(), times=[1])
    sweep(Params(), n=2)


UPPER_CARD = ChartCard(
    charts={
        "timeseries": Chart(
            label="Bees over time",
            help=(
                "Workers, drones and their total, simulated from the starting bees. Crowding "
                "begins at the carrying capacity k, but a hive grows on until it has made deaths "
                "as common as births. Drag to zoom, and double-click to go back."
            ),
            draw=_draw_timeseries,
        ),
    },
    switches={"whole": "Show every time step", "log": "Logarithmic scale"},
)

LOWER_CARD = ChartCard(
    link_key="view",
    charts={
        "energy": Chart(
            label="Energy flow",
            help=(
                "Ribbons show where the workers' energy ends up. A new worker takes a queen's egg, "
                "a drone, and energy for that drone: the shortest bar sets how many are born."
            ),
            draw=_draw_energy,
        ),
        "terms": live_equations_chart(_draw_live_equations),
        "phase": PORTRAIT_KEYS.chart(
            help=(
                "Each point is a number of workers and drones, and arrows show where it goes next. "
                "On each nullcline one caste is steady, so a hive rests where they cross. On the "
                "grey lines a min or a max switches. An equilibrium is filled if it is stable, and "
                "near it orbits follow its eigendirections in or out. A click starts the hive "
                "there, and Clear takes it back. The halving holds once the hive is near rest, and "
                "a spiral often fades before one turn shows. This analysis is ours."
            ),
            draw=_draw_phase,
        ),
        figures.RANKING: Chart(
            label="What matters most",
            help=(
                "Our ranking of the settings by their elasticities: +0.30% means that 1% more of "
                "one gives about 0.3% more bees at equilibrium. It holds for small changes."
            ),
            draw=_draw_ranking,
        ),
        "slices": Chart(
            label="One setting at a time",
            help=(
                "How the hive's final size would change if one setting alone did. Under a curve, "
                "each letter names a region of the map, whose hives share a fate and a limit."
            ),
            draw=_draw_slices,
            menu=ChartMenu(
                link_key="along",
                title="Change",
                choices={
                    figures.BOTH_ALTRUISMS: "Both altruisms",
                    **{name: spec.label for name, spec in SPECS.items()},
                },
                unlisted=(figures.RANKING,),
            ),
        ),
        "picture": Chart(
            label="Inside the hive",
            help=(
                "The comb fills with workers and drones, and energy passes from the flowers to the "
                "workers, the queen and the drones. Above the solid line, which is the carrying "
                "capacity k, the hive is crowded. Press Play, or drag the time."
            ),
            draw=_draw_comb,
        ),
    },
)

TAB = ModelTab(
    model=MODEL,
    is_ours=False,
    introduction="A model beehive. Altruism is the share of energy passed on.",
    presets=PRESETS,
    summarize=_summarize,
    map_view=MapView(
        draw=_draw_map,
        layers=figures.MAP_LAYERS,
        link_key="layer",
        switches={"published": "Show the published boundary"},
        notes=_map_notes,
        overlay=_draw_lesson_marks,
    ),
    upper_card=UPPER_CARD,
    lower_card=LOWER_CARD,
    exports={
        "timeseries": HiveExport(label="Time series"),
        "steps": HiveExport(label="A row a time step", make_table=whole_steps_table),
        "grid": GridExport(label="Simulated grid"),
    },
    lessons=LESSONS,
    description=DESCRIPTION,
    opening_cards=OPENING_CARDS,
    takeaways=TAKEAWAYS,
    main_groups=("Altruism",),
    folded_groups=("Start and time span",),
    hint=COST_HINT,
    script=write_script,
    model_files=(
        ModelFile(
            label="The paper's model, as SBML",
            format_name="SBML",
            subject="hive",
            suffix="xml",
            media_type="application/xml",
            make_content=lambda hive: sbml(params_of(hive.values)),
        ),
    ),
    reading_tabs=(ReadingTab(name="paper", build=paper_tab_content),),
    compile_kernels=_compile_kernels,
)
