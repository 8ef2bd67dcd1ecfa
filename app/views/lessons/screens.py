"""Finds the screen that a link's `lesson`, `step`, `guess` and `typed` name."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from app.inputs.numbers import parse_whole_number
from app.inputs.schema import LESSONS_TAB
from app.inputs.state import PageState
from app.lessons.catalog import LessonCatalog
from app.lessons.folders import LessonSet
from beehive_core.table import ParameterError

from ..site import Site
from .cards import opening_cards, opening_display, summary_display
from .links import OPENING_NAME, SUMMARY_NAME, names_a_lesson
from .step import step_display

# The link keys that name a screen of a lesson, with their values while none is open.
OUTSIDE_LESSONS = {"lesson": "", "step": "", "guess": "", "typed": ""}


@dataclass(frozen=True, kw_only=True)
class LessonScreen:
    """A screen of the Lessons tab, or none of them, as the page needs it to open a link."""

    start: PageState  # to which the link's other keys are applied
    values: dict[str, Any]  # what it adds to the scripts' state
    problems: list[str]


def find_screen(site: Site, catalog: LessonCatalog, link_texts: Mapping[str, str]) -> LessonScreen:
    name = link_texts.get("lesson", "").strip().lower()
    # A link that names no lesson must open even before the lessons have been read.
    offered = catalog.current() if name else LessonSet()
    if name in (OPENING_NAME, SUMMARY_NAME) and not names_a_lesson(name, offered):
        return _card_screen(site, offered, name=name, step_text=link_texts.get("step", ""))

    position, problems = catalog.find(link_texts)
    if position is None:
        values: dict[str, Any] = {**OUTSIDE_LESSONS, "stepDisplay": None}
        return LessonScreen(start=site.schema.default_state, values=values, problems=problems)
    values = {
        "lesson": position.name,
        "step": str(position.step_number),
        "guess": str(position.guess) if position.is_answered else "",
        "typed": "" if position.typed is None else position.typed.text,
        "stepDisplay": step_display(position, offered, opening_card_count=len(opening_cards(site))),
    }
    return LessonScreen(start=position.state_with_chart, values=values, problems=problems)


def _card_screen(site: Site, offered: LessonSet, *, name: str, step_text: str) -> LessonScreen:
    count = len(opening_cards(site)) if name == OPENING_NAME else len(offered.tracks)
    number = 1
    problems = []
    try:
        number = parse_whole_number(step_text or "1", label="The step", low=1, high=count)
    except ParameterError as error:
        problems.append(str(error))

    if name == OPENING_NAME:
        display = opening_display(site, offered, number=number)
    else:
        display = summary_display(site, offered, number=number)
    return LessonScreen(
        start=site.schema.default_state.with_options({"tab": LESSONS_TAB}),
        values={**OUTSIDE_LESSONS, "lesson": name, "step": str(number), "stepDisplay": display},
        problems=problems,
    )
