"""Reads a sheet with a hive in each row, for the commands. docs/api.md describes the file."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.params import Params, starts_too_full, too_full_refusal
from beehive_core.table import ParameterError, exact_text, quoted, with_arrays

from .axes import Axis
from .numbers import possible_values, values_by_decimal_mark
from .spreadsheets import Row, Sheet, column_letters
from .tables import read_value

MOST_BAD_CELLS = 5  # reported at once
_ROWS_THAT_SHOW_THE_MARK = 1000
_SIMILAR_NAME = 0.75  # of difflib's scale, on which 1 is the same name


@dataclass(frozen=True, kw_only=True)
class HiveList:
    """A user's hives, whose values are each fine alone."""

    # All of her columns in their order: parameters as numbers, and any others as her own texts.
    columns: dict[str, NDArray[Any]]
    places: dict[str, str]  # by parameter, its column in words, such as "column B (k)"
    row_numbers: list[int]

    @property
    def parameters(self) -> dict[str, Array]:
        return {name: self.columns[name] for name in self.places}

    @property
    def other_columns(self) -> list[str]:
        return [name for name in self.columns if name not in self.places]

    def check_starting_bees(self, params: Params) -> None:
        """Refuse a hive with too many bees for its k. `params` has what the columns lack."""
        is_too_full = starts_too_full(with_arrays(params, self.parameters))
        if not np.any(is_too_full):
            return
        first = int(np.argmax(is_too_full))
        hive = with_arrays(params, {name: self.columns[name][first] for name in self.places})
        places = [self.places[name] for name in ("w0", "d0", "k") if name in self.places]
        raise ParameterError(
            f"Row {self.row_numbers[first]}, {' and '.join(places)}: {too_full_refusal(hive)}"
        )


def read_hive_list(sheet: Sheet, offered: Mapping[str, Axis]) -> HiveList:
    """Return the hives, or raise a ParameterError that names bad cells by row and column.

    A column may have the name of any axis, so `lambda` gives both lifespans.
    """
    if not sheet.rows:
        raise ParameterError("The file is empty. Give it a header, and then a hive in each row.")
    header, *rows = sheet.rows
    axes = _parameter_columns(header, offered)
    if not rows:
        raise ParameterError("The file has only a header. Add a hive in each row under it.")
    _refuse_cells_beyond(header, rows)
    numbers = _read_numbers(rows, axes, decimal_mark=_decimal_mark(sheet, rows, axes))

    columns: dict[str, NDArray[Any]] = {}
    places = {}
    for column, title in enumerate(header.cells):
        if column in axes:
            for name in axes[column].parameters:
                columns[name] = numbers[column]
                places[name] = _place(column, axes[column])
        elif title.strip() or any(row.cell(column).strip() for row in rows):
            taken = {*columns, *offered}
            name = title.strip() or f"column_{column_letters(column)}"
            texts = [row.cell(column) for row in rows]
            columns[free_name(name, taken=taken)] = np.array(texts, dtype=object)
    return HiveList(columns=columns, places=places, row_numbers=[row.number for row in rows])


def free_name(name: str, *, taken: set[str]) -> str:
    """Return the name, or if that is taken, one such as name_2."""
    candidate = name
    number = 1
    while candidate in taken:
        number += 1
        candidate = f"{name}_{number}"
    return candidate


def similar_parameter(title: str, offered: Mapping[str, Axis]) -> str | None:
    """Return the parameter that a column's title may have been meant for."""
    for name, axis in offered.items():
        if _as_name(title) in (_as_name(axis.spec.label), axis.spec.symbol):
            return name
    similar = get_close_matches(_as_name(title), offered, n=1, cutoff=_SIMILAR_NAME)
    return similar[0] if similar else None


def _as_name(title: str) -> str:
    return "_".join(title.lower().replace("-", " ").split())


def _place(column: int, axis: Axis) -> str:
    return f"column {column_letters(column)} ({axis.name})"


def _parameter_columns(header: Row, offered: Mapping[str, Axis]) -> dict[int, Axis]:
    axes: dict[int, Axis] = {}
    for column, title in enumerate(header.cells):
        axis = offered.get(_as_name(title))
        if axis is None:
            continue
        for earlier_column, earlier in axes.items():
            if axis.overlaps(earlier):
                raise ParameterError(
                    f"Row {header.number}, {_place(column, axis)} repeats "
                    f"{_place(earlier_column, earlier)}. Remove or rename one of them."
                )
        axes[column] = axis
    if not axes:
        raise ParameterError(
            f"Row {header.number} must name parameters, and {quoted(', '.join(header.cells))} "
            f"names none. Use any of {', '.join(offered)}."
        )
    return axes


def _refuse_cells_beyond(header: Row, rows: list[Row]) -> None:
    """Such a cell may be the second half of a number, which a decimal comma has split."""
    for row in rows:
        for column in range(len(header.cells), len(row.cells)):
            if row.cells[column].strip():
                raise ParameterError(
                    f"Row {row.number}, column {column_letters(column)} has "
                    f"{quoted(row.cells[column])}, but no title. Give it one, or put quotation "
                    "marks around any cell of this row that holds the separator."
                )


def _decimal_mark(sheet: Sheet, rows: list[Row], axes: Mapping[int, Axis]) -> str | None:
    """Return the mark that the file's numbers show to be its decimal one, if they agree on one."""
    shown: set[str] = set()
    for row in rows[:_ROWS_THAT_SHOW_THE_MARK]:
        for column, axis in axes.items():
            readings = values_by_decimal_mark(row.cell(column), allow_percent=axis.spec.is_share)
            if len(readings) == 1:
                shown.update(readings)
    if not shown and sheet.separator == ",":
        return "."
    return shown.pop() if len(shown) == 1 else None


def _read_numbers(
    rows: list[Row], axes: Mapping[int, Axis], *, decimal_mark: str | None
) -> dict[int, Array]:
    numbers = {column: np.empty(len(rows)) for column in axes}
    problems: list[str] = []
    for index, row in enumerate(rows):
        for column, axis in axes.items():
            try:
                numbers[column][index] = _read_cell(row.cell(column), axis, decimal_mark)
            except ParameterError as error:
                problems.append(f"Row {row.number}, {_place(column, axis)}: {error}")
        if len(problems) > MOST_BAD_CELLS:
            problems[MOST_BAD_CELLS:] = ["There are more such cells."]
            break
    if problems:
        raise ParameterError("\n".join(problems))
    return numbers


def _read_cell(text: str, axis: Axis, decimal_mark: str | None) -> float:
    """Read a cell as a field would, except that the file's decimal mark settles 1,500 and 1.500."""
    text = text.strip()
    if not text:
        raise axis.spec.refusal(axis.name, "an empty cell")
    if decimal_mark is not None and len(possible_values(text)) > 1:
        value = values_by_decimal_mark(text)[decimal_mark]
        if not axis.spec.allows(value):
            reading = f"{quoted(text)}, which is {exact_text(value)} by this file's decimal mark"
            raise axis.spec.refusal(axis.name, reading)
        return value
    return read_value(axis.name, axis.spec, text)
