"""Writes data files, for the page and the command line alike. docs/formats.md describes them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.inputs.model import Arrays
from beehive_core import __version__
from beehive_core.table import exact_text

from .csv_text import BYTE_ORDER_MARK, guard_formula
from .npz_files import npz_content

PRODUCT = f"beehive-altruism {__version__}"  # with a name, so no spreadsheet takes it for a date
ROWS_AT_A_TIME = 2000  # a full grid's CSV is too large to hold whole
NPZ_RESERVED_NAMES = ("file", "allow_pickle")  # NumPy takes these for its own arguments


@dataclass(frozen=True, kw_only=True)
class DataTable:
    """The content of one data file. A model builds it, and a route or a command writes it."""

    columns: Arrays  # the columns of the CSV, all of one shape. Texts are of type object
    scalars: dict[str, float]  # the parameters, and results that are one number
    npz_arrays: Arrays | None = None  # the arrays of the NPZ, if they are not just the columns
    # The encoding of its texts' source, if that is only a guess. A CSV then keeps their bytes.
    guessed_encoding: str | None = None
    # Texts that describe the whole file. A CSV has them in its first row only, as they are long.
    notes: dict[str, str] = field(default_factory=dict)

    def content(self, suffix: str, *, is_for_spreadsheets: bool = True) -> Iterator[bytes]:
        """Yield the file as "csv" or "npz". No work is done until the first piece is asked for.

        A CSV for spreadsheets has a byte order mark and guarded formulas, where it needs them.
        """
        if suffix != "csv":
            arrays = self.columns if self.npz_arrays is None else self.npz_arrays
            yield npz_content({**arrays, **self.scalars, "version": PRODUCT, **self.notes})
            return
        is_utf8 = self.guessed_encoding is None
        if is_for_spreadsheets and is_utf8 and not all(text.isascii() for text in self._texts()):
            yield BYTE_ORDER_MARK
        for lines in self._csv(guards_formulas=is_for_spreadsheets):
            yield lines.encode(self.guessed_encoding or "utf-8", errors="backslashreplace")

    def _texts(self) -> Iterator[str]:
        yield from self.scalars
        yield from self.notes.values()
        for name, column in self.columns.items():
            yield name
            if column.dtype == object:
                yield from column.flat

    def _csv(self, *, guards_formulas: bool) -> Iterator[str]:
        names = np.array([*self.columns, *self.scalars, "version", *self.notes], dtype=object)
        yield ",".join(_cells(names, guards_formulas=guards_formulas)) + "\n"

        # The scalars repeat in every row, as comment lines would trip spreadsheets and R.
        scalar_cells = [
            "" if math.isnan(value) else exact_text(value) for value in self.scalars.values()
        ]
        shared_cells = ",".join(["", *scalar_cells, PRODUCT])
        notes = np.array(list(self.notes.values()), dtype=object)
        note_cells = _cells(notes, guards_formulas=guards_formulas)
        first_ending = ",".join([shared_cells, *note_cells]) + "\n"
        endings = chain([first_ending], repeat(shared_cells + "," * len(notes) + "\n"))
        row_count = next(iter(self.columns.values())).size
        for first_row in range(0, row_count, ROWS_AT_A_TIME):
            block = slice(first_row, first_row + ROWS_AT_A_TIME)
            cells = [
                _cells(column.flat[block], guards_formulas=guards_formulas)
                for column in self.columns.values()
            ]
            yield "".join(",".join(row) + next(endings) for row in zip(*cells, strict=True))


def _cells(values: NDArray[Any], *, guards_formulas: bool) -> list[str]:
    """Write a column's cells. NaN is an empty one, which spreadsheets, R and pandas understand."""
    if values.dtype == object:
        return [_text_cell(guard_formula(text) if guards_formulas else text) for text in values]
    return ["" if math.isnan(value) else repr(value) for value in values.tolist()]


def _text_cell(text: str) -> str:
    if any(character in text for character in ',"\r\n'):
        return '"' + text.replace('"', '""') + '"'
    return text
