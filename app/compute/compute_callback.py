"""The background callback that computes full grids and long runs, for any model."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from app.inputs.requests import read_grid_size, text_field
from app.inputs.schema import LinkSchema
from app.inputs.settings import Settings
from beehive_core.solver.cpus import usable_cpus

from .computation import ComputeRequest, GridComputation, RunComputation
from .job_process import SetProgress
from .result_store import ResultStore
from .shared_callback import Lookup, SharedCallback

_DONE_REPLY = {"done": True}

log = logging.getLogger("beehive")


@dataclass(frozen=True, kw_only=True)
class ComputeCallback(SharedCallback):
    """Computes what a page asks for into the result store. The map's card registers its `run`.

    The page's request holds its state as "query" and any grid's size as "size". The reply says
    only that the work is done: the page then fetches its map, whose route finds the stored result.
    """

    settings: Settings
    store: ResultStore
    schema: LinkSchema
    # Both are by the name of a tab that has controls.
    model_names: Mapping[str, str]
    computations: Mapping[str, GridComputation | RunComputation]  # what a job computes there

    def look_up(self, page_request: Any) -> Lookup:
        request = self._read_request(page_request)
        ready_reply = _DONE_REPLY if self.store.has(request) else None
        return Lookup(
            cache_key=request.cache_key, title=_job_title(request), ready_reply=ready_reply
        )

    def run(self, set_progress: SetProgress, page_request: Any) -> dict[str, Any]:
        request = self._read_request(page_request)
        if self.store.has(request):  # an equal job ended just after the look-up
            return _DONE_REPLY
        result = request.run(
            threads=max(1, usable_cpus() // self.settings.jobs),  # jobs share the CPUs
            progress=lambda done, total: set_progress(done / total),
        )
        self.store.put(request, result)
        log.info("Computed the %s.", _job_title(request))
        return _DONE_REPLY

    def _read_request(self, page_request: Any) -> ComputeRequest:
        state = self.schema.read_request(text_field(page_request, "query"))
        hive = state.hive(state.for_tab(self.model_names))
        computation = state.for_tab(self.computations)
        if isinstance(computation, RunComputation):
            return computation.request(hive)
        size = read_grid_size(page_request.get("size"), self.settings.grid_sizes)
        return computation.request(hive, hive.model.plane(state.options), size)


def _job_title(request: ComputeRequest) -> str:
    return f"{request.title} {request.cache_key} ({request.hive.model.name})"
