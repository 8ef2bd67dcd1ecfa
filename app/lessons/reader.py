"""One lesson file, checked against the solver."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from string import Template
from typing import Any

from app.inputs.lesson_context import LessonContext
from app.inputs.schema import LinkSchema
from app.inputs.state import LIFESPANS, PageState
from beehive_core import ParameterError
from beehive_core.params import ALTRUISM
from beehive_core.table import quoted

from .errors import LessonError, find_line
from .facts import SUBJECTS, Facts, claim_of, written
from .goals import progress
from .toml_text import decode_file, parse_toml

LARGEST = 200_000  # bytes
SURVEYS = ("map", "slices", "policing")  # the charts that show other hives than this one
_STEP_KEYS = {"ask", "choices", "answer", "before", "after", "explain", "expect"}
_STEP_KEYS |= {"chart", "controls", "hide", "goal"}


@dataclass(frozen=True)
class Step:
    model: str  # the tab whose charts it shows
    ask: str
    choices: list[str]
    answer: int  # counted from 1; 0 where there are no choices
    before: PageState
    after: PageState
    explain: str
    charts: list[str]  # none for the whole dashboard
    controls: list[str]
    hidden: list[str]  # until the answer
    goal: list[str]

    @property
    def ours(self) -> bool:
        """Its model is not the paper's."""
        return self.model != "explore"

    def scene(self, answered: bool) -> LessonContext:
        start = self.before.setup(SUBJECTS[self.model].tables)
        earlier = start if answered or self.goal else None
        guessing = not answered and not self.goal
        return LessonContext(
            earlier=earlier,
            goal=tuple(self.goal),
            free_parameters=tuple(self.controls if self.goal else ()),
            is_guessing=guessing,
        )


@dataclass(frozen=True)
class Lesson:
    file: str
    title: str
    summary: str
    beginner: bool
    steps: list[Step]


def read_lesson(schema: LinkSchema, path: Path) -> Lesson:
    """Raises Fault, or OSError."""
    if path.stat().st_size > LARGEST:
        raise LessonError(f"it is over {LARGEST:,} bytes. Split it into several lessons.")
    text = decode_file(path.read_bytes())
    table, steps = parse_toml(text), []
    with _located(text, 0):
        _no_strangers(table, {"title", "summary", "beginner", "model", "step"})
        heading = _entry(table, "title", str), _entry(table, "summary", str, "")
        beginner = _entry(table, "beginner", bool, False)
        model = _entry(table, "model", str, "explore")
        _no_strangers({model: None}, SUBJECTS, "model")
        if not isinstance(table.get("step"), list) or not table["step"]:
            raise LessonError("it has no steps. Start each with [[step]], in double brackets.")
    for number, step in enumerate(table["step"], 1):
        with _located(text, number):
            steps.append(_step(schema, model, step))
    return Lesson(path.name, *heading, beginner, steps)


@contextmanager
def _located(text: str, step: int) -> Iterator[None]:
    try:
        yield
    except LessonError as fault:
        cause = f"step {step}: {fault}" if step else str(fault)
        raise LessonError(cause, line=find_line(text, step=step or None, key=fault.key)) from None


def _entry(table: dict[str, Any], key: str, kind: type, default: Any = None) -> Any:
    value = table.get(key, default)
    if not isinstance(value, kind) or (default is None and not value):
        kinds = {str: "text", list: "a list", dict: "a table", int: "a whole number"}
        found = f"not {quoted(value)}" if value else "but it is missing or empty"
        raise LessonError(f"{key} must be {kinds.get(kind, 'true or false')}, {found}.", key=key)
    return value


def _no_strangers(names: Any, known: Collection[str], key: str = "") -> None:
    for name in names if isinstance(names, dict) else [names]:
        if not isinstance(names, dict) or name not in known:
            choices = ", ".join(sorted(known))
            raise LessonError(f"{quoted(name)} is unknown. Use {choices}.", key=key or str(name))


def _texts(table: dict[str, Any], key: str, known: Collection[str] = ()) -> list[str]:
    """A list of texts, or one alone."""
    alone = isinstance(table.get(key), str)
    texts = [table[key]] if alone else list(map(str, _entry(table, key, list, [])))
    if known:
        _no_strangers(dict.fromkeys(texts), known, key)
    return texts


def _set(
    schema: LinkSchema, model: str, state: PageState, table: dict[str, Any], key: str
) -> PageState:
    settings = _entry(table, key, dict, {})
    _no_strangers(settings, {*SUBJECTS[model].specs, *schema.options} - {"tab", "present"}, key)
    state, problems = schema.update_state(state, [(name, str(x)) for name, x in settings.items()])
    if problems:
        raise LessonError(" ".join(problems), key=key)
    return state


def _filled(text: str, facts: Facts, key: str) -> str:
    template = Template(text.strip())
    _no_strangers(dict.fromkeys(template.get_identifiers()), facts, key)
    return template.safe_substitute({name: written(name, value) for name, value in facts.items()})


def _check(table: dict[str, Any], key: str, facts: Facts) -> None:
    for text in _texts(table, key):
        try:
            claim = claim_of(text, facts)
        except ParameterError as error:
            raise LessonError(str(error), key=key) from None
        if not claim.holds:
            sides = " and ".join(
                str(x).replace("nan", "no value") for x in (claim.left, claim.right)
            )
            raise LessonError(f"{quoted(text)} is false: the solver gives {sides}.", key=key)


def _step(schema: LinkSchema, model: str, table: Any) -> Step:
    _no_strangers(table, _STEP_KEYS)
    before = _set(
        schema, model, schema.default_state.with_options({"tab": "lessons"}), table, "before"
    )
    after = _set(schema, model, before, table, "after")
    subject = SUBJECTS[model]
    facts = subject.facts(*(state.setup(subject.tables) for state in (before, after)))
    for key in "expect", "goal":
        _check(table, key, facts)
    choices = [_filled(str(x), facts, "choices") for x in _entry(table, "choices", list, [])]
    answer = _entry(table, "answer", int, 0)
    if choices and not 1 <= answer <= len(choices):
        raise LessonError(f"answer must be from 1 to {len(choices)}, not {answer}.", key="answer")
    if goal := _texts(table, "goal"):  # its text must hold for whichever hive a student finds
        facts = {name: value for name, value in facts.items() if name.endswith("_before")}
    ask, explain = (_filled(_entry(table, key, str), facts, key) for key in ("ask", "explain"))

    views = schema.options[subject.view_key]
    charts = _texts(table, "chart", ("map", "timeseries", *views))
    if len(charts) > 2 or len(set(charts) & set(views)) > 1:
        raise LessonError(f"name two charts at most, and one of {', '.join(views)}.", key="chart")
    moved = [name for name in subject.specs if before.numbers[name] != after.numbers[name]]
    controls = _texts(table, "controls", subject.specs) or moved
    if before.is_on("linked") and after.is_on("linked") and set(controls) & set(LIFESPANS):
        controls = list(dict.fromkeys([*controls, *LIFESPANS]))
    on_the_map = set(moved) & set(ALTRUISM)
    telling = [x for x in SURVEYS if x in ("map", *views) and (on_the_map or x == "policing")]
    hidden = _texts(table, "hide", SURVEYS) if "hide" in table else telling
    step = Step(model, ask, choices, answer, before, after, explain, charts, controls, hidden, goal)
    if goal:
        _check_goal(step)
    return step


def _check_goal(step: Step) -> None:
    def met(state: PageState) -> bool:
        asked = replace(state.with_options({"tab": step.model}), lesson=step.scene(False))
        return bool((progress(asked) or {}).get("met"))

    if step.choices:
        raise LessonError("a step has either choices or a goal.", key="goal")
    if met(step.before):
        raise LessonError("the goal is met before anything moves. Change `before`.", key="goal")
    if not met(step.after):
        raise LessonError(
            "`after` must reach the goal with the step's controls alone.", key="controls"
        )
