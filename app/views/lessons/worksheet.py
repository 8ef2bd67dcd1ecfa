"""A lesson for printing: its questions, and then its answers on a page of their own.

A student may have it without the page, so each question brings its own chart and QR code.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

import segno

from app.figures.chart_ids import LOWER_CHART_ID, UPPER_CHART_ID
from app.figures.theme import Figure, Theme
from app.inputs.hive import Hive
from app.inputs.model import Arrays
from app.inputs.state import PageState
from app.lessons.lesson import Lesson, LessonPosition, Step
from app.lessons.number_question import NumberQuestion
from app.lessons.spoilers import worksheet_pages
from app.results.nodes import Node, node
from app.results.wording import OUR_MODEL_NOTICE
from beehive_core.table import exact_text

from ..answers import hive_answer, map_answer
from ..tab import ModelTab
from .links import lesson_link
from .number_entry import accuracy_note

_THEME = Theme(plain_names=True)
_QUIET_ZONE = 4  # the blank modules that a scanner needs around a QR code
_END_OF_PAGE = "Finish this page before you turn it. The next one gives an answer away."
_ABOUT_THE_KEY = "Any chart named here is the one on the screen after the answer."

# It returns the grid of the map for a state.
GridSource = Callable[[PageState], Arrays]


def worksheet(
    lesson: Lesson, *, name: str, model_tab: ModelTab, page_address: str, get_grid: GridSource
) -> dict[str, Any]:
    """Return the scripts' `Worksheet`, which assets/scripts/page/worksheet.mjs draws."""
    questions = []
    answers = []
    last_on_their_pages = [page[-1] for page in worksheet_pages(lesson)[:-1]]
    for number in range(1, len(lesson.steps) + 1):
        position = LessonPosition(name=name, lesson=lesson, step_number=number, guess=None)
        blanks = _blanks(position.step)
        if number in last_on_their_pages:
            blanks.append(node("p", _END_OF_PAGE, class_="end-of-page"))
        questions.append(
            {
                "text": _question(position),
                "chart": _starting_chart(position, model_tab, get_grid),
                "code": _qr_code(page_address + lesson_link(name, step=number)),
                "blanks": blanks,
            }
        )
        answers.append(_answer(position))
    return {
        "heading": [
            node("h2", lesson.title),
            node("p", lesson.track, class_="hint"),
            node("p", "Name:", class_="name"),
            node("p", _instructions(lesson), class_="hint"),
        ],
        "questions": questions,
        "answers": [
            node("h2", f"Answers: {lesson.title}"),
            node("p", _ABOUT_THE_KEY, class_="hint"),
            node("ol", answers),
        ],
    }


def _instructions(lesson: Lesson) -> str:
    instructions = "Predict first. Then scan the code, and see what happens."
    text = f"{lesson.topic.material.primer} {instructions}".strip()
    return f"{text} {OUR_MODEL_NOTICE}." if lesson.topic.is_ours else text


def _question(position: LessonPosition) -> list[Node]:
    step = position.step
    worth_stating = {*step.hive_before.notable_values, *step.controls}
    choices = [
        node("li", [node("b", f"{choice.letter} "), *step.nodes(choice.text)])
        for choice in position.lesson.lettered_choices(position.step_number)
    ]
    return [
        node("p", step.nodes(step.question), class_="ask"),
        node("ul", choices) if step.number is None else _number_blank(step.number),
        node(
            "p", f"At the start: {_list_settings(step.hive_before, worth_stating)}.", class_="hint"
        ),
    ]


def _number_blank(question: NumberQuestion) -> Node:
    parts = [
        node("p", "My answer:", class_="blank"),
        node("p", accuracy_note(question), class_="hint"),
    ]
    return node("div", parts, class_="number-blank")


def _blanks(step: Step) -> list[Node]:
    prompt = "Why I think so:" if step.number is None else "My working:"
    if step.goal:
        prompt = "My line:" if step.has_editor else "My settings:"
    return [node("p", prompt, class_="blank"), node("p", "What happened:", class_="blank")]


def _starting_chart(position: LessonPosition, model_tab: ModelTab, get_grid: GridSource) -> Figure:
    """Draw the chart that the page shows first while the question is open."""
    step = position.step
    context = step.context(is_answered=False, is_for_beginners=position.lesson.is_for_beginners)
    state = replace(position.state_with_chart, lesson=context)
    chart = step.printed_chart

    answer = hive_answer(model_tab, state, _THEME)
    figure: Figure
    if chart == "map":
        figure = map_answer(model_tab, state, _THEME, grid=get_grid(state))
        figure["data"] += answer["markers"]["traces"]
        figure["layout"]["meta"]["legend"] += answer["markers"]["legend"]
    else:
        figure = answer["figures"][UPPER_CHART_ID if chart == UPPER_CHART_ID else LOWER_CHART_ID]
    return figure


def _qr_code(link: str) -> Node:
    """Draw the code as inline SVG. An image would arrive only after the browser has printed."""
    matrix = segno.make_qr(link).matrix
    modules = []
    for y, row in enumerate(matrix):
        modules += [f"M{x},{y}h1v1h-1z" for x, is_dark in enumerate(row) if is_dark]
    size = len(matrix) + 2 * _QUIET_ZONE
    return node(
        "svg",
        [node("path", d="".join(modules), fill="#000")],
        viewBox=f"{-_QUIET_ZONE} {-_QUIET_ZONE} {size} {size}",
        shape_rendering="crispEdges",
        class_="code",
        role="img",
        aria_label=f"QR code of {link}",
    )


def _answer(position: LessonPosition) -> Node:
    step = position.step
    opening = ""
    if step.goal:
        changes = [*step.rewritten_lines, _list_settings(step.hive_after, step.controls)]
        opening = f"One way: {'; '.join(filter(None, changes))}. "
    for choice in position.lesson.lettered_choices(position.step_number):
        if choice.number == step.answer:
            opening = f"{choice.letter}: {choice.text}. "
    if step.number is not None:
        return node("li", _number_key(step, step.number))
    return node("li", [node("strong", step.nodes(opening)), *step.nodes(step.explanation)])


def _number_key(step: Step, question: NumberQuestion) -> list[Node]:
    """Return the answer with its tolerance, the explanation, and the mistakes to look out for."""
    answer = node("strong", f"{question.written_answer}, {question.tolerance.in_words}. ")
    mistakes = [
        node("p", step.nodes(f"For {question.rounded(hint.value)}: {hint.text}"), class_="hint")
        for hint in question.hints
    ]
    return [answer, *step.nodes(step.explanation), *mistakes]


def _list_settings(hive: Hive, names: Collection[str]) -> str:
    """Write the values of these parameters by their plain names, in the model's order."""
    return "; ".join(
        f"{spec.label.lower()} {exact_text(hive.values[name])}"
        for name, spec in hive.model.specs.items()
        if name in names
    )
