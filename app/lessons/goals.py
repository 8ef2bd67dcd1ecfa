"""How near a student's hive is to a step's goal."""

import math
from typing import Any

from beehive_core.params import SPECS
from beehive_core.table import plain

from ..inputs.state import State
from .facts import Claim, claim_of, facts_of, written

_NAMES = {
    "total": "Bees",
    "workers": "Workers",
    "drones": "Drones",
    "ratio": "Drones per worker",
    "time": "Time to settle",
    "best_total": "Bees in the best hive",
    "best_eps_q": "The best queen altruism",
    "best_eps_w": "The best worker altruism",
} | {name: spec.label for name, spec in SPECS.items()}
_SIGNS = {"<": "under", ">": "over", "=": "just"}


def _line(claim: Claim) -> str:
    mark, name = "✓" if claim.holds else "○", claim.subject
    if isinstance(claim.left, str):
        return f"{mark} {'This is' if claim.holds else 'This is not yet'} that kind of hive."
    now, aim = (written(name, x) if math.isfinite(x) else "–" for x in (claim.left, claim.right))
    return f"{mark} {_NAMES.get(name, name)}: {now}. The aim is {_SIGNS[claim.sign]} {aim}."


def progress(state: State) -> dict[str, Any] | None:
    scene, p = state.scene, state.params
    if not (scene.goal and scene.ghost):
        return None
    facts = facts_of(scene.ghost, p)
    claims = [claim_of(text, facts) for text in scene.goal]
    strays = [
        f"○ Put {SPECS[name].label.lower()} back to {plain(value)}."
        for name, value in vars(scene.ghost).items()
        if name not in scene.free and value != getattr(p, name)
    ]
    met = not strays and all(claim.holds for claim in claims)
    return {"met": met, "lines": [*map(_line, claims), *strays]}
