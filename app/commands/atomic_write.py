"""Atomic writes: a temporary file is written and then renamed, so no file holds half a result."""

import filecmp
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from .file_permissions import copy_permissions
from .stop_signals import before_stopping

_USUAL_MODE = 0o666  # less the umask, as for any new file
_PRIVATE_MODE = 0o600


@dataclass(frozen=True, kw_only=True)
class TemporaryFile:
    """A hidden file beside its target. `atomic_write` makes one, and either method commits it."""

    stream: BinaryIO
    path: Path
    target: Path

    def replace_target(self) -> bool:
        """Replace the target, keeping its permissions. Return whether its group could be kept."""
        self.stream.flush()
        has_same_group = True
        if self.target.exists():
            has_same_group = copy_permissions(self.target, self.stream.fileno())
        self._close()
        self.path.replace(self.target)
        return has_same_group

    def take_free_name(self) -> Path:
        """Take the target's name, or else the first of name_run2, name_run3… that is free.

        A file with the very same content counts as this one, so a repeated run adds no copy.
        """
        self._close()
        name = self.target
        run_number = 1
        while not (self._take_if_free(name) or self._is_same_as(name)):
            run_number += 1
            name = self.target.with_stem(f"{self.target.stem}_run{run_number}")
        with suppress(OSError):
            os.utime(name)  # a script may look for the newest file
        return name

    def _close(self) -> None:
        self.stream.flush()
        os.fsync(self.stream.fileno())  # or a power cut could leave the name on an empty file
        self.stream.close()

    def _take_if_free(self, name: Path) -> bool:
        """Take the name if it is free, in one atomic step, as another run may want it too."""
        try:
            os.link(self.path, name)
        except FileExistsError:
            return False
        except OSError:  # some file systems, such as a memory stick's, have no hard links
            try:
                name.touch(exist_ok=False)
            except FileExistsError:
                return False
            self.path.replace(name)
        return True

    def _is_same_as(self, other: Path) -> bool:
        try:
            return filecmp.cmp(self.path, other, shallow=False)
        except OSError:  # such as another user's private file
            return False


@contextmanager
def atomic_write(target: Path, *, will_replace: bool) -> Iterator[TemporaryFile]:
    """Yield a temporary file for the target. It is deleted unless the block commits it."""
    mode = _USUAL_MODE
    if will_replace and target.exists():
        target.open("ab").close()  # a rename would get round a read-only file
        mode = target.stat().st_mode & _PRIVATE_MODE

    path = target.with_name(f".beehive-{secrets.token_hex(4)}.part")

    def create(name: str, flags: int) -> int:
        return os.open(name, flags, mode)

    def remove() -> None:
        with suppress(OSError):  # it may be gone, and Windows refuses while it is open
            path.unlink()

    with before_stopping(remove):
        try:
            with open(path, "xb", opener=create) as stream:
                yield TemporaryFile(stream=stream, path=path, target=target)
        finally:
            remove()
