"""The screens that have no chart: the pictured cards before the lessons, and the summary after."""

from typing import Any

from app.lessons.folders import LessonSet
from app.lessons.lesson import Lesson
from app.results.nodes import Node, node
from app.results.wording import OUR_MODEL_NOTICE

from ..site import Site
from ..tab import PictureCard
from .links import LIST_LINK, OPENING_NAME, Navigation, last_answer_link, lesson_link
from .step import heading

OPENING_TITLE = "Meet the bees"
OPENING_LINK = lesson_link(OPENING_NAME)
SUMMARY_TITLE = "What you found"
_MAIN_TRACK_TITLE = "The main track"  # which has no heading in the list


def opening_cards(site: Site) -> list[PictureCard]:
    return [card for model_tab in site.model_tabs for card in model_tab.opening_cards]


def with_model_notice(sentence: str, lesson: Lesson) -> str:
    """Return a sentence about a lesson, which also says if its model is not the paper's."""
    return f"{sentence} ({OUR_MODEL_NOTICE}.)" if lesson.topic.is_ours else sentence


def opening_display(site: Site, offered: LessonSet, *, number: int) -> dict[str, Any]:
    """Return the scripts' `StepDisplay` for one of the opening cards, counted from 1."""
    cards = opening_cards(site)
    card = cards[number - 1]
    panel = [
        heading(OPENING_TITLE, counter=f"Card {number} of {len(cards)}"),
        node("p", card.text, id="question", tabindex=-1),
        card.picture,
    ]
    back = lesson_link(OPENING_NAME, step=number - 1) if number > 1 else ""
    if number < len(cards):
        next_link, next_label = lesson_link(OPENING_NAME, step=number + 1), "Next"
    else:
        next_link, next_label = lesson_link(next(iter(offered.lessons))), "First lesson"
    navigation = Navigation(
        next=next_link, next_label=next_label, back=back, previous_screen=back or LIST_LINK
    )
    return _card_display(site, panel, navigation)


def summary_display(site: Site, offered: LessonSet, *, number: int) -> dict[str, Any]:
    """Return the scripts' `StepDisplay` for the summary of one track, counted from 1.

    A teacher's lesson is summed up by its own `summary`.
    """
    takeaways: dict[str, str] = {}
    for model_tab in site.model_tabs:
        takeaways |= model_tab.takeaways
    items = []
    track, names = list(offered.tracks.items())[number - 1]
    for name in names:
        lesson = offered.lessons[name]
        sentence = lesson.summary
        if name in offered.built_in_names:
            sentence = takeaways.get(name, sentence)
        title = node("a", lesson.title, href=lesson_link(name))
        items.append(node("li", [title, node("span", with_model_notice(sentence, lesson))]))
    panel = [
        heading(SUMMARY_TITLE, counter="Summary"),
        node("p", track or "A hive lives by what its bees pass on.", id="question", tabindex=-1),
        *_other_tracks(offered, finished_track=track),
        node("ol", items, class_="takeaways"),
    ]

    last_name = names[-1]
    last_step = len(offered.lessons[last_name].steps)
    navigation = Navigation(
        next=f"?tab={site.model_tabs[0].name}",
        next_label="Explore freely",
        back=lesson_link(last_name, step=last_step),
        previous_screen=last_answer_link(last_name, offered),
    )
    return _card_display(site, panel, navigation)


def _other_tracks(offered: LessonSet, *, finished_track: str) -> list[Node]:
    """Return a line that leads to the start of every other track, if there is any."""
    links = [
        node("a", track or _MAIN_TRACK_TITLE, href=lesson_link(names[0]))
        for track, names in offered.tracks.items()
        if track != finished_track
    ]
    if not links:
        return []
    return [node("p", [node("span", "More lessons:"), *links], id="other-tracks")]


def _card_display(site: Site, panel: list[Node], navigation: Navigation) -> dict[str, Any]:
    return {
        "kind": "card",
        "hasGoal": False,
        "asksForNumber": False,
        "fingerprint": "",
        "choiceOrder": [],
        "panel": panel,
        "ways": navigation.for_scripts(),
        "model": site.model_tabs[0].name,
        "isForBeginners": False,
        "hiveQuery": "",
        "mapQuery": "",
        "charts": [],
        "controls": [],
        "parameters": [],
        "hasEditor": False,
        "editorLine": 0,
        "hidden": [],
        "goalExplanation": [],
    }
