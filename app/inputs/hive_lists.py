"""Reads a sheet with a hive in each row, for the commands. docs/tables.md describes the file."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.table import ParameterError, quoted

from .headings import HeadingReader
from .hive import Hive
from .number_cells import NumberReader
from .parameter_columns import ParameterColumn, choose_parameter_columns
from .sheet_layout import Layout, find_layout
from .spreadsheets import SPACES, Row, Sheet, column_letters, is_number


@dataclass(frozen=True, kw_only=True)
class HiveList:
    """A user's table of hives. Each value is checked, but not whether a row's values agree."""

    # All of her columns in their order: parameters as numbers, and any others as her own texts.
    columns: dict[str, NDArray[Any]]
    parameter_columns: list[ParameterColumn]
    unheaded_columns: dict[str, str]  # by a column's letters, the name that we gave it
    row_numbers: list[int]
    left_out_rows: dict[str, list[int]]  # by the reason in words, such as "units"

    @property
    def column_labels(self) -> dict[str, str]:
        """By parameter, its column in words, such as "column B (name)"."""
        return {
            name: column.label
            for column in self.parameter_columns
            for name in column.axis.parameters
        }

    @property
    def parameters(self) -> dict[str, Array]:
        return {name: self.columns[name] for name in self.column_labels}

    @property
    def other_columns(self) -> list[str]:
        labels = self.column_labels
        return [name for name in self.columns if name not in labels]

    def check_joint_limit(self, hive: Hive) -> None:
        """Refuse a row that breaks the model's joint limit. `hive` has what the columns lack."""
        limit = hive.model.limit
        is_impossible = hive.is_impossible_with(self.parameters)
        if limit is None or not np.any(is_impossible):
            return
        first = int(np.argmax(is_impossible))
        row = {name: values[first] for name, values in self.parameters.items()}
        labels = [self.column_labels[name] for name in limit.stand_ins if name in row]
        refusal = limit.refusal({**hive.values, **row})
        raise ParameterError(f"Row {self.row_numbers[first]}, {' and '.join(labels)}: {refusal}")


class FreeNames:
    """Hands out names that differ from each other: note, note_2, note_3."""

    def __init__(self, *, taken: Collection[str]) -> None:
        self._taken = set(taken)
        self._last_numbers: dict[str, int] = {}  # so that many equal names take linear time

    def take(self, name: str) -> str:
        candidate = name
        while candidate in self._taken:
            self._last_numbers[name] = self._last_numbers.get(name, 1) + 1
            candidate = f"{name}_{self._last_numbers[name]}"
        self._taken.add(candidate)
        return candidate


def read_hive_list(sheet: Sheet, headings: HeadingReader) -> HiveList:
    """Return the hives, or raise a ParameterError that names bad cells by row and column.

    A column may have the name of any axis, so one column can give several linked parameters.
    """
    layout = find_layout(sheet, headings)
    if not layout.rows:
        raise ParameterError(
            f"The file has only a header, in row {layout.header.number}. "
            "Add a hive in each row under it."
        )
    parameter_columns = choose_parameter_columns(layout, headings)
    unheaded = _unheaded_columns(layout, parameter_columns)
    separator = layout.separator if len(layout.header.cells) > 1 else None
    numbers = NumberReader(layout.rows, parameter_columns, separator=separator).read_columns()

    axes = {column.index: column.axis for column in parameter_columns}
    names = FreeNames(taken=headings.offered)
    is_padded = _is_padded(layout.header)
    columns: dict[str, NDArray[Any]] = {}
    unheaded_names = {}
    for index, heading in enumerate(layout.header.cells):
        if index in axes:
            columns |= dict.fromkeys(axes[index].parameters, numbers[index])
        elif heading.strip() or index in unheaded:
            name = names.take(heading.strip() or f"column_{column_letters(index)}")
            columns[name] = _texts(layout.rows, index, is_padded=is_padded)
            if index in unheaded:
                unheaded_names[column_letters(index)] = name
    return HiveList(
        columns=columns,
        parameter_columns=parameter_columns,
        unheaded_columns=unheaded_names,
        row_numbers=[row.number for row in layout.rows],
        left_out_rows=layout.left_out,
    )


def _is_padded(header: Row) -> bool:
    """Tell whether the file has a space after each separator, which is then no part of a text."""
    headings = [heading for heading in header.cells[1:] if heading]
    return bool(headings) and all(heading.startswith(" ") for heading in headings)


def _texts(rows: Sequence[Row], index: int, *, is_padded: bool) -> NDArray[Any]:
    texts = [row.cell(index) for row in rows]
    return np.array([text.strip(" ") for text in texts] if is_padded else texts, dtype=object)


def _unheaded_columns(layout: Layout, parameter_columns: Sequence[ParameterColumn]) -> set[int]:
    """Return the columns that have values but no heading. Refuse any that may have slid there."""
    headings = [heading.strip() for heading in layout.header.cells]
    last_headed = max(index for index, heading in enumerate(headings) if heading)
    indices = [column.index for column in parameter_columns]
    unheaded = set()
    for row in layout.rows:
        if layout.separator == SPACES and len(row.cells) < len(headings):
            raise ParameterError(
                f"Row {row.number} has fewer values than there are headings, and spaces do not "
                "show which one is missing. Fill it in, or save the file as CSV."
            )
        filled = [
            index
            for index, cell in enumerate(row.cells)
            if (index >= len(headings) or not headings[index]) and cell.strip()
        ]
        if not filled:
            continue
        last = filled[-1]
        if last >= len(headings):
            raise _no_heading(row, last)
        if layout.separator == ",":
            # We cannot tell a number that was typed there from one that a comma has pushed there.
            is_number_past_the_headings = last > last_headed and is_number(row.cells[last])
            if is_number_past_the_headings or _may_hold_a_split_number(row, indices, before=last):
                raise _no_heading(row, last)
        unheaded.update(filled)
    return unheaded


def _may_hold_a_split_number(row: Row, parameter_indices: Sequence[int], *, before: int) -> bool:
    """Tell whether the row would do as well if two cells, such as 1 and 500, were one."""
    for index in range(min(before, parameter_indices[-1] + 1)):
        left, right = row.cell(index), row.cell(index + 1)
        if left[-1:].isdigit() and right[:1].isdigit() and is_number(f"{left},{right}"):
            shifted = [other + 1 for other in parameter_indices if other > index]
            if all(is_number(row.cell(other)) for other in shifted):
                return True
    return False


def _no_heading(row: Row, index: int) -> ParameterError:
    return ParameterError(
        f"Row {row.number}, column {column_letters(index)} has {quoted(row.cells[index])}, but no "
        "title. Give the column a heading. If a separator has split a cell of this row, such as "
        "1,500, put quotation marks around that cell."
    )
