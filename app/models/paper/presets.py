"""Hives worth a look. Each label holds at the paper's constants, so a preset restores those."""

from app.inputs.parameters import LINKED_KEY
from app.inputs.presets import Preset
from app.inputs.state import PageState
from beehive_core import ParameterError, Params, equilibrium, optimum
from beehive_core.equilibrium import VIABLE
from beehive_core.table import ParameterTable

from .tables import params_of


def fixed_preset(label: str, *tables: ParameterTable) -> Preset:
    """Return a preset that sets these whole tables, as its label holds at their values only."""

    def apply(state: PageState) -> PageState:
        for table in tables:
            state = state.with_values(vars(table))
        return state.with_options({LINKED_KEY: "1"})

    return Preset(label=label, apply=apply)


def _move_to_best_hive(state: PageState) -> PageState:
    best = optimum(params_of(state.values))
    if equilibrium(best).region not in VIABLE:
        raise ParameterError(
            "No hive can live with these constants. Try longer lives or lower costs."
        )
    return state.with_values({"eps_q": _shorten(best.eps_q), "eps_w": _shorten(best.eps_w)})


def _shorten(share: float) -> float:
    """Round to six significant digits, which fit a field and a link."""
    return float(f"{share:.6g}")


PRESETS = {
    "paper": fixed_preset("The paper's example", Params()),
    "best": Preset(label="The best hive for these constants", apply=_move_to_best_hive),
    "selfish-workers": fixed_preset("Selfish workers", Params(eps_w=0.02)),
    "selfish-queen": fixed_preset("Selfish queen", Params(eps_q=0.005, eps_w=0.9)),
    "selfless-queen": fixed_preset("Selfless queen", Params(eps_q=0.99, eps_w=0.9)),
    "anarchistic": fixed_preset("Egg-laying (“anarchistic”) workers", Params(eps_w=0.15)),
    "edge": fixed_preset("On the edge", Params(eps_w=0.05)),
    "few-drones": fixed_preset("Too few drones", Params(eps_q=0.95, eps_w=1)),
}
