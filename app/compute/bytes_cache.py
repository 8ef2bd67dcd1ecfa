"""A diskcache that holds only bytes, recovers from damage, and is safe to use beside a fork.

The result store and the job queue both keep their data in one.
"""

import shutil
import sqlite3
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import diskcache

from .folders import make_private_folder

T = TypeVar("T")

# Held during every use of a cache, and during every fork. A child that was forked in the middle
# of another thread's transaction could never write. The child inherits the lock as held by its own
# thread, so the lock must be reentrant.
DISK_LOCK = threading.RLock()

_DATABASE_TIMEOUT = 5  # seconds to wait for another process's transaction


class BytesCache:
    """The cache in one folder, which any number of threads and processes may share."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._cache: diskcache.Cache | None = None  # opened at the first use

    def __reduce__(self) -> tuple[type["BytesCache"], tuple[Path]]:
        """Pickle only the folder, so a spawned job opens the cache where faults are handled."""
        return BytesCache, (self.folder,)

    def use(
        self,
        action: Callable[[diskcache.Cache], T],
        *,
        on_damage: Callable[[Exception], None] | None = None,
    ) -> T:
        """Return action(cache).

        If the cache proves damaged or deleted, tell `on_damage`, start an empty cache, and run the
        action once more.
        """
        with DISK_LOCK:
            try:
                return self._use_once(action)
            except sqlite3.DatabaseError as error:
                is_corrupt = not isinstance(error, sqlite3.OperationalError)
                is_deleted = "no such table" in str(error) or not self.folder.exists()
                if not (is_corrupt or is_deleted):
                    raise  # starting over would not help a full, locked or read-only disk
                if on_damage is not None:
                    on_damage(error)
                if is_corrupt:
                    shutil.rmtree(self.folder, ignore_errors=True)
                self._cache = None
                return self._use_once(action)

    def _use_once(self, action: Callable[[diskcache.Cache], T]) -> T:
        if self._cache is None:
            self._cache = diskcache.Cache(
                make_private_folder(self.folder),
                timeout=_DATABASE_TIMEOUT,
                disk=_BytesOnlyDisk,
                eviction_policy="none",  # diskcache's own policies drop many entries at once
                sqlite_journal_mode="truncate",
                sqlite_synchronous=0,
                sqlite_mmap_size=0,  # a mapped file that shrinks kills the process
            )
        try:
            return action(self._cache)
        finally:
            # No connection may cross a fork, or outlive a deleted file. The next use reconnects.
            self._cache.close()


class _BytesOnlyDisk(diskcache.Disk):  # type: ignore[misc]
    """diskcache's reader of keys and values, changed to treat anything pickled as damage.

    The stock one unpickles whatever it finds in its folder (CVE-2025-69872).
    """

    def get(self, key: Any, raw: bool) -> Any:
        if not raw:
            raise sqlite3.DatabaseError("a pickled key")
        return key

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        if mode not in (diskcache.core.MODE_RAW, diskcache.core.MODE_BINARY):
            raise sqlite3.DatabaseError("a value that is not bytes")
        return super().fetch(mode, filename, value, read)
