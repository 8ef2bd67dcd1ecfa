"""Reads a stored grid. That holds the states, and any named quantity is computed when asked for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.inputs.axes import Plane, parameters_along
from app.inputs.hive import Hive
from app.inputs.model import Arrays
from beehive_core.equations.engine.workspace import Status
from beehive_core.equations.failures import count_by_reason
from beehive_core.equations.named_values import NamedValues
from beehive_core.equations.reader.syntax import END_TIME
from beehive_core.model import Array

from .reading import DEFAULT_MODEL, TypedModel, as_typed

# The names in a stored grid. No name of a text has a space.
STATUS = "status"
OUTPUTS = ("convergence_time", "low", "high")
STATE_PREFIX = "state "
PAPER_PREFIX = "paper "
IS_COARSE = "is coarse"  # it has fewer cells than were asked for
IS_REFUSED = "is refused"  # it has no results at all


@dataclass(frozen=True, kw_only=True)
class GridResults:
    hive: Hive  # for the parameters that are on neither axis
    plane: Plane
    arrays: Arrays

    @property
    def model(self) -> TypedModel:
        return as_typed(self.hive.model)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.arrays[STATUS].shape

    @property
    def is_coarse(self) -> bool:
        return bool(self.arrays[IS_COARSE])

    @property
    def is_refused(self) -> bool:
        return bool(self.arrays[IS_REFUSED])

    @property
    def has_paper(self) -> bool:
        return any(name.startswith(PAPER_PREFIX) for name in self.arrays)

    @property
    def failures(self) -> dict[str, int]:
        """The number of hives that could not be solved, by reason."""
        return count_by_reason(self.arrays[STATUS])

    def values(self, name: str) -> Array:
        """Return an output, a state or a named quantity, with NaN where it has no value."""
        if name in OUTPUTS:
            return self.arrays[name]
        return self._blanked(self._own[name])

    def all_named_values(self) -> dict[str, Array]:
        return {name: self._blanked(values) for name, values in self._own.all().items()}

    def paper_values(self, name: str) -> Array:
        return self._paper[name]

    def _blanked(self, values: Array) -> Array:
        is_solved = self.arrays[STATUS] == Status.SOLVED.value
        return np.where(is_solved & np.isfinite(values), values, np.nan)

    @cached_property
    def _own(self) -> NamedValues:
        return self._named_values(self.model, prefix=STATE_PREFIX)

    @cached_property
    def _paper(self) -> NamedValues:
        return self._named_values(DEFAULT_MODEL, prefix=PAPER_PREFIX)

    def _named_values(self, model: TypedModel, *, prefix: str) -> NamedValues:
        settings = {**self.hive.values, **parameters_along(self.plane.axes, max(self.shape))}
        parameters = {name: settings.get(name, each) for name, each in model.defaults.items()}
        states = [self.arrays[prefix + name] for name in model.typed.states]
        return model.typed.named_values(parameters, states, parameters[END_TIME], shape=self.shape)
