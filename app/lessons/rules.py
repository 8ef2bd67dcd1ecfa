"""The rules of a step that have changed since the first lesson files were written."""

from beehive_core.table import quoted

from .claim_entries import readings_of_claim
from .entries import TomlTable
from .errors import LessonError
from .facts import FactValues, LessonTopic
from .number_entries import read_number_question
from .number_question import NumberQuestion
from .texts import TextFiller


class StepRules:
    """Today's rules. compat/legacy_reader.py overrides each of them for an old file."""

    def refuse_later_keys(self, table: TomlTable) -> None:
        """Raise for a key that is newer than these rules. Today there is none."""

    def topic_for_claims(self, topic: LessonTopic) -> LessonTopic:
        """Return the topic whose facts a step's `expect` and `goal` are checked against."""
        return topic

    def claim_readings(self, topic: LessonTopic, text: str, values: FactValues) -> list[str]:
        """Return each claim that the text could mean."""
        return readings_of_claim(text, values, topic=topic)

    def read_number_question(
        self, table: TomlTable, filler: TextFiller, *, parameters: dict[str, float]
    ) -> NumberQuestion | None:
        """Return the step's numeric question, or None if it asks for no number."""
        return read_number_question(table, filler, parameters=parameters)

    def read_answer(self, table: TomlTable) -> int:
        """Return the number of a step's right choice, or 0 if it names none."""
        answer = table.get("answer", 0)
        if isinstance(answer, bool):  # to Python, true is the number 1
            message = "answer must be the number of the right choice, not true or false."
            raise LessonError(message, key="answer")
        if not isinstance(answer, int):
            raise LessonError(_why_no_choice(answer, table), key="answer")
        return answer


def _why_no_choice(answer: object, table: TomlTable) -> str:
    if not table.get("choices"):
        return f"a goal has no answer, so remove {quoted(answer)}. `after` is its solution."
    message = f"answer must be the number of the right choice, not {quoted(answer)}."
    choices = [str(choice) for choice in table["choices"]]
    if str(answer) in choices:
        number = choices.index(str(answer)) + 1
        if str(answer).isdigit():  # it may be a choice's text, or its number
            either = f"Write answer = {number} for the choice that reads so"
            return f"{message} {either}, or answer = {answer} for the one in that place."
        return f"{message} Write answer = {number}."
    return f"{message} Write it without quotation marks, counting from 1, as in answer = 1."
