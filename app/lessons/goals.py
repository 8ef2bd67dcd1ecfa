"""Tells a student how near her hive is to a step's goal."""

import math
from dataclasses import dataclass, replace

from app.inputs.state import PageState
from beehive_core.table import exact_text

from .claims import Claim, evaluate_claim
from .facts import LessonTopic
from .lesson import moved_parameters

_AIM_IN_WORDS = {
    "<": "under {value}",
    ">": "over {value}",
    "=": "{value}",
    "≤": "at most {value}",
    "≥": "at least {value}",
}


@dataclass(frozen=True, kw_only=True)
class GoalProgress:
    """The checklist in the bottom bar. It goes to the page with each answer to a drag."""

    met: bool
    lines: list[str]


def goal_progress(topic: LessonTopic, state: PageState) -> GoalProgress | None:
    """Check the current hive against the open step's goal, if there is one."""
    lesson = state.lesson
    earlier = state.earlier_hive(topic.name) if lesson.goal else None
    if earlier is None:
        return None
    hive = state.hive(topic.name)
    topic = replace(topic, model=earlier.model)  # a link may have defined another
    values = topic.fact_values(before=earlier, after=hive)
    claims = [evaluate_claim(text, values, words=topic.material.words) for text in lesson.goal]

    def is_set_by_her_text(name: str) -> bool:
        default = hive.model.defaults[name]
        has_new_default = default != earlier.model.defaults[name]
        return lesson.may_edit and has_new_default and hive.values[name] == default

    # The goal must be reached with the step's own controls, so any other change is undone.
    things_to_undo = [
        f"○ Put {topic.specs[name].label.lower()} back to {exact_text(earlier.values[name])}."
        for name in moved_parameters(earlier, hive)
        if name not in lesson.free_parameters and not is_set_by_her_text(name)
    ]
    if hive.model != earlier.model and not lesson.may_edit:
        things_to_undo.append("○ Put the model's text back as it was.")
    return GoalProgress(
        met=all(claim.holds for claim in claims) and not things_to_undo,
        lines=[_describe(topic, claim) for claim in claims] + things_to_undo,
    )


def _describe(topic: LessonTopic, claim: Claim) -> str:
    mark = "✓" if claim.holds else "○"
    if claim.subject in topic.material.words:  # written as "G = region", with the aim on the left
        meaning = topic.material.words[claim.subject]
        return f"{mark} This hive: {claim.right}. The aim is {claim.subject} ({meaning})."

    def format_side(value: float | str) -> str:
        if isinstance(value, str):
            return value
        return topic.format_value(claim.subject, value) if math.isfinite(value) else "–"

    aim = _AIM_IN_WORDS[claim.operator].format(value=format_side(claim.right))
    if claim.right in topic.material.words:
        aim += f" ({topic.material.words[claim.right]})"
    return f"{mark} {topic.label(claim.subject)}: {format_side(claim.left)}. The aim is {aim}."
