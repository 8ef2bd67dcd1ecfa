"""What lessons can say about the paper's model. docs/lessons.md lists these facts."""

from pathlib import Path

from app.inputs.hive import Hive
from app.lessons.facts import Fact, FactValues, LessonMaterial
from app.results.wording import format_bees
from beehive_core import optimum
from beehive_core.equilibrium import REGIONS

from .outcome import paper_outcome
from .tables import params_of

PRIMER = (
    "Altruism is the share of energy that a bee passes on: workers to the queen, and the queen "
    "to the drones."
)

FACTS = {
    "total": Fact(label="Bees", format=format_bees),
    "workers": Fact(label="Workers", format=format_bees),
    "drones": Fact(label="Drones", format=format_bees),
    "ratio": Fact(label="Drones per worker"),
    "time": Fact(label="Time to settle", when_undefined="an unknown number of"),
    "region": Fact(label="Region"),
    "best_total": Fact(label="Bees in the best hive", format=format_bees),
    "best_eps_q": Fact(label="The best queen altruism"),
    "best_eps_w": Fact(label="The best worker altruism"),
}


def compute_facts(hive: Hive) -> FactValues:
    params = params_of(hive.values)
    outcome = paper_outcome(params)
    best = optimum(params)
    return {
        "total": outcome.total,
        "workers": float(outcome.trajectory.workers[-1]),
        "drones": float(outcome.trajectory.drones[-1]),
        "ratio": outcome.drones_per_worker,
        "time": outcome.trajectory.convergence_time,
        "region": outcome.equilibrium.region,
        "best_total": outcome.best_total,
        "best_eps_q": best.eps_q,
        "best_eps_w": best.eps_w,
    }


LESSONS = LessonMaterial(
    facts=FACTS,
    compute_facts=compute_facts,
    folder=Path(__file__).parent / "lessons",
    words=REGIONS,
    primer=PRIMER,
    charts_hidden_with_map=("slices",),
)

TAKEAWAYS = {
    "energy": "If workers pass nothing on, no new worker is born.",
    "queen": "The queen can give the drones too little, or too much.",
    "edge": "A hive lasts only if each worker leaves a new one.",
    "limits": "Only the tightest limit holds a hive back.",
    "sterile": "Drones should come from whoever lays more cheaply.",
    "scale": "Room sets a hive's size, but cannot save it.",
}
