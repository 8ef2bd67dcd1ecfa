"""The two kinds of slow work, a grid and a long run, and how one piece of either is asked for.

A model's tab declares a computation once. Joined with a hive, it makes a `ComputeRequest`, which
is all that the previews, the job queue and the result store need to know. A spawned job finds a
computation's functions by name, so each must be a module's, and no lambda.
"""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from app.inputs.axes import Plane, parameters_along
from app.inputs.hive import Hive
from app.inputs.model import Arrays, ProgressCallback
from beehive_core.solver.compiled import SOLVER_VERSION

# Cells along each side of a grid.
PREVIEW_SIZE = 101
ROUGH_SIZE = 41  # during a drag, when previews cannot keep up
PREVIEW_SIZES = (ROUGH_SIZE, PREVIEW_SIZE)

CACHE_KEY_LENGTH = 32  # hexadecimal digits


def scan_plane(
    hive: Hive,
    *,
    plane: Plane,
    n: int,
    threads: int | None = 1,
    progress: ProgressCallback | None = None,
) -> Arrays:
    """Solve every cell of a grid with the model's own scan. The results are indexed [y, x]."""
    return hive.scan(parameters_along(plane.axes, n), threads=threads, progress=progress)


@dataclass(frozen=True, kw_only=True)
class GridComputation:
    """How the cells of a model's map are computed. The defaults suit most models."""

    name: str = "grid"  # part of every cache key, so a model's computations must differ in it
    compute: Callable[..., Arrays] = scan_plane  # or another function with its arguments
    # A closed form, whose previews are quicker to compute than to store. Its full grids are jobs.
    is_closed_form: bool = False
    # Its previews start rough, and must not hold up those of other models.
    is_slow: bool = False
    # A cheaper stand-in for the previews that are only looked at. It may return a finer grid than
    # it is asked for. Exported data and full grids never use it.
    estimate: "GridComputation | None" = None

    def request(self, hive: Hive, plane: Plane, n: int) -> "GridRequest":
        return GridRequest(computation=self, hive=hive, plane=plane, n=n)

    def request_for_map(self, hive: Hive, plane: Plane, n: int) -> "GridRequest":
        """Return the request for a grid that will be drawn, and so may be an estimate."""
        # An axis of whole numbers has few cells, and nothing between them to estimate.
        has_whole_axis = any(axis.spec.whole for axis in plane.axes)
        if self.estimate is not None and n in PREVIEW_SIZES and not has_whole_axis:
            return self.estimate.request(hive, plane, n)
        return self.request(hive, plane, n)


@dataclass(frozen=True, kw_only=True)
class RunComputation:
    """How one hive's long run is computed. That is always a job, and has no preview."""

    name: str  # as for a grid. It also begins the name of the run's exported figure
    compute: Callable[[Hive, ProgressCallback | None], Arrays]
    # Raises ParameterError for a hive that is more work than a server should take on.
    check_limits: Callable[[Hive], None] | None = None

    def request(self, hive: Hive) -> "RunRequest":
        if self.check_limits is not None:
            self.check_limits(hive)
        return RunRequest(computation=self, hive=hive)


@dataclass(frozen=True, kw_only=True)
class ComputeRequest(ABC):
    """A computation with all of its inputs, which a preview or a job can run."""

    computation: GridComputation | RunComputation
    hive: Hive

    @abstractmethod
    def run(self, *, threads: int | None = 1, progress: ProgressCallback | None = None) -> Arrays:
        """Compute the result here and now. With `threads=None`, use every CPU."""

    @property
    @abstractmethod
    def title(self) -> str:
        """What messages and the log call the result."""

    @abstractmethod
    def _inputs(self) -> object:
        """Return all that the result depends on, besides the model and the computation."""

    @property
    def is_preview(self) -> bool:
        """Whether a web worker may compute it. Anything larger is for a job."""
        return False

    @property
    def cache_key(self) -> str:
        """A hash of all that the result depends on, which equal requests share."""
        identity = (SOLVER_VERSION, self.hive.model.identity, self.computation.name, self._inputs())
        return hashlib.sha256(repr(identity).encode()).hexdigest()[:CACHE_KEY_LENGTH]


@dataclass(frozen=True, kw_only=True)
class GridRequest(ComputeRequest):
    computation: GridComputation
    plane: Plane
    n: int  # cells along each side

    def run(self, *, threads: int | None = 1, progress: ProgressCallback | None = None) -> Arrays:
        return self.computation.compute(
            self.hive, plane=self.plane, n=self.n, threads=threads, progress=progress
        )

    @property
    def title(self) -> str:
        return f"{self.n} × {self.n} grid"

    @property
    def is_preview(self) -> bool:
        return self.n in PREVIEW_SIZES

    def _inputs(self) -> object:
        axes = [(axis.name, axis.low, axis.high, axis.is_logarithmic) for axis in self.plane.axes]
        # Moving the hive on the map keeps the cache key.
        return axes, self.n, self.hive.constants(varied=self.plane.parameters)


@dataclass(frozen=True, kw_only=True)
class RunRequest(ComputeRequest):
    computation: RunComputation

    def run(self, *, threads: int | None = 1, progress: ProgressCallback | None = None) -> Arrays:
        """Compute the run. Its steps follow each other, so it takes one thread."""
        return self.computation.compute(self.hive, progress)

    @property
    def title(self) -> str:
        return "run"

    def _inputs(self) -> object:
        return self.hive.values
