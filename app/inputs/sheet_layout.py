"""Finds the table in a sheet: its separator, its header, and which rows hold hives."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from beehive_core.table import ParameterError, quoted

from .headings import Certainty, HeadingReader, Meaning
from .spreadsheets import SPACES, Row, Sheet, is_number
from .units import Unit

MOST_ROWS_ABOVE_HEADER = 1000
# Neither a label such as #3, nor a spreadsheet's error such as #N/A, #DIV/0! or ####.
_COMMENT = re.compile(r"\s*(```|//|#(?!#*\s*$|[^\Wa-z][^a-z\s]*[!?]|N/?[AV]\b|\d+\s*$))")
_MISSING = re.compile(r"[-–—:\s]*|n/?a|none", re.IGNORECASE)
_BRACKETED = re.compile(r"\(.*\)|\[.*\]")
_TOTALS = {"total", "totals", "grand total", "sum", "summe", "gesamt", "suma", "итого", "合計"}


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A sheet's rows, sorted by what they are."""

    separator: str
    header: Row
    meanings: dict[int, Meaning]  # by column, for each heading that names or may name a parameter
    units: Row | None
    rows: list[Row]  # of hives
    left_out: dict[str, list[int]]  # the numbers of all other rows, by the reason in words


@dataclass(kw_only=True)
class _Header:
    """A row that may be the header."""

    row: Row
    meanings: dict[int, Meaning]
    units: Row | None = None
    first_hive: Row | None = None

    @property
    def names(self) -> set[str]:
        """The parameters that it names beyond doubt."""
        return {meaning.axis.name for meaning in self.meanings.values() if meaning.is_readable}


def find_layout(sheet: Sheet, headings: HeadingReader) -> Layout:
    """Return the layout, or raise ParameterError if no row names a parameter."""
    separator, header = _find_separator_and_header(sheet, headings)
    left_out: dict[str, list[int]] = {}
    rows = []
    for row in _split(sheet, separator):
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


def _split(sheet: Sheet, separator: str) -> Iterator[Row]:
    """Yield the rows. Among spaces, the # before NumPy's header is no cell of its own."""
    for row in sheet.split(separator):
        if separator == SPACES and row.cells[0] == "#" and len(row.cells) > 1:
            yield Row(row.number, [f"# {row.cells[1]}", *row.cells[2:]])
        else:
            yield row


def _find_separator_and_header(sheet: Sheet, headings: HeadingReader) -> tuple[str, _Header]:
    """Try each separator, and take the one under which the headings and the numbers fit best."""
    found: dict[str, _Header] = {}
    broken: list[ParameterError] = []
    for separator in sheet.separators:
        if separator == SPACES and any(header.first_hive for header in found.values()):
            continue  # spaces part the words of headings too, so they are the last resort
        rows = _until_broken(_split(sheet, separator), errors=broken)
        header = _find_header(islice(rows, MOST_ROWS_ABOVE_HEADER + 1), headings)
        if header is not None and (separator != SPACES or _is_split_by_spaces(header)):
            found[separator] = header
    if not found:
        raise broken[0] if broken else _no_header(sheet, headings)
    return max(found.items(), key=lambda item: _fit(item[1]))


def _until_broken(rows: Iterator[Row], *, errors: list[ParameterError]) -> Iterator[Row]:
    """A row may be broken only under a wrong separator, so note the error and go on to the next."""
    try:
        yield from rows
    except ParameterError as error:
        errors.append(error)


def _is_split_by_spaces(header: _Header) -> bool:
    """Tell a table of such columns from a single heading of several words."""
    hive = header.first_hive
    return hive is not None and len(hive.cells) >= len(header.row.cells) > 1


def _fit(header: _Header) -> tuple[int, int, int]:
    hive = header.first_hive
    numbers = sum(is_number(hive.cell(column)) for column in header.meanings) if hive else 0
    return numbers, len(header.names), len(header.row.cells)


def _find_header(rows: Iterable[Row], headings: HeadingReader) -> _Header | None:
    header = None
    above = None
    for row in rows:
        if header is not None and _has_numbers(row, header) and not _is_comment(row, header):
            header.first_hive = row
            break
        candidate = _Header(row=row, meanings=_read_headings(row, above, headings))
        if candidate.meanings and (header is None or _replaces(candidate, header)):
            header = candidate
        elif header is not None and above is header.row and _is_units(row, header, headings):
            header.units = row
        above = row
    return header


def _replaces(lower: _Header, upper: _Header) -> bool:
    """Tell whether the upper of two rows that name parameters is only a title or a comment."""
    is_upper_comment = _is_marked_as_comment(upper.row)
    if is_upper_comment != _is_marked_as_comment(lower.row):
        return is_upper_comment
    if is_upper_comment or upper.names <= lower.names:
        return len(lower.names) >= len(upper.names)
    if _is_name_and_value(upper.row):
        return True
    # A title has fewer cells than a header. A row with as many is the header, over its units.
    return len(_filled(upper.row)) < len(_filled(lower.row)) or not _is_next(lower.row, upper.row)


def _is_name_and_value(row: Row) -> bool:
    cells = _filled(row)
    return len(cells) > 1 and is_number(cells[1])


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell.strip()]


def _is_next(row: Row, above: Row) -> bool:
    return row.number == above.number + 1


def _read_headings(row: Row, above: Row | None, headings: HeadingReader) -> dict[int, Meaning]:
    """Read each heading alone, or else with the merged cell above it: Altruism over Queen."""
    meanings = {}
    group = ""
    for column, heading in enumerate(row.cells):
        if above is not None and above.cell(column).strip():
            group = above.cell(column)
        if not heading.strip() or is_number(heading):
            continue
        meaning = headings.read(heading)
        if group and (meaning is None or meaning.certainty is Certainty.CLEAR):
            meaning = _within_group(group, heading, headings, alone=meaning)
        if meaning is not None:
            meanings[column] = meaning
    return meanings


def _within_group(
    group: str, heading: str, headings: HeadingReader, *, alone: Meaning | None
) -> Meaning | None:
    together = headings.read(f"{group} {heading}")
    if together is None or together.certainty is not Certainty.CLEAR:
        return alone
    # A group that is a parameter by itself, such as a title, lends that to no heading.
    of_group = headings.read(group)
    if of_group is not None and of_group.is_readable and of_group.axis == together.axis:
        return alone
    return together


def _has_numbers(row: Row, header: _Header) -> bool:
    return any(is_number(row.cell(column)) for column in header.meanings)


def _is_units(row: Row, header: _Header, headings: HeadingReader) -> bool:
    """Tell a row of units from a first hive whose values are missing or mistyped."""
    for column, meaning in header.meanings.items():
        cell = row.cell(column).strip()
        if _MISSING.fullmatch(cell):
            continue
        if _BRACKETED.fullmatch(cell):
            return True
        is_known = headings.unit_in(cell, meaning.axis) is not Unit.UNKNOWN
        if is_known and not cell.startswith("#"):
            return True
    cells = [cell.strip() for cell in row.cells]
    return all(_MISSING.fullmatch(cell) or _BRACKETED.fullmatch(cell) for cell in cells)


def _is_marked_as_comment(row: Row) -> bool:
    return bool(_COMMENT.match(row.cells[0]))


def _is_comment(row: Row, header: _Header) -> bool:
    """A hive's name may start with a # too, but its values then follow."""
    if not _is_marked_as_comment(row):
        return False
    return 0 in header.meanings or not _has_numbers(row, header)


def _reason_to_leave_out(row: Row, header: _Header, headings: HeadingReader) -> str:
    if row.number == header.row.number:
        return ""
    if row.number < header.row.number:
        _refuse_setting(row, headings)
        return "above the header"
    if header.units is not None and row.number == header.units.number:
        return "units"
    if row.cells == header.row.cells:
        return "the header again"
    return "comments" if _is_comment(row, header) else ""


def _refuse_setting(row: Row, headings: HeadingReader) -> None:
    """A row such as k,2500 is no title: leaving it out would change the results."""
    if _is_marked_as_comment(row) or not _is_name_and_value(row):
        return
    cells = _filled(row)
    meaning = headings.read(cells[0])
    if meaning is not None and meaning.certainty is not Certainty.POSSIBLE:
        raise ParameterError(
            f"Row {row.number} has {quoted(cells[0])} beside {quoted(cells[1])}. Give each "
            "parameter a column, and each hive a row. For a value that all hives share, remove "
            "the row and use its flag."
        )


def _footnotes(rows: list[Row]) -> list[Row]:
    """Return the last rows, if an empty row parts them from the table and each is one text."""
    start = len(rows)
    for position in reversed(range(1, len(rows))):
        cells = _filled(rows[position])
        if len(cells) > 1 or is_number(cells[0]):
            break
        if not _is_next(rows[position], rows[position - 1]):
            start = position
    return rows[start:]


def _is_totals(row: Row) -> bool:
    return row.cells[0].strip(" :").lower() in _TOTALS


def _no_header(sheet: Sheet, headings: HeadingReader) -> ParameterError:
    for number, line in enumerate(sheet.lines, start=1):
        if line.strip(",; \t\r\n"):
            return ParameterError(
                f"Row {number} must name parameters, or a row soon after it, and "
                f"{quoted(line.strip())} names none. Use any of {', '.join(headings.offered)}."
            )
    return ParameterError("The file is empty. Give it a header, and then a hive in each row.")
