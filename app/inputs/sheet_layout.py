"""Sorts a sheet's rows into its header, its hives, and the titles and notes around them."""

import re
from dataclasses import dataclass

from beehive_core.table import ParameterError, quoted

from .headings import Certainty, HeadingReader, Meaning
from .sheet_header import (
    Header,
    find_separator_and_header,
    is_marked_as_comment,
    is_name_and_value,
)
from .spreadsheets import Row, Sheet, is_number

_TOTALS = re.compile(r"(grand )?totals?|total result|sum|summe|gesamt(ergebnis)?|итого|合計")
_NOTE_LABEL = re.compile(r"(sources?|notes?|quelle|fuente|nota|anmerkung)\s*(:|$)", re.IGNORECASE)
_FEWEST_WORDS_OF_A_NOTE = 3  # a shorter text may be the name of a hive that lacks its values
_ASSIGNMENT = re.compile(r"[=:]")


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A sheet's rows, sorted by what they are."""

    separator: str
    header: Row
    meanings: dict[int, Meaning]  # by column, for each heading that names or may name a parameter
    units: Row | None
    rows: list[Row]  # of hives
    left_out: dict[str, list[int]]  # the numbers of all other rows, by the reason in words


def find_layout(sheet: Sheet, headings: HeadingReader) -> Layout:
    """Return the layout, or raise ParameterError if no row names a parameter."""
    separator, header = find_separator_and_header(sheet, headings)
    left_out: dict[str, list[int]] = {}
    rows = []
    for row in sheet.split(separator):
        reason = _reason_to_leave_out(row, header, headings)
        if reason:
            left_out.setdefault(reason, []).append(row.number)
        elif row.number != header.row.number:
            rows.append(row)

    footnotes = _footnotes(rows)
    if footnotes:
        left_out["under the table"] = [row.number for row in footnotes]
        del rows[-len(footnotes) :]
    if len(rows) > 1 and _is_totals(rows[-1]):
        left_out["totals"] = [rows.pop().number]
    return Layout(
        separator=separator,
        header=header.row,
        meanings=header.meanings,
        units=header.units,
        rows=rows,
        left_out=left_out,
    )


def _reason_to_leave_out(row: Row, header: Header, headings: HeadingReader) -> str:
    if row.number == header.row.number:
        return ""
    if header.units is not None and row.number == header.units.number:
        return "units"
    if row.number < header.row.number:
        _refuse_setting(row, header, headings)
        return "above the header"
    if row.cells == header.row.cells:
        return "the header again"
    return "comments" if header.is_comment(row) else ""


def _refuse_setting(row: Row, header: Header, headings: HeadingReader) -> None:
    """Raise if a row above the header sets a parameter, as in k,2500 or k = 2500.

    Leaving it out as a title would change the results.
    """
    cells = row.filled_cells if is_name_and_value(row) else _ASSIGNMENT.split(row.filled_cells[0])
    if is_marked_as_comment(row) or len(cells) < 2 or not is_number(cells[1]):
        return
    name, value = cells[0].strip(), cells[1].strip()
    meaning = headings.read(name)
    if meaning is None or meaning.certainty is Certainty.POSSIBLE:
        return
    if meaning.axis.name not in header.names:  # otherwise it is a title: Queen altruism, 2024
        raise ParameterError(
            f"Row {row.number} has {quoted(name)} beside {quoted(value)}. Give each parameter a "
            "column, and each hive a row. For a value that all hives share, remove the row and "
            "use its flag."
        )


def _footnotes(rows: list[Row]) -> list[Row]:
    """Return the last rows, if they follow an empty row and read as notes."""
    start = len(rows)
    for position in reversed(range(1, len(rows))):
        cells = rows[position].filled_cells
        is_one_text = len(cells) == 1 and not is_number(cells[0])
        if not is_one_text and not _NOTE_LABEL.match(cells[0]):
            break
        if not rows[position].follows(rows[position - 1]):
            start = position
    texts = [row.filled_cells[0] for row in rows[start:]]
    return rows[start:] if any(map(_reads_as_note, texts)) else []


def _reads_as_note(text: str) -> bool:
    return bool(_NOTE_LABEL.match(text)) or len(text.split()) >= _FEWEST_WORDS_OF_A_NOTE


def _is_totals(row: Row) -> bool:
    return bool(_TOTALS.fullmatch(row.filled_cells[0].strip(" :").lower()))
