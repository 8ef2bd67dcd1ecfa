"""The Evolution tab."""

from types import SimpleNamespace
from typing import Any

from app.compute.computation import Computation, ComputeRequest
from app.figures.theme import Theme
from app.inputs.presets import Preset
from app.inputs.state import PageState
from app.results.nodes import Node, node
from app.results.wording import format_bees
from app.views.tab import Chart, ChartCard, DataExport, LongRun, MapView, ModelTab, Summary
from beehive_core import ParameterError, Params
from beehive_core.evolution import Bred, Evolution, breed, pressures
from beehive_core.solver.sweeping import axis
from beehive_core.table import specs

from .exports import bred_table, path_table
from .figures import (
    MAP_LAYERS,
    bred_cloud,
    bred_figure,
    kinship_figure,
    map_figure,
    path_traces,
    policing_figure,
    theory_figure,
)
from .outcome import THEORY_PARAMETERS, EvolutionOutcome, evolution_outcome

TABLES = Params, Evolution
MOST_BEES = 1e9  # queens and drones bred in one run on the page: under a minute
RIDGE = (
    "Bred hives scatter. Those that slip over a sharp ridge or the edge of life lose more than "
    "the others gain, so the cloud keeps back from both."
)


def _hive(state: PageState) -> EvolutionOutcome:
    return evolution_outcome(state.params, state.table(Evolution))


def _earlier(state: PageState) -> EvolutionOutcome | None:
    earlier = state.lesson.earlier
    return evolution_outcome(earlier.params, earlier.table(Evolution)) if earlier else None


def _totals(p: Params, e: Evolution, n: int, **_: object) -> SimpleNamespace:
    return SimpleNamespace(eps_q=axis(n), total=pressures(p, e, axis(n), axis(n)[:, None]).total)


def _breed(p: Params, e: Evolution, n: int, threads: int, progress: Any) -> Bred:
    """No lambda, as a spawned job gets it by name."""
    return breed(p, e, progress)


def _within_limit(order: ComputeRequest) -> None:
    e = order.tables[1]
    if (count := e.hives * e.generations * (1 + e.matings)) > MOST_BEES:
        raise ParameterError(
            f"This run needs {count:,} queens and drones, and the page breeds {MOST_BEES:,.0f} "
            "at most. Choose fewer hives or generations, or use the command “beehive evolve”."
        )


BREEDING = Computation(
    name="bred",
    tables=TABLES,
    compute=_breed,
    result_type=Bred,
    is_long_run=True,
    check_limits=_within_limit,
)


def _bred(state: PageState, theme: Theme, bred: Bred) -> dict[str, Any]:
    last = bred.total.size - 1
    fate = f"hives average {format_bees(bred.total[-1])} bees"
    return {
        "figure": bred_figure(_hive(state), bred, theme),
        "cloud": bred_cloud(bred, theme),
        "clock": {"end": max(last, 1), "unit": "Generation", "card": "map"},
        "status": f"In generation {last:,}, {'every hive died' if bred.died_out else fate}.",
    }


def _legend(state: PageState) -> list[Node]:
    return [node("li", f"Arrows show selection. {RIDGE}", class_="wide")]


def _preset(label: str, p: Params, **kin: Any) -> Preset:
    return Preset.of(label, p, Evolution(**kin))


_BRINK = Params(eps_q=0.2, eps_w=0.9, lambda_w=5, lambda_d=5)
_OVER_TIME = Chart(
    "Altruism over time",
    "Both altruisms as selection moves them. After Breed, the means of the bred hives instead, "
    f"with their spread. {RIDGE}",
    lambda state, theme: theory_figure(_hive(state), theme, earlier=_earlier(state)),
)
_LOWER = {
    "kinship": Chart(
        "Why",
        "A gene that makes a worker give more helps the hive, costs her sons, and trades nephews "
        "for brothers. Each counts by her relatedness. The three bars add up to the last.",
        lambda state, theme: kinship_figure(_hive(state), theme),
    ),
    "policing": Chart(
        "Against policing",
        "Where worker altruism comes to rest from this hive, for each level of policing. A gap "
        "means that the hive dies.",
        lambda state, theme: policing_figure(_hive(state), theme),
    ),
}

STAGE = ModelTab(
    presets={
        "many-mates": _preset("Many mates, no policing", Params()),
        "bumblebees": _preset("One mate, like bumblebees", Params(), matings=1),
        "honeybees": _preset("Many mates and policing, like honeybees", Params(), policing=0.98),
        "brink": _preset("To the brink", _BRINK),
    },
    summary=lambda state: Summary(_hive(state).verdict, _hive(state).stats),
    square=MapView(
        Computation(
            name="selection",
            tables=TABLES,
            compute=_totals,
            result_type=SimpleNamespace,
            is_instant=True,
        ),
        MAP_LAYERS,
        "",
        {},
        lambda state, theme, grid: map_figure(
            state.params, state.table(Evolution), grid.total, theme
        ),
    ),
    upper=ChartCard({"altruism": _OVER_TIME}),
    lower=ChartCard(_LOWER, "why"),
    files={
        "path": DataExport("The path, in theory", path_table),
        "bred": DataExport("The bred run", bred_table, BREEDING, ("csv", "npz")),
    },
    main=("Mating and policing",),
    folded=("Size of a bred run",),
    unused=("d0", "t_end"),
    marks=lambda state, theme: path_traces(_hive(state), theme, earlier=_earlier(state)),
    legend=_legend,
    layout=("small-controls", "run-tools"),
    run=LongRun(
        BREEDING, _bred, tuple(name for name in specs(Evolution) if name not in THEORY_PARAMETERS)
    ),
)
