"""The Explore tab: the paper's model alone."""

from beehive_core.grid import Grid

from ..compute.orders import PAPERS
from ..figures.altruism_map import altruism_map
from ..figures.energy import energy
from ..figures.layers import LAYERS
from ..figures.look import Figure, Look
from ..figures.phase import phase
from ..figures.slices import slices
from ..figures.timeseries import timeseries
from ..inputs.presets import PRESETS
from ..inputs.state import State
from ..results.outcome import outcome
from .tab import Card, Square, Stage, Summary, View


def _summary(state: State) -> Summary:
    hive = outcome(state.params)
    return Summary(hive.verdict, hive.stats)


def _map(state: State, look: Look, grid: Grid) -> Figure:
    return altruism_map(state.params, grid, state.options["layer"], look, state.on("published"))


def _timeseries(state: State, look: Look) -> Figure:
    pins = [outcome(pin) for pin in state.pins]
    return timeseries(outcome(state.params), look, pins, state.on("whole"), state.on("log"))


_OVER_TIME = View(
    "Bees over time",
    "Workers, drones and their total, simulated from the starting bees. The chart zooms to where "
    "things happen. Drag to zoom yourself, and double-click to go back.",
    _timeseries,
)
_LOWER = {
    "energy": View(
        "Energy flow",
        "Ribbons show where the workers' energy ends up. A new worker takes a queen's egg, a "
        "drone, and energy for that drone: the shortest bar sets how many are born.",
        lambda state, look: energy(outcome(state.params), look),
    ),
    "phase": View(
        "Phase plane",
        "Each point is a number of workers and drones, and arrows show where it goes next. On "
        "each coloured line (a nullcline) one caste is steady, so the hive rests where they "
        "cross. Click to start the hive there.",
        lambda state, look: phase(outcome(state.params), look),
    ),
    "slices": View(
        "Slices",
        "Where the hive would end up if one altruism alone changed. Colours and letters are the "
        "map's regions.",
        lambda state, look: slices(outcome(state.params), look),
    ),
}

STAGE = Stage(
    presets=PRESETS,
    summary=_summary,
    square=Square(PAPERS, LAYERS, "layer", {"published": "Show the published boundary"}, _map),
    upper=Card({"timeseries": _OVER_TIME}, switches={"whole": "Whole span", "log": "Log axis"}),
    lower=Card(_LOWER, "view"),
    folded=("Start and time span",),
)
