"""The latest release, taken from git and served beside this checkout."""

import contextlib
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tests.live import ROOT, Server

RELEASE = "fbe9b76"


@contextlib.contextmanager
def checkout() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield Path(folder)


@contextlib.contextmanager
def both() -> Iterator[tuple[Any, Any]]:
    """The release's server, and ours."""
    with (
        checkout() as old,
        tempfile.TemporaryDirectory() as new,
        Server(old, cwd=old) as released,
        Server(new) as ours,
    ):
        yield released, ours
