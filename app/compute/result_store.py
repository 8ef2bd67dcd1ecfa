"""Computed grids and long runs, kept on disk within a size limit and shared by all workers.

A fault of the disk is never an error here: it is logged, and counts as a miss.
"""

import io
import logging
import shutil
import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import diskcache
import numpy as np

from app.inputs.settings import Settings

from .bytes_cache import BytesCache
from .computation import PREVIEW_SIZE, ComputeRequest, ProgressCallback
from .folders import make_private_folder, make_runtime_folder

MB = 10**6
SPARE_BYTES = 50 * MB  # two of the largest grids, within a container's default /dev/shm

log = logging.getLogger("beehive")


@dataclass(frozen=True, kw_only=True)
class _Section:
    """One of the result store's caches, with the room that it may take."""

    cache: BytesCache
    max_bytes: int


class ResultStore:
    """Results by cache key. Jobs and previews write them, and maps and exports read them."""

    def __init__(self, settings: Settings) -> None:
        self.cache_folder = settings.cache_dir
        self.runtime_folder = make_runtime_folder(self.cache_folder)
        # Holds an empty file for each kind of fault that any process has logged.
        self._logged_faults_folder = self.runtime_folder / "logged-faults"

        total_bytes = settings.cache_mb * MB
        preview_bytes = total_bytes // 5
        # Previews are kept apart, so that a drag cannot push out the results that took longest.
        self._previews = _Section(
            cache=BytesCache(self.cache_folder / "previews"), max_bytes=preview_bytes
        )
        self._job_results = _Section(
            cache=BytesCache(self.cache_folder / "grids"), max_bytes=total_bytes - preview_bytes
        )
        # A job can hand over its result only through a cache, so it needs one to fall back on.
        self._spare = _Section(
            cache=BytesCache(self.runtime_folder / "spare"), max_bytes=SPARE_BYTES
        )

    def prepare(self) -> None:
        """Make the cache private, and let faults be logged anew. Call it once, before serving."""
        shutil.rmtree(self._logged_faults_folder, ignore_errors=True)
        with suppress(OSError):  # a volume may belong to root; the folders inside are private too
            make_private_folder(self.cache_folder)

    def get(self, request: ComputeRequest) -> Any | None:
        """Return the stored result, or None."""
        cache_key = request.cache_key
        for section in self._sections_for(request):
            try:
                content = self._read(section, cache_key)
                if content:
                    return _unpack(content, request.computation.result_type)
            except Exception as error:  # a damaged file fails in many ways
                self._log_fault_once(error)
        return None

    def get_or_compute(
        self,
        request: ComputeRequest,
        *,
        threads: int | None = 1,
        progress: ProgressCallback | None = None,
    ) -> Any:
        """Return the stored result, or else compute it in this thread and store it."""
        result = self.get(request)
        if result is None:
            result = request.run(threads=threads, progress=progress)
            self._put(request, result)
        return result

    def _put(self, request: ComputeRequest, result: Any) -> None:
        """Store the result in the first section that takes it."""
        content = _pack(result)
        for section in self._sections_for(request):
            try:
                self._write(section, request.cache_key, content)
                return
            except Exception as error:
                self._log_fault_once(error)

    def _sections_for(self, request: ComputeRequest) -> list[_Section]:
        if request.n == PREVIEW_SIZE:
            return [self._previews]
        return [self._job_results, self._spare]

    def _read(self, section: _Section, cache_key: str) -> bytes | None:
        content: bytes | None = section.cache.use(
            lambda cache: cache.get(cache_key), on_damage=self._log_fault_once
        )
        return content

    def _write(self, section: _Section, cache_key: str, content: bytes) -> None:
        def write(cache: diskcache.Cache) -> None:
            _delete_oldest(cache, down_to_bytes=section.max_bytes - len(content))
            try:
                cache.set(cache_key, content)
            except OSError:
                with suppress(Exception):
                    cache.check(fix=True)  # removes the half-written file from a full disk
                raise

        section.cache.use(write, on_damage=self._log_fault_once)

    def _log_fault_once(self, error: Exception) -> None:
        """Log each kind of fault once a start, whichever worker or job meets it first."""
        kind = "unusable" if isinstance(error, OSError | sqlite3.OperationalError) else "damaged"
        try:
            marker = make_private_folder(self._logged_faults_folder) / kind
            marker.touch(exist_ok=False)  # only one process can be the one to create it
        except OSError:
            return
        log.warning(
            "The cache in %s failed (%s). Answers stay correct, but may be slower. "
            "If this lasts, check that BEEHIVE_CACHE_DIR is writable and has room.",
            self.cache_folder,
            error,
        )


def _delete_oldest(cache: diskcache.Cache, *, down_to_bytes: int) -> None:
    with cache.transact():
        while cache.volume() > down_to_bytes and len(cache) > 0:
            oldest_key = next(iter(cache))
            cache.delete(oldest_key)


def _pack(result: Any) -> bytes:
    """Return a dataclass of arrays as an .npz file, whose checksums reveal any later damage."""
    file = io.BytesIO()
    np.savez(file, **vars(result))
    return file.getvalue()


def _unpack(content: bytes, result_type: type) -> Any:
    with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
        return result_type(**arrays)
