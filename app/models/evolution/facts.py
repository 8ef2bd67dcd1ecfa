"""What lessons can say about the evolution model. docs/lessons.md lists these facts."""

from pathlib import Path

from app.lessons.facts import Fact, FactValues, LessonMaterial
from app.models.paper.facts import PRIMER
from app.results.wording import format_bees
from beehive_core import Params
from beehive_core.evolution import Evolution, pressures
from beehive_core.evolution.released_end import released_end

from .outcome import evolution_outcome

FACTS = {
    "total": Fact(label="Bees", format=format_bees),
    "rest_eps_q": Fact(label="Queen altruism at rest"),
    "rest_eps_w": Fact(label="Worker altruism at rest"),
    "sons": Fact(label="Workers' share of the drones"),
    "relatedness": Fact(label="relatedness"),
    "best_total": Fact(label="Bees in the best hive", format=format_bees),
}


def compute_facts(params: Params, evolution: Evolution) -> FactValues:
    hive = evolution_outcome(params, evolution)
    return {
        "total": hive.total,
        "rest_eps_q": hive.resting_eps_q,
        "rest_eps_w": hive.resting_eps_w,
        "sons": hive.workers_sons,
        "relatedness": evolution.relatedness,
        "best_total": hive.best_total,
    }


def compute_released_facts(params: Params, evolution: Evolution) -> FactValues:
    """Return the facts as release fbe9b76 computed them, for app/lessons/compat/ alone."""
    facts = compute_facts(params, evolution)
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
