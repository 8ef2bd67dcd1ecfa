"""What the page shows, and the query string that holds it. docs/formats.md lists the keys.

Links leave defaults out, so a released default, key or choice must never change.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar
from urllib.parse import parse_qsl

from beehive_core import ParameterError, Params
from beehive_core.params import ALTRUISM, DEFAULTS, SPECS, changes
from beehive_core.table import Spec, Table, plain, quoted, specs

from .parsing import edited

T = TypeVar("T", bound=Table)
V = TypeVar("V")
Pairs = list[tuple[str, str]]
MAX_PINS = 4
SWITCH = ("0", "1")
LIFESPANS = ("lambda_w", "lambda_d")  # the page moves them together while `linked` is on
_SYNONYMS = {"true": "1", "yes": "1", "on": "1", "false": "0", "no": "0", "off": "0"}


@dataclass(frozen=True)
class State:
    tables: Mapping[type[Table], Any]
    options: Mapping[str, str]
    pins: tuple[Params, ...] = ()

    def of(self, kind: type[T]) -> T:
        table: T = self.tables[kind]
        return table

    @property
    def params(self) -> Params:
        return self.of(Params)

    @property
    def numbers(self) -> dict[str, float]:
        return {name: x for table in self.tables.values() for name, x in vars(table).items()}

    def on(self, switch: str) -> bool:
        return self.options[switch] == "1"

    def having(self, *tables: Table, **options: str) -> "State":
        changed = {**self.tables, **{type(table): table for table in tables}}
        return replace(self, tables=changed, options={**self.options, **options})

    def for_tab(self, things: Mapping[str, V]) -> V:
        if (tab := self.options["tab"]) not in things:
            raise ParameterError(f"tab must be one of {', '.join(things)}, not {quoted(tab)}.")
        return things[tab]

    def for_page(self) -> dict[str, Any]:
        return {**self.numbers, **self.options, "pin": [_pin_text(p) for p in self.pins]}


def pairs_of(query: str) -> Pairs:
    found = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    return [(key.strip().lower().replace("-", "_"), value) for key, value in found]


@dataclass(frozen=True)
class Schema:
    """The keys that a link may have. The tabs declare them."""

    tables: tuple[type[Table], ...]
    options: Mapping[str, tuple[str, ...]]  # the first choice is the default

    @cached_property
    def specs(self) -> dict[str, Spec]:
        return {name: spec for table in self.tables for name, spec in specs(table).items()}

    @cached_property
    def start(self) -> State:
        defaults = {key: choices[0] for key, choices in self.options.items()}
        return State({table: table() for table in self.tables}, defaults)

    def updated(self, state: State, pairs: Pairs) -> tuple[State, list[str]]:
        """state with every good value of pairs, and a message for each bad one."""
        texts, tables, options, problems = dict(pairs), {}, dict(state.options), []
        for kind, table in state.tables.items():
            tables[kind], faults = edited(table, texts)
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
        pins, faults = _pins([value for key, value in pairs if key == "pin"])
        return State(tables, options, pins or state.pins), problems + faults

    def checked(self, query: str) -> State:
        """The state of a request that the page made, which has no excuse for a bad value."""
        state, problems = self.updated(self.start, pairs_of(query))
        if problems:
            raise ParameterError(" ".join(problems))
        return state


def pinned(state: State) -> State:
    if state.params in state.pins:
        raise ParameterError("This hive is pinned already. Change something, then pin it.")
    if len(state.pins) == MAX_PINS:
        raise ParameterError(f"{MAX_PINS} hives are pinned, which is the most. Remove one first.")
    return replace(state, pins=(*state.pins, state.params))


def _pins(texts: list[str]) -> tuple[tuple[Params, ...], list[str]]:
    pins, problems = [], []
    for number, text in enumerate(texts[:MAX_PINS], 1):
        entries = dict(pairs_of(text.replace(":", "=").replace(";", "&")))
        if not SPECS.keys() & entries:
            problems.append(f"Pin {number} must look like eps_q:0.2;eps_w:1, not {quoted(text)}.")
            continue
        pin, faults = edited(DEFAULTS, entries)
        problems += [f"Pin {number}: {fault}" for fault in faults]
        pins.append(pin)
    if len(texts) > MAX_PINS:
        problems.append(f"A link can hold {MAX_PINS} pins; the later ones are left out.")
    return tuple(pins), problems


def _pin_text(p: Params) -> str:
    named = {name: getattr(p, name) for name in ALTRUISM} | changes(p)
    return ";".join(f"{name}:{plain(value)}" for name, value in named.items())
