"""Data files, for the page and the command line alike. docs/formats.md describes them."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.models.seasons.outcome import seasons_outcome
from beehive_core import Params, __version__
from beehive_core.evolution import Bred, Evolution, Path
from beehive_core.model import Array
from beehive_core.params import ALTRUISM, constants, non_defaults
from beehive_core.seasons import OUTPUTS, Seasons
from beehive_core.table import exact_text
from beehive_core.trajectory import Trajectory

PRODUCT = f"beehive-altruism {__version__}"  # with a name, so no spreadsheet takes it for a date
LONGEST_STEM = 240  # characters; file systems allow 255
BLOCK = 2000  # rows written at a time


@dataclass(frozen=True)
class DataTable:
    arrays: dict[str, Array]  # as NPZ holds them
    columns: dict[str, Array]  # the same, as views of one shape
    scalars: dict[str, float]

    def csv(self) -> Iterator[bytes]:
        """Scalars repeat in every row: comment lines would trip spreadsheets and R."""
        yield ",".join([*self.columns, *self.scalars, "version\n"]).encode()
        tail = "".join(f",{exact_text(value)}" for value in self.scalars.values())
        tail = tail.replace("nan", "") + f",{PRODUCT}\n"
        for first in range(0, next(iter(self.columns.values())).size, BLOCK):
            cells = [
                map(repr, c.flat[first : first + BLOCK].tolist()) for c in self.columns.values()
            ]
            rows = [",".join(row).replace("nan", "") + tail for row in zip(*cells, strict=True)]
            yield "".join(rows).encode()

    def content(self, suffix: str) -> Iterator[bytes]:
        """No work is done until the first piece is asked for."""
        if suffix == "csv":
            yield from self.csv()
        else:
            entries: dict[str, Any] = {**self.arrays, **self.scalars, "version": PRODUCT}
            np.savez_compressed(file := io.BytesIO(), **entries)
            yield file.getvalue()


def timeseries_table(p: Params, run: Trajectory) -> DataTable:
    arrays = {name: getattr(run, name) for name in ("t", "workers", "drones", "total")}
    return DataTable(arrays, arrays, {"convergence_time": run.convergence_time, **vars(p)})


def grid_table(*tables_and_grid: Any) -> DataTable:
    *tables, grid = tables_and_grid
    eps_q, eps_w = np.meshgrid(grid.eps_q, grid.eps_w, copy=False)
    scalars = {name: value for table in tables for name, value in constants(table).items()}
    return DataTable(vars(grid), vars(grid) | {"eps_q": eps_q, "eps_w": eps_w}, scalars)


def years_table(p: Params, s: Seasons) -> DataTable:
    hive = seasons_outcome(p, s)
    arrays = {name: getattr(hive.life, name) for name in ("t", "workers", "drones", "total")}
    arrays |= {"forage": s.forage(hive.life.t), "laying": hive.laying(hive.life.t)}
    return DataTable(
        arrays, arrays, {x: getattr(hive.life, x) for x in OUTPUTS} | vars(p) | vars(s)
    )


def path_table(p: Params, e: Evolution, path: Path) -> DataTable:
    arrays = {"t": path.t} | {f"path_{x}": getattr(path, x) for x in ("eps_q", "eps_w", "total")}
    return DataTable(arrays, arrays, vars(p) | {"matings": e.matings, "policing": e.policing})


def bred_table(p: Params, e: Evolution, bred: Bred) -> DataTable:
    columns: dict[str, Any] = {"generation": np.arange(bred.total.size)}
    for name in "eps_q", "eps_w", "total":
        columns[f"mean_{name}"] = getattr(bred, name)
        columns[f"sd_{name}"] = getattr(bred, f"{name}_spread")
    cloud = {"snapshots": bred.snapshots, "snapshot_generations": bred.snapshot_generations}
    return DataTable(columns | cloud, columns, vars(p) | vars(e))


def file_stem(subject: str, *tables: Any, altruism: bool = True) -> str:
    """The subject, the altruism if it matters, and each constant that is not the default."""
    named = {name: getattr(tables[0], name) for name in ALTRUISM} if altruism else {}
    named |= {
        k: value
        for table in tables
        for k, value in non_defaults(table).items()
        if k not in ALTRUISM
    }
    texts = {name: str(x) if isinstance(x, int) else f"{x:.6g}" for name, x in named.items()}
    parts = [f"{name}={text}".replace("+", "") for name, text in texts.items()]
    return "_".join([f"beehive-{subject}", *parts])[:LONGEST_STEM]


def grid_stem(subject: str, n: int, *tables: Any) -> str:
    return file_stem(f"{subject}-{n}x{n}", *tables, altruism=False)
