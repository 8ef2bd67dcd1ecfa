"""The containers on the page that a lesson fills, and the list of lessons."""

from dataclasses import dataclass, field
from typing import Any

from dash import Dash, html

from app.inputs.schema import LESSONS_TAB
from app.lessons.catalog import LessonCatalog
from app.lessons.folders import LessonSet
from app.lessons.lesson import Lesson

from .. import bridge
from ..parts import action_button, attributes, shown_when, switch_button
from .cards import OPENING_LINK, OPENING_TITLE, with_model_notice
from .links import LIST_LINK, lesson_link


@dataclass(frozen=True, kw_only=True)
class LessonExtras:
    """Controls that another feature puts on the Lessons tab."""

    above_list: list[Any] = field(default_factory=list)
    tools: list[Any] = field(default_factory=list)  # they join those under an open lesson
    phone_tools: list[Any] = field(default_factory=list)  # the same, in a phone's menu


NO_EXTRAS = LessonExtras()


def panel(extras: LessonExtras) -> html.Section:
    """Return what stands above the sliders: the list, or the open step."""
    return html.Section(
        [*extras.above_list, html.Div(id="lesson-list"), html.Div(id="step")],
        id="lesson",
        **attributes(aria_label="Lesson"),
        **shown_when("tab", [LESSONS_TAB]),
    )


def footer(extras: LessonExtras) -> list[Any]:
    """Return what stands under the sliders, where it cannot move the one in the hand."""
    last_row = [html.Div(id="lesson-links"), html.P(id="goal-reached", role="status")]
    # Keyboards and screen readers scroll by themselves, so this button is for pointers only.
    more = action_button(
        "More ↓",
        action="scroll-on",
        id="more-below",
        hidden=True,
        tabIndex=-1,
        **attributes(aria_hidden="true"),
    )
    bar = html.Div(
        [more, html.Ul(id="goal"), html.Div(last_row, className="ways")],
        id="lesson-bar",
    )
    return [html.P(id="goal-explanation", role="status"), lesson_tools(extras.tools), bar]


def lesson_tools(extra_tools: list[Any]) -> html.Div:
    tools = [
        html.A("All lessons", href=LIST_LINK),
        action_button("Worksheet", action="print", className="quiet"),
        switch_button("Show everything", link_key="all"),
        *extra_tools,
    ]
    return html.Div(tools, className="toolbar lesson-tools")


def register(app: Dash, catalog: LessonCatalog) -> None:
    bridge.register_content_callback(
        app, "lesson-list", lambda request: _list_of_lessons(catalog.current())
    )


def _list_of_lessons(offered: LessonSet) -> list[Any]:
    parts: list[Any] = [
        html.H2("Predict, then see", tabIndex=-1),
        html.A(f"Start here: {OPENING_TITLE}", href=OPENING_LINK, className="button primary"),
    ]
    for track, names in offered.tracks.items():
        if track:
            parts.append(html.H3(track, className="track"))
        parts.append(html.Ol([_list_item(name, offered.lessons[name]) for name in names]))
    messages_by_heading = {
        "Left out": offered.rejected,
        "Perhaps misread": offered.doubts,
        "Worth a look": offered.notes,
    }
    mistakes: list[Any] = []
    for heading, messages in messages_by_heading.items():
        if messages:
            mistakes += [html.H3(heading), html.Ul([html.Li(message) for message in messages])]
    if mistakes:
        parts.append(html.Div(mistakes, id="rejected"))
    return parts


def _list_item(name: str, lesson: Lesson) -> html.Li:
    summary = with_model_notice(lesson.summary, lesson)
    return html.Li([html.A(lesson.title, href=lesson_link(name)), html.Span(summary)])
