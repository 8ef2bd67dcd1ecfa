"""How a model describes its slow work, and how one piece of that work is asked for.

A model declares a `Computation` once. Joined with the page's values and a size, it makes a
`ComputeRequest`, which is all that the previews, the job queue and the result store need to know.
"""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from app.inputs.axes import SQUARE, Axis, Plane, chosen_plane
from app.inputs.scales import scaled_plane
from app.inputs.state import PageState
from beehive_core.params import constants
from beehive_core.solver.compiled import SOLVER_VERSION
from beehive_core.table import ParameterTable

# Cells along each side of a grid.
PREVIEW_SIZE = 101
ROUGH_SIZE = 41  # during a drag, when previews cannot keep up
PREVIEW_SIZES = (ROUGH_SIZE, PREVIEW_SIZE)

CACHE_KEY_LENGTH = 32  # hexadecimal digits

# Called with the steps done and the steps in all. It may raise, which stops the work.
ProgressCallback = Callable[[int, int], object]


@dataclass(frozen=True, kw_only=True)
class Computation:
    """One kind of work that a model offers: a grid for its map, or one hive's long run."""

    # Part of every cache key, so no two computations may share a name.
    name: str
    # The classes of the parameter tables that `compute` takes, in its order.
    table_types: tuple[type[ParameterTable], ...]
    # Called as compute(*tables, plane=..., n=..., threads=..., progress=...). It must be a function
    # of a module, and no lambda, as a spawned job finds it by name.
    compute: Callable[..., Any]
    # What `compute` returns: a dataclass of arrays, which the result store rebuilds by field name.
    result_type: type
    # What the menus of the map's axes offer, by name. With none, the plane is the paper's square.
    axes: Mapping[str, Axis] = field(default_factory=dict)
    # A long run follows the page's own hive, so it has no size and no preview.
    is_long_run: bool = False
    # A closed form, whose previews are quicker to compute than to store. Its full grids are jobs.
    is_closed_form: bool = False
    # Its previews start rough, and must not hold up those of other models.
    is_slow: bool = False
    # A cheaper stand-in for the previews that are only looked at. It may return a finer grid than
    # it is asked for. Exported data and full grids never use it.
    estimate: "Computation | None" = None
    # Raises ParameterError for a request that is more work than a server should take on.
    check_limits: Callable[["ComputeRequest"], None] | None = None

    def plane(self, state: PageState) -> Plane:
        """Return the axes of the page's map, on the scales that it shows."""
        return scaled_plane(chosen_plane(state.options, self.axes), state.options)

    def request(self, state: PageState, n: int) -> "ComputeRequest":
        """Return the request for the page's values and an n × n grid. A long run ignores n."""
        request = ComputeRequest(
            computation=self,
            tables=state.tables_of(self.table_types),
            plane=self.plane(state),
            n=0 if self.is_long_run else n,
        )
        if self.check_limits is not None:
            self.check_limits(request)
        return request

    def request_for_map(self, state: PageState, n: int) -> "ComputeRequest":
        """Return the request for a grid that will be drawn, and so may be an estimate."""
        # An axis of whole numbers has few cells, and nothing between them to estimate.
        has_whole_axis = any(axis.spec.whole for axis in self.plane(state).axes)
        if self.estimate is not None and n in PREVIEW_SIZES and not has_whole_axis:
            return self.estimate.request(state, n)
        return self.request(state, n)


@dataclass(frozen=True, kw_only=True)
class ComputeRequest:
    """A computation with all of its inputs, which a preview or a job can run."""

    computation: Computation
    tables: tuple[Any, ...]  # an instance of each of the computation's table types
    n: int  # cells along each side of the grid; 0 for a long run
    plane: Plane = SQUARE

    def run(self, *, threads: int | None = 1, progress: ProgressCallback | None = None) -> Any:
        """Compute the result here and now. With `threads=None`, use every CPU."""
        return self.computation.compute(
            *self.tables, plane=self.plane, n=self.n, threads=threads, progress=progress
        )

    @property
    def title(self) -> str:
        """What messages and the log call the result."""
        return "run" if self.computation.is_long_run else f"{self.n} × {self.n} grid"

    @property
    def cache_key(self) -> str:
        """A hash of all that the result depends on, which equal requests share."""
        values: object
        if self.computation.is_long_run:
            values = self.tables
        else:
            # Moving the hive on the map keeps the cache key.
            values = [constants(table, varied=self.plane.parameters) for table in self.tables]
        axes = [(axis.name, axis.low, axis.high, axis.is_logarithmic) for axis in self.plane.axes]
        identity = (SOLVER_VERSION, self.computation.name, axes, self.n, values)
        return hashlib.sha256(repr(identity).encode()).hexdigest()[:CACHE_KEY_LENGTH]
