"""The lesson panel. Every step, before and after its answer, is a link."""

from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from dash import Dash, Output, html

from app.inputs.links import parse_query
from app.inputs.requests import text_field
from app.lessons.catalog import LessonCatalog, LessonPosition, LessonSet
from app.lessons.facts import SUBJECTS
from app.lessons.reader import Lesson, Step
from app.results.nodes import rich_text_nodes
from app.results.wording import OUR_MODEL_NOTICE
from beehive_core.table import exact_text

from . import bridge
from .parts import action, attrs, rich, switch, when
from .worksheet import worksheet

NOWHERE = {"lesson": "", "step": "", "guess": ""}


def for_page(place: LessonPosition | None) -> dict[str, Any]:
    """The place's keys, and what it puts on show. assets/scripts/lessons/focus.mjs has the type."""
    if not place:
        return {**NOWHERE, "scene": None}
    step, beginner = place.step, place.lesson.beginner
    scene = replace(step.scene(bool(place.guess)), is_for_beginners=beginner)
    shown = {
        "model": step.model,
        "hive": scene.to_query(),
        "map": "beginner=1" if beginner else "",
        "charts": step.charts,
        "controls": step.controls,
        "hidden": [] if place.guess else step.hidden,
        "reward": rich_text_nodes(step.explain) if step.goal and not place.guess else [],
        "worksheet": worksheet(place.lesson),
    }
    return {"lesson": place.name, "step": str(place.number), "guess": place.guess, "scene": shown}


def _link(label: Any, kind: str = "button", **keys: object) -> html.A:
    return html.A(label, href="?" + urlencode(keys or {"tab": "lessons"}), className=kind)


def _summary(lesson: Lesson) -> str:
    return lesson.summary + f" ({OUR_MODEL_NOTICE}.)" * lesson.steps[0].ours


def _contents(offered: LessonSet) -> list[Any]:
    items = [
        html.Li([_link(lesson.title, "", lesson=name), html.Span(_summary(lesson))])
        for name, lesson in offered.lessons.items()
    ]
    parts = [html.H2("Predict, then see", tabIndex=-1), html.Ol(items)]
    if offered.rejected:
        faults = html.Ul(list(map(html.Li, offered.rejected)))
        parts.append(html.Div([html.H3("Left out"), faults], id="rejected"))
    return parts


def _moved(step: Step) -> html.P:
    before, after = step.before.numbers, step.after.numbers
    moves = [
        f"{spec.label_with_symbol}: {exact_text(before[name])} → {exact_text(after[name])}"
        for name, spec in SUBJECTS[step.model].specs.items()
        if before[name] != after[name]
    ]
    return html.P(rich("; ".join(moves)), className="hint moved")


def _answer(step: Step, guess: int) -> html.P:
    lead = "Here is one way. " if step.goal else ""
    if step.choices and guess == step.answer:
        lead = "✓ Right. "
    elif step.choices:
        lead = f"{'✗ Not quite. ' if guess else ''}“{step.choices[step.answer - 1]}” is right. "
    return html.P([html.Strong(rich(lead)), *rich(step.explain)], id="answer", tabIndex=-1)


def _step(names: list[str], place: LessonPosition) -> list[Any]:
    name, number, step, count = place.name, place.number, place.step, len(place.lesson.steps)
    here = {"lesson": name, "step": number}
    counter = html.Span(
        f"Step {number} of {count}" + f" · {OUR_MODEL_NOTICE}" * step.ours, className="hint"
    )
    panel = [
        html.Div([html.H2(place.lesson.title, tabIndex=-1), counter], className="heading"),
        html.P(rich(step.ask), id="question"),
    ]
    ways = [_link("Back", lesson=name, step=number - 1)] if number > 1 else []
    if place.guess:
        panel += [_moved(step), _answer(step, int(place.guess))]
    else:
        choices = [_link(rich(c), "button", **here, guess=i) for i, c in enumerate(step.choices, 1)]
        panel.append(html.Div(choices, className="choices"))
        ways.append(_link("Show me", "button" if step.goal else "button primary", **here, guess=0))
    if place.guess or step.goal:
        if number < count:
            ways.append(_link("Next", "button primary", lesson=name, step=number + 1))
        elif name in names[:-1]:
            ways.append(_link("Next lesson", "button primary", lesson=names[names.index(name) + 1]))
    others = [_link("All lessons", ""), action("Worksheet", "print", className="quiet")]
    others += [switch("Show everything", "all")] if step.charts else []
    return [*panel, html.Div(ways, className="toolbar"), html.Div(others, className="toolbar more")]


def layout() -> html.Section:
    return html.Section(id="lesson", **attrs(aria_label="Lesson"), **when(tab=["lessons"]))


def goal() -> html.Div:
    return html.Div([html.Ul(id="goal-lines"), html.P(id="goal-reached", role="status")], id="goal")


def register(app: Dash, course: LessonCatalog) -> None:
    def panel(ask: Any) -> list[Any]:
        place, _ = course.find(dict(parse_query(text_field(ask, "query"))))
        return _step(list(course.now().lessons), place) if place else _contents(course.now())

    bridge.answer(app, "lesson", panel, Output("lesson", "children"))
