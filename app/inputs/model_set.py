"""The models of all tabs together, as they share one link."""

from dataclasses import dataclass
from functools import cached_property

from .axes import Axis
from .model import Model
from .parameters import LinkedParameters, Parameter, Values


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

    def usable(self, link_values: Values) -> dict[str, float]:
        """Return those of the values that a parameter of these models accepts."""
        parameters = self.parameters
        return {
            key: value
            for key, value in link_values.items()
            if key in parameters and parameters[key].spec.allows(value)
        }
