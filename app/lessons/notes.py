"""Finds what a lesson file may say, but its author is unlikely to mean.

Earlier releases opened such files, so these are notes and no mistakes: the lesson opens as it is
written, and `beehive lessons` passes it.
"""

from collections.abc import Iterator
from string import Template

from beehive_core.table import quoted

from .entries import TomlTable
from .errors import LessonError
from .facts import BEFORE
from .lesson import Step
from .names import Kind, Names


def notes_on_heading(table: TomlTable, names: Names) -> Iterator[LessonError]:
    for key in "title", "summary", "track":
        yield from _unfilled_facts(table, names, key=key)


def notes_on_step(table: TomlTable, step: Step, names: Names) -> Iterator[LessonError]:
    for key in "before", "after":
        for name in table.get(key, {}):
            elsewhere = names.of_another_model(name, wanted=[Kind.OPTION])
            if elsewhere and name not in step.link_keys:
                message = f"{quoted(name)} does nothing here. {elsewhere} Or else use chart."
                yield LessonError(message, key=key)
    if "hide" in table:
        for chart in step.hidden_charts:
            elsewhere = names.of_another_model(chart, wanted=[Kind.CHART])
            if elsewhere:
                message = f"{quoted(chart)} hides nothing here. {elsewhere} Or else leave it out."
                yield LessonError(message, key="hide")
    if step.goal and table.get("answer"):
        yield LessonError("a goal has no answer, so this one is ignored. Remove it.", key="answer")
    if step.number is not None:
        yield from _unfilled_facts(table, names, key="unit")
        yield from _unit_mistakes(str(table["answer"]), step.number.unit, names)
        yield from _hints_in_percent(table.get("hints", []), step.number.unit)


def _unfilled_facts(table: TomlTable, names: Names, *, key: str) -> Iterator[LessonError]:
    for name in Template(table.get(key, "")).get_identifiers():
        if _is_fact(name.removesuffix(BEFORE), names):
            message = f"${name} is shown as it is written, as facts are not filled into {key}."
            yield LessonError(f"{message} Write out the number or the word.", key=key)


def _unit_mistakes(answer: str, unit: str, names: Names) -> Iterator[LessonError]:
    *factor, last_word = answer.split()
    if factor and last_word == unit and _is_fact(unit, names):
        number = " ".join(factor)
        message = f"{quoted(answer)} is read as {number} times the fact {unit}."
        yield LessonError(f"{message} For that many, write the number alone.", key="answer")
    topic = names.topic
    is_built_in = answer in topic.specs or answer in topic.material.facts
    is_share = answer.endswith("%") or (is_built_in and topic.takes_percent(answer))
    if unit == "%" and is_share:
        example = answer.rstrip("% ") if answer.endswith("%") else f'"100 {answer}"'
        message = f"{quoted(answer)} is a share of 1, so a half is shown as 0.5 %."
        yield LessonError(f"{message} Write answer = {example}, or leave out unit.", key="answer")


def _hints_in_percent(hints: TomlTable | list[TomlTable], unit: str) -> Iterator[LessonError]:
    for hint in hints if isinstance(hints, list) else [hints]:
        value = str(hint["value"])
        if unit == "%" and value.endswith("%"):
            message = f"{quoted(value)} is a share of 1, and the unit is % already."
            yield LessonError(f"{message} Write value = {value.rstrip('% ')}.", key="hints")


def _is_fact(name: str, names: Names) -> bool:
    return name in names.topic.specs or name in names.topic.fact_names
