"""A lesson for printing: its questions, and then its answers on a page of their own."""

from collections.abc import Collection

from app.inputs.state import PageState
from app.lessons.lesson import Lesson, Step
from app.results.nodes import Node, node, rich_text_nodes
from app.results.wording import OUR_MODEL_NOTICE, format_parameters
from beehive_core.params import ALTRUISM, non_defaults


def worksheet(lesson: Lesson) -> list[Node]:
    question_page = [
        node("h2", lesson.title),
        node("p", OUR_MODEL_NOTICE if lesson.topic.is_ours else "", class_="hint"),
        node("p", "Name:", class_="name"),
        node("ol", [_question(step) for step in lesson.steps]),
    ]
    answer_page = [
        node("h2", f"Answers: {lesson.title}"),
        node("ol", [_answer(step) for step in lesson.steps]),
    ]
    return [
        node("section", question_page, class_="worksheet"),
        node("section", answer_page, class_="answers"),
    ]


def _question(step: Step) -> Node:
    worth_stating = {*ALTRUISM, *step.controls}
    for table in step.before.tables.values():
        worth_stating.update(non_defaults(table))
    start = f"The hive starts with {_list_settings(step.before, worth_stating)}."
    prompt = "My settings, and why they work:" if step.goal else "Why I think so:"
    return node(
        "li",
        [
            node("p", rich_text_nodes(step.question)),
            node("p", rich_text_nodes(start), class_="hint"),
            node("ul", [node("li", rich_text_nodes(choice)) for choice in step.choices]),
            node("p", prompt, class_="blank"),
        ],
    )


def _answer(step: Step) -> Node:
    if step.goal:
        opening = f"One way: {_list_settings(step.after, step.controls)}. "
    elif step.choices:
        opening = f"{step.choices[step.answer - 1]}. "
    else:
        opening = ""
    return node(
        "li", [node("strong", rich_text_nodes(opening)), *rich_text_nodes(step.explanation)]
    )


def _list_settings(state: PageState, names: Collection[str]) -> str:
    """Write the values of these parameters, in the order of their tables."""
    texts = []
    for table in state.tables.values():
        names_in_table = [name for name in vars(table) if name in names]
        if names_in_table:
            texts.append(format_parameters(table, names_in_table))
    return ", ".join(texts)
