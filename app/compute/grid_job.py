"""The work behind "Full resolution"."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from beehive_core import Params
from beehive_core.params import constants
from beehive_core.solver.cpus import usable_cpus

from ..inputs.settings import Settings
from ..views.ask import Ask
from .cache import Grids, grid_key
from .logs import log

DONE = {"done": True}


@dataclass(frozen=True)
class GridJob:
    settings: Settings
    grids: Grids

    def identify(self, ask: Any) -> tuple[str, Any, Any]:
        """A key that equal requests share, the checked request, and its result if there is one."""
        request = Ask(ask)
        p, n = request.state.params, request.size(self.settings.grid_sizes)
        return grid_key(p, n), [constants(p), n], DONE if self.grids.get(p, n) else None

    def run(self, set_progress: Callable[[float], None], ask: Any) -> dict[str, Any]:
        """The grid goes to the cache, where the map finds it by its own constants alone."""
        p, n = Params(**ask[0]), ask[1]
        if self.grids.get(p, n):  # another job finished it while this one was being filed
            return DONE
        threads = max(1, usable_cpus() // self.settings.jobs)
        self.grids.compute(p, n, threads, lambda done, cells: set_progress(done / cells))
        log.info("Computed the %d × %d grid %s.", n, n, grid_key(p, n))
        return DONE
