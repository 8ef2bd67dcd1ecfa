"""What a lesson can say about a hive. Each model offers its own facts."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from app.inputs.hive import Hive
from app.inputs.model import Model
from app.results.wording import format_amount, format_number
from beehive_core.table import ParameterSpec

# A number, or a word such as a region's letter, by the name that a lesson uses for it.
FactValues = dict[str, Any]

BEFORE = "_before"  # `total` is the hive after a step's change, and `total_before` the earlier one
PARAMETER_DIGITS = 4  # a slider's stop, such as 0.1325, is written in full


@dataclass(frozen=True, kw_only=True)
class Fact:
    """How to write one result of a model, in a lesson's text and in a goal's progress."""

    label: str
    format: Callable[[float], str] = format_amount
    when_undefined: str = "no meaningful number of"  # it stands before a noun, as a number would
    unit: str = ""  # which may follow a number that a claim compares it with
    takes_percent: bool = False  # it is a share or a rate, so that number may be a percentage


@dataclass(frozen=True, kw_only=True)
class LessonMaterial:
    """What a model offers to lessons. The model declares it as a part of its tab."""

    facts: Mapping[str, Fact] = field(default_factory=dict)
    compute_facts: Callable[[Hive], FactValues] = lambda hive: {}  # a value for each of the facts
    # The same as a release computed them, if they have been corrected since. Only
    # compat/legacy_reader.py uses it, to open a lesson whose claims held then.
    compute_released_facts: Callable[[Hive], FactValues] | None = None
    # The labels of any further facts that a model's definition brings, by name.
    own_labels: Callable[[Model], Mapping[str, str]] = lambda model: {}
    own_format: Callable[[float], str] = format_amount  # writes those facts
    # Where its built-in lessons are. The numbers in the files' names order them among all models'.
    folder: Path | None = None
    # The values of facts that are not numbers, which a claim may then name, with their meanings.
    words: Mapping[str, str] = field(default_factory=dict)
    primer: str = ""  # what a worksheet says first, for a student who has not seen the page
    # Lower charts that show other hives than the present one, and so give an answer away: either
    # when a step moves the hive over the default map, as that map does, or whatever it moves.
    charts_hidden_with_map: tuple[str, ...] = ()
    charts_always_hidden: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class LessonTopic:
    """A model as lessons see it. `ModelTab` makes one, so that lessons need no tab or figure."""

    model: Model  # its name is the `model` of a lesson file
    is_ours: bool
    lower_chart_key: str | None  # the link key that chooses the lower chart, if there is a choice
    lower_charts: tuple[str, ...]
    material: LessonMaterial

    @property
    def name(self) -> str:
        return self.model.name

    @property
    def specs(self) -> dict[str, ParameterSpec]:
        return self.model.specs

    @property
    def definition_keys(self) -> list[str]:
        """The key under which a lesson file defines the model, if it has one."""
        return [] if self.model.reader is None else [self.model.reader.link_key]

    @property
    def fact_names(self) -> set[str]:
        return {*self.material.facts, *self.material.own_labels(self.model)}

    def takes_percent(self, name: str) -> bool:
        """Tell whether a claim may compare this with a percentage.

        Of a name from a lesson's own definition, only its author knows, so she is trusted.
        """
        if name in self.specs:
            return self.specs[name].is_share
        return name not in self.material.facts or self.material.facts[name].takes_percent

    def unit(self, name: str) -> str:
        return self.material.facts[name].unit if name in self.material.facts else ""

    def fact_values(self, *, before: Hive, after: Hive) -> FactValues:
        """Return the parameters and facts of the hive after a change, and of the one before it."""
        values = self._values_of(after)
        for name, value in self._values_of(before).items():
            values[name + BEFORE] = value
            values.setdefault(name, math.nan)  # a rewritten definition may have lost it
        return values

    def _values_of(self, hive: Hive) -> FactValues:
        return {**hive.values, **self.material.compute_facts(hive)}

    def label(self, name: str) -> str:
        """Return what a student calls a fact or a parameter. Anything else stays as written."""
        if name in self.specs:
            return self.specs[name].label
        if name in self.material.facts:
            return self.material.facts[name].label
        return self.material.own_labels(self.model).get(name, name)

    def format_value(self, name: str, value: float | str) -> str:
        """Write the value of a fact or a parameter for a reader."""
        if isinstance(value, str):
            return value
        # `total_before` and a claim's `2 total` are both written as `total` is.
        fact_name = name.split()[-1].removesuffix(BEFORE)
        if fact_name in self.specs:
            return format_number(value, PARAMETER_DIGITS)
        fact = self.material.facts.get(fact_name, Fact(label=name, format=self.material.own_format))
        if not math.isfinite(value):
            return fact.when_undefined
        return fact.format(value)
