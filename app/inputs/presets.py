"""Hives worth a look. Each name holds at the paper's constants, so a preset restores those."""

from dataclasses import replace

from beehive_core import ParameterError, Params, equilibrium, optimum
from beehive_core.equilibrium import VIABLE
from beehive_core.params import quoted

PRESETS: dict[str, tuple[str, Params | None]] = {
    "paper": ("The paper's example", Params()),
    "best": ("The best hive for these constants", None),
    "selfish-workers": ("Selfish workers", Params(eps_w=0.02)),
    "selfish-queen": ("Selfish queen", Params(eps_q=0.005, eps_w=0.9)),
    "selfless-queen": ("Selfless queen", Params(eps_q=0.99, eps_w=0.9)),
    "anarchistic": ("Egg-laying (“anarchistic”) workers", Params(eps_w=0.15)),
    "edge": ("On the edge", Params(eps_w=0.05)),
    "few-drones": ("Too few drones", Params(eps_q=0.95, eps_w=1)),
}


def preset(name: str, current: Params) -> Params:
    if name not in PRESETS:
        raise ParameterError(f"The preset must be one of {', '.join(PRESETS)}, not {quoted(name)}.")
    if hive := PRESETS[name][1]:
        return hive
    best = optimum(current)
    if equilibrium(best).region not in VIABLE:
        raise ParameterError(
            "No hive can live with these constants. Try longer lives or lower costs."
        )
    return replace(best, eps_q=float(f"{best.eps_q:.6g}"), eps_w=float(f"{best.eps_w:.6g}"))
