"""Tells an author why a name is unknown where she wrote it, and what to write instead.

Most such names exist, but in another part of the file or in another model.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from enum import Enum

from app.figures.chart_ids import UPPER_CHART_ID
from app.inputs.axes import AXIS_KEYS
from beehive_core.table import exact_text, quoted

from .errors import LessonError
from .facts import BEFORE, LessonTopic

LESSON_KEYS = frozenset({"title", "summary", "beginner", "model", "formulas", "track", "step"})
NUMBER_KEYS = ("tolerance", "unit", "hints")
STEP_KEYS = frozenset(
    {
        "ask",
        "choices",
        "answer",
        "before",
        "after",
        "explain",
        "expect",
        "chart",
        "controls",
        "hide",
        "goal",
        "rewrite",
        "new_page",
        *NUMBER_KEYS,
    }
)
OPTIONS_THAT_NO_STEP_SETS = {"tab", "present", *AXIS_KEYS}  # other axes could show an answer

_LEAST_LIKENESS = 0.75  # of a misspelt name to a known one, from 0 to 1


class Kind(Enum):
    """What a name can stand for. The values are for messages."""

    PARAMETER = "a parameter"
    FACT = "a result"
    CHART = "a chart"
    OPTION = "an option of the page"
    STEP_KEY = "a key of a step"
    LESSON_KEY = "a key of the whole lesson"


VALUES = (Kind.PARAMETER, Kind.FACT)  # what a claim, an answer or a $name may be


@dataclass(frozen=True, kw_only=True)
class Names:
    """All that a lesson could name, as seen from the model that it is about."""

    topic: LessonTopic
    topics: Mapping[str, LessonTopic]
    options: Collection[str]

    def refuse_unknown(
        self,
        names: Iterable[str],
        *,
        known: Collection[str],
        wanted: Collection[Kind],
        key: str | None = None,
    ) -> None:
        """Raise for the first unknown name. Without `key`, the names are keys themselves."""
        for name in names:
            if name not in known:
                message = self.why_unknown(name, known=known, wanted=wanted)
                is_setting = key in ("before", "after")
                raise LessonError(message, key=key or name, setting=name if is_setting else None)

    def why_unknown(self, name: str, *, known: Collection[str], wanted: Collection[Kind]) -> str:
        """Return the message for a name, where one of the `known` ones must stand."""
        elsewhere = self.of_another_model(name, wanted=wanted)
        if elsewhere:
            return f"{quoted(name)} is unknown here. {elsewhere} Or else use {_listed(known)}."
        if Kind.FACT in wanted:
            reason = self._why_no_value(name, known=known)
            if reason:
                return f"{quoted(name)} is unknown here. {reason}"
        for kind in Kind:
            if kind not in wanted and name in self._names_of(kind, self.topic):
                remedy = self._how_to_use(name, kind, wanted=wanted)
                return f"{quoted(name)} is {kind.value}, and cannot stand here. {remedy}"
        elsewhere = self.of_another_model(name, wanted=[Kind.PARAMETER])
        if elsewhere and (Kind.STEP_KEY in wanted or Kind.LESSON_KEY in wanted):
            return f"{quoted(name)} is unknown here. {elsewhere} Then set it in before or after."
        guesses = get_close_matches(name.lower(), known, n=1, cutoff=_LEAST_LIKENESS)
        guess = f" Perhaps you meant {guesses[0]}." if guesses else ""
        return f"{quoted(name)} is unknown. Use {_listed(known)}.{guess}"

    def of_another_model(self, name: str, *, wanted: Collection[Kind]) -> str:
        """Say which `model` line makes the name known, or return "" if none does."""
        if Kind.FACT in wanted:
            name = name.removesuffix(BEFORE)
        others = [each for each in self.topics.values() if each.name != self.topic.name]
        for kind in wanted:
            owners = [each for each in others if name in self._names_of(kind, each)]
            if owners and name not in self._names_of(kind, self.topic):
                return f"It belongs to another model: write {model_lines(owners)} under the title."
        return ""

    def _names_of(self, kind: Kind, topic: LessonTopic) -> Collection[str]:
        others_chart_keys = {each.lower_chart_key for each in self.topics.values()}
        others_chart_keys.discard(topic.lower_chart_key)
        names: dict[Kind, Collection[str]] = {
            Kind.PARAMETER: topic.specs,
            Kind.FACT: topic.fact_names,
            Kind.CHART: chart_names(topic),
            Kind.OPTION: [key for key in self.options if key not in others_chart_keys],
            Kind.STEP_KEY: STEP_KEYS,
            Kind.LESSON_KEY: {*LESSON_KEYS, *topic.definition_keys},
        }
        return names[kind]

    def _why_no_value(self, name: str, *, known: Collection[str]) -> str:
        if name == "answer":
            return "Only the expect of a step with a numeric answer has it. Name the fact itself."
        base = name.removesuffix("_after")
        if base in known:
            return f"Write {base}, which is its value after the change."
        base = name.removesuffix(BEFORE)
        if base in known:
            return f"Only the step's rewrite brings {base}, so it has no value before. Use {base}."
        return ""

    def _how_to_use(self, name: str, kind: Kind, *, wanted: Collection[Kind]) -> str:
        if kind is Kind.PARAMETER:
            default = exact_text(self.topic.model.defaults[name])
            return f"A step sets it in before or after, as in after = {{ {name} = {default} }}."
        if kind is Kind.FACT:
            return "The solver works it out. Use it in expect or goal, and set a parameter instead."
        if kind is Kind.CHART:
            return f'A step shows it with chart = "{name}".'
        if kind is Kind.OPTION:
            return "A step sets it in before or after."
        if kind is Kind.LESSON_KEY:
            return "Move it under the title, above the first [[step]]."
        if Kind.LESSON_KEY in wanted:
            return "Start the step with a line [[step]] above it."
        return "Give it a line of its own, right under [[step]]."


def chart_names(topic: LessonTopic) -> tuple[str, ...]:
    return ("map", UPPER_CHART_ID, *topic.lower_charts)


def model_lines(topics: Iterable[LessonTopic]) -> str:
    return " or ".join(f'model = "{topic.name}"' for topic in topics)


def _listed(known: Collection[str]) -> str:
    """List the names. A fact stands for both of its forms, which halves the list."""
    short = [name for name in known if not name.endswith(BEFORE)]
    listed = ", ".join(sorted(short))
    return listed if len(short) == len(known) else f"{listed}, or one of these with {BEFORE}"
