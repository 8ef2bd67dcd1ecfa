"""Where a class is: on a screen of a lesson, or in free play on a model's tab."""

import time
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

from app.inputs.links import parse_query
from app.inputs.schema import LESSONS_TAB
from app.lessons.catalog import LessonCatalog
from app.lessons.lesson import LessonPosition
from app.views.lessons.links import lesson_link
from app.views.lessons.screens import find_screen
from app.views.site import Site
from beehive_core import ParameterError

# Link keys that arrange the teacher's own page, and so are not passed on in free play.
_TEACHER_ONLY_LINK_KEYS = ("present", "wall", "all", "pin", "large")


@dataclass(frozen=True, kw_only=True)
class ClassScreen:
    """The screen that the teacher has open, and that her students' pages open too."""

    link: str  # it opens the screen, without any answer
    tab: str
    lesson: str = ""
    step: str = ""
    is_revealed: bool = False  # the step's answer shows
    fingerprint: str = ""  # of a lesson's step; a picture card has none
    choice_order: list[int] = field(default_factory=list)  # an edit to any step may change it
    is_missing: bool = False  # the step's file has been removed, or saved with a mistake
    # In free play, when the teacher handed her hive out. The same hive may be handed out again.
    handed_out_at: float = 0

    @property
    def screen_id(self) -> str:
        """An id that all pages agree on. Students' hives are shown only with their own screen."""
        return self.fingerprint or self.tab

    def to_json(self) -> dict[str, Any]:
        """Return the fields under the names that the script class_screen.mjs reads."""
        return {
            "link": self.link,
            "tab": self.tab,
            "lesson": self.lesson,
            "step": self.step,
            "isRevealed": self.is_revealed,
            "fingerprint": self.fingerprint,
            "choiceOrder": self.choice_order,
            "isMissing": self.is_missing,
            "handedOutAt": self.handed_out_at,
        }


class ScreenFinder:
    """Looks screens up in the lessons as they are right now."""

    def __init__(self, site: Site, catalog: LessonCatalog) -> None:
        self._site = site
        self._catalog = catalog

    def read_link(self, link: str) -> ClassScreen:
        """Return the screen that the teacher's link names, or raise a ParameterError."""
        texts = dict(parse_query(link))
        if not texts.get("lesson"):
            return self._free_play(link)
        found = find_screen(self._site, self._catalog, texts)
        if found.problems:
            raise ParameterError(" ".join(found.problems))
        values = found.values
        return ClassScreen(
            link=lesson_link(values["lesson"], step=int(values["step"])),
            tab=LESSONS_TAB,
            lesson=values["lesson"],
            step=values["step"],
            is_revealed=bool(values["guess"]),
            fingerprint=values["stepDisplay"]["fingerprint"],
            choice_order=values["stepDisplay"]["choiceOrder"],
        )

    def find_step(self, *, lesson: str, fingerprint: str) -> LessonPosition | None:
        """Return the step that has this fingerprint, whatever its number has become."""
        found = self._catalog.current().lessons.get(lesson)
        if found is None or fingerprint not in found.step_fingerprints:
            return None
        number = found.step_fingerprints.index(fingerprint) + 1
        return LessonPosition(name=lesson, lesson=found, step_number=number, guess=None)

    def after_edits(self, screen: ClassScreen) -> ClassScreen:
        """Return where the class must be, now that its lesson's file may have been edited."""
        if not screen.fingerprint:
            return screen
        same_step = self.find_step(lesson=screen.lesson, fingerprint=screen.fingerprint)
        if same_step is not None:
            return replace(
                screen,
                link=lesson_link(screen.lesson, step=same_step.step_number),
                step=str(same_step.step_number),
                choice_order=same_step.choice_order,
                is_missing=False,
            )
        try:
            return self.read_link(screen.link)  # another question, whose answer is not out yet
        except ParameterError:
            return replace(screen, is_missing=True)

    def _free_play(self, link: str) -> ClassScreen:
        """Return the screen for free play, on which students start from the teacher's hive.

        The link is written anew from checked values.
        """
        schema = self._site.schema
        state = schema.read_request(link)
        tab = state.options["tab"]
        if tab not in [model_tab.name for model_tab in self._site.model_tabs]:
            raise ParameterError(f"A class can be in a lesson or on a model's tab, not on {tab}.")
        defaults = schema.link_defaults(state.models)
        changed = {
            link_key: value
            for link_key, value in state.link_values().items()
            if value != defaults[link_key] and link_key not in _TEACHER_ONLY_LINK_KEYS
        }
        query = urlencode({"tab": tab} | changed)
        return ClassScreen(link=f"?{query}", tab=tab, handed_out_at=time.time())
