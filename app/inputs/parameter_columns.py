"""Decides which columns of a sheet give parameters, and refuses those with two readings."""

from dataclasses import dataclass, replace

from beehive_core.table import ParameterError, quoted

from .axes import Axis
from .headings import Certainty, HeadingReader, Meaning
from .sheet_layout import Layout
from .spreadsheets import column_letters, is_number
from .units import Unit


@dataclass(frozen=True, kw_only=True)
class ParameterColumn:
    """A column whose numbers are the values of a parameter, or of both lifespans."""

    index: int
    heading: str
    axis: Axis
    is_percent: bool

    @property
    def label(self) -> str:
        """The column in words, such as "column B (k)"."""
        return f"column {column_letters(self.index)} ({self.heading})"


def choose_parameter_columns(layout: Layout, headings: HeadingReader) -> list[ParameterColumn]:
    """Return the columns from left to right, or raise ParameterError."""
    clearly_given = {
        name
        for meaning in layout.meanings.values()
        if meaning.certainty is Certainty.CLEAR
        for name in meaning.axis.parameters
    }
    columns: list[ParameterColumn] = []
    for index, meaning in layout.meanings.items():
        if _is_another_quantity(layout, index, clearly_given=clearly_given):
            continue
        column = ParameterColumn(
            index=index,
            heading=" ".join(layout.header.cell(index).split()),
            axis=meaning.axis,
            is_percent=meaning.is_percent,
        )
        _refuse_repeat(column, columns, row_number=layout.header.number)
        if not meaning.is_readable:
            raise _two_readings(column, meaning, row_number=layout.header.number)
        columns.append(_with_unit_from_row(column, layout, headings))
    if not columns:
        raise ParameterError(
            f"Row {layout.header.number} must name a parameter with numbers under it, and "
            f"{quoted(layout.separator.join(layout.header.cells))} does not. "
            f"Use any of {', '.join(headings.offered)}."
        )
    return columns


def _is_another_quantity(layout: Layout, index: int, *, clearly_given: set[str]) -> bool:
    """Tell whether a column with an ambiguous heading is not a parameter.

    It is not if it has no numbers, or if another column clearly gives that parameter.
    """
    meaning = layout.meanings[index]
    if meaning.certainty is Certainty.CLEAR:
        return False
    is_given = all(not clearly_given.isdisjoint(axis.parameters) for axis in meaning.axes)
    if is_given and meaning.certainty is not Certainty.UNUSABLE:
        return True
    return not any(is_number(row.cell(index)) for row in layout.rows)


def _refuse_repeat(
    column: ParameterColumn, earlier_columns: list[ParameterColumn], *, row_number: int
) -> None:
    for earlier in earlier_columns:
        if column.axis.overlaps(earlier.axis):
            raise ParameterError(
                f"Row {row_number}, {column.label} repeats {earlier.label}. "
                "Remove or rename one of them."
            )


def _two_readings(column: ParameterColumn, meaning: Meaning, *, row_number: int) -> ParameterError:
    names = " or ".join(axis.name for axis in meaning.axes)
    return ParameterError(
        f"Row {row_number}, {column.label} may be {names}, but can be read in more than one way. "
        f"To use it, head it {names} and give the plain values. To have it copied, give it another "
        f"name, such as {meaning.axis.name}_measured."
    )


def _with_unit_from_row(
    column: ParameterColumn, layout: Layout, headings: HeadingReader
) -> ParameterColumn:
    if layout.units is None:
        return column
    text = layout.units.cell(column.index).strip()
    unit = headings.unit_in(text, column.axis)
    if unit is Unit.OURS:
        return column
    if unit is Unit.PERCENT and column.axis.spec.is_share:
        return replace(column, is_percent=True)
    raise ParameterError(
        f"Row {layout.units.number}, {column.label}: {quoted(text)} is no unit that "
        f"{column.axis.name} is read in. Give the plain values, {column.axis.spec.accepted}, and "
        "empty this cell."
    )
