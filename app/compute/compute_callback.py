"""The work behind "Full resolution" and "Breed", for any model."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from app.inputs.requests import read_grid_size, text_field
from app.inputs.schema import LinkSchema
from app.inputs.settings import Settings
from beehive_core.solver.cpus import usable_cpus

from .computation import Computation, ComputeRequest
from .manager import Shared
from .result_store import ResultStore

DONE = {"done": True}
log = logging.getLogger("beehive")


@dataclass(frozen=True)
class ComputeCallback(Shared):
    settings: Settings
    store: ResultStore
    schema: LinkSchema
    computations: Mapping[str, Computation]  # by tab

    def order(self, ask: Any) -> ComputeRequest:
        state = self.schema.read_request(text_field(ask, "query"))
        n = read_grid_size(ask.get("n"), self.settings.grid_sizes)
        return state.for_tab(self.computations).request(state, n)

    def identify(self, ask: Any) -> tuple[str, Any]:
        order = self.order(ask)
        return order.cache_key, DONE if self.store.get(order) else None

    def run(self, set_progress: Callable[[float], None], ask: Any) -> dict[str, Any]:
        """The grid goes to the cache, where the map finds it by its own constants alone."""
        order = self.order(ask)
        if self.store.get(order):  # another job finished it while this one was being filed
            return DONE
        threads = max(1, usable_cpus() // self.settings.jobs)
        self.store.get_or_compute(order, threads, lambda done, cells: set_progress(done / cells))
        log.info("Computed the %s %s.", order.title, order.cache_key)
        return DONE
