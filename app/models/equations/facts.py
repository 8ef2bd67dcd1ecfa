"""What lessons can say about typed equations. docs/lessons.md lists these facts."""

import math
from pathlib import Path

from app.inputs.hive import Hive
from app.lessons.facts import Fact, FactValues, LessonMaterial
from beehive_core.equations.reader.syntax import TOTAL

from .layers import EXTREMES
from .numbers import format_value
from .outcome import Outcome, outcome_of
from .reading import as_typed
from .vocabulary import TOTAL_LABEL

_LABELS = {TOTAL: TOTAL_LABEL, **EXTREMES}
FACTS = {name: Fact(label=label, format=format_value) for name, label in _LABELS.items()}


def compute_facts(hive: Hive) -> FactValues:
    """Return those facts, and the last value of each state and named quantity."""
    outcome = outcome_of(hive)
    if not isinstance(outcome, Outcome):
        return dict.fromkeys([*FACTS, *as_typed(hive.model).words.labels], math.nan)
    return {**outcome.ends, "low": outcome.behaviour.low, "high": outcome.behaviour.high}


LESSONS = LessonMaterial(
    facts=FACTS,
    compute_facts=compute_facts,
    own_labels=lambda model: as_typed(model).words.labels,
    own_format=format_value,
    folder=Path(__file__).parent / "lessons",
    primer="A line such as w' = … says by how much w changes in one unit of time.",
)
TAKEAWAYS = {"rules": "A model is a few rules, and one changed term changes its answer."}
