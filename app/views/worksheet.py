"""A lesson on paper: its questions, and then its answers on a page of their own."""

from beehive_core.params import ALTRUISM, changes

from ..lessons.reader import Lesson, Step
from ..results.nodes import Node, node, rich_nodes
from ..results.wording import settings


def _question(step: Step) -> Node:
    p = step.before.params
    start = f"The hive starts with {settings(p, dict.fromkeys([*ALTRUISM, *changes(p)]))}."
    choices = [node("li", rich_nodes(choice)) for choice in step.choices]
    prompt = "My settings, and why they work:" if step.goal else "Why I think so:"
    parts = [node("p", rich_nodes(step.ask)), node("p", rich_nodes(start), class_="hint")]
    return node("li", [*parts, node("ul", choices), node("p", prompt, class_="blank")])


def _answer(step: Step) -> Node:
    lead = f"{step.choices[step.answer - 1]}. " if step.choices else ""
    if step.goal:
        lead = f"One way: {settings(step.after.params, step.controls)}. "
    return node("li", [node("strong", rich_nodes(lead)), *rich_nodes(step.explain)])


def worksheet(lesson: Lesson) -> list[Node]:
    questions = [node("p", "Name:", class_="name"), node("ol", list(map(_question, lesson.steps)))]
    answers = node("ol", list(map(_answer, lesson.steps)))
    return [
        node("section", [node("h2", lesson.title), *questions], class_="worksheet"),
        node("section", [node("h2", f"Answers: {lesson.title}"), answers], class_="answers"),
    ]
