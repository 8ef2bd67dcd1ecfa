"""The links between the screens of the Lessons tab."""

from dataclasses import dataclass
from urllib.parse import urlencode

from app.inputs.schema import LESSONS_TAB
from app.lessons.folders import LessonSet
from app.lessons.lesson import NO_GUESS

# The cards before the first lesson and the summary after the last are linked to like lessons.
# The summary has a step for each track.
OPENING_NAME = "meet-the-bees"
SUMMARY_NAME = "what-you-found"
LIST_LINK = f"?tab={LESSONS_TAB}"


@dataclass(frozen=True, kw_only=True)
class Navigation:
    """The links that lead away from a screen, for the bottom bar and for a clicker.

    The JSON for the scripts has them under "ways".
    """

    next: str
    next_label: str = "Next"
    back: str = ""  # the previous step's question
    reveal: str = ""  # this step's answer, while that is still hidden
    previous_screen: str = ""  # one press of a clicker back, which may be an answer

    def for_scripts(self) -> dict[str, str]:
        return {
            "next": self.next,
            "nextLabel": self.next_label,
            "back": self.back,
            "reveal": self.reveal,
            "previousScreen": self.previous_screen,
        }


def lesson_link(name: str, **step_and_guess: int) -> str:
    """Return the link to a lesson, or with `step` and `guess` to one of its screens."""
    return "?" + urlencode({"lesson": name, **step_and_guess})


def last_answer_link(name: str, offered: LessonSet) -> str:
    """Return the link to a lesson's last screen."""
    return lesson_link(name, step=len(offered.lessons[name].steps), guess=NO_GUESS)


def link_before_lesson(name: str, offered: LessonSet, *, opening_card_count: int) -> str:
    """Return the link to the screen that leads to a lesson's first step."""
    names = offered.tracks[offered.lessons[name].track]
    if name in names[1:]:
        return last_answer_link(names[names.index(name) - 1], offered)
    is_first_of_all = name == next(iter(offered.lessons))
    if is_first_of_all and opening_card_count > 0 and not names_a_lesson(OPENING_NAME, offered):
        return lesson_link(OPENING_NAME, step=opening_card_count)
    return LIST_LINK


def names_a_lesson(name: str, offered: LessonSet) -> bool:
    """Tell whether a link's name opens a lesson. A teacher's file may take the name of a card."""
    return name in offered.lessons or name in offered.aliases


def link_after_lesson(name: str, offered: LessonSet) -> tuple[str, str]:
    """Return the link that follows a lesson's last step, and its label."""
    track = offered.lessons[name].track
    names = offered.tracks[track]
    if name in names[:-1]:
        return lesson_link(names[names.index(name) + 1]), "Next lesson"
    number = list(offered.tracks).index(track) + 1
    summary = lesson_link(SUMMARY_NAME) if number == 1 else lesson_link(SUMMARY_NAME, step=number)
    return summary, "Summary"
