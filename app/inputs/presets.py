"""Hives worth a look. Each name holds at the paper's constants, so a preset restores those."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from beehive_core import ParameterError, Params, equilibrium, optimum
from beehive_core.equilibrium import VIABLE
from beehive_core.table import ParameterTable

from .state import PageState


@dataclass(frozen=True)
class Preset:
    label: str
    apply: Callable[[PageState], PageState]

    @classmethod
    def of(cls, label: str, *tables: ParameterTable) -> "Preset":
        return cls(label, lambda state: state.with_tables(*tables).with_options({"linked": "1"}))


def _hive(label: str, **altruism: float) -> Preset:
    return Preset.of(label, Params(**altruism))


def _best(state: PageState) -> PageState:
    best = optimum(state.params)
    if equilibrium(best).region not in VIABLE:
        raise ParameterError(
            "No hive can live with these constants. Try longer lives or lower costs."
        )
    eps_q, eps_w = (float(f"{share:.6g}") for share in (best.eps_q, best.eps_w))
    return state.with_tables(replace(best, eps_q=eps_q, eps_w=eps_w))


PRESETS = {
    "paper": _hive("The paper's example"),
    "best": Preset("The best hive for these constants", _best),
    "selfish-workers": _hive("Selfish workers", eps_w=0.02),
    "selfish-queen": _hive("Selfish queen", eps_q=0.005, eps_w=0.9),
    "selfless-queen": _hive("Selfless queen", eps_q=0.99, eps_w=0.9),
    "anarchistic": _hive("Egg-laying (“anarchistic”) workers", eps_w=0.15),
    "edge": _hive("On the edge", eps_w=0.05),
    "few-drones": _hive("Too few drones", eps_q=0.95, eps_w=1),
}
