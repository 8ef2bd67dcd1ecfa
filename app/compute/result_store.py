"""Grids on disk, bounded and shared by all workers. A fault of the disk is only a miss."""

import io
import logging
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from sqlite3 import OperationalError
from typing import Any

import numpy as np

from app.inputs.settings import Settings

from .computation import PREVIEW_SIZE, ComputeRequest
from .storage import private, runtime_folder, with_cache

MB = 10**6
SPARE_BYTES = 50 * MB  # two of the largest grids, within a container's default /dev/shm
log = logging.getLogger("beehive")


class ResultStore:
    def __init__(self, settings: Settings) -> None:
        self.cache_folder = settings.cache_dir
        self.runtime_folder = runtime_folder(self.cache_folder)
        self._reported = self.runtime_folder / "reported"
        size = settings.cache_mb * MB
        # Apart, so that dragging a constant cannot push out the grids that took longest.
        self._previews = {self.cache_folder / "previews": size // 5}
        # A job hands its grid over through a cache, so full grids need a spare one.
        self._full = {
            self.cache_folder / "grids": size - size // 5,
            self.runtime_folder / "spare": SPARE_BYTES,
        }

    def prepare(self) -> None:
        """Call once, before serving."""
        shutil.rmtree(self._reported, ignore_errors=True)
        with suppress(OSError):  # a volume may belong to root; the folders inside are private too
            private(self.cache_folder)

    def get(self, order: ComputeRequest) -> Any:
        """The stored grid, or None."""
        key = order.cache_key
        for folder in self._shelves(order.n):
            try:
                if data := with_cache(folder, lambda cache: cache.get(key), self._report):
                    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:  # checks a CRC
                        return order.computation.result_type(**arrays)
            except Exception as error:  # a damaged file fails in many ways
                self._report(error)
        return None

    def get_or_compute(
        self,
        order: ComputeRequest,
        threads: int | None = 1,
        progress: Callable[[int, int], object] | None = None,
    ) -> Any:
        """The grid, from the cache if it is there."""
        if grid := self.get(order):
            return grid
        grid = order.run(threads=threads, progress=progress)
        file = io.BytesIO()
        np.savez(file, **vars(grid))
        for folder, limit in self._shelves(order.n).items():
            try:
                self._put(folder, limit, order.cache_key, file.getvalue())
                break
            except Exception as error:
                self._report(error)
        return grid

    def _shelves(self, n: int) -> dict[Path, int]:
        return self._previews if n == PREVIEW_SIZE else self._full

    def _put(self, folder: Path, limit: int, key: str, data: bytes) -> None:
        def put(cache: Any) -> None:
            with cache.transact():
                while cache.volume() + len(data) > limit and len(cache):
                    cache.delete(next(iter(cache)))  # the oldest
            try:
                cache.set(key, data)
            except OSError:
                with suppress(Exception):
                    cache.check(fix=True)  # removes the half-written file from a full disk
                raise

        with_cache(folder, put, self._report)

    def _report(self, error: Exception) -> None:
        """Log each kind of fault once, whichever worker or job meets it first."""
        with suppress(OSError):
            kind = "unusable" if isinstance(error, OSError | OperationalError) else "damaged"
            (private(self._reported) / kind).touch(exist_ok=False)
            log.warning(
                "The cache in %s failed (%s). Answers stay correct, but may be slower. "
                "If this lasts, check that BEEHIVE_CACHE_DIR is writable and has room.",
                self.cache_folder,
                error,
            )
