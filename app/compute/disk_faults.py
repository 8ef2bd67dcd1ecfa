"""Tells the admin of each kind of disk fault, once in each worker.

A job's process lives for one job only, so it would log the same fault for every job. It sends its
faults to its worker instead, which remembers what it has logged.
"""

import errno
import logging
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .job import NO_QUEUE, NO_SPACE, JobError

_NO_SPACE_CODES = (errno.ENOSPC, errno.EDQUOT)
_PROBE_BYTES = 100_000  # more than a transaction of the queue writes

# Each is a kind of fault, and takes the folder and the error.
_CACHE_DAMAGED = "The cache in %s was damaged or deleted (%s). What it lost is computed again."
_CACHE_UNUSABLE = (
    "The cache in %s failed (%s). Answers stay correct, but may be slower. "
    "If this lasts, check that BEEHIVE_CACHE_DIR is writable and has room."
)
_RUNTIME_DAMAGED = "Files in the runtime folder %s were damaged or deleted (%s), and are made anew."
_RUNTIME_FULL = (
    "The runtime folder %s is out of space (%s), so jobs fail. Free some space or inodes there, "
    "or restart with TMPDIR set to a folder with room."
)
_RUNTIME_UNUSABLE = (
    "The runtime folder %s cannot be used (%s), so jobs fail. Make it writable, or restart with "
    "TMPDIR set to another folder."
)

log = logging.getLogger("beehive")


@dataclass(frozen=True, kw_only=True)
class DiskFault:
    """One line for the log."""

    level: int
    template: str
    folder: Path
    error_text: str


_logged: set[tuple[str, Path]] = set()  # templates and folders


def log_once(fault: DiskFault) -> None:
    """Log the fault, unless this process has logged one of its kind for the same folder."""
    if (fault.template, fault.folder) not in _logged:
        _logged.add((fault.template, fault.folder))
        log.log(fault.level, fault.template, fault.folder, fault.error_text)


_handler: Callable[[DiskFault], None] = log_once


def set_handler(handler: Callable[[DiskFault], None]) -> None:
    """Pass this process's faults to `handler`, in place of logging them."""
    global _handler
    _handler = handler


def cache_damaged(folder: Path, error: Exception) -> None:
    """Report that the cache has lost results, which are computed again when needed."""
    _report(logging.WARNING, _CACHE_DAMAGED, folder, error)


def cache_failed(folder: Path, error: Exception) -> None:
    """Report that the cache cannot be used, which the server can do without."""
    _report(logging.WARNING, _CACHE_UNUSABLE, folder, error)


def runtime_folder_damaged(folder: Path, error: Exception) -> None:
    """Report that the runtime folder has lost files, which are made anew."""
    _report(logging.WARNING, _RUNTIME_DAMAGED, folder, error)


def runtime_folder_failed(folder: Path, error: Exception) -> JobError:
    """Report a fault that stops jobs, and return a JobError that the caller may raise."""
    if _is_out_of_space(error, folder):
        _report(logging.ERROR, _RUNTIME_FULL, folder, error)
        return JobError(NO_SPACE)
    _report(logging.ERROR, _RUNTIME_UNUSABLE, folder, error)
    return JobError(NO_QUEUE)


def _report(level: int, template: str, folder: Path, error: Exception) -> None:
    _handler(DiskFault(level=level, template=template, folder=folder, error_text=str(error)))


def _is_out_of_space(error: Exception, folder: Path) -> bool:
    if getattr(error, "errno", None) in _NO_SPACE_CODES:
        return True
    if getattr(error, "sqlite_errorname", None) == "SQLITE_FULL":
        return True
    # SQLite and diskcache often hide the cause, as for a lack of inodes, so we ask the disk itself.
    try:
        with tempfile.TemporaryDirectory(dir=folder) as probe_folder:
            Path(probe_folder, "probe").write_bytes(bytes(_PROBE_BYTES))
    except OSError as probe_error:
        return probe_error.errno in _NO_SPACE_CODES
    return False
