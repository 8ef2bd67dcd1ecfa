"""Reads the equations that --model names, with the values that the command gives them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import click

from app.inputs.hive import Hive
from app.inputs.text_encodings import decode
from app.inputs.values import read_value
from app.results.file_names import stem_with_values
from beehive_core import equations
from beehive_core.equations.reader.lines import MAX_CHARACTERS
from beehive_core.equations.reader.spelling import split_lines

from .model import model_of
from .warnings_shown import warnings_shown

_MAX_BYTES = 10 * MAX_CHARACTERS  # more than a text within the limit takes in any encoding
_SHOWN_AROUND_FAULT = 40  # characters of its line, on each side
_DOCUMENT_SIGNATURES = (b"{\\rtf", b"PK\x03\x04", b"%PDF", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True, kw_only=True)
class ModelFile:
    name: str  # as it was given
    typed: equations.Model
    given: dict[str, float]  # the values from flags

    @cached_property
    def hive(self) -> Hive:
        return Hive.of(model_of(self.typed), self.given)

    def subject(self, kind: str) -> str:
        """Return the start of an output's default name, such as grid-mites."""
        return f"{kind}-{'model' if self.name == '-' else Path(self.name).stem}"

    def file_stem(self, subject: str) -> str:
        return stem_with_values(subject, self.hive.changed_values)

    def refuse_values_of(self, varied: Collection[str], *, source: str) -> None:
        for name in varied:
            if name in self.given:
                raise click.UsageError(f"{name} is {source}, so it cannot also be given a value.")


def read_model_file(name: str, texts: Mapping[str, str]) -> ModelFile:
    text = _read_text(name)
    try:
        with warnings_shown(prefix=name):
            typed = equations.read(text)
    except equations.EquationError as error:
        raise click.UsageError(f"{name}: {error}\n{_marked_line(text, error)}") from None
    specs = typed.specs
    given = {
        parameter: read_value(parameter, specs[parameter], value_text)
        for parameter, value_text in typed.by_plain_name(texts).items()
    }
    return ModelFile(name=name, typed=typed, given=given)


def _read_text(name: str) -> str:
    if name in equations.EXAMPLES and not Path(name).is_file():
        return equations.example(name)
    try:
        with click.open_file(name, "rb") as file:
            content: bytes = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise click.UsageError(
            f"Cannot read {name!r}: {error.strerror}. Give --model a text file, or one of the "
            f"examples: {', '.join(equations.EXAMPLES)}."
        ) from None
    if content.startswith(_DOCUMENT_SIGNATURES):
        raise click.UsageError(f"{name!r} is a formatted document. Save it as plain text.")
    if len(content) > _MAX_BYTES:
        raise click.UsageError(
            f"{name!r} is too long for equations, whose limit is {MAX_CHARACTERS:,} characters."
        )
    return decode(content).text


def _marked_line(text: str, error: equations.EquationError) -> str:
    """Return the faulty part of a line, over a mark that points at the fault."""
    line = split_lines(text)[error.line - 1]
    fault = error.column - 1
    start = max(fault - _SHOWN_AROUND_FAULT, 0)
    part = line[start : fault + _SHOWN_AROUND_FAULT]
    shown = "".join(character if character.isprintable() else " " for character in part)
    return f"    {shown}\n    {' ' * (fault - start)}^"
