"""What lessons can say about the seasons model. docs/lessons.md lists these facts."""

from pathlib import Path

from app.inputs.hive import Hive
from app.lessons.facts import Fact, FactValues, LessonMaterial
from app.models.paper.facts import PRIMER
from app.results.wording import format_bees
from beehive_core import equilibrium

from .model import tables_of
from .outcome import HIGH_LABEL, LOW_LABEL, seasons_outcome

FACTS = {
    "survived": Fact(label="Years survived", unit="years"),
    "low": Fact(label=LOW_LABEL, format=format_bees, unit="bees"),
    "high": Fact(label=HIGH_LABEL, format=format_bees, unit="bees"),
    "swarms": Fact(label="Swarms"),
    "paper_total": Fact(label="Bees without seasons", format=format_bees, unit="bees"),
}


def compute_facts(hive: Hive) -> FactValues:
    params, seasons = tables_of(hive.values)
    life = seasons_outcome(params, seasons).life
    return {
        "survived": life.survived,
        "low": life.low,
        "high": life.high,
        "swarms": life.swarms,
        "paper_total": equilibrium(params).total,
    }


LESSONS = LessonMaterial(
    facts=FACTS,
    compute_facts=compute_facts,
    folder=Path(__file__).parent / "lessons",
    primer=PRIMER,
)

TAKEAWAYS = {
    "winter": "Winter can kill a hive that thrives without seasons.",
    "swarms": "It takes more to spread than to survive.",
}
