"""What names a grid: its model, that model's constants, and a size."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from app.inputs.state import PageState
from beehive_core import Params, sweep
from beehive_core.grid import Grid
from beehive_core.params import constants
from beehive_core.solver.compiled import SOLVER_VERSION
from beehive_core.table import ParameterTable

PREVIEW = 101
ROUGH = 41  # during a drag, when previews cannot keep up
PREVIEWS = (ROUGH, PREVIEW)


@dataclass(frozen=True)
class Computation:
    """How to sweep the altruism square, or with `single`, how to make one hive's long run."""

    name: str
    tables: tuple[type[ParameterTable], ...]
    sweep: Callable[..., Any]  # (*tables, n, threads, progress)
    result: type  # a dataclass of arrays
    single: bool = False
    instant: bool = False  # a closed form, which is not worth a turn or a shelf
    costly: bool = False  # its previews start rough, and must not hold up other models'
    check: Callable[["ComputeRequest"], object] = (
        id  # raises ParameterError for work over the limit
    )

    def order(self, state: PageState, n: int) -> "ComputeRequest":
        order = ComputeRequest(self, tuple(map(state.of, self.tables)), 0 if self.single else n)
        self.check(order)
        return order


PAPERS = Computation("paper", (Params,), sweep, Grid)


@dataclass(frozen=True)
class ComputeRequest:
    model: Computation
    tables: tuple[Any, ...]
    n: int

    def sweep(self, threads: int | None = 1, progress: object = None) -> Any:
        return self.model.sweep(*self.tables, self.n, threads, progress)

    @property
    def title(self) -> str:
        return "run" if self.model.single else f"{self.n} × {self.n} grid"

    @property
    def key(self) -> str:
        values = self.tables if self.model.single else list(map(constants, self.tables))
        name = SOLVER_VERSION, self.model.name, self.n, values
        return hashlib.sha256(repr(name).encode()).hexdigest()[:32]


def papers(p: Params, n: int) -> ComputeRequest:
    return ComputeRequest(PAPERS, (p,), n)
