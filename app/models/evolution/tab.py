"""The Evolution tab.

Each function here takes what it needs from the page's state, and hands it to a figure.
"""

from app.figures.clock import Clock
from app.figures.theme import Figure, Theme, Trace
from app.inputs.model import Arrays
from app.inputs.state import PageState
from app.models.paper.controls import COST_HINT, LESSER_GROUPS
from app.results.nodes import Node, node
from app.results.wording import OF_THE_BEST
from app.views.tab import (
    Chart,
    ChartCard,
    HiveExport,
    LongRun,
    LongRunDisplay,
    LongRunExport,
    MapView,
    ModelTab,
    Summary,
    Thumbnail,
)
from beehive_core import Params
from beehive_core.equilibrium import equilibria
from beehive_core.evolution import Bred, Evolution, breed, evolve, first_push
from beehive_core.evolution.economy import policed

from . import figures
from .computation import BREEDING, GRID
from .description import DESCRIPTION
from .exports import bred_table, path_table
from .facts import LESSONS, TAKEAWAYS
from .model import MODEL, tables_of
from .obstacles import any_hive_lives
from .outcome import BREEDING_PARAMETERS, SONS_LABEL, EvolutionOutcome, evolution_outcome
from .presets import PRESETS
from .script import write_script

WHY_BREED_DIFFERS = (
    "Breed can end elsewhere: its hives vary, so they usually stay away from where a small change "
    "would shrink or kill them."
)


def _hive(state: PageState) -> EvolutionOutcome:
    return evolution_outcome(*tables_of(state.values))


def _earlier_hive(state: PageState) -> EvolutionOutcome | None:
    earlier = state.lesson.earlier
    if earlier is None:
        return None
    return evolution_outcome(*tables_of(earlier))


def _summarize(state: PageState) -> Summary:
    hive = _hive(state)
    constants = policed(hive.params, hive.evolution)
    at_rest = equilibria(constants, hive.resting_eps_q, hive.resting_eps_w)
    return Summary(
        verdict=hive.verdict,
        stats=hive.stats,
        said_in_verdict=(SONS_LABEL, OF_THE_BEST),
        thumbnail=Thumbnail(
            workers=float(at_rest.workers), drones=float(at_rest.drones), room=hive.best_total
        ),
    )


def _draw_map(state: PageState, theme: Theme, grid: Arrays) -> Figure:
    return figures.map_figure(*tables_of(state.values), grid["total"], theme)


def _map_notes(state: PageState) -> list[Node]:
    if any_hive_lives(*tables_of(state.values)):
        note = f"Arrows and path are theory. {WHY_BREED_DIFFERS}"
    else:
        note = "No hive on this map lives, so it has no arrows."
    return [node("li", note)]


def _draw_path(state: PageState, theme: Theme) -> list[Trace]:
    return figures.path_traces(_hive(state), theme, earlier=_earlier_hive(state))


def _end_of_path(state: PageState) -> dict[str, float]:
    """Return the altruisms at the end of the hive's path. A dead hive has none."""
    hive = _hive(state)
    if not hive.is_alive:
        return {}
    return {"eps_q": hive.resting_eps_q, "eps_w": hive.resting_eps_w}


def _draw_theory(state: PageState, theme: Theme) -> Figure:
    return figures.theory_figure(_hive(state), theme, earlier=_earlier_hive(state))


def _draw_kinship(state: PageState, theme: Theme) -> Figure:
    return figures.kinship_figure(
        _hive(state), theme, earlier=_earlier_hive(state), is_in_lesson=state.lesson.is_open
    )


def _draw_policing(state: PageState, theme: Theme) -> Figure:
    return figures.policing_figure(_hive(state), theme)


def _draw_bred_run(state: PageState, theme: Theme, results: Arrays) -> LongRunDisplay:
    bred = Bred(**results)
    hive = _hive(state)
    return LongRunDisplay(
        figure=figures.bred_figure(hive, bred, theme),
        cloud=figures.bred_cloud(bred, theme),
        clock=Clock(end=max(bred.total.size - 1, 1), unit="Generation"),
        status=hive.compare_with(bred),
    )


def _compile_kernels() -> None:
    one_generation = Evolution(generations=1)
    evolve(Params(), one_generation)
    first_push(Params(), one_generation, direction=0)
    breed(Params(), one_generation)


UPPER_CARD = ChartCard(
    charts={
        "altruism": Chart(
            label="Altruism over time",
            help=(
                "Both altruisms as selection moves them. After Breed, the means of the bred hives "
                f"instead, with their spread. {WHY_BREED_DIFFERS} A run may also end before it "
                "has settled."
            ),
            draw=_draw_theory,
        ),
    },
)

LOWER_CARD = ChartCard(
    link_key="why",
    charts={
        "kinship": Chart(
            label="Why it evolves",
            help=(
                "Relatedness is the share of a relative's genes that a worker has too. Her son has "
                "no father, so all of his genes are hers, and it is 1. "
                "A gene that makes a worker give more can change the hive's size, cost her sons, "
                "and put brothers in place of nephews. Each counts by her relatedness. These "
                "three bars are laid end to end, and the last bar is their sum before rounding. "
                "They are taken where her altruism first moves. A ridge is where two limits on "
                "births meet: the path slides along it, and feels a blend of both sides."
            ),
            draw=_draw_kinship,
        ),
        "policing": Chart(
            label="Effect of policing",
            help=(
                "Where worker altruism comes to rest from this hive in theory, for each level of "
                "policing. A gap means that the hive dies, or does not come to rest. "
                f"{WHY_BREED_DIFFERS}"
            ),
            draw=_draw_policing,
        ),
    },
)

BRED_RUN = LongRun(
    computation=BREEDING,
    draw=_draw_bred_run,
    button_label="Breed",
    button_id="breed",
    invitation="Try it on {hives} hives:",
    caveat=WHY_BREED_DIFFERS,
    working_text="Breeding…",
    seed_parameter="seed",
    seed_button_id="reseed",
    run_only_parameters=BREEDING_PARAMETERS,
)

TAB = ModelTab(
    model=MODEL,
    is_ours=True,
    introduction="Where natural selection takes altruism.",
    presets=PRESETS,
    summarize=_summarize,
    map_view=MapView(
        computation=GRID,
        draw=_draw_map,
        layers=figures.MAP_LAYERS,
        notes=_map_notes,
        overlay=_draw_path,
        end_point=_end_of_path,
    ),
    upper_card=UPPER_CARD,
    lower_card=LOWER_CARD,
    exports={
        "path": HiveExport(label="The path of selection", make_table=path_table),
        "bred": LongRunExport(label="The bred hives", make_table=bred_table),
    },
    lessons=LESSONS,
    description=DESCRIPTION,
    takeaways=TAKEAWAYS,
    main_groups=("Mating and policing",),
    folded_groups=("Breeding", *LESSER_GROUPS),
    layout_variants=("small-controls", "run-tools"),
    long_run=BRED_RUN,
    hint=COST_HINT,
    script=write_script,
    compile_kernels=_compile_kernels,
)
