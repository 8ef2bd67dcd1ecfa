"""Reads a CSV file as spreadsheets save it: in any usual encoding, and with any separator."""

import codecs
import csv
import io
import re
from dataclasses import dataclass
from string import ascii_uppercase

from beehive_core.table import ParameterError

_SEPARATORS = (",", ";", "\t")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?(?:\r\n|\r|\n)', re.IGNORECASE)  # Excel hides this line
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # .xlsx and .ods; .xls


@dataclass(frozen=True)
class Row:
    """One row of a sheet that is not empty."""

    number: int  # as the spreadsheet shows it
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """The texts of a CSV file. The first row is its header."""

    rows: list[Row]
    separator: str


def read_sheet(content: bytes) -> Sheet:
    """Return the rows of a file, or raise ParameterError if it is no CSV."""
    text = _decoded(content)
    separator_line = _SEPARATOR_LINE.match(text)
    if separator_line:
        separator = separator_line[1]
        text = text[separator_line.end() :]
    else:
        separator = _separator_of_header(text)

    rows = []
    number = 0
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    try:
        for number, cells in enumerate(reader, start=1):
            if any(cell.strip() for cell in cells):
                rows.append(Row(number, cells))
    except csv.Error as error:
        raise ParameterError(
            f"Row {number + 1} cannot be read ({error}). Check its quotation marks."
        ) from None
    return Sheet(rows=rows, separator=separator)


def column_letters(column: int) -> str:
    """Return a spreadsheet's name for a column that is counted from 0: A to Z, and then AA."""
    whole_alphabets, letter = divmod(column, len(ascii_uppercase))
    prefix = column_letters(whole_alphabets - 1) if whole_alphabets else ""
    return prefix + ascii_uppercase[letter]


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if content.startswith(_WORKBOOK_STARTS) or b"\0" in content:
        raise ParameterError("This is no CSV file. In the spreadsheet, save it as CSV.")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")  # what Excel's plain CSV is in the West


def _separator_of_header(text: str) -> str:
    """Return the separator that the first row has most often, outside its quotation marks."""
    unquoted = re.sub(r'"[^"]*"', "", text)
    header = re.search(r"[^\r\n]*\S[^\r\n]*", unquoted)
    counts = {separator: header[0].count(separator) if header else 0 for separator in _SEPARATORS}
    separator = max(counts, key=lambda candidate: counts[candidate])
    # A single column has no separator, and so any comma in it belongs to a number.
    return separator if counts[separator] else ";"
