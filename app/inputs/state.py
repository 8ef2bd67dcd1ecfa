"""What the page shows, and the query string that holds it. docs/formats.md lists the keys.

Links leave defaults out, so a released default, key or choice must never change.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import parse_qsl

from beehive_core import ParameterError, Params
from beehive_core.params import ALTRUISM, DEFAULTS, SPECS, changes, plain, quoted

from ..figures.layers import LAYERS
from .parsing import edited

MAX_PINS = 4
SWITCH = ("0", "1")
OPTIONS: dict[str, tuple[str, ...]] = {  # the first choice is the default
    "tab": ("explore", "lessons", "paper", "model"),
    "layer": tuple(LAYERS),
    "view": ("energy", "phase", "slices"),
    "published": SWITCH,
    "whole": SWITCH,
    "log": SWITCH,
    "present": SWITCH,
    "linked": ("1", "0"),
}
_SYNONYMS = {"true": "1", "yes": "1", "on": "1", "false": "0", "no": "0", "off": "0"}
Pairs = list[tuple[str, str]]


@dataclass(frozen=True)
class State:
    params: Params = DEFAULTS
    pins: tuple[Params, ...] = ()
    options: Mapping[str, str] = field(
        default_factory=lambda: {key: choices[0] for key, choices in OPTIONS.items()}
    )

    def on(self, switch: str) -> bool:
        return self.options[switch] == "1"

    def for_page(self) -> dict[str, Any]:
        return {**vars(self.params), **self.options, "pin": [_pin_text(p) for p in self.pins]}


def pairs_of(query: str) -> Pairs:
    found = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    return [(key.strip().lower().replace("-", "_"), value) for key, value in found]


def updated(state: State, pairs: Pairs) -> tuple[State, list[str]]:
    """state with every good value of pairs, and a message for each bad one."""
    texts = dict(pairs)
    params, problems = edited(state.params, texts)

    options = dict(state.options)
    for key in (key for key in OPTIONS if key in texts):
        choice = texts[key].strip().lower()
        choice = _SYNONYMS.get(choice, choice)
        if choice in OPTIONS[key]:
            options[key] = choice
        else:
            choices = ", ".join(OPTIONS[key])
            problems.append(f"{key} must be one of {choices}, not {quoted(texts[key])}.")
    if params.lambda_w != params.lambda_d:
        options["linked"] = "0"

    pins: list[Params] = []
    for number, text in enumerate((value for key, value in pairs if key == "pin"), 1):
        if number > MAX_PINS:
            problems.append(f"A link can hold {MAX_PINS} pins; the later ones are left out.")
            break
        entries = pairs_of(text.replace(":", "=").replace(";", "&"))
        pin, faults = edited(DEFAULTS, dict(entries))
        if not SPECS.keys() & dict(entries):
            problems.append(f"Pin {number} must look like eps_q:0.2;eps_w:1, not {quoted(text)}.")
            continue
        problems += [f"Pin {number}: {fault}" for fault in faults]
        pins.append(pin)
    return replace(state, params=params, pins=tuple(pins) or state.pins, options=options), problems


def checked(query: str) -> State:
    """The state of a request that the page made itself, which has no excuse for a bad value."""
    state, problems = updated(State(), pairs_of(query))
    if problems:
        raise ParameterError(" ".join(problems))
    return state


def _pin_text(p: Params) -> str:
    named = {name: getattr(p, name) for name in ALTRUISM} | changes(p)
    return ";".join(f"{name}:{plain(value)}" for name, value in named.items())
