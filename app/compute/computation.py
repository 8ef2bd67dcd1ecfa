"""What names a grid: its model, that model's constants, and a size."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from app.inputs.state import State
from beehive_core import Params, sweep
from beehive_core.grid import Grid
from beehive_core.params import constants
from beehive_core.solver.compiled import SOLVER_VERSION
from beehive_core.table import ParameterTable

PREVIEW = 101
ROUGH = 41  # during a drag, when previews cannot keep up
PREVIEWS = (ROUGH, PREVIEW)


@dataclass(frozen=True)
class Model:
    """How to sweep the altruism square, or with `single`, how to make one hive's long run."""

    name: str
    tables: tuple[type[ParameterTable], ...]
    sweep: Callable[..., Any]  # (*tables, n, threads, progress)
    result: type  # a dataclass of arrays
    single: bool = False
    instant: bool = False  # a closed form, which is not worth a turn or a shelf
    costly: bool = False  # its previews start rough, and must not hold up other models'
    check: Callable[["Order"], object] = id  # raises ParameterError for work over the limit

    def order(self, state: State, n: int) -> "Order":
        order = Order(self, tuple(map(state.of, self.tables)), 0 if self.single else n)
        self.check(order)
        return order


PAPERS = Model("paper", (Params,), sweep, Grid)


@dataclass(frozen=True)
class Order:
    model: Model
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


def papers(p: Params, n: int) -> Order:
    return Order(PAPERS, (p,), n)
