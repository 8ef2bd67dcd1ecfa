"""A lesson file may define its model, above its first step and under the same key as a link.

A step may then rewrite some of its lines.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from beehive_core.table import ParameterError, quoted

from .entries import TomlTable, list_of_texts, optional_entry, required_text
from .errors import LessonError
from .facts import LessonTopic
from .names import Names, model_lines
from .toml_text import parse_as_meant

_STEP_HEADING = re.compile(r"^[ \t]*\[\[", re.MULTILINE)


def with_definition(topic: LessonTopic, table: TomlTable) -> LessonTopic:
    """Return the topic with the model that the file defines, if it defines one."""
    reader = topic.model.reader
    if reader is None or reader.link_key not in table:
        return topic
    try:
        return replace(topic, model=reader.model_of(required_text(table, reader.link_key)))
    except ParameterError as error:
        raise LessonError(str(error), key=reader.link_key) from None


def with_rewritten_lines(names: Names, step_table: TomlTable) -> LessonTopic:
    """Return the lesson's topic after a step's `rewrite`, if it has one."""
    topic = names.topic
    lines = list_of_texts(step_table, "rewrite")
    if not lines:
        return topic
    model, reader = topic.model, topic.model.reader
    if reader is None or reader.rewrite is None:
        with_text = [each for each in names.topics.values() if each.definition_keys]
        message = (
            f"rewrite changes a line of a model's text, and {model.name} has no text. "
            f"Write {model_lines(with_text)} under the title."
        )
        raise LessonError(message, key="rewrite")
    try:
        rewritten = reader.model_of(reader.rewrite(model.definition, lines))
    except ParameterError as error:
        raise LessonError(str(error), key="rewrite") from None
    for name in optional_entry(step_table, "before", default=TomlTable()):
        if name in rewritten.specs and name not in model.specs and name not in names.options:
            message = f"{quoted(name)} exists only after the step's rewrite. Set it in after."
            raise LessonError(message, key="before", setting=name)
    return replace(topic, model=rewritten)


def own_names(text: str, topics: Mapping[str, LessonTopic]) -> list[str]:
    """Name the parameters that the file's definition brings. Unlike other keys, they keep case."""
    above_steps, *_ = _STEP_HEADING.split(text, maxsplit=1)
    try:
        table = parse_as_meant(above_steps).table
        topic = topics.get(str(table.get("model")))
        if topic is None:
            return []
        parameters = with_definition(topic, table).model.parameters
    except LessonError:  # reading the whole file will report it
        return []
    return [parameter.name for parameter in parameters if parameter.namespace]
