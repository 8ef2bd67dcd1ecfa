"""Where a command's result goes, and its progress on the way."""

import os
import secrets
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import click
from tqdm import tqdm

from app.results.exports import DataTable

TABLE_SUFFIXES = ("csv", "npz")


@dataclass(frozen=True, kw_only=True)
class OutputFile:
    """An open file, or standard output, that a command gets from `open_output`."""

    stream: BinaryIO
    suffix: str  # the format that the user asked for, such as "csv"

    def write_table(self, table: DataTable) -> None:
        self.stream.writelines(table.content(self.suffix))


@contextmanager
def open_output(
    output: str | None, *, default_stem: str, suffixes: Sequence[str] = TABLE_SUFFIXES
) -> Iterator[OutputFile]:
    """Open what --output names. Do the work inside this block, so that a bad name fails first.

    The result goes to a draft, which replaces the file only when it is whole.
    """
    if output == "-":
        yield OutputFile(stream=sys.stdout.buffer, suffix="csv")
        return

    name = output or f"{default_stem}.csv"
    path = Path(os.path.realpath(Path(name).expanduser()))
    suffix = Path(name).suffix.lower().removeprefix(".")
    if suffix not in suffixes or path.is_dir():
        kinds = " or .".join(suffixes)
        raise click.UsageError(f"--output must be a .{kinds} file, or -, not {name!r}.")

    draft = path.with_name(f".beehive-{secrets.token_hex(4)}.part")
    try:
        if path.exists():
            path.open("ab").close()  # renaming the draft would get round a read-only file
        stream = draft.open("xb")
    except OSError as error:
        message = f"Cannot write {name!r}: {error.strerror}. Choose another --output."
        raise click.UsageError(message) from None

    # Being terminated then acts like Ctrl+C, so the draft is removed in that case too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with stream:
            yield OutputFile(stream=stream, suffix=suffix)
        draft.replace(path)
    except OSError as error:
        raise click.ClickException(f"Could not write {name!r}: {error.strerror}.") from None
    finally:
        draft.unlink(missing_ok=True)
    click.echo(f"Wrote {name}", err=True)


@contextmanager
def progress_bar(*, total: int, unit: str) -> Iterator[Callable[[int, int], None]]:
    """Give a progress callback for the solver. The bar shows on a terminal only."""
    with tqdm(total=total, unit=f" {unit}", unit_scale=True, disable=None) as bar:

        def show_progress(done: int, _total: int) -> None:
            bar.update(done - bar.n)

        yield show_progress
