"""What the page shows, and the query string that holds it. docs/formats.md lists the keys.

Links leave defaults out, so a released default, key or choice must never change.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from beehive_core import ParameterError, Params
from beehive_core.table import ParameterSpec, ParameterTable, quoted, specs

from .lesson_context import LessonContext, read_scene
from .links import Pairs, pairs_of
from .parsing import edited
from .pins import Pins, pin_texts, read_pins
from .setups import HiveSetup, TableTypes

T = TypeVar("T", bound=ParameterTable)
V = TypeVar("V")
SWITCH = ("0", "1")
LIFESPANS = ("lambda_w", "lambda_d")  # the page moves them together while `linked` is on
_SYNONYMS = {"true": "1", "yes": "1", "on": "1", "false": "0", "no": "0", "off": "0"}


@dataclass(frozen=True)
class PageState:
    tables: Mapping[type[ParameterTable], Any]
    options: Mapping[str, str]
    pins: Pins = ()
    scene: LessonContext = LessonContext()  # noqa: RUF009 (it is frozen)

    def of(self, kind: type[T]) -> T:
        table: T = self.tables[kind]
        return table

    @property
    def params(self) -> Params:
        return self.of(Params)

    @property
    def numbers(self) -> dict[str, float]:
        return {name: x for table in self.tables.values() for name, x in vars(table).items()}

    def setup(self, kinds: TableTypes) -> HiveSetup:
        return HiveSetup.having(self.params, *(self.of(x) for x in kinds if x is not Params))

    def showing(self, setup: HiveSetup) -> "PageState":
        return self.having(*map(setup.of, self.tables))

    def on(self, switch: str) -> bool:
        return self.options[switch] == "1"

    def having(self, *tables: ParameterTable, **options: str) -> "PageState":
        changed = {**self.tables, **{type(table): table for table in tables}}
        return replace(self, tables=changed, options={**self.options, **options})

    def for_tab(self, things: Mapping[str, V]) -> V:
        if (tab := self.options["tab"]) not in things:
            raise ParameterError(f"tab must be one of {', '.join(things)}, not {quoted(tab)}.")
        return things[tab]

    def for_page(self) -> dict[str, Any]:
        return {**self.numbers, **self.options, "pin": pin_texts(self.pins)}


@dataclass(frozen=True)
class LinkSchema:
    """The keys that a link may have. The tabs declare them."""

    tables: tuple[type[ParameterTable], ...]
    options: Mapping[str, tuple[str, ...]]  # the first choice is the default

    @cached_property
    def specs(self) -> dict[str, ParameterSpec]:
        return {name: spec for table in self.tables for name, spec in specs(table).items()}

    @cached_property
    def start(self) -> PageState:
        defaults = {key: choices[0] for key, choices in self.options.items()}
        return PageState({table: table() for table in self.tables}, defaults)

    def updated(self, state: PageState, pairs: Pairs) -> tuple[PageState, list[str]]:
        """state with every good value of pairs, and a message for each bad one."""
        texts, tables, options, problems = dict(pairs), {}, dict(state.options), []
        for kind, table in state.tables.items():
            named = specs(kind).keys() & texts
            tables[kind], faults = edited(table, texts) if named else (table, [])
            problems += faults
        for key in (key for key in self.options if key in texts):
            choice = texts[key].strip().lower()
            choice = _SYNONYMS.get(choice, choice)
            if choice in self.options[key]:
                options[key] = choice
            else:
                choices = ", ".join(self.options[key])
                problems.append(f"{key} must be one of {choices}, not {quoted(texts[key])}.")
        if len({getattr(tables[Params], name) for name in LIFESPANS}) > 1:
            options["linked"] = "0"
        pins, faults = read_pins(self.tables, [value for key, value in pairs if key == "pin"])
        return PageState(tables, options, pins or state.pins), problems + faults

    def checked(self, query: str) -> PageState:
        """The state of a request that the page made, which has no excuse for a bad value."""
        state, problems = self.updated(self.start, pairs := pairs_of(query))
        if problems:
            raise ParameterError(" ".join(problems))
        return replace(state, scene=read_scene(self.tables, pairs))
