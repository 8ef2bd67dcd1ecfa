"""A model together with a value for each of its parameters."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from beehive_core.model import Array, Numbers

from .model import Arrays, Model, ProgressCallback
from .parameters import LinkValues, Values


@dataclass(frozen=True)
class Hive:
    """One choice of all of a model's parameters."""

    model: Model
    values: Values  # by name, in the model's order

    @classmethod
    def of(cls, model: Model, values: Values) -> "Hive":
        """Return the hive with those of the values that are the model's, and its other defaults."""
        return cls(model, {name: values.get(name, each) for name, each in model.defaults.items()})

    @classmethod
    def from_link_values(cls, model: Model, link_values: LinkValues) -> "Hive":
        """Do as `of` does, for values that are given by link key."""
        values = {each.name: link_values.get(each.key, each.default) for each in model.parameters}
        return cls(model, values)

    @property
    def link_values(self) -> dict[str, float]:
        link_keys = self.model.link_keys
        return {link_keys[name]: value for name, value in self.values.items()}

    @property
    def changed_values(self) -> dict[str, float]:
        defaults = self.model.defaults
        return {name: value for name, value in self.values.items() if value != defaults[name]}

    @property
    def notable_values(self) -> dict[str, float]:
        """Those that tell a reader which hive it is: its point on the map, and all changes."""
        notable = {*self.model.parameters_on_default_axes, *self.changed_values}
        return {name: value for name, value in self.values.items() if name in notable}

    def with_values(self, values: Values) -> "Hive":
        return Hive(self.model, {**self.values, **values})

    def constants(self, *, varied: Collection[str]) -> dict[str, float]:
        """Return the values that a scan keeps while it varies these parameters."""
        return {name: value for name, value in self.values.items() if name not in varied}

    def run(self, **options: Any) -> Arrays:
        """Follow it over time."""
        return self.model.run(self.values, **options)

    def scan(
        self,
        varied: Mapping[str, Array],
        *,
        threads: int | None = 1,
        progress: ProgressCallback | None = None,
    ) -> Arrays:
        """Solve it with each element of these arrays. An impossible hive's results are NaN."""
        results = self.model.scan(
            self.values, self.made_possible(varied), threads=threads, progress=progress
        )
        shape = scan_shape(varied)
        results = {name: np.broadcast_to(values, shape) for name, values in results.items()}
        return blanked(results, where=self.is_impossible_with(varied))

    def is_impossible_with(self, varied: Mapping[str, Numbers]) -> Numbers:
        """Tell which of these hives break the model's joint limit. The answer broadcasts."""
        if self.model.limit is None:
            return False
        is_broken: Numbers = self.model.limit.is_broken({**self.values, **varied})
        return is_broken

    def made_possible(self, varied: Mapping[str, Array]) -> dict[str, Array]:
        """Give each impossible hive the limit's stand-ins, so that a solver accepts it."""
        possible = dict(varied)
        is_impossible = self.is_impossible_with(varied)
        if self.model.limit is not None and np.any(is_impossible):
            for name, stand_in in self.model.limit.stand_ins.items():
                wanted = varied.get(name, self.values[name])
                possible[name] = np.where(is_impossible, stand_in, wanted)
        return possible


def scan_shape(varied: Mapping[str, Array]) -> tuple[int, ...]:
    return np.broadcast_shapes(*(values.shape for values in varied.values()))


def blanked(results: Arrays, *, where: Numbers) -> Arrays:
    """Return the results with NaN in these cells."""
    if not np.any(where):
        return results
    return {name: np.where(where, np.nan, values) for name, values in results.items()}
