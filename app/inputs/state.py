"""Everything that decides what the page shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from beehive_core.table import ParameterError, quoted

from .hive import Hive
from .kept_values import kept_hive
from .lesson_context import NO_LESSON, LessonContext
from .model import Model
from .model_set import ModelSet
from .parameters import LinkValues
from .pins import Pin, Pins, pin_texts

Item = TypeVar("Item")


@dataclass(frozen=True, kw_only=True)
class PageState:
    """One visitor's models, parameters, options and pins, all checked.

    The server keeps none: `LinkSchema` reads one from each request, and the models' tabs turn it
    into figures and sentences.
    """

    models: ModelSet
    values: LinkValues  # of every model's parameters, whichever tab is open, by link key
    options: Mapping[str, str]  # the choices that are not numbers, such as the tab, by link key
    pins: Pins = ()
    lesson: LessonContext = NO_LESSON

    def model(self, name: str) -> Model:
        return self.models.by_name[name]

    def hive(self, model_name: str) -> Hive:
        """Return the current hive of one model."""
        return Hive.from_link_values(self.model(model_name), self.values)

    def earlier_hive(self, model_name: str) -> Hive | None:
        """Return the hive before the open lesson step's change, if the page shows one."""
        if self.lesson.earlier is None:
            return None
        model = self.model(model_name)
        if model.reader is not None and self.lesson.earlier_definition:
            model = model.reader.model_of(self.lesson.earlier_definition)
        return kept_hive(model, self.lesson.earlier)

    def is_on(self, switch: str) -> bool:
        return self.options[switch] == "1"

    def for_tab(self, items_by_tab: Mapping[str, Item]) -> Item:
        """Return the item that belongs to the open tab."""
        tab = self.options["tab"]
        if tab not in items_by_tab:
            tabs = ", ".join(items_by_tab)
            raise ParameterError(f"tab must be one of {tabs}, not {quoted(tab)}.")
        return items_by_tab[tab]

    def with_model(self, model: Model) -> "PageState":
        """Return the state with another definition of one model.

        A value that the user has changed stays if the new model accepts it, and has the same
        default for it. The others follow the new defaults.
        """
        if model == self.model(model.name):
            return self
        models = self.models.with_model(model)
        defaults = self.models.defaults
        changed = {
            key: value
            for key, value in self.values.items()
            if value != defaults[key] and models.defaults.get(key) == defaults[key]
        }
        return replace(self, models=models, values=models.completed(changed))

    def with_values(self, link_values: LinkValues) -> "PageState":
        return replace(self, values={**self.values, **link_values})

    def showing_pin(self, pin: Pin) -> "PageState":
        """Return the same page, with the pinned hive as its current one."""
        return replace(self, values=self.models.completed(pin.values))

    def with_options(self, options: Mapping[str, str]) -> "PageState":
        return replace(self, options={**self.options, **options})

    def link_values(self) -> dict[str, Any]:
        """Return the value of each link key, which is how the scripts hold the state."""
        pins = pin_texts(self.pins)
        return {**self.models.definitions, **self.values, **self.options, "pin": pins}
