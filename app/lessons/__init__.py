"""Lessons are TOML files. The solver fills in their numbers and checks their claims.

docs/lessons.md describes the format.
"""

import logging
import math
import operator
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import Any

from beehive_core import optimum
from beehive_core.equilibrium import LETTERS
from beehive_core.params import SPECS
from beehive_core.table import quoted

from ..inputs.state import Schema, State
from ..results.outcome import outcome
from ..results.wording import bees, figures

BUILT_IN = Path(__file__).parent
log = logging.getLogger("beehive")
_ORDERS = {"<": operator.lt, ">": operator.gt}
_STEP_KEYS = {"ask", "choices", "answer", "before", "after", "explain", "expect"}


@dataclass(frozen=True)
class Step:
    ask: str
    choices: list[str]
    answer: int  # counted from 1; 0 where there are no choices
    before: State
    after: State
    explain: str


@dataclass(frozen=True)
class Lesson:
    title: str
    summary: str
    steps: list[Step]


def load_lessons(schema: Schema, extra: Path | None = None) -> dict[str, Lesson]:
    """By name: the file's, less its leading number. A bad file is logged and left out."""
    lessons = {}
    for folder in filter(None, (BUILT_IN, extra)):
        for path in sorted(folder.iterdir()):
            if path.suffix.lower() != ".toml" or path.name.startswith("."):
                continue
            try:
                lessons[re.sub(r"^\d+-", "", path.stem.lower())] = read_lesson(schema, path)
            except (OSError, ValueError) as error:
                log.warning("The lesson %s is left out: %s", path, error)
    return lessons


def read_lesson(schema: Schema, path: Path) -> Lesson:
    raw = path.read_bytes()
    try:  # Windows editors add a byte-order mark, or save as UTF-16
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeError:
        raise ValueError("it is not UTF-8. Save it again with that encoding.") from None
    table = tomllib.loads(re.sub(r"\r\n?", "\n", text))
    _no_strangers(table, {"title", "summary", "step"})
    steps = []
    for number, step in enumerate(_entry(table, "step", list), 1):
        try:
            steps.append(_step(schema, step))
        except ValueError as error:
            raise ValueError(f"step {number}: {error}") from None
    return Lesson(_entry(table, "title", str), _entry(table, "summary", str, ""), steps)


def _entry(table: dict[str, Any], key: str, kind: type, default: Any = None) -> Any:
    value = table.get(key, default)
    if not isinstance(value, kind) or (default is None and not value):
        wanted = {str: "text", list: "a list", dict: "a table", int: "a whole number"}[kind]
        found = f"not {quoted(value)}" if value else "but it is missing or empty"
        raise ValueError(f"{key} must be {wanted}, {found}.")
    return value


def _no_strangers(table: Any, known: set[str]) -> None:
    for key in table if isinstance(table, dict) else [table]:
        if not isinstance(table, dict) or key not in known:
            raise ValueError(f"{quoted(key)} is unknown. Use {', '.join(sorted(known))}.")


def _set(schema: Schema, state: State, settings: dict[str, Any]) -> State:
    _no_strangers(settings, {*schema.specs, *schema.options} - {"tab", "present"})
    state, problems = schema.updated(state, [(key, str(value)) for key, value in settings.items()])
    if problems:
        raise ValueError(" ".join(problems))
    return state


def _step(schema: Schema, table: Any) -> Step:
    _no_strangers(table, _STEP_KEYS)
    start = schema.start.having(tab="lessons")
    before = _set(schema, start, _entry(table, "before", dict, {}))
    after = _set(schema, before, _entry(table, "after", dict, {}))
    facts = _facts(after) | {f"{name}_before": value for name, value in _facts(before).items()}
    for claim in _entry(table, "expect", list, []):
        _check(str(claim), facts)
    choices, answer = _entry(table, "choices", list, []), _entry(table, "answer", int, 0)
    if choices and not 1 <= answer <= len(choices):
        raise ValueError(f"answer must be from 1 to {len(choices)}, not {answer}.")
    ask, explain = (_filled(_entry(table, key, str), facts) for key in ("ask", "explain"))
    return Step(ask, [_filled(str(c), facts) for c in choices], answer, before, after, explain)


def _facts(state: State) -> dict[str, Any]:
    hive, best = outcome(state.params), optimum(state.params)
    return vars(state.params) | {
        "total": hive.total,
        "workers": float(hive.run.workers[-1]),
        "drones": float(hive.run.drones[-1]),
        "ratio": hive.ratio,
        "time": hive.run.convergence_time,
        "region": hive.exact.region,
        "best_total": hive.best.total,
        "best_eps_q": best.eps_q,
        "best_eps_w": best.eps_w,
    }


def _filled(text: str, facts: dict[str, Any]) -> str:
    def written(name: str, value: Any) -> str:
        if isinstance(value, str):
            return value
        return (
            bees(value)
            if re.search("total|workers|drones", name)
            else figures(value, 4 if name in SPECS else 3)
        )

    template = Template(text.strip())
    _no_strangers(dict.fromkeys(template.get_identifiers()), set(facts))
    return template.safe_substitute({name: written(name, value) for name, value in facts.items()})


def _same(a: Any, b: Any) -> bool:
    return a == b if isinstance(a, str) else math.isclose(a, b, rel_tol=1e-3, abs_tol=1e-6)


def _check(claim: str, facts: dict[str, Any]) -> None:
    def value(side: str) -> Any:
        factor, _, name = side.strip().rpartition(" ")
        if name in facts:
            return float(factor) * facts[name] if factor else facts[name]
        return name if name in tuple(LETTERS) else float(side)

    try:
        left, sign, right = re.split("([<>=])", claim)
        sides = value(left), value(right)
        holds = _same(*sides) if sign == "=" else _ORDERS[sign](*sides)
    except (ValueError, TypeError):
        raise ValueError(f"cannot read {quoted(claim)}. Write it like 'total > 2 k'.") from None
    if not holds:
        raise ValueError(f"{quoted(claim)} is false: the solver gives {sides[0]} and {sides[1]}.")
