"""Reads one lesson file, and checks it against the solver."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from app.inputs.axes import AXIS_KEYS
from app.inputs.parameters import LINKED_KEY
from app.inputs.schema import LESSONS_TAB, LinkSchema
from app.inputs.state import PageState
from app.inputs.text import valid_text
from beehive_core.table import ParameterError, quoted

from .claims import true_reading
from .compat.legacy_reader import read_as_released
from .definitions import definition_keys, own_names, with_definition, with_rewritten_lines
from .entries import (
    TomlTable,
    list_of_names,
    list_of_texts,
    optional_entry,
    refuse_unknown,
    required_text,
    unknown_name,
)
from .errors import LONGEST_SHOWN_LINE, LessonError, find_line, find_setting
from .facts import BEFORE, FactValues, LessonTopic
from .goals import goal_progress
from .lesson import Lesson, Step, moved_parameters
from .number_entries import NUMBER_KEYS
from .rules import StepRules
from .texts import TextFiller
from .toml_text import ParsedFile, decode_file, parse_as_meant

LARGEST_FILE = 200_000  # bytes
MOST_CHARTS = 2  # in one step

_LESSON_KEYS = {"title", "summary", "beginner", "model", "formulas", "track", "step"}
_STEP_KEYS = {
    "ask",
    "choices",
    "answer",
    "before",
    "after",
    "explain",
    "expect",
    "chart",
    "controls",
    "hide",
    "goal",
    "rewrite",
    "new_page",
    *NUMBER_KEYS,
}
_OPTIONS_THAT_NO_STEP_SETS = {"tab", "present", *AXIS_KEYS}  # other axes could show an answer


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
            refuse_unknown(table, known={*_LESSON_KEYS, *self.schema.models.readers})
            rules.refuse_later_keys(table)
            title = required_text(table, "title")
            summary = optional_entry(table, "summary", default="")
            is_for_beginners = optional_entry(table, "beginner", default=False)
            has_formulas = optional_entry(table, "formulas", default=False)
            track = optional_entry(table, "track", default="")
            model = optional_entry(table, "model", default=next(iter(self.topics)))
            refuse_unknown([model], known=self.topics, key="model")
            if not isinstance(table.get("step"), list) or not table["step"]:
                raise LessonError("it has no steps. Start each with [[step]], in double brackets.")
            topic = with_definition(self.topics[model], table)
            refuse_unknown(table, known={*_LESSON_KEYS, *definition_keys(topic)})

        steps = []
        for number, step_table in enumerate(table["step"], start=1):
            with _errors_with_line_numbers(text, step=number):
                steps.append(self._read_step(topic, step_table, rules, has_formulas=has_formulas))
        return Lesson(
            file_name=valid_text(file_name),
            title=valid_text(title),
            summary=valid_text(summary),
            is_for_beginners=is_for_beginners,
            track=valid_text(track).strip(),
            topic=topic,
            steps=steps,
        )

    def _read_step(
        self, topic: LessonTopic, table: object, rules: StepRules, *, has_formulas: bool
    ) -> Step:
        if not isinstance(table, dict):
            raise unknown_name(table, known=_STEP_KEYS)
        refuse_unknown(table, known=_STEP_KEYS)
        rules.refuse_later_keys(table)

        start = self.schema.default_state.with_model(topic.model).with_options({"tab": LESSONS_TAB})
        before = self._apply_settings(topic, table, key="before", state=start)
        topic_after = with_rewritten_lines(topic, table)
        rewritten = before.with_model(topic_after.model)
        after = self._apply_settings(topic_after, table, key="after", state=rewritten)
        hives = {"before": before.hive(topic.name), "after": after.hive(topic.name)}
        # The text quotes today's numbers, whatever the claims are checked against.
        values = topic.fact_values(**hives)
        filler = TextFiller(topic=topic, values=values, has_formulas=has_formulas)
        number = rules.read_number_question(table, filler, parameters=dict(hives["after"].values))

        claims_topic = rules.topic_for_claims(topic)
        claims_values = claims_topic.fact_values(**hives)
        if number is not None:
            claims_values.setdefault("answer", number.answer)
        _read_claims(topic, table, rules, key="expect", values=claims_values)
        goal = _read_claims(topic, table, rules, key="goal", values=claims_values)

        choices = _read_choices(table, filler)
        answer = rules.read_answer(table) if number is None else 0
        if choices and not 1 <= answer <= len(choices):
            message = f"answer must be from 1 to {len(choices)}, not {answer}."
            shown = quoted(choices, limit=LONGEST_SHOWN_LINE)
            raise LessonError(f"{message} The choices are read as {shown}.", key="answer")

        if goal:
            # The text must hold for whichever hive a student finds, so it cannot quote that one.
            earlier = {name: value for name, value in values.items() if name.endswith(BEFORE)}
            filler = replace(filler, values=earlier)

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
            charts=_read_charts(topic, table),
            controls=_read_controls(topic_after, table, moved=moved, stays_linked=stays_linked),
            hidden_charts=self._read_hidden_charts(topic, table, moved=moved),
            starts_new_page=_read_new_page(table),
        )
        if goal:
            _check_goal(replace(step, topic=claims_topic))
        return step

    def _apply_settings(
        self, topic: LessonTopic, table: TomlTable, *, key: str, state: PageState
    ) -> PageState:
        """Return the state with the step's `before` or `after`, which is read like a link."""
        settings: TomlTable = optional_entry(table, key, default={})
        known = {*topic.specs, *self.schema.options.keys() - _OPTIONS_THAT_NO_STEP_SETS}
        refuse_unknown(settings, known=known, key=key)
        link_keys = topic.model.link_keys
        pairs = {name: (link_keys.get(name, name), str(value)) for name, value in settings.items()}
        new_state, problems = self.schema.update_state(state, list(pairs.values()))
        if problems:
            setting = self._setting_at_fault(state, pairs, problem=problems[0])
            raise LessonError(" ".join(problems), key=key, setting=setting)
        return new_state

    def _setting_at_fault(
        self, state: PageState, pairs_by_setting: Mapping[str, tuple[str, str]], *, problem: str
    ) -> str | None:
        """Return the first setting without which the problem goes away."""
        for name in pairs_by_setting:
            others = [pair for other, pair in pairs_by_setting.items() if other != name]
            _, problems = self.schema.update_state(state, others)
            if problem not in problems:
                return name
        return None

    def _read_hidden_charts(
        self, topic: LessonTopic, table: TomlTable, *, moved: list[str]
    ) -> list[str]:
        if "hide" in table:
            known = {*topic.lower_charts, *self._charts_that_can_be_hidden()}
            return list_of_names(table, "hide", known=known)
        hidden = []
        if set(moved) & set(topic.model.parameters_on_default_axes):
            hidden += ["map", *topic.material.charts_hidden_with_map]
        return hidden + list(topic.material.charts_always_hidden)

    def _charts_that_can_be_hidden(self) -> set[str]:
        """Return the names that `hide` accepts, besides the lesson's own lower charts.

        The file format lets any lesson name any model's charts.
        """
        charts = {"map"}
        for topic in self.topics.values():
            charts.update(topic.material.charts_hidden_with_map)
            charts.update(topic.material.charts_always_hidden)
        return charts


@contextmanager
def _errors_with_line_numbers(text: str, *, step: int | None) -> Iterator[None]:
    """Add the step and the line to a LessonError from inside the block."""
    try:
        yield
    except LessonError as error:
        cause = str(error) if step is None else f"step {step}: {error}"
        line = find_line(text, step=step, key=error.key)
        if error.setting:
            line = find_setting(text, setting=error.setting, first_line=line)
        raise LessonError(cause, line=line) from None


def _read_claims(
    topic: LessonTopic, table: TomlTable, rules: StepRules, *, key: str, values: FactValues
) -> list[str]:
    """Return the step's `expect` or `goal` in a spelling with one meaning. Each must be true."""
    claims = []
    for text in list_of_texts(table, key):
        readings = rules.claim_readings(topic, text, values)
        try:
            claims.append(
                true_reading(
                    text, readings, values, words=topic.material.words, is_goal=key == "goal"
                )
            )
        except ParameterError as error:
            raise LessonError(str(error), key=key) from None
    return claims


def _read_choices(table: TomlTable, filler: TextFiller) -> list[str]:
    choices: list[object] = optional_entry(table, "choices", default=[])
    return [filler.fill_in(str(choice), key="choices") for choice in choices]


def _read_new_page(table: TomlTable) -> bool | None:
    return optional_entry(table, "new_page", default=False) if "new_page" in table else None


def _read_charts(topic: LessonTopic, table: TomlTable) -> list[str]:
    charts = list_of_names(table, "chart", known=("map", "timeseries", *topic.lower_charts))
    lower_charts = set(charts) & set(topic.lower_charts)
    if len(charts) > MOST_CHARTS or len(lower_charts) > 1:
        listed = ", ".join(topic.lower_charts)
        raise LessonError(f"name two charts at most, and one of {listed}.", key="chart")
    return charts


def _read_controls(
    topic: LessonTopic, table: TomlTable, *, moved: list[str], stays_linked: bool
) -> list[str]:
    """Return the controls that the step names, or else those of the parameters that it moves."""
    controls = list_of_names(table, "controls", known=topic.specs) or moved
    linked = topic.model.linked
    if linked is not None and stays_linked and set(controls) & set(linked.names):
        return controls + [name for name in linked.names if name not in controls]
    return controls


def _check_goal(step: Step) -> None:
    if step.choices:
        raise LessonError("a step has either choices or a goal.", key="goal")
    if _meets_goal(step, step.before):
        raise LessonError("the goal is met before anything moves. Change `before`.", key="goal")
    if not _meets_goal(step, step.after):
        message = "`after` must reach the goal with the step's controls alone."
        raise LessonError(message, key="controls")


def _meets_goal(step: Step, state: PageState) -> bool:
    progress = goal_progress(step.topic, replace(state, lesson=step.context(is_answered=False)))
    return progress is not None and progress.met
