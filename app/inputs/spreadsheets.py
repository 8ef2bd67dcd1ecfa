"""Splits a CSV file into rows, as spreadsheets save it: in any encoding, with any separator."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from string import ascii_uppercase

from beehive_core.table import ParameterError

from .numbers import possible_values
from .text_encodings import DecodedText, decode

LONGEST_CELL = 32_767  # characters, as in Excel
SPACES = " "  # as a separator: any run of spaces, as NumPy and R write by default
# A single column has no separator. The semicolon comes first, so that a comma there is a number's.
_SEPARATORS = (";", ",", "\t", "|", SPACES)
# Excel hides this line. Other spreadsheets keep it, and pad it like any row.
_SEPARATOR_LINE = re.compile(r'"?sep=(\\t|[^"\r\n])"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_BINARY_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")  # .xlsx, .xls, .gz
_MARKUP_START = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)
_CONTROL_CHARACTER = re.compile(r"[\x01-\x08\x0e-\x19]")
_MARKED_AS_TEXT = re.compile(r"""="(.*)"|'(.*?)'?""")
# Matching the quoted texts too skips whatever stands within them.
_QUOTED_TEXT_OR_CHARACTER_BEFORE_ONE = re.compile(r'"[^"]*+"|([^ ]) ++(?=")')
_HEADER_MARKS = ("#", "%")  # NumPy's and MATLAB's. Among spaces, they are no cells of their own
_ROWS_THAT_SHOW_ROW_NAMES = 3
_DOS_END_OF_FILE = "\x1a"
_NO_CSV = "This is no CSV file. In the spreadsheet, save it as CSV, best as CSV UTF-8."


@dataclass(frozen=True, slots=True)
class Row:
    """One row of a sheet that is not empty."""

    number: int  # as the spreadsheet shows it
    cells: list[str]
    line: str  # its first line in the file, which still has the quotation marks

    @property
    def filled_cells(self) -> list[str]:
        return [cell for cell in self.cells if cell.strip()]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def follows(self, other: "Row") -> bool:
        """Tell whether this row is right under the other, with no empty row between them."""
        return self.number == other.number + 1


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """A CSV file's text, not yet split into cells. The caller tries each of its `separators`."""

    source: DecodedText
    lines: list[str]
    separators: tuple[str, ...]  # those to try, the likeliest first

    def split(self, separator: str) -> Iterator[Row]:
        """Yield the rows that are not empty, or raise ParameterError at one that is broken."""
        rows = self._read_rows(separator)
        if _has_row_names(self._first_rows(separator), separator):
            header = next(rows)
            yield replace(header, cells=["", *header.cells])
        yield from rows

    def _first_rows(self, separator: str) -> list[Row]:
        try:
            return list(islice(self._read_rows(separator), _ROWS_THAT_SHOW_ROW_NAMES))
        except ParameterError:  # `split` raises it again, once it has given the rows above
            return []

    def _read_rows(self, separator: str) -> Iterator[Row]:
        skips_spaces = separator == SPACES or separator in self._characters_before_spaced_quotes
        lines = iter(self.lines)
        if separator == SPACES:
            lines = (line.strip(" \t\r\n").replace("\t", " ") + "\n" for line in lines)
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=skips_spaces, strict=True)

        number = 0
        while (first_line := reader.line_num) < len(self.lines):
            number += 1
            try:
                cells = next(reader)
            except csv.Error as error:
                line = self.lines[first_line]
                if reader.line_num > first_line + 1 or not _has_only_stray_quotes(line):
                    raise _unreadable_row(number, error) from None
                # As Excel does, take "k" with a space after it, or a title such as "Hives" 2024.
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=skips_spaces))
            if separator == SPACES and len(cells) > 1 and cells[0] in _HEADER_MARKS:
                cells = [f"# {cells[1]}", *cells[2:]]
            if any(cell.strip() for cell in cells):
                _check_lengths(cells, row_number=number)
                yield Row(number, cells, self.lines[first_line])

    @cached_property
    def _characters_before_spaced_quotes(self) -> set[str]:
        """The characters that are followed by spaces and then a quoted cell.

        Spaces after a separator belong to the cell, unless the separator is one of these.
        """
        return set(_QUOTED_TEXT_OR_CHARACTER_BEFORE_ONE.findall(self.source.text))


def read_sheet(content: bytes, *, encoding: str | None = None) -> Sheet:
    """Decode a file, or raise ParameterError if it is no CSV."""
    if content.startswith(_BINARY_STARTS):
        raise ParameterError(_NO_CSV)
    source = decode(content, encoding=encoding)
    text = source.text
    if _MARKUP_START.match(text) or ("\0" in text and _CONTROL_CHARACTER.search(text)):
        raise ParameterError(_NO_CSV)
    # Exports of fixed width pad with NUL, and files that were joined each bring their own mark.
    text = text.replace("\0", "").removesuffix(_DOS_END_OF_FILE)
    text = re.sub(r"^\ufeff+", "", text, flags=re.MULTILINE)

    separators: tuple[str, ...] = _SEPARATORS
    separator_line = _SEPARATOR_LINE.match(text)
    if separator_line:
        separators = (separator_line[1].replace("\\t", "\t"), *_SEPARATORS)
        text = text[separator_line.end() :]
    lines = io.StringIO(text, newline="").readlines()
    return Sheet(source=source, lines=lines, separators=separators)


def column_letters(column: int) -> str:
    """Return a spreadsheet's name for a column that is counted from 0: A to Z, and then AA."""
    whole_alphabets, letter = divmod(column, len(ascii_uppercase))
    prefix = column_letters(whole_alphabets - 1) if whole_alphabets else ""
    return prefix + ascii_uppercase[letter]


def without_text_marks(cell: str) -> str:
    """Return a cell without the marks that keep a spreadsheet from reformatting it: '1 or ="1"."""
    cell = cell.strip()
    marked = _MARKED_AS_TEXT.fullmatch(cell)
    return cell if marked is None else marked[1] or marked[2] or ""


def is_number(cell: str) -> bool:
    return bool(possible_values(without_text_marks(cell), allow_percent=True))


def _has_row_names(first_rows: list[Row], separator: str) -> bool:
    """Tell whether the header lacks a cell for the rows' names, as R and pandas can leave it out.

    A row that a number such as 1,500 has lengthened looks much the same, so the rules are strict.
    """
    if len(first_rows) < 2:
        return False
    header, *rows = first_rows
    if any(len(row.cells) != len(header.cells) + 1 for row in rows):
        return False
    names = [row.cells[0] for row in rows]
    if separator == SPACES and names in (["0", "1"], ["1", "2"]):
        return True
    lines = [row.line.rstrip("\r\n") for row in first_rows]
    is_quoted = all(line.startswith('"') for line in lines)
    is_padded = all(line.endswith(separator) for line in lines[1:])
    return is_quoted and not is_padded and (separator != "," or names[0] == "1")


def _has_only_stray_quotes(line: str) -> bool:
    """Tell whether a line that the strict reader refused closes all of its quotation marks."""
    return line.count('"') % 2 == 0 and len(line) <= csv.field_size_limit()


def _unreadable_row(number: int, error: csv.Error) -> ParameterError:
    if "field limit" in str(error):
        return ParameterError(
            f"Row {number} has a cell of over {LONGEST_CELL:,} characters. Shorten it, or check "
            "the row's quotation marks."
        )
    return ParameterError(f"Row {number} cannot be read ({error}). Check its quotation marks.")


def _check_lengths(cells: list[str], *, row_number: int) -> None:
    longest = max(cells, key=len)
    if len(longest) > LONGEST_CELL:
        raise ParameterError(
            f"Row {row_number}, column {column_letters(cells.index(longest))} has "
            f"{len(longest):,} characters, and a cell may have {LONGEST_CELL:,}. Shorten it."
        )
