"""What lessons can say about the evolution model. docs/lessons.md lists these facts."""

from pathlib import Path

from app.inputs.hive import Hive
from app.lessons.facts import Fact, FactValues, LessonMaterial
from app.models.paper.facts import PRIMER
from app.results.wording import format_bees
from beehive_core.evolution import pressures
from beehive_core.evolution.released_end import released_end

from .model import tables_of
from .outcome import evolution_outcome

FACTS = {
    "total": Fact(label="Bees", format=format_bees, unit="bees"),
    "rest_eps_q": Fact(label="Queen altruism at rest", takes_percent=True),
    "rest_eps_w": Fact(label="Worker altruism at rest", takes_percent=True),
    "sons": Fact(label="Workers' share of the drones", takes_percent=True),
    "relatedness": Fact(label="relatedness", takes_percent=True),
    "best_total": Fact(label="Bees in the best hive", format=format_bees, unit="bees"),
}


def compute_facts(hive: Hive) -> FactValues:
    params, evolution = tables_of(hive.values)
    outcome = evolution_outcome(params, evolution)
    return {
        "total": outcome.total,
        "rest_eps_q": outcome.resting_eps_q,
        "rest_eps_w": outcome.resting_eps_w,
        "sons": outcome.workers_sons,
        "relatedness": evolution.relatedness,
        "best_total": outcome.best_total,
    }


def compute_released_facts(hive: Hive) -> FactValues:
    """Return the facts as release fbe9b76 computed them, for app/lessons/compat/ alone."""
    params, evolution = tables_of(hive.values)
    facts = compute_facts(hive)
    if not evolution_outcome(params, evolution).is_alive:
        return facts
    eps_q, eps_w = released_end(params, evolution)
    at_end = pressures(params, evolution, eps_q, eps_w)
    return facts | {
        "total": float(at_end.total),
        "rest_eps_q": eps_q,
        "rest_eps_w": eps_w,
        "sons": float(at_end.workers_sons),
    }


LESSONS = LessonMaterial(
    facts=FACTS,
    compute_facts=compute_facts,
    compute_released_facts=compute_released_facts,
    folder=Path(__file__).parent / "lessons",
    primer=PRIMER,
    charts_always_hidden=("policing",),
)

TAKEAWAYS = {
    "commons": "What is best for a worker can shrink her hive.",
    "kinship": "Close kin and policing both make workers give more.",
}
