"""How near a student's hive is to a step's goal."""

import math
from typing import Any

from app.inputs.state import PageState
from beehive_core.table import exact_text

from .facts import SUBJECTS, Claim, claim_of, written

_NAMES = {
    "total": "Bees",
    "workers": "Workers",
    "drones": "Drones",
    "ratio": "Drones per worker",
    "time": "Time to settle",
    "best_total": "Bees in the best hive",
    "best_eps_q": "The best queen altruism",
    "best_eps_w": "The best worker altruism",
    "rest_eps_q": "Queen altruism at rest",
    "rest_eps_w": "Worker altruism at rest",
    "survived": "Years survived",
    "low": "The winter low",
    "high": "The summer high",
    "swarms": "Swarms",
    "paper_total": "Bees without seasons",
    "sons": "Workers' share of the drones",
} | {name: spec.label for subject in SUBJECTS.values() for name, spec in subject.specs.items()}
_SIGNS = {"<": "under", ">": "over", "=": "just"}


def _line(claim: Claim) -> str:
    mark, name = "✓" if claim.holds else "○", claim.subject
    if isinstance(claim.left, str):
        return f"{mark} {'This is' if claim.holds else 'This is not yet'} that kind of hive."
    now, aim = (written(name, x) if math.isfinite(x) else "–" for x in (claim.left, claim.right))
    return f"{mark} {_NAMES.get(name, name)}: {now}. The aim is {_SIGNS[claim.sign]} {aim}."


def progress(state: PageState) -> dict[str, Any] | None:
    scene = state.lesson
    if not (scene.goal and scene.earlier):
        return None
    subject = state.for_tab(SUBJECTS)
    facts = subject.facts(scene.earlier, state.setup(subject.tables))
    claims = [claim_of(text, facts) for text in scene.goal]
    strays = [
        f"○ Put {spec.label.lower()} back to {exact_text(facts[f'{name}_before'])}."
        for name, spec in subject.specs.items()
        if name not in scene.free_parameters and facts[name] != facts[f"{name}_before"]
    ]
    met = not strays and all(claim.holds for claim in claims)
    return {"met": met, "lines": [*map(_line, claims), *strays]}
