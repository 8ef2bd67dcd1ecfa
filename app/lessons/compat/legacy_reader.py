"""Reads a lesson as release fbe9b76 did, so that a file which opened then still opens.

It misreads some files, so it is only a fallback, and the teacher is told why it was needed. What it
accepts, and how, must not change.
"""

from collections.abc import Callable
from dataclasses import replace

from ..entries import TomlTable, optional_entry
from ..errors import LessonError
from ..facts import FactValues, LessonTopic
from ..lesson import Lesson
from ..names import NUMBER_KEYS
from ..rules import StepRules
from ..texts import TextFiller
from ..toml_text import ParsedFile
from .legacy_repair import parse_as_released

_UNTIL_CORRECTED = "Until this is corrected, the whole file is read as an earlier release read it."

_LATER_KEYS = {"formulas", "track", "new_page", *NUMBER_KEYS}

LessonBuilder = Callable[[ParsedFile, StepRules], Lesson]


def read_as_released(text: str, build: LessonBuilder, *, refusal: LessonError) -> Lesson | None:
    """Return the lesson that the release made of a file, or None if it refused the file too.

    `refusal` is the error from today's reader, which the lesson keeps as its warning.
    """
    table = parse_as_released(text)
    if table is None:
        return None
    try:
        lesson = build(ParsedFile(table=table, text=text), _ReleasedRules())
    except LessonError:
        return None
    return replace(lesson, doubt=LessonError(f"{refusal} {_UNTIL_CORRECTED}", line=refusal.line))


class _ReleasedRules(StepRules):
    """The rules by which that release checked a step."""

    def refuse_later_keys(self, table: TomlTable) -> None:
        """Raise for a key that the release did not know, as it would have refused the file."""
        if _LATER_KEYS & table.keys():
            raise LessonError("it was written for a later release.")

    def topic_for_claims(self, topic: LessonTopic) -> LessonTopic:
        """Return the topic with the release's facts, as a claim need only have held then."""
        released_facts = topic.material.compute_released_facts
        if released_facts is None:
            return topic
        return replace(topic, material=replace(topic.material, compute_facts=released_facts))

    def claim_readings(self, topic: LessonTopic, text: str, values: FactValues) -> list[str]:
        """Return the claim as it is written, in which 10.000 can only be ten."""
        return [text]

    def read_number_question(
        self, table: TomlTable, filler: TextFiller, *, parameters: dict[str, float]
    ) -> None:
        """Return none, as the release ignored an answer that had no choices."""

    def read_answer(self, table: TomlTable) -> int:
        """Return the number of the right choice, for which true passes as 1."""
        return optional_entry(table, "answer", default=0)
