"""The keys that a link may have, and how a query becomes a page state.

docs/formats.md lists the keys. Links leave defaults out, so a released default, key or choice
must never change.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from beehive_core.table import ParameterError, quoted

from . import orbits
from .axes import AXIS_KEYS
from .axis_options import separate_axes
from .lesson_context import read_lesson_context
from .links import MOST_UNKNOWN_KEYS, QueryPairs, parse_query, plain_key, values_of
from .model_set import ModelSet
from .parameters import LINKED_KEY, is_usable_name
from .pins import read_pins
from .scales import AXIS_SCALE_KEYS, SLIDER_SCALE
from .state import PageState
from .values import update_link_values

# The choices of each option, by its link key. The first choice is the default.
OptionChoices = dict[str, tuple[str, ...]]

LESSONS_TAB = "lessons"
OFF_OR_ON = ("0", "1")
ON_OR_OFF = ("1", "0")
# The choices of an option that takes any name from a definition. It is empty by default.
ANY_NAME = ("",)
# Those of an option that holds the starts of orbits: the default, and an example.
ORBIT_STARTS = ("", orbits.EXAMPLE)
_SYNONYMS = {"true": "1", "yes": "1", "on": "1", "false": "0", "no": "0", "off": "0"}


@dataclass(frozen=True, kw_only=True)
class LinkSchema:
    """Every parameter and option of the page.

    `Site` collects it from the models' tabs. Links, requests and lessons are all read through it.
    """

    models: ModelSet  # each with its default definition, if it has one
    options: OptionChoices

    @cached_property
    def default_state(self) -> PageState:
        return PageState(
            models=self.models,
            values=self.models.defaults,
            options={key: choices[0] for key, choices in self.options.items()},
        )

    def link_defaults(self, models: ModelSet) -> dict[str, Any]:
        """Return what each key has if a link to these models leaves it out."""
        # A definition is left out only if it is the default one, whatever these models have.
        return replace(self.default_state, values=models.defaults).link_values()

    def update_state(self, state: PageState, pairs: QueryPairs) -> tuple[PageState, list[str]]:
        """Return the state with every good value of `pairs`, and a message for each bad one.

        The definitions come first, as they say which parameters there are.
        """
        texts = dict(pairs)
        state, problems = _resolve_models(state, texts)
        models = state.models
        values, value_problems = update_link_values(models, state.values, texts)
        problems += value_problems + _missing_parameter_messages(models, texts)

        options, option_problems = self._read_options(texts, models)
        problems += option_problems
        axes, axis_problems = separate_axes(models, options, before=state.options)
        options |= axes
        problems += axis_problems
        if models.linked is not None and len({values[name] for name in models.linked.names}) > 1:
            options[LINKED_KEY] = "0"

        pins, pin_problems = read_pins(models, values_of(pairs, "pin"))
        problems += pin_problems

        new_state = PageState(
            models=models,
            values=values,
            options={**state.options, **options},
            pins=pins or state.pins,
        )
        return new_state, problems

    def read_request(self, query: str) -> PageState:
        """Read the query of a request that the page's scripts made.

        Unlike a link that a person typed, it is refused whole if any value is bad. It may have keys
        that only its route knows.
        """
        pairs = parse_query(query)
        state, problems = self.update_state(self.default_state, pairs)
        if problems:
            raise ParameterError(" ".join(problems))
        return replace(state, lesson=read_lesson_context(state.models, pairs))

    def read_export_request(self, query: str) -> PageState:
        """Read the query for a file, in which an axis has its slider's scale by default.

        So a released query gets the grid that it always did. The page names its own scales.
        """
        default_scales = [f"{key}={SLIDER_SCALE}" for key in AXIS_SCALE_KEYS]
        return self.read_request("&".join([*default_scales, query]))

    def _read_options(
        self, texts: Mapping[str, str], models: ModelSet
    ) -> tuple[dict[str, str], list[str]]:
        chosen = {}
        problems = []
        for key, choices in self.options.items():
            if key not in texts:
                continue
            choice = texts[key].strip().lower()
            choice = _SYNONYMS.get(choice, choice)
            if key in AXIS_KEYS and models.is_own_key(plain_key(texts[key])):
                # All tabs share the axes, and the other tabs' requests come without the definition.
                chosen[key] = plain_key(texts[key])
            elif choices == ANY_NAME:
                name = texts[key].strip()
                if name and not is_usable_name(name):
                    problems.append(f"{key} must be a name from the model, not {quoted(name)}.")
                else:
                    chosen[key] = name
            elif choices == ORBIT_STARTS:
                try:
                    chosen[key] = orbits.read_orbit_starts(texts[key]).text
                except ParameterError as error:
                    problems.append(f"{key}: {error}")
            elif choice in choices:
                chosen[key] = choice
            else:
                offered = dict.fromkeys([*choices, *models.axes] if key in AXIS_KEYS else choices)
                listed = ", ".join(offered)
                problems.append(f"{key} must be one of {listed}, not {quoted(texts[key])}.")
        return chosen, problems


def _resolve_models(state: PageState, texts: Mapping[str, str]) -> tuple[PageState, list[str]]:
    """Return the state with each model that `texts` define, and a message for each bad text."""
    problems = []
    for key, reader in state.models.readers.items():
        try:
            definition = reader.text_in(texts)
            if definition is not None:
                state = state.with_model(reader.model_of(definition))
        except ParameterError as error:
            problems.append(f"{key}: {error}" if key in texts else str(error))
    return state, problems


def _missing_parameter_messages(models: ModelSet, texts: Mapping[str, str]) -> list[str]:
    """Name each value for a definition's parameter that the definition does not have."""
    messages = []
    for key in filter(models.is_own_key, texts):
        if key not in models.parameters:
            namespace, _, _ = key.partition(".")
            known = [each.key for each in models.parameters.values() if each.namespace == namespace]
            remedy = f"Use any of {', '.join(known)}." if known else "Leave it out."
            messages.append(f"This model has no parameter {quoted(key)}. {remedy}")
    return messages[:MOST_UNKNOWN_KEYS]
