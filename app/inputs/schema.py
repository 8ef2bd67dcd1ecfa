"""The keys that a link may have, and how a query becomes a page state.

docs/formats.md lists the keys. Links leave defaults out, so a released default, key or choice
must never change.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from beehive_core.table import ParameterError, quoted

from .axes import Axis, Plane
from .lesson_context import read_lesson_context
from .links import QueryPairs, parse_query, values_of
from .model_set import ModelSet
from .parameters import LINKED_KEY
from .pins import read_pins
from .scales import AXIS_SCALE_KEYS, SLIDER_SCALE
from .state import PageState
from .values import update_link_values

# The choices of each option, by its link key. The first choice is the default.
OptionChoices = dict[str, tuple[str, ...]]

LESSONS_TAB = "lessons"
OFF_OR_ON = ("0", "1")
ON_OR_OFF = ("1", "0")
_SYNONYMS = {"true": "1", "yes": "1", "on": "1", "false": "0", "no": "0", "off": "0"}


@dataclass(frozen=True, kw_only=True)
class LinkSchema:
    """Every parameter and option of the page.

    `Site` collects it from the models' tabs. Links, requests and lessons are all read through it.
    """

    models: ModelSet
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
        return replace(self.default_state, values=models.defaults).link_values()

    def update_state(self, state: PageState, pairs: QueryPairs) -> tuple[PageState, list[str]]:
        """Return the state with every good value of `pairs`, and a message for each bad one."""
        texts = dict(pairs)
        models = state.models
        values, problems = update_link_values(models, state.values, texts)

        options, option_problems = self._read_options(texts)
        problems += option_problems
        axes, axis_problems = self._separate_axes(options, before=state.options)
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

        Unlike a link that a person typed, it is refused whole if any value is bad.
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

    def _separate_axes(
        self, chosen: Mapping[str, str], *, before: Mapping[str, str]
    ) -> tuple[dict[str, str], list[str]]:
        """Return a new choice for one axis if both would vary the same parameter, and any problem.

        A link that names one axis leaves the other to us, so x=eps_w alone is no mistake.
        """
        options = {**before, **chosen}
        x, y = self.models.axes[options["x"]], self.models.axes[options["y"]]
        if not x.overlaps(y):
            return {}, []
        if "x" not in chosen:
            return {"x": _other_than(self.models.members[0].default_plane, y).name}, []
        if "y" not in chosen:
            return {"y": _other_than(self.models.members[0].default_plane, x).name}, []
        free_name = _other_than(self.models.members[0].default_plane, x).name
        problem = (
            f"x={x.name} and y={y.name} vary the same parameter, so y is {free_name}. "
            "Choose two different ones."
        )
        return {"y": free_name}, [problem]

    def _read_options(self, texts: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
        chosen = {}
        problems = []
        for key, choices in self.options.items():
            if key not in texts:
                continue
            choice = texts[key].strip().lower()
            choice = _SYNONYMS.get(choice, choice)
            if choice in choices:
                chosen[key] = choice
            else:
                listed = ", ".join(choices)
                problems.append(f"{key} must be one of {listed}, not {quoted(texts[key])}.")
        return chosen, problems


def _other_than(plane: Plane, axis: Axis) -> Axis:
    return plane.x if axis == plane.y else plane.y
