"""The lesson panel. Every step, before and after its answer, is a link."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from dash import Dash, Output, html

from beehive_core import ParameterError
from beehive_core.params import SPECS
from beehive_core.table import plain, quoted

from ..inputs.asks import text_of
from ..inputs.parsing import whole_number
from ..inputs.state import Schema, State, pairs_of
from ..lessons import Lesson, Step
from . import bridge
from .parts import attrs, rich, when

NOWHERE = {"lesson": "", "step": "", "guess": ""}  # guess: empty until shown, 0 for no guess


def find(
    schema: Schema, lessons: Mapping[str, Lesson], keys: Mapping[str, str]
) -> tuple[dict[str, str], State, list[str]]:
    """The place in a lesson that a link names, the state that it sets, and any problems."""
    name = keys.get("lesson", "").strip().lower()
    if not name:
        return NOWHERE, schema.start, []
    if name not in lessons:
        message = f"There is no lesson {quoted(keys['lesson'])} here. Pick one under Lessons."
        return NOWHERE, schema.start, [message]
    steps, problems = lessons[name].steps, []
    number, guess = 1, ""
    try:
        number = whole_number(keys.get("step") or "1", "The step", 1, len(steps))
        if keys.get("guess"):
            guess = str(whole_number(keys["guess"], "The guess", 0, len(steps[number - 1].choices)))
    except ParameterError as error:
        problems.append(str(error))
    step = steps[number - 1]
    place = {"lesson": name, "step": str(number), "guess": guess}
    return place, step.after if guess else step.before, problems


def _link(label: Any, kind: str = "button", **keys: object) -> html.A:
    return html.A(label, href="?" + urlencode(keys or {"tab": "lessons"}), className=kind)


def _contents(lessons: Mapping[str, Lesson]) -> list[Any]:
    items = [
        html.Li([_link(lesson.title, "", lesson=name), html.Span(lesson.summary)])
        for name, lesson in lessons.items()
    ]
    return [html.H2("Predict, then see", tabIndex=-1), html.Ol(items)]


def _moved(step: Step) -> html.P:
    """The control may be out of sight."""
    before, after = vars(step.before.params), vars(step.after.params)
    moves = [
        f"{spec.label} {spec.symbol}: {plain(before[name])} → {plain(after[name])}"
        for name, spec in SPECS.items()
        if before[name] != after[name]
    ]
    return html.P(rich("; ".join(moves)), className="hint")


def _step(lessons: Mapping[str, Lesson], name: str, number: int, guess: str) -> list[Any]:
    lesson, here = lessons[name], {"lesson": name, "step": number}
    step = lesson.steps[number - 1]
    panel = [
        html.H2(lesson.title, tabIndex=-1),
        html.P(f"Step {number} of {len(lesson.steps)}", className="hint"),
        html.P(rich(step.ask)),
    ]
    ways = [_link("All lessons", "")]
    if number > 1:
        ways.append(_link("Back", "", lesson=name, step=number - 1))
    if not guess:
        choices = [_link(rich(c), "button", **here, guess=i) for i, c in enumerate(step.choices, 1)]
        panel.append(html.Div(choices, className="choices"))
        ways.append(_link("Show me", "button primary", **here, guess=0))
    else:
        lead = ""
        if step.choices and int(guess) == step.answer:
            lead = "✓ Right. "
        elif step.choices:
            lead = "✗ Not quite. " if int(guess) else ""
            lead += f"“{step.choices[step.answer - 1]}” is right. "
        answer = [html.Strong(rich(lead)), *rich(step.explain)]
        panel += [_moved(step), html.P(answer, id="answer", tabIndex=-1)]
        later = list(lessons)[list(lessons).index(name) + 1 :]
        if number < len(lesson.steps):
            ways.append(_link("Next", "button primary", lesson=name, step=number + 1))
        elif later:
            ways.append(_link("Next lesson", "button primary", lesson=later[0]))
    return [*panel, html.Div(ways, className="toolbar")]


def layout() -> html.Section:
    return html.Section(id="lesson", **attrs(aria_label="Lesson"), **when(tab=["lessons"]))


def register(app: Dash, schema: Schema, lessons: Mapping[str, Lesson]) -> None:
    def panel(ask: Any) -> list[Any]:
        place, _, _ = find(schema, lessons, dict(pairs_of(text_of(ask, "query"))))
        if not place["lesson"]:
            return _contents(lessons)
        return _step(lessons, place["lesson"], int(place["step"]), place["guess"])

    bridge.answer(app, "lesson", panel, Output("lesson", "children"))
