"""Reads one lesson file, and checks it against the solver."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from app.inputs.parameters import LINKED_KEY
from app.inputs.schema import LESSONS_TAB, LinkSchema
from app.inputs.state import PageState
from app.inputs.text import valid_text
from beehive_core.table import ParameterError, quoted

from .claim_entries import true_reading
from .compat.legacy_reader import read_as_released
from .definitions import own_names, with_definition, with_rewritten_lines
from .entries import (
    TomlTable,
    list_of_texts,
    optional_entry,
    plain_text,
    required_text,
    unknown_name,
)
from .errors import LONGEST_SHOWN_LINE, LessonError, find_line, find_setting
from .facts import FactValues, LessonTopic
from .goals import goal_progress
from .lesson import Lesson, Step, moved_parameters
from .names import LESSON_KEYS, STEP_KEYS, Kind, Names
from .notes import notes_on_heading, notes_on_step
from .rules import StepRules
from .step_charts import read_charts, read_controls, read_hidden_charts
from .step_settings import apply_settings
from .texts import TextFiller
from .toml_text import ParsedFile, decode_file, parse_as_meant

LARGEST_FILE = 200_000  # bytes


@dataclass(frozen=True, kw_only=True)
class LessonReader:
    """Turns files into lessons. `Site` makes one, for the catalog and for `beehive lessons`."""

    schema: LinkSchema
    topics: Mapping[str, LessonTopic]  # by name; a file that names no model is about the first

    def read(self, path: Path) -> Lesson:
        """Return the lesson, or raise LessonError or OSError."""
        if path.stat().st_size > LARGEST_FILE:
            raise LessonError(f"it is over {LARGEST_FILE:,} bytes. Split it into several lessons.")
        text = decode_file(path.read_bytes())
        build = partial(self._read_lesson, file_name=path.name)
        try:
            return build(parse_as_meant(text, exact_keys=own_names(text, self.topics)), StepRules())
        except LessonError as error:
            lesson = read_as_released(text, build, refusal=error)
            if lesson is None:
                raise
            return lesson

    def _read_lesson(self, parsed: ParsedFile, rules: StepRules, *, file_name: str) -> Lesson:
        table, text = parsed.table, parsed.text
        with _errors_with_line_numbers(text, step=None):
            names = self._read_model(table)
            known = {*LESSON_KEYS, *names.topic.definition_keys}
            names.refuse_unknown(table, known=known, wanted=[Kind.LESSON_KEY])
            rules.refuse_later_keys(table)
            required_text(table, "title")
            title = plain_text(table, "title")
            summary = plain_text(table, "summary")
            track = plain_text(table, "track")
            is_for_beginners = optional_entry(table, "beginner", default=False)
            has_formulas = optional_entry(table, "formulas", default=False)
            if not isinstance(table.get("step"), list) or not table["step"]:
                raise LessonError("it has no steps. Start each with [[step]], in double brackets.")
            names = replace(names, topic=with_definition(names.topic, table))

        steps = []
        notes = [_located(note, text, step=None) for note in notes_on_heading(table, names)]
        for number, step_table in enumerate(table["step"], start=1):
            with _errors_with_line_numbers(text, step=number):
                step = self._read_step(names, step_table, rules, has_formulas=has_formulas)
            steps.append(step)
            for note in notes_on_step(step_table, step, names):
                notes.append(_located(note, text, step=number))
        return Lesson(
            file_name=valid_text(file_name),
            title=valid_text(title),
            summary=valid_text(summary),
            is_for_beginners=is_for_beginners,
            track=valid_text(track).strip(),
            topic=names.topic,
            steps=steps,
            notes=notes,
        )

    def _read_model(self, table: TomlTable) -> Names:
        """Return the names of the model that the file chooses."""
        model = optional_entry(table, "model", default=next(iter(self.topics)))
        if model not in self.topics:
            raise unknown_name(model, known=self.topics, key="model")
        return Names(topic=self.topics[model], topics=self.topics, options=self.schema.options)

    def _read_step(
        self, names: Names, table: object, rules: StepRules, *, has_formulas: bool
    ) -> Step:
        if not isinstance(table, dict):
            raise unknown_name(table, known=STEP_KEYS)
        names.refuse_unknown(table, known=STEP_KEYS, wanted=[Kind.STEP_KEY])
        rules.refuse_later_keys(table)
        _check_keys_of_goal(table)

        topic = names.topic
        start = self.schema.default_state.with_model(topic.model).with_options({"tab": LESSONS_TAB})
        names_after = replace(names, topic=with_rewritten_lines(names, table))
        before = apply_settings(self.schema, names, table, key="before", state=start)
        rewritten = before.with_model(names_after.topic.model)
        after = apply_settings(self.schema, names_after, table, key="after", state=rewritten)
        hives = {"before": before.hive(topic.name), "after": after.hive(topic.name)}
        # The text quotes today's numbers, whatever the claims are checked against.
        values = topic.fact_values(**hives)
        filler = TextFiller(names=names, values=values, has_formulas=has_formulas)
        number = rules.read_number_question(table, filler, parameters=dict(hives["after"].values))

        claims_topic = rules.topic_for_claims(topic)
        claims_values = claims_topic.fact_values(**hives)
        if number is not None:
            claims_values.setdefault("answer", number.answer)
        _read_claims(names, table, rules, key="expect", values=claims_values)
        goal = _read_claims(names, table, rules, key="goal", values=claims_values)

        choices = _read_choices(table, filler)
        answer = rules.read_answer(table) if number is None else 0
        if choices:
            _check_answer(table, answer, choices)
        filler = replace(filler, is_goal=bool(goal))

        moved = moved_parameters(**hives)
        rewritten_lines = list_of_texts(table, "rewrite")
        stays_linked = before.is_on(LINKED_KEY) and after.is_on(LINKED_KEY)
        step = Step(
            topic=topic,
            choices=choices,
            answer=answer,
            number=number,
            has_formulas=has_formulas,
            before=before,
            after=after,
            goal=goal,
            rewritten_lines=rewritten_lines,
            has_editor=bool(rewritten_lines) and not choices and number is None,
            question=filler.fill_in(required_text(table, "ask"), key="ask"),
            explanation=filler.fill_in(required_text(table, "explain"), key="explain"),
            charts=read_charts(names, table),
            controls=read_controls(names_after, table, moved=moved, stays_linked=stays_linked),
            hidden_charts=read_hidden_charts(names, table, moved=moved),
            starts_new_page=_read_new_page(table),
        )
        if goal:
            _check_goal(replace(step, topic=claims_topic))
        return step


@contextmanager
def _errors_with_line_numbers(text: str, *, step: int | None) -> Iterator[None]:
    """Add the step and the line to a LessonError from inside the block."""
    try:
        yield
    except LessonError as error:
        raise _located(error, text, step=step) from None


def _located(error: LessonError, text: str, *, step: int | None) -> LessonError:
    cause = str(error) if step is None else f"step {step}: {error}"
    line = find_line(text, step=step, key=error.key)
    if error.setting:
        line = find_setting(text, setting=error.setting, first_line=line)
    return LessonError(cause, line=line)


def _read_claims(
    names: Names, table: TomlTable, rules: StepRules, *, key: str, values: FactValues
) -> list[str]:
    """Return the step's `expect` or `goal` in a spelling with one meaning. Each must be true."""
    claims = []
    for text in list_of_texts(table, key):
        readings = rules.claim_readings(names.topic, text, values)
        try:
            claims.append(true_reading(text, readings, values, names=names, is_goal=key == "goal"))
        except ParameterError as error:
            raise LessonError(str(error), key=key) from None
    return claims


def _read_choices(table: TomlTable, filler: TextFiller) -> list[str]:
    choices: list[object] = optional_entry(table, "choices", default=[])
    return [filler.fill_in(str(choice), key="choices") for choice in choices]


def _read_new_page(table: TomlTable) -> bool | None:
    return optional_entry(table, "new_page", default=False) if "new_page" in table else None


def _check_answer(table: TomlTable, answer: int, choices: list[str]) -> None:
    if "answer" not in table:
        message = (
            f"answer is missing. Add the number of the right choice, from 1 to {len(choices)}, "
            "as in answer = 1."
        )
        raise LessonError(message, key="choices")
    if not 1 <= answer <= len(choices):
        message = f"answer must be from 1 to {len(choices)}, not {answer}."
        shown = quoted(choices, limit=LONGEST_SHOWN_LINE)
        raise LessonError(f"{message} The choices are read as {shown}.", key="answer")


def _check_keys_of_goal(table: TomlTable) -> None:
    if not table.get("goal"):
        return
    if table.get("choices"):
        message = "a step has either choices or a goal. Remove one, or make two steps."
        raise LessonError(message, key="goal")
    if not table.get("after") and not table.get("rewrite"):
        message = "after is missing. A goal needs one solution, as in after = { name = 0.5 }."
        raise LessonError(message, key="goal")


def _check_goal(step: Step) -> None:
    if _meets_goal(step, step.before):
        raise LessonError("the goal is met before anything moves. Change `before`.", key="goal")
    if not _meets_goal(step, step.after):
        message = "`after` must reach the goal with the step's controls alone."
        moved = moved_parameters(step.hive_before, step.hive_after)
        missing = [name for name in moved if name not in step.controls]
        if missing:
            message += f" Add {', '.join(missing)} to controls."
        raise LessonError(message, key="controls")


def _meets_goal(step: Step, state: PageState) -> bool:
    progress = goal_progress(step.topic, replace(state, lesson=step.context(is_answered=False)))
    return progress is not None and progress.met
