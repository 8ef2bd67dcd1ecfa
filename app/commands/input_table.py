"""The user's table of hives that --input names, on its way from her file into the output."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

import click

from app.inputs.headings import HeadingReader
from app.inputs.hive_lists import FreeNames, read_hive_list
from app.inputs.model import Arrays
from app.inputs.spreadsheets import read_sheet
from app.results.exports import NPZ_RESERVED_NAMES, DataTable
from app.results.npz_files import check_fit_for_npz

from .hive_list_report import describe_encoding, describe_reading
from .output import OutputFile


class InputTable:
    def __init__(self, name: str, headings: HeadingReader, encoding: str | None) -> None:
        """Read the file of this name, or standard input for -."""
        sheet = read_sheet(_read_input(name), encoding=encoding)
        self.hives = read_hive_list(sheet, headings)
        self.stem = "input" if name == "-" else Path(name).stem
        self._headings = headings
        self._source = sheet.source
        self._is_encoding_named = encoding is not None

    def prepare_for(self, file: OutputFile) -> None:
        """Refuse a table that this file cannot hold, and tell the user how hers was read."""
        if file.suffix == "npz":
            check_fit_for_npz(self.hives.columns)
        for line in describe_reading(self.hives, self._headings):
            click.echo(line, err=True)
        if not self._is_encoding_named:
            for line in describe_encoding(self._source, suffix=file.suffix):
                click.echo(line, err=True)

    def joined_with(self, results: DataTable, *, suffix: str) -> DataTable:
        """Return the results with the user's own columns before them."""
        reserved = NPZ_RESERVED_NAMES if suffix == "npz" else ()
        wanted = [*results.columns, *results.notes, "version", *reserved]
        return replace(
            results,
            columns=_renamed_to_make_room(self.hives.columns, wanted=wanted) | results.columns,
            guessed_encoding=self._source.encoding if self._source.is_guess else None,
        )


def _read_input(name: str) -> bytes:
    try:
        with click.open_file(name, "rb") as file:
            content: bytes = file.read()
    except OSError as error:
        message = f"Cannot read {name!r}: {error.strerror}. Choose another --input."
        raise click.UsageError(message) from None
    return content


def _renamed_to_make_room(columns: Arrays, *, wanted: Collection[str]) -> Arrays:
    """Keep a user's column that has the name of a result, under a name such as input_total."""
    names = FreeNames(taken=[*columns, *wanted])
    renamed = {}
    for title, values in columns.items():
        name = title
        if title in wanted:
            name = names.take(f"input_{title}")
            click.echo(f"Your column {title} is kept as {name}.", err=True)
        renamed[name] = values
    return renamed
