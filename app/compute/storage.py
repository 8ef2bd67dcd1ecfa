"""Private folders, and a diskcache of plain bytes that is safe to use beside a fork."""

import hashlib
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import diskcache

from .bytes_cache import DISK_LOCK as DISK_LOCK

T = TypeVar("T")
_open: dict[Path, Any] = {}


def private(folder: Path) -> Path:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if hasattr(os, "getuid"):
        found = folder.stat()
        if found.st_uid != os.getuid():
            raise PermissionError(f"{folder} belongs to another user")
        if found.st_mode & 0o077:
            folder.chmod(found.st_mode & 0o700)
    return folder


def runtime_folder(cache_dir: Path) -> Path:
    """A home for job state that all workers find, and that a fault of the cache cannot reach."""
    user = os.getuid() if hasattr(os, "getuid") else ""
    name = f"beehive-{user}-{hashlib.sha256(bytes(cache_dir)).hexdigest()[:16]}"
    for parent in os.environ.get("TMPDIR"), "/dev/shm", os.environ.get("TEMP"), "/tmp", cache_dir:
        with suppress(OSError):
            if parent and Path(parent).is_dir() and not Path(parent, name).is_symlink():
                return private(Path(parent, name))
    return Path(tempfile.mkdtemp(prefix="beehive-"))


class _BytesOnly(diskcache.Disk):  # type: ignore[misc]
    """Stock diskcache unpickles whatever it finds in its folder (CVE-2025-69872)."""

    def get(self, key: Any, raw: bool) -> Any:
        if not raw:
            raise sqlite3.DatabaseError("a pickled key")
        return key

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode not in (diskcache.core.MODE_RAW, diskcache.core.MODE_BINARY):
            raise sqlite3.DatabaseError("a value that is not bytes")
        return super().fetch(mode, filename, value, read)


def with_cache(
    folder: Path, action: Callable[[Any], T], damaged: Callable[[Exception], object] = id
) -> T:
    """Run action on the cache in folder. A damaged or deleted cache is reported and renewed."""
    with DISK_LOCK:
        try:
            return _attempt(folder, action)
        except sqlite3.DatabaseError as error:
            # Starting over would not mend a full, locked or read-only disk.
            if isinstance(error, sqlite3.OperationalError) and not _is_gone(folder, error):
                raise
            damaged(error)
            if not isinstance(error, sqlite3.OperationalError):
                shutil.rmtree(folder, ignore_errors=True)
            _open.pop(folder, None)
            return _attempt(folder, action)


def _is_gone(folder: Path, error: Exception) -> bool:
    return "no such table" in str(error) or not folder.exists()


def _attempt(folder: Path, action: Callable[[Any], T]) -> T:
    if folder not in _open:
        _open[folder] = diskcache.Cache(
            private(folder),
            timeout=5,
            disk=_BytesOnly,
            eviction_policy="none",  # diskcache's own drops many entries at once
            sqlite_journal_mode="truncate",
            sqlite_synchronous=0,
            sqlite_mmap_size=0,  # a mapped file that shrinks kills the process
        )
    try:
        return action(_open[folder])
    finally:
        _open[folder].close()  # no connection may cross a fork, or outlive a deleted file
