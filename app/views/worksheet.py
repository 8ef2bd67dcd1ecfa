"""A lesson on paper: its questions, and then its answers on a page of their own."""

from app.inputs.state import PageState
from app.lessons.reader import Lesson, Step
from app.results.nodes import Node, node, rich_text_nodes
from app.results.wording import OUR_MODEL_NOTICE, format_parameters
from beehive_core.params import ALTRUISM, non_defaults


def _settings(state: PageState, names: list[str]) -> str:
    each = (
        format_parameters(x, [name for name in vars(x) if name in names])
        for x in state.tables.values()
    )
    return ", ".join(filter(None, each))


def _question(step: Step) -> Node:
    changed = [name for table in step.before.tables.values() for name in non_defaults(table)]
    start = f"The hive starts with {_settings(step.before, [*ALTRUISM, *changed, *step.controls])}."
    choices = [node("li", rich_text_nodes(choice)) for choice in step.choices]
    prompt = "My settings, and why they work:" if step.goal else "Why I think so:"
    parts = [node("p", rich_text_nodes(step.ask)), node("p", rich_text_nodes(start), class_="hint")]
    return node("li", [*parts, node("ul", choices), node("p", prompt, class_="blank")])


def _answer(step: Step) -> Node:
    lead = f"{step.choices[step.answer - 1]}. " if step.choices else ""
    if step.goal:
        lead = f"One way: {_settings(step.after, step.controls)}. "
    return node("li", [node("strong", rich_text_nodes(lead)), *rich_text_nodes(step.explain)])


def worksheet(lesson: Lesson) -> list[Node]:
    credit = node("p", OUR_MODEL_NOTICE * lesson.steps[0].ours, class_="hint")
    questions = [
        credit,
        node("p", "Name:", class_="name"),
        node("ol", list(map(_question, lesson.steps))),
    ]
    answers = node("ol", list(map(_answer, lesson.steps)))
    return [
        node("section", [node("h2", lesson.title), *questions], class_="worksheet"),
        node("section", [node("h2", f"Answers: {lesson.title}"), answers], class_="answers"),
    ]
