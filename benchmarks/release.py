"""The first release, taken from git and served beside this checkout."""

import contextlib
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tests.live import ROOT, Server

RELEASE = "fccb41a"
ROUNDS = 5


@contextlib.contextmanager
def both() -> Iterator[tuple[Any, Any]]:
    """The release's server, and ours."""
    with tempfile.TemporaryDirectory() as old, tempfile.TemporaryDirectory() as new:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", old], input=archive, check=True)
        with Server(old, cwd=Path(old)) as released, Server(new) as ours:
            yield released, ours
