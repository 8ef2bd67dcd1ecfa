"""Where a command's result goes, and its progress on the way."""

import os
import secrets
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click
from tqdm import tqdm

Write = Callable[[Iterable[bytes]], None]


@contextmanager
def progress_bar(total: int, unit: str) -> Iterator[Callable[[int, int], object]]:
    """It shows on a terminal only."""
    with tqdm(total=total, unit=f" {unit}", unit_scale=True, disable=None) as bar:
        yield lambda done, _: bar.update(done - bar.n)


@contextmanager
def destination(output: str, *others: str) -> Iterator[tuple[Write, str]]:
    """Proves that the file can be written before any work, and replaces it only when whole.

    Gives the suffix too, which may be one of `others` besides csv and npz.
    """
    if output == "-":
        yield sys.stdout.buffer.writelines, "csv"
        return
    path = Path(os.path.realpath(Path(output).expanduser()))
    suffix = Path(output).suffix.lower()[1:]
    if suffix not in ("csv", "npz", *others) or path.is_dir():
        kinds = " or .".join(("csv", "npz", *others))
        raise click.UsageError(f"--output must be a .{kinds} file, or -, not {output!r}.")
    draft = path.with_name(f".beehive-{secrets.token_hex(4)}.part")
    try:
        if path.exists():
            path.open("ab").close()  # renaming would get round a read-only file
        file = draft.open("xb")
    except OSError as error:
        message = f"Cannot write {output!r}: {error.strerror}. Choose another --output."
        raise click.UsageError(message) from None
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the draft goes too
    try:
        with file:
            yield file.writelines, suffix
        draft.replace(path)
    except OSError as error:
        raise click.ClickException(f"Could not write {output!r}: {error.strerror}.") from None
    finally:
        draft.unlink(missing_ok=True)
    click.echo(f"Wrote {output}", err=True)
