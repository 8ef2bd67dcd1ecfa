"""Where a command's result goes, and its progress on the way."""

import os
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import click
from tqdm import tqdm

from app.results.exports import DataTable

from .atomic_write import atomic_write

TABLE_SUFFIXES = ("csv", "npz")


@dataclass(frozen=True, kw_only=True)
class OutputFile:
    """An open file, or standard output, that a command gets from `open_output`."""

    stream: BinaryIO
    suffix: str  # the format that the user asked for, such as "csv"
    is_standard_output: bool = False  # which scripts read, and no spreadsheet

    def write_table(self, table: DataTable) -> None:
        content = table.content(self.suffix, is_for_spreadsheets=not self.is_standard_output)
        self.stream.writelines(content)


@contextmanager
def open_output(
    output: str | None, *, default_stem: str, suffixes: Sequence[str] = TABLE_SUFFIXES
) -> Iterator[OutputFile]:
    """Open what --output names. Do the work inside this block, so that a bad name fails first.

    A name that the user gave replaces any file that has it. The default name never does.
    """
    if output == "-":
        with _explain_failed_write("standard output"):
            yield OutputFile(stream=sys.stdout.buffer, suffix="csv", is_standard_output=True)
            sys.stdout.buffer.flush()
        return

    name = output or f"{default_stem}.csv"
    suffix = Path(name).suffix.lower().removeprefix(".")
    if suffix not in suffixes:
        kinds = " or .".join(suffixes)
        raise click.UsageError(f"--output must be a .{kinds} file, or -, not {name!r}.")

    destination = _chosen_file(name) if output else _default_file(name)
    with _explain_failed_write(repr(name)), ExitStack() as stack:
        try:
            stream = stack.enter_context(destination)
        except OSError as error:
            message = f"Cannot write {name!r}: {error.strerror}. Choose another --output."
            raise click.UsageError(message) from None
        yield OutputFile(stream=stream, suffix=suffix)


@contextmanager
def _chosen_file(name: str) -> Iterator[BinaryIO]:
    # Unlike Path's method, this takes an unknown ~user for a plain name, as a shell does.
    path = Path(os.path.expanduser(name))  # noqa: PTH111
    if _is_special_file(path):
        with path.open("wb") as stream:
            yield stream
    else:
        # A symbolic link stays, and the file that it leads to is replaced.
        with atomic_write(Path(os.path.realpath(path)), will_replace=True) as temporary:
            yield temporary.stream
            has_same_group = temporary.replace_target()
        if not has_same_group:
            message = f"You are not in the group that {name} had, so it has lost that group."
            click.echo(message, err=True)
    click.echo(f"Wrote {name}", err=True)


def _is_special_file(path: Path) -> bool:
    """Return whether it is a pipe or a device, which must be written to and never replaced."""
    try:
        return not stat.S_ISREG(path.stat().st_mode)
    except FileNotFoundError:
        return False


@contextmanager
def _default_file(name: str) -> Iterator[BinaryIO]:
    with atomic_write(Path(name), will_replace=False) as temporary:
        yield temporary.stream
        written = temporary.take_free_name()
    if written != temporary.target:
        click.echo(f"Kept {name}, which holds something else.", err=True)
    click.echo(f"Wrote {written}", err=True)


@contextmanager
def _explain_failed_write(destination: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise  # a reader such as `head` has had enough, and Click exits quietly
    except OSError as error:
        raise click.ClickException(f"Could not write {destination}: {error.strerror}.") from None


@contextmanager
def progress_bar(*, total: int, unit: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a progress callback for the solver. The bar shows on a terminal only."""
    with tqdm(total=total, unit=f" {unit}", unit_scale=True, disable=None) as bar:

        def show_progress(done: int, _total: int) -> None:
            bar.update(done - bar.n)

        yield show_progress
