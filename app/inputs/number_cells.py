"""Reads the cells of a sheet's parameter columns as numbers."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from beehive_core.model import Array
from beehive_core.table import ParameterError, exact_text, quoted

from .numbers import possible_values, values_by_decimal_mark
from .parameter_columns import ParameterColumn
from .spreadsheets import Row, is_number, without_text_marks
from .values import read_value

MOST_BAD_CELLS = 5  # reported at once
_PERCENT_SIGN = re.compile(r"[%％]")


class NumberReader:
    """Reads cells as a field would, but the file's decimal mark settles 1,500 and 1.500."""

    def __init__(
        self, rows: Sequence[Row], columns: Sequence[ParameterColumn], *, separator: str | None
    ) -> None:
        """`separator` is None for a file of one column."""
        self._rows = rows
        self._columns = columns
        self._separator = separator

    def read_columns(self) -> dict[int, Array]:
        """Return the numbers by column, or raise a ParameterError that names the bad cells."""
        numbers = {column.index: np.empty(len(self._rows)) for column in self._columns}
        problems: list[str] = []
        for position, row in enumerate(self._rows):
            for column in self._columns:
                try:
                    numbers[column.index][position] = self._read_cell(row, column)
                except ParameterError as error:
                    problems.append(f"Row {row.number}, {column.label}: {error}")
            if len(problems) > MOST_BAD_CELLS:
                problems[MOST_BAD_CELLS:] = ["There are more such cells."]
                break
        if problems:
            raise ParameterError("\n".join(problems))
        return numbers

    def _read_cell(self, row: Row, column: ParameterColumn) -> float:
        axis = column.axis
        text = without_text_marks(row.cell(column.index))
        if not text:
            raise axis.spec.refusal(axis.name, "an empty cell")
        if column.is_percent and is_number(text) and not _PERCENT_SIGN.search(text):
            text += "%"

        values = possible_values(text, allow_percent=axis.spec.is_share)
        if len(values) > 1 and self._decimal_mark is not None:
            readings = values_by_decimal_mark(text, allow_percent=axis.spec.is_share)
            value = axis.spec.snapped(readings[self._decimal_mark])
            if not axis.spec.allows(value):
                reading = (
                    f"{quoted(text)}, which is {exact_text(value)} by this file's decimal mark"
                )
                raise axis.spec.refusal(axis.name, reading)
            return value
        # A field takes 1.125 for a decimal, but files with semicolons mostly have decimal commas.
        if len(values) > 1 and self._separator == ";" and all(map(axis.spec.allows, values)):
            raise ParameterError(
                f"{axis.spec.title(axis.name)}: {quoted(text)} could mean "
                f"{exact_text(min(values))} or {exact_text(max(values))}. Write it with no "
                "thousands mark, or with one more decimal."
            )
        return read_value(axis.name, axis.spec, text)

    @cached_property
    def _decimal_mark(self) -> str | None:
        """The mark that the file's numbers show to be its decimal one, if they agree on one."""
        texts = {row.cell(column.index) for row in self._rows for column in self._columns}
        shown: set[str] = set()
        for text in texts:
            readings = values_by_decimal_mark(without_text_marks(text), allow_percent=True)
            if len(readings) == 1:
                shown.update(readings)
        if not shown:
            shown = {"."} if self._separator == "," else self._marks_shown_by_ranges()
        return shown.pop() if len(shown) == 1 else None

    def _marks_shown_by_ranges(self) -> set[str]:
        """Return the marks of numbers that are in range in one reading alone, as a k of 25.000."""
        shown: set[str] = set()
        for column in self._columns:
            spec = column.axis.spec
            for text in {row.cell(column.index) for row in self._rows}:
                readings = values_by_decimal_mark(without_text_marks(text))
                marks = [mark for mark, value in readings.items() if spec.allows(value)]
                if len(marks) == 1:
                    shown.update(marks)
        return shown
