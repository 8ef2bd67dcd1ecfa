"""A lesson once it has been read and checked, and a student's position in it."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from app.figures.chart_ids import LOWER_CHART_ID, UPPER_CHART_ID
from app.inputs.hive import Hive
from app.inputs.kept_values import kept_text, values_to_keep
from app.inputs.lesson_context import LessonContext
from app.inputs.state import PageState
from app.results.nodes import Node

from .choices import Choice, Question, choice_letter, choice_orders
from .errors import LessonError
from .facts import LessonTopic
from .number_question import NumberQuestion
from .texts import text_nodes
from .typed_numbers import TypedNumber

NO_GUESS = 0  # the `guess` in a link that shows the answer to a student who chose nothing
_FINGERPRINT_LENGTH = 16  # hexadecimal digits


def moved_parameters(before: Hive, after: Hive) -> list[str]:
    """Name the parameters that both hives have, but with different values."""
    return [name for name, value in before.values.items() if after.values.get(name, value) != value]


@dataclass(frozen=True, kw_only=True)
class Step:
    """One question or goal, with its facts filled in. The panel and the worksheet show it."""

    topic: LessonTopic
    question: str
    choices: list[str]
    answer: int  # the right choice, counted from 1; 0 where there are no choices
    number: NumberQuestion | None  # in place of choices, where the student types her answer
    has_formulas: bool  # what its texts have between backticks is typeset
    before: PageState  # the page while the question is open
    after: PageState  # the page that shows the answer
    explanation: str
    charts: list[str]  # empty for the whole dashboard
    controls: list[str]
    hidden_charts: list[str]  # covered until the answer
    goal: list[str]  # claims for the student to make true, in place of choices
    rewritten_lines: list[str]  # of the model's definition, which `after` has
    has_editor: bool  # the student may change that definition
    starts_new_page: bool | None  # on the worksheet; None leaves it to spoilers.py

    @property
    def hive_before(self) -> Hive:
        return self.before.hive(self.topic.name)

    @property
    def hive_after(self) -> Hive:
        return self.after.hive(self.topic.name)

    @property
    def link_keys(self) -> dict[str, str]:
        """Each parameter's key by its name. A rewritten line can add a parameter, or drop one."""
        return self.hive_before.model.link_keys | self.hive_after.model.link_keys

    @property
    def first_rewritten_line(self) -> int:
        """The number of the first line of the definition that `after` changes, or 0."""
        old, new = (
            hive.model.definition.splitlines() for hive in (self.hive_before, self.hive_after)
        )
        pairs = enumerate(zip_longest(old, new), start=1)
        return next((number for number, (old_line, new_line) in pairs if old_line != new_line), 0)

    @property
    def is_prediction(self) -> bool:
        """Whether the student must pick a choice or type a number."""
        return bool(self.choices) or self.number is not None

    @property
    def printed_chart(self) -> str:
        """The chart that the worksheet has, which is the page's first while the step is open."""
        if self.has_editor:
            return LOWER_CHART_ID  # it has the formulas, which stand in for the editor
        uncovered = [chart for chart in self.charts if chart not in self.hidden_charts]
        return uncovered[0] if uncovered else UPPER_CHART_ID

    def nodes(self, text: str) -> list[Node]:
        """Return the nodes that show one of the step's texts."""
        return text_nodes(text, has_formulas=self.has_formulas)

    def context(self, *, is_answered: bool, is_for_beginners: bool = False) -> LessonContext:
        """Return what the figures must know while this step is open."""
        if not self.goal and not is_answered:
            return LessonContext(is_guessing=True, is_for_beginners=is_for_beginners)
        return LessonContext(
            earlier=values_to_keep(self.hive_before),
            earlier_definition=self.topic.model.definition,
            goal=tuple(self.goal),
            free_parameters=tuple(self.controls) if self.goal else (),
            may_edit=self.has_editor,
            is_for_beginners=is_for_beginners,
        )


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """The content of one lesson file. `LessonReader` makes it, and the catalog keeps it."""

    file_name: str
    title: str
    summary: str
    is_for_beginners: bool
    track: str  # the heading of its series of lessons, or "" for the main one
    topic: LessonTopic
    steps: list[Step]
    # Why the file may be misread. It is offered only because an earlier release opened it.
    doubt: LessonError | None = None
    notes: list[LessonError] = field(default_factory=list)  # see notes.py

    @cached_property
    def choice_orders(self) -> list[list[int]]:
        """For each step, its choices' numbers in the order in which a student sees them."""
        questions = [
            Question(
                choices=step.choices,
                answer=step.answer,
                other_text=f"{step.question} {step.explanation}",
            )
            for step in self.steps
        ]
        return choice_orders(questions)

    @cached_property
    def step_fingerprints(self) -> list[str]:
        """For each step, a text that changes whenever an edit makes it another question or goal.

        Another number, explanation or order of letters leaves it as it is.
        """
        fingerprints = []
        contents: list[str] = []
        for step in self.steps:
            hives = [
                kept_text(values_to_keep(hive)) for hive in (step.hive_before, step.hive_after)
            ]
            answer = step.answer if step.number is None else step.number.source
            asked = [step.question, step.choices, answer, step.goal]
            content = repr([self.file_name, asked, hives]) + self.topic.model.definition
            content += "".join(step.rewritten_lines)
            earlier_copies = contents.count(content)  # a lesson may ask the same question twice
            contents.append(content)
            digest = hashlib.sha256(f"{content}{earlier_copies}".encode()).hexdigest()
            fingerprints.append(digest[:_FINGERPRINT_LENGTH])
        return fingerprints

    def lettered_choices(self, step_number: int) -> list[Choice]:
        """Return a step's choices as the page and the worksheet show them."""
        texts = self.steps[step_number - 1].choices
        return [
            Choice(number=number, letter=choice_letter(position), text=texts[number - 1])
            for position, number in enumerate(self.choice_orders[step_number - 1])
        ]


@dataclass(frozen=True, kw_only=True)
class LessonPosition:
    """The screen that a link's `lesson`, `step`, `guess` and `typed` name. The catalog finds it."""

    name: str  # the lesson's name in links
    lesson: Lesson
    step_number: int  # counted from 1
    guess: int | None  # None until the answer shows; then a choice's number, or NO_GUESS
    typed: TypedNumber | None = None  # her answer to a numeric question, whose guess is NO_GUESS

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.step_number - 1]

    @property
    def fingerprint(self) -> str:
        return self.lesson.step_fingerprints[self.step_number - 1]

    @property
    def choice_order(self) -> list[int]:
        return self.lesson.choice_orders[self.step_number - 1]

    @property
    def is_answered(self) -> bool:
        return self.guess is not None

    @property
    def state(self) -> PageState:
        """The page as the step's settings leave it."""
        return self.step.after if self.is_answered else self.step.before

    @property
    def state_with_chart(self) -> PageState:
        """The same, switched to the lower chart that the step names, if it names one."""
        topic = self.lesson.topic
        for chart in self.step.charts:
            if chart in topic.lower_charts and topic.lower_chart_key is not None:
                return self.state.with_options({topic.lower_chart_key: chart})
        return self.state
