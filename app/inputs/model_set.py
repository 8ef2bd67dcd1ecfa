"""The models of all tabs together, as they share one link."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property, lru_cache

from beehive_core.table import checked_number

from .axes import Axis
from .hive import Hive
from .model import Model, ModelReader
from .model_rules import refuse_conflicts
from .parameters import LinkedParameters, LinkValues, Parameter, is_usable_name


@dataclass(frozen=True)
class ModelSet:
    """One model for each tab that has one. A parameter that several have is one and the same."""

    members: tuple[Model, ...]  # the page opens on the first

    @cached_property
    def by_name(self) -> dict[str, Model]:
        return {model.name: model for model in self.members}

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """By link key."""
        return {each.key: each for model in self.members for each in model.parameters}

    @cached_property
    def defaults(self) -> dict[str, float]:
        """By link key."""
        return {key: parameter.default for key, parameter in self.parameters.items()}

    @cached_property
    def axes(self) -> dict[str, Axis]:
        """Every axis that some model's map can have, by its name in links."""
        axes: dict[str, Axis] = {}
        for model in self.members:
            axes |= {axis.link_name: axis for axis in model.default_axes} | model.menu_axes
        return axes

    @cached_property
    def linked(self) -> LinkedParameters | None:
        """Those that the page's one switch links. They are shared, so their names are keys."""
        return self.members[0].linked

    @cached_property
    def stand_ins(self) -> dict[str, float]:
        """Those of every joint limit, by link key."""
        return {
            model.link_keys[name]: value
            for model in self.members
            if model.limit is not None
            for name, value in model.limit.stand_ins.items()
        }

    @cached_property
    def readers(self) -> dict[str, ModelReader]:
        """Those of the models that a link can define, by link key."""
        return {each.reader.link_key: each.reader for each in self.members if each.reader}

    @cached_property
    def definitions(self) -> dict[str, str]:
        """The texts of those models, by link key."""
        return {each.reader.link_key: each.definition for each in self.members if each.reader}

    def is_own_key(self, key: str) -> bool:
        """Tell whether some definition, if not the present one, could have such a parameter."""
        namespace, _, name = key.partition(".")
        return namespace in self.readers and is_usable_name(name)

    def with_model(self, model: Model) -> "ModelSet":
        """Return the set with this model in place of the one of the same name."""
        return _checked_set(
            tuple(model if each.name == model.name else each for each in self.members)
        )

    def tied_to(self, keys: Collection[str]) -> list[str]:
        """Return the other parameters that a joint limit ties to any of these, by link key."""
        tied: list[str] = []
        for model in self.members:
            if not set(model.limited_keys).isdisjoint(keys):
                tied += [key for key in model.limited_keys if key not in keys and key not in tied]
        return tied

    def completed(self, link_values: LinkValues) -> dict[str, float]:
        """Return a value for every parameter: the given one if it is usable, or else the default.

        Values that break a joint limit together are all unusable.
        """
        values = dict(self.defaults)
        for key, value in link_values.items():
            parameter = self.parameters.get(key)
            if parameter is not None and parameter.spec.allows(value):
                values[key] = checked_number(key, parameter.spec, value)
        for model in self.members:
            if Hive.from_link_values(model, values).is_impossible_with({}):
                values |= {key: self.defaults[key] for key in model.limited_keys}
        return values


@lru_cache(maxsize=128)  # every request of a drag has the same models
def _checked_set(members: tuple[Model, ...]) -> ModelSet:
    refuse_conflicts(members)
    return ModelSet(members)
