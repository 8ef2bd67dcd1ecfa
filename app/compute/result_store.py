"""Computed grids and long runs, kept on disk within a size limit and shared by all workers.

A fault of the disk is logged, and counts as a miss. It is an error only for a job, which has no
other way to hand over its result.
"""

import errno
import io
import os
import shutil
import sqlite3
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import diskcache
import numpy as np

from app.inputs.model import Arrays, ProgressCallback
from app.inputs.settings import Settings

from . import disk_faults
from .bytes_cache import DISK_LOCK, BytesCache
from .computation import ComputeRequest
from .folders import make_private_folder, make_runtime_folder
from .job import JobError

MB = 10**6
SPARE_BYTES = 50 * MB  # two of the largest grids, within a container's default /dev/shm
# Results leave this much of a disk free: beside the cache for live classes, and in the runtime
# folder for the job queue.
_CACHE_RESERVE_BYTES = 4 * MB
_QUEUE_RESERVE_BYTES = 250_000


@dataclass(frozen=True, kw_only=True)
class _Section:
    """One of the result store's caches, with its size limit."""

    cache: BytesCache
    max_bytes: int
    reserve_bytes: int = _CACHE_RESERVE_BYTES


class ResultStore:
    """Results by cache key. Jobs and previews write them, and maps and exports read them."""

    def __init__(self, settings: Settings) -> None:
        self.cache_folder = settings.cache_dir
        self.runtime_folder = make_runtime_folder(self.cache_folder)

        total_bytes = settings.cache_mb * MB
        preview_bytes = total_bytes // 5
        # Previews are kept apart, so that a drag cannot evict the results that took longest.
        self._previews = _Section(
            cache=BytesCache(self.cache_folder / "previews"), max_bytes=preview_bytes
        )
        self._job_results = _Section(
            cache=BytesCache(self.cache_folder / "grids"), max_bytes=total_bytes - preview_bytes
        )
        # A job can hand over its result only through a cache, so it needs one to fall back on.
        self._spare = _Section(
            cache=BytesCache(self.runtime_folder / "spare"),
            max_bytes=SPARE_BYTES,
            reserve_bytes=_QUEUE_RESERVE_BYTES,
        )

    def prepare(self) -> None:
        """Make the cache private, and open it. Call it once, before serving."""
        with suppress(OSError):  # a volume may belong to root; the folders inside are private too
            make_private_folder(self.cache_folder)
        # Opening a cache writes to it. Workers that inherit it open can read it on a full disk.
        for section in self._previews, self._job_results, self._spare:
            try:
                self._use(section, len)
            except Exception as error:
                self._log_fault(section, error)

    def get(self, request: ComputeRequest) -> Arrays | None:
        """Return the stored result, or None."""
        cache_key = request.cache_key
        for section in self._sections_for(request):
            try:
                content = self._use(section, lambda cache: cache.get(cache_key))
                if content:
                    return _unpack(content)
            except Exception as error:  # a damaged file fails in many ways
                self._log_fault(section, error)
        return None

    def has(self, request: ComputeRequest) -> bool:
        """Return whether the result is stored and undamaged, which only reading it can tell."""
        with DISK_LOCK:  # callers take turns, as the largest grid takes 50 MB to read
            return self.get(request) is not None

    def get_or_compute(
        self,
        request: ComputeRequest,
        *,
        threads: int | None = 1,
        progress: ProgressCallback | None = None,
    ) -> Arrays:
        """Return the stored result, or else compute it in this thread and store it."""
        result = self.get(request)
        if result is None:
            result = request.run(threads=threads, progress=progress)
            with suppress(JobError):  # the caller has the result anyway
                self.put(request, result)
        return result

    def put(self, request: ComputeRequest, result: Arrays) -> None:
        """Store the result. Raises JobError if the spare room was needed, and failed too."""
        content = _pack(result)
        for section in self._sections_for(request):
            try:
                self._write(section, request.cache_key, content)
                return
            except Exception as error:
                if section is self._spare:
                    raise disk_faults.runtime_folder_failed(self.runtime_folder, error) from error
                self._log_fault(section, error)

    def _sections_for(self, request: ComputeRequest) -> list[_Section]:
        if request.is_preview:
            return [self._previews]
        return [self._job_results, self._spare]

    def _write(self, section: _Section, cache_key: str, content: bytes) -> None:
        def write(cache: diskcache.Cache) -> None:
            _evict_oldest(cache, down_to_bytes=section.max_bytes - len(content))
            _check_room(section.cache.folder, len(content) + section.reserve_bytes)
            try:
                cache.set(cache_key, content)
            except OSError:
                with suppress(Exception):
                    cache.check(fix=True)  # removes the half-written file from a full disk
                raise

        self._use(section, write)

    def _use(self, section: _Section, action: Callable[[diskcache.Cache], Any]) -> Any:
        return section.cache.use(action, on_damage=partial(self._log_damage, section))

    def _log_fault(self, section: _Section, error: Exception) -> None:
        is_disk_at_fault = isinstance(error, OSError | sqlite3.OperationalError)
        if not is_disk_at_fault:
            self._log_damage(section, error)
        elif section is self._spare:
            disk_faults.runtime_folder_failed(self.runtime_folder, error)
        else:
            disk_faults.cache_failed(self.cache_folder, error)

    def _log_damage(self, section: _Section, error: Exception) -> None:
        if section is self._spare:
            disk_faults.runtime_folder_damaged(self.runtime_folder, error)
        else:
            disk_faults.cache_damaged(self.cache_folder, error)


def _check_room(folder: Path, needed_bytes: int) -> None:
    """Raise the error of a full disk if it lacks room, before a write fills it for everyone."""
    disk = shutil.disk_usage(folder)
    has_known_size = disk.total > 0  # some file systems report none
    if has_known_size and disk.free < needed_bytes:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def _evict_oldest(cache: diskcache.Cache, *, down_to_bytes: int) -> None:
    """Evict results in the order in which they were stored (FIFO), until the rest fit."""
    with cache.transact():
        while cache.volume() > down_to_bytes and len(cache) > 0:
            oldest_key = next(iter(cache))
            cache.delete(oldest_key)


def _pack(result: Arrays) -> bytes:
    """Return named arrays as an .npz file, whose checksums reveal any later damage."""
    file = io.BytesIO()
    # They go by position, as NumPy would take a name such as "file" for an argument of its own.
    np.savez(file, *result.values(), names=list(result))
    return file.getvalue()


def _unpack(content: bytes) -> Arrays:
    with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
        return {name: arrays[f"arr_{index}"] for index, name in enumerate(arrays["names"].tolist())}
