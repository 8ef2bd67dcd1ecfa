"""The Seasons tab.

Each function here takes what it needs from the page's state, and hands it to a figure.
"""

from app.figures.theme import Figure, Theme
from app.inputs.model import Arrays
from app.inputs.scales import COLOUR_SCALE_KEY
from app.inputs.state import PageState
from app.models.paper.controls import COST_HINT, LESSER_GROUPS
from app.models.paper.tables import params_of
from app.results.nodes import Node, node
from app.views.tab import (
    Chart,
    ChartCard,
    GridExport,
    HiveExport,
    MapView,
    ModelTab,
    Summary,
    Thumbnail,
)
from beehive_core import Params
from beehive_core.seasons import Seasons, simulate, sweep

from . import figures
from .computation import GRID, lives_of
from .description import DESCRIPTION
from .facts import LESSONS, TAKEAWAYS
from .model import MODEL, tables_of
from .outcome import SeasonsOutcome, seasons_outcome
from .presets import PRESETS
from .script import write_script


def _hive(state: PageState) -> SeasonsOutcome:
    return seasons_outcome(*tables_of(state.values))


def _earlier_hive(state: PageState) -> SeasonsOutcome | None:
    if state.lesson.earlier is None:
        return None
    earlier = tables_of(state.lesson.earlier)
    return None if earlier == tables_of(state.values) else seasons_outcome(*earlier)


def _summarize(state: PageState) -> Summary:
    hive = _hive(state)
    life = hive.life
    share_left = 1.0 if hive.survives else 0.0  # a dead hive's last drones do not count
    thumbnail = Thumbnail(
        workers=share_left * float(life.workers[-1]),
        drones=share_left * float(life.drones[-1]),
        room=float(life.total.max()),
    )
    return Summary(verdict=hive.verdict, stats=hive.stats, thumbnail=thumbnail)


def _draw_map(state: PageState, theme: Theme, grid: Arrays) -> Figure:
    return figures.map_figure(
        *tables_of(state.values),
        lives_of(grid),
        theme,
        layer_name=state.options["outcome"],
        plane=MODEL.plane(state.options),
        colour_choice=state.options[COLOUR_SCALE_KEY],
    )


def _map_notes(state: PageState) -> list[Node]:
    return [node("li", figures.map_note(params_of(state.values), MODEL.plane(state.options)))]


def _draw_years(state: PageState, theme: Theme) -> Figure:
    return figures.years_figure(
        _hive(state),
        theme,
        pins=state.pins,
        earlier=_earlier_hive(state),
        is_in_lesson=state.lesson.is_open,
        close_up=state.lesson.is_open and not state.lesson.goal,
    )


def _draw_comb(state: PageState, theme: Theme) -> Figure:
    return figures.comb_figure(_hive(state), theme, earlier=_earlier_hive(state))


def _draw_climate(state: PageState, theme: Theme) -> Figure:
    return figures.climate_figure(_hive(state), theme)


def _compile_kernels() -> None:
    simulate(Params(), Seasons())
    sweep(Params(), Seasons(), n=2)


UPPER_CARD = ChartCard(
    charts={
        "years": Chart(
            label="Bees through the years",
            help=(
                "Each year starts with spring, on 21 March. With seasons, winters are shaded, and "
                "the green area is forage, on a scale of its own. Like daylight, forage is least "
                "as winter begins, and then grows. A swarm takes workers and the queen away, and "
                "no worker is born until a new queen lays."
            ),
            draw=_draw_years,
        ),
    },
)

LOWER_CARD = ChartCard(
    link_key="inside",
    charts={
        "comb": Chart(
            label="Inside the hive",
            help="The comb holds the bees of one moment. Press Play, or drag the time.",
            draw=_draw_comb,
        ),
        "climate": Chart(
            label="Forage and cold",
            help=(
                "Forage multiplies all of the energy, and averages 1. While it is under 1, cold "
                "adds deaths to a hive that needs warmth, and the more so if it is small. The "
                "curve shows how much that multiplies deaths where there is no crowding."
            ),
            draw=_draw_climate,
        ),
    },
)

TAB = ModelTab(
    model=MODEL,
    is_ours=True,
    introduction="Summers, winters and swarms.",
    presets=PRESETS,
    summarize=_summarize,
    map_view=MapView(
        computation=GRID,
        draw=_draw_map,
        layers=figures.MAP_LAYERS,
        link_key="outcome",
        notes=_map_notes,
    ),
    upper_card=UPPER_CARD,
    lower_card=LOWER_CARD,
    exports={
        "years": HiveExport(label="Through the years"),
        "fates": GridExport(label="Simulated grid"),
    },
    lessons=LESSONS,
    description=DESCRIPTION,
    takeaways=TAKEAWAYS,
    main_groups=("Seasons",),
    folded_groups=("Swarms, queens and years", *LESSER_GROUPS),
    layout_variants=("tall-upper-chart", "small-controls"),
    hint=COST_HINT,
    script=write_script,
    compile_kernels=_compile_kernels,
)
