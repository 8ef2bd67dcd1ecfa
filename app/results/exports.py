"""Writes data files, for the page and the command line alike. docs/formats.md describes them."""

import math
import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.inputs.axes import AXIS_KEYS, SQUARE, Axis, parameters_along
from beehive_core import __version__
from beehive_core.params import ALTRUISM, constants, non_defaults
from beehive_core.table import ParameterTable, exact_text

from .csv_text import BYTE_ORDER_MARK, guard_formula
from .npz_files import npz_content

PRODUCT = f"beehive-altruism {__version__}"  # with a name, so no spreadsheet takes it for a date
LONGEST_STEM = 240  # bytes; file systems allow 255
ROWS_AT_A_TIME = 2000  # a full grid's CSV is too large to hold whole
NPZ_RESERVED_NAMES = ("file", "allow_pickle")  # NumPy takes these for its own arguments

Arrays = dict[str, NDArray[Any]]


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


def in_file_order(axes: Sequence[Axis]) -> list[Axis]:
    """Put eps_q first in a file over both altruisms, as every release has."""
    if [axis.name for axis in axes] == list(reversed(ALTRUISM)):
        return list(reversed(axes))
    return list(axes)


def table_of_grid(
    results: Mapping[str, NDArray[Any]],
    tables: Iterable[ParameterTable],
    *,
    axes: Sequence[Axis],
    n: int,
) -> DataTable:
    """Tabulate any model's results along one axis, or over two and indexed [y, x]."""
    return table_along_axes(results, shared_values(tables, varied=()), axes=axes, n=n)


def table_along_axes(
    results: Mapping[str, NDArray[Any]],
    values: Mapping[str, float],
    *,
    axes: Sequence[Axis],
    n: int,
) -> DataTable:
    """Do as `table_of_grid` does, for parameters that are given by name."""
    file_axes = in_file_order(axes)
    if file_axes != list(axes):
        results = {name: values.T for name, values in results.items()}
    shape = next(iter(results.values())).shape
    names = [axis.name for axis in file_axes]

    parameters = parameters_along(file_axes, n)
    npz_arrays = {name: values.ravel() for name, values in parameters.items()} | dict(results)
    # Nothing else would tell which array is which axis. The released layout has no such entries.
    if names != list(ALTRUISM):
        are_keys_free = set(AXIS_KEYS).isdisjoint([*results, *values])
        keys = AXIS_KEYS if are_keys_free else [f"{key}-axis" for key in AXIS_KEYS]
        npz_arrays |= {key: np.array(name) for key, name in zip(keys, names, strict=False)}
    columns = {name: np.broadcast_to(along, shape) for name, along in parameters.items()}
    return DataTable(
        columns=columns | dict(results),
        scalars={name: value for name, value in values.items() if name not in parameters},
        npz_arrays=npz_arrays,
    )


def shared_values(tables: Iterable[ParameterTable], *, varied: Collection[str]) -> dict[str, float]:
    """Return the values of all tables that are the same in every row."""
    values: dict[str, float] = {}
    for table in tables:
        values |= constants(table, varied=varied)
    return values


def file_stem(
    subject: str, tables: Iterable[ParameterTable], *, varied: Collection[str] = ()
) -> str:
    """Name a file by its subject, the altruism, and each constant that is not the default.

    The name leaves out the parameters that vary within the file.
    """
    shown = {}
    for table in tables:
        changed = non_defaults(table)
        for name, value in constants(table, varied=varied).items():
            if name in ALTRUISM or name in changed:
                shown[name] = value
    return stem_with_values(subject, shown)


def stem_with_values(subject: str, values: Mapping[str, float]) -> str:
    parts = [f"{name}={_short_text(value)}" for name, value in values.items()]
    stem = "_".join([f"beehive-{subject}", *parts])[:LONGEST_STEM]
    while len(os.fsencode(stem)) > LONGEST_STEM:
        stem = stem[:-1]
    return stem


def grid_file_stem(
    subject: str, tables: Iterable[ParameterTable], *, n: int, axes: Sequence[Axis]
) -> str:
    subject = grid_subject(subject, n=n, axes=axes)
    return file_stem(subject, tables, varied=parameters_along(axes, n))


def grid_subject(subject: str, *, n: int, axes: Sequence[Axis]) -> str:
    """Name a grid by its size, and by its axes unless they are the paper's."""
    subject += "-" + "x".join(str(axis.values(n).size) for axis in axes)
    if tuple(axes) != SQUARE.axes:
        for key, axis in zip(AXIS_KEYS, axes, strict=False):
            subject += f"_{key}={axis.name}"
            if (axis.low, axis.high) != (axis.spec.stops[0], axis.spec.stops[-1]):
                subject += f"_from={_short_text(axis.low)}_to={_short_text(axis.high)}"
    return subject


def _short_text(value: float) -> str:
    if isinstance(value, int):
        return str(value)
    return f"{value:.6g}".replace("+", "")
