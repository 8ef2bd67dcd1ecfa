"""Writes data files, for the page and the command line alike. docs/formats.md describes them."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beehive_core import __version__
from beehive_core.params import ALTRUISM, constants, non_defaults
from beehive_core.table import ParameterTable, exact_text

PRODUCT = f"beehive-altruism {__version__}"  # with a name, so no spreadsheet takes it for a date
LONGEST_STEM = 240  # characters; file systems allow 255
ROWS_AT_A_TIME = 2000  # a full grid's CSV is too large to hold whole

Arrays = dict[str, NDArray[Any]]


@dataclass(frozen=True, kw_only=True)
class DataTable:
    """The content of one data file. A model builds it, and a route or a command writes it."""

    columns: Arrays  # the columns of the CSV, all of one shape
    scalars: dict[str, float]  # the parameters, and results that are one number
    npz_arrays: Arrays | None = None  # the arrays of the NPZ, if they are not just the columns

    def content(self, suffix: str) -> Iterator[bytes]:
        """Yield the file as "csv" or "npz". No work is done until the first piece is asked for."""
        if suffix == "csv":
            yield from self._csv()
        else:
            yield self._npz()

    def _csv(self) -> Iterator[bytes]:
        header = ",".join([*self.columns, *self.scalars, "version"])
        yield f"{header}\n".encode()

        # The scalars repeat in every row, as comment lines would trip spreadsheets and R.
        scalar_cells = "".join(f",{exact_text(value)}" for value in self.scalars.values())
        row_ending = f"{_blank_nan(scalar_cells)},{PRODUCT}\n"
        row_count = next(iter(self.columns.values())).size
        for first_row in range(0, row_count, ROWS_AT_A_TIME):
            block = slice(first_row, first_row + ROWS_AT_A_TIME)
            cells = [map(repr, column.flat[block].tolist()) for column in self.columns.values()]
            rows = [_blank_nan(",".join(row)) + row_ending for row in zip(*cells, strict=True)]
            yield "".join(rows).encode()

    def _npz(self) -> bytes:
        arrays = self.columns if self.npz_arrays is None else self.npz_arrays
        entries: dict[str, Any] = {**arrays, **self.scalars, "version": PRODUCT}
        file = io.BytesIO()
        np.savez_compressed(file, **entries)
        return file.getvalue()


def _blank_nan(cells: str) -> str:
    """An undefined number is an empty cell, which spreadsheets, R and pandas all understand."""
    return cells.replace("nan", "")


def table_of_grid(grid: Any, tables: Iterable[ParameterTable]) -> DataTable:
    """Tabulate any model's grid: a dataclass of the axes eps_q and eps_w, and its results."""
    eps_q, eps_w = np.meshgrid(grid.eps_q, grid.eps_w, copy=False)
    scalars: dict[str, float] = {}
    for table in tables:
        scalars |= constants(table)
    return DataTable(
        columns=vars(grid) | {"eps_q": eps_q, "eps_w": eps_w},
        scalars=scalars,
        npz_arrays=vars(grid),
    )


def file_stem(subject: str, tables: Iterable[ParameterTable], *, with_altruism: bool = True) -> str:
    """Name a file by its subject, the altruism, and each constant that is not the default."""
    parts = [f"beehive-{subject}"]
    for table in tables:
        changed = non_defaults(table)
        for name, value in vars(table).items():
            is_shown = with_altruism if name in ALTRUISM else name in changed
            if is_shown:
                parts.append(f"{name}={_short_text(value)}")
    return "_".join(parts)[:LONGEST_STEM]


def grid_file_stem(subject: str, tables: Iterable[ParameterTable], *, n: int) -> str:
    """Name a grid's file. A grid covers every altruism, so the name has none."""
    return file_stem(f"{subject}-{n}x{n}", tables, with_altruism=False)


def _short_text(value: float) -> str:
    if isinstance(value, int):
        return str(value)
    return f"{value:.6g}".replace("+", "")
