"""The Seasons tab."""

from app.compute.computation import Model
from app.inputs.presets import Preset
from app.inputs.state import State
from app.results.exports import grid_table, years_table
from app.results.nodes import Node, node
from app.views.tab import Card, File, Square, Stage, Summary, View
from beehive_core import Params
from beehive_core.seasons import Lives, Seasons, sweep

from . import figures as draw
from .outcome import Seasoned, seasoned

MODEL = Model("seasons", (Params, Seasons), sweep, Lives, costly=True)


def _hive(state: State) -> Seasoned:
    return seasoned(state.params, state.of(Seasons))


def _ghost(state: State) -> Seasoned | None:
    ghost = state.scene.ghost
    return seasoned(ghost.params, ghost.of(Seasons)) if ghost else None


def _legend(state: State) -> list[Node]:
    return [node("li", draw.LAYERS[state.options["outcome"]].about, class_="wide")]


_YEARS = View(
    "Bees through the years",
    "Winters are shaded, and the green band is forage, on a scale of its own. A swarm takes "
    "workers and the queen away, and no worker is born until a new queen lays.",
    lambda state, look: draw.through_the_years(_hive(state), look, state.pins, _ghost(state)),
)
_LOWER = {
    "comb": View(
        "Hive",
        "The comb fills in spring and empties in autumn. Press Play, or drag the time.",
        lambda state, look: draw.comb_of_years(_hive(state), look, _ghost(state)),
    ),
    "climate": View(
        "Forage and cold",
        "Forage multiplies all of the energy, and averages 1. While it is under 1, cold adds "
        "deaths, and the more so in a small hive.",
        lambda state, look: draw.climate(_hive(state), look),
    ),
}

STAGE = Stage(
    presets={
        "temperate": Preset.of("A temperate year", Params(), Seasons()),
        "none": Preset.of(
            "No seasons, as in the paper", Params(), Seasons(amplitude=0, swarm_share=0, gap=0)
        ),
        "hard": Preset.of("A hard winter", Params(), Seasons(amplitude=2)),
        "never-swarms": Preset.of("Survives, but never swarms", Params(eps_w=0.2), Seasons()),
    },
    summary=lambda state: Summary(_hive(state).verdict, _hive(state).stats),
    square=Square(
        MODEL,
        draw.LAYERS,
        "outcome",
        {},
        lambda state, look, grid: draw.fates(
            state.params, state.of(Seasons), grid, state.options["outcome"], look
        ),
    ),
    upper=Card({"years": _YEARS}),
    lower=Card(_LOWER, "inside"),
    files={
        "years": File("Through the years", years_table),
        "fates": File("Simulated grid", grid_table, MODEL, ("csv", "npz")),
    },
    main=("Seasons",),
    folded=("Swarms, queens and years",),
    unused=("t_end",),
    legend=_legend,
)
