"""The models of all tabs together, as they share one link."""

from dataclasses import dataclass
from functools import cached_property

from beehive_core.table import checked_number

from .axes import Axis
from .model import Model, ModelReader
from .parameters import LinkedParameters, Parameter, Values, is_usable_name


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
        return next((model.linked for model in self.members if model.linked is not None), None)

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
        namespace = model.reader.link_key if model.reader else None
        for parameter in model.parameters:
            if parameter.namespace != namespace and parameter != self.parameters.get(parameter.key):
                raise ValueError(
                    f"The model {model.name!r} has a parameter {parameter.key!r} that is not a "
                    f"shared one. Give it the namespace {namespace!r}."
                )
        return ModelSet(tuple(model if each.name == model.name else each for each in self.members))

    def usable(self, link_values: Values) -> dict[str, float]:
        """Return those of the values that a parameter of these models accepts."""
        parameters = self.parameters
        return {
            key: checked_number(key, parameters[key].spec, value)
            for key, value in link_values.items()
            if key in parameters and parameters[key].spec.allows(value)
        }
