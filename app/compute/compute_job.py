"""The work behind "Full resolution" and "Breed", for any model."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from app.inputs.requests import grid_size, text_of
from app.inputs.settings import Settings
from app.inputs.state import Schema
from beehive_core.solver.cpus import usable_cpus

from .computation import Model, Order
from .manager import Shared
from .result_store import Grids

DONE = {"done": True}
log = logging.getLogger("beehive")


@dataclass(frozen=True)
class GridJob(Shared):
    settings: Settings
    grids: Grids
    schema: Schema
    models: Mapping[str, Model]  # by tab

    def order(self, ask: Any) -> Order:
        state = self.schema.checked(text_of(ask, "query"))
        n = grid_size(ask.get("n"), self.settings.grid_sizes)
        return state.for_tab(self.models).order(state, n)

    def identify(self, ask: Any) -> tuple[str, Any]:
        order = self.order(ask)
        return order.key, DONE if self.grids.get(order) else None

    def run(self, set_progress: Callable[[float], None], ask: Any) -> dict[str, Any]:
        """The grid goes to the cache, where the map finds it by its own constants alone."""
        order = self.order(ask)
        if self.grids.get(order):  # another job finished it while this one was being filed
            return DONE
        threads = max(1, usable_cpus() // self.settings.jobs)
        self.grids.compute(order, threads, lambda done, cells: set_progress(done / cells))
        log.info("Computed the %s %s.", order.title, order.key)
        return DONE
