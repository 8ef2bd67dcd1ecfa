"""Finds a sheet's separator and its header, with the units and merged headings around it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from beehive_core.table import ParameterError, quoted

from .headings import Certainty, HeadingReader, Meaning
from .spreadsheets import SPACES, Row, Sheet, is_number
from .units import Unit

MOST_ROWS_ABOVE_HEADER = 1000
# A comment starts with #, with //, or with the ``` around a table that was copied from a chat. But
# a # may also start a label such as #3, or a spreadsheet's error such as #N/A, #DIV/0! or ####.
_COMMENT = re.compile(r"\s*(```|//|#(?!#*\s*$|[^\Wa-z][^a-z\s]*[!?]|N/?[AV]\b|\d+\s*$))")
_SURE_COMMENT = re.compile(r"\s*(//|#+ +\D)")  # no hive's name starts so
_MISSING = re.compile(r"[-–—:\s]*|n/?a|none", re.IGNORECASE)
_BRACKETED = re.compile(r"\(.*\)|\[.*\]")
_NUMBER_WITH_UNIT = re.compile(r"\d+ +\w+")


@dataclass(kw_only=True)
class Header:
    """A row that names parameters, and so may be the header."""

    row: Row
    meanings: dict[int, Meaning]  # by column, for each heading that names or may name a parameter
    units: Row | None = None
    first_hive: Row | None = None

    @property
    def names(self) -> set[str]:
        """The parameters that it names beyond doubt."""
        return {meaning.axis.name for meaning in self.meanings.values() if meaning.is_readable}

    def has_numbers_in(self, row: Row) -> bool:
        return any(is_number(row.cell(column)) for column in self.meanings)

    def is_comment(self, row: Row) -> bool:
        """Tell a comment from a hive whose name starts with a #, and whose values follow."""
        if not is_marked_as_comment(row):
            return False
        is_sure = bool(_SURE_COMMENT.match(row.cells[0]))
        return is_sure or 0 in self.meanings or not self.has_numbers_in(row)


def find_separator_and_header(sheet: Sheet, headings: HeadingReader) -> tuple[str, Header]:
    """Try each separator, and take the one under which the headings and the numbers fit best."""
    found: dict[str, Header] = {}
    broken: list[ParameterError] = []
    for separator in sheet.separators:
        if separator == SPACES and any(header.first_hive for header in found.values()):
            continue  # headings have spaces between their words too, so they are the last resort
        rows = _until_broken(sheet.split(separator), errors=broken)
        header = _find_header(islice(rows, MOST_ROWS_ABOVE_HEADER + 1), headings)
        if header is not None and (separator != SPACES or _is_split_by_spaces(header)):
            found[separator] = header
    if not found:
        raise broken[0] if broken else _no_header(sheet, headings)
    return max(found.items(), key=lambda item: _fit(item[1]))


def is_marked_as_comment(row: Row) -> bool:
    return bool(_COMMENT.match(row.cells[0]))


def is_name_and_value(row: Row) -> bool:
    cells = row.filled_cells
    return len(cells) > 1 and is_number(cells[1])


def _until_broken(rows: Iterator[Row], *, errors: list[ParameterError]) -> Iterator[Row]:
    """Yield the rows up to the first unreadable one, whose error is added to `errors`.

    It is not raised, as another separator may read that row.
    """
    try:
        yield from rows
    except ParameterError as error:
        errors.append(error)


def _is_split_by_spaces(header: Header) -> bool:
    """Tell a table of such columns from a single heading of several words."""
    hive = header.first_hive
    return hive is not None and len(hive.cells) >= len(header.row.cells) > 1


def _fit(header: Header) -> tuple[int, int, int]:
    hive = header.first_hive
    numbers = sum(is_number(hive.cell(column)) for column in header.meanings) if hive else 0
    return numbers, len(header.names), len(header.row.cells)


def _find_header(rows: Iterable[Row], headings: HeadingReader) -> Header | None:
    header = None
    above = None
    for row in rows:
        if header is not None and header.has_numbers_in(row) and not header.is_comment(row):
            header.first_hive = row
            break
        is_under_header = bool(header and above and above.number == header.row.number)
        candidate = _as_header(row, above, headings)
        if candidate.meanings and (header is None or _replaces(candidate, header)):
            header = candidate
        elif header is not None and is_under_header and _is_units(row, header, headings):
            header.units = row
        above = row
    return header


def _replaces(lower: Header, upper: Header) -> bool:
    """Tell whether the upper of two rows that name parameters is only a title or a comment."""
    is_upper_comment = is_marked_as_comment(upper.row)
    if is_upper_comment != is_marked_as_comment(lower.row):
        return is_upper_comment
    if is_upper_comment:  # both are, as NumPy writes a header of several lines
        return len(lower.names) >= len(upper.names)
    if upper.names <= lower.names:  # nothing is lost with the upper one
        return True
    if is_name_and_value(upper.row):  # it is a setting, such as k,2500
        return True
    # A title has fewer cells than a header. A row with as many is the header, over its units.
    has_fewer_cells = len(upper.row.filled_cells) < len(lower.row.filled_cells)
    return has_fewer_cells or not lower.row.follows(upper.row)


def _as_header(row: Row, above: Row | None, headings: HeadingReader) -> Header:
    """Read a row as the header, along with what the row above it adds."""
    if above is not None:
        row = _with_groups(row, above, headings)
    meanings = {}
    for column, heading in enumerate(row.cells):
        meaning = headings.read(heading) if heading.strip() and not is_number(heading) else None
        if meaning is not None:
            meanings[column] = meaning
    header = Header(row=row, meanings=meanings)
    if above is not None and row.follows(above) and not is_marked_as_comment(above):
        header.units = _units_above(header, above, headings)
    return header


def _with_groups(row: Row, above: Row, headings: HeadingReader) -> Row:
    """Join headings with the merged cell above them, as in Altruism over Queen and Worker."""
    cells = list(row.cells)
    group = ""
    for column, heading in enumerate(row.cells):
        group = above.cell(column).strip() or group
        if group and heading.strip() and _is_completed_by(group, heading, headings):
            cells[column] = f"{group} {heading}"
    if cells == row.cells:
        return row
    # In such a header of two rows, a heading that is merged downwards stands in the upper one.
    cells += [""] * (len(above.cells) - len(cells))
    cells = [cell if cell.strip() else above.cell(column) for column, cell in enumerate(cells)]
    return replace(row, cells=cells)


def _is_completed_by(group: str, heading: str, headings: HeadingReader) -> bool:
    """Tell whether a heading names a parameter with its group that neither of them names alone."""
    together = None if is_number(heading) else headings.read(f"{group} {heading}")
    if together is None or together.certainty not in (Certainty.CLEAR, Certainty.UNUSABLE):
        return False
    parts = headings.read(group), headings.read(heading)
    return not any(
        part.axis == together.axis and part.certainty is not Certainty.POSSIBLE
        for part in parts
        if part is not None
    )


def _units_above(header: Header, above: Row, headings: HeadingReader) -> Row | None:
    """Return those cells of the row above that would change their columns' values, if any do."""
    cells = [""] * len(header.row.cells)
    for column, meaning in header.meanings.items():
        cell = above.cell(column)
        changes_values = headings.unit_in(cell, meaning.axis) in (Unit.PERCENT, Unit.SCALED)
        if changes_values and not is_number(cell):
            cells[column] = cell
    return replace(above, cells=cells) if any(cells) else None


def _is_units(row: Row, header: Header, headings: HeadingReader) -> bool:
    """Tell a row of units from a first hive whose values are missing or mistyped."""
    if header.has_numbers_in(row):  # only a comment comes here with numbers
        return False
    for column, meaning in header.meanings.items():
        cell = row.cell(column).strip()
        if _MISSING.fullmatch(cell):
            continue
        if _BRACKETED.fullmatch(cell):
            return True
        is_known = headings.unit_in(cell, meaning.axis) is not Unit.UNKNOWN
        if is_known and not cell.startswith("#") and not _NUMBER_WITH_UNIT.fullmatch(cell):
            return True
    cells = [cell.strip() for cell in row.cells]
    return all(_MISSING.fullmatch(cell) or _BRACKETED.fullmatch(cell) for cell in cells)


def _no_header(sheet: Sheet, headings: HeadingReader) -> ParameterError:
    for number, line in enumerate(sheet.lines, start=1):
        if line.strip(",; \t\r\n"):
            return ParameterError(
                f"Row {number} must name parameters, or a row soon after it, and "
                f"{quoted(line.strip())} names none. Use any of {', '.join(headings.offered)}."
            )
    return ParameterError("The file is empty. Give it a header, and then a hive in each row.")
