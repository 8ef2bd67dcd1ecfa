"""The process that runs one attempt at a job: how it starts, reports and ends."""

import logging
import multiprocessing
import os
import signal
import stat
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from .bytes_cache import DISK_LOCK
from .job import FAILED, AttemptId, JobResult
from .job_queue import JobQueue

SetProgress = Callable[[Any], None]

REPORT_INTERVAL = 0.1  # seconds; progress that comes sooner is not passed on
_NICENESS = 10  # sliders come first
_STANDARD_DESCRIPTORS = (0, 1, 2)

log = logging.getLogger("beehive")


@dataclass(frozen=True, kw_only=True)
class JobProcess:
    """One attempt's process. The manager makes it, and a spawned process gets a pickled copy."""

    queue: JobQueue
    attempt_id: AttemptId
    start_method: str  # multiprocessing's: "fork" or "spawn"
    work: Callable[[SetProgress], Any]  # returns the job's value, as JSON data

    def start(self) -> None:
        """Start the process and return at once. However it ends, the job gets a result."""
        context: Any = multiprocessing.get_context(self.start_method)
        process = context.Process(target=self._run_in_child, daemon=True)
        try:
            with DISK_LOCK:  # never fork in the middle of another thread's transaction
                process.start()
        except OSError as error:
            log.warning("A job could not start (%s).", error)
            self.queue.report(self.attempt_id, result=FAILED)
            return
        threading.Thread(target=self._wait_for_exit, args=(process,), daemon=True).start()

    def _wait_for_exit(self, process: BaseProcess) -> None:
        """Collect the process, so that it leaves no zombie, and fail the job if it still runs."""
        process.join()
        was_unfinished = self.queue.report(self.attempt_id, result=FAILED)
        if was_unfinished:
            log.warning("A job ended without a result (exit code %s).", process.exitcode)

    def _run_in_child(self) -> None:
        # A fork inherits the web worker's signal handlers, which would not end a job.
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if self.start_method == "fork":
            _release_inherited_sockets()
        if hasattr(os, "nice"):
            os.nice(_NICENESS)

        reporter = _ProgressReporter(queue=self.queue, attempt_id=self.attempt_id)
        with suppress(_JobAbandonedError):
            reporter.set_progress(None)  # takes over the slot from the worker
            value = self.work(reporter.set_progress)
            self.queue.report(self.attempt_id, result=JobResult(value=value))


class _JobAbandonedError(Exception):
    """Raised through the work to end a job that has no waiters left, or whose worker has died."""


@dataclass(kw_only=True)
class _ProgressReporter:
    """Passes a job's progress to the queue, and stops the work once it is no longer wanted.

    A job stops itself in this way, as a kill could leave half a file in the cache.
    """

    queue: JobQueue
    attempt_id: AttemptId
    reported_at: float = 0.0  # on the monotonic clock

    def set_progress(self, progress: Any) -> None:
        now = time.monotonic()
        if now - self.reported_at < REPORT_INTERVAL:
            return
        self.reported_at = now
        worker = multiprocessing.parent_process()
        if worker is None or not worker.is_alive():
            raise _JobAbandonedError
        is_wanted = self.queue.report(self.attempt_id, progress=progress)
        if not is_wanted:
            raise _JobAbandonedError


def _release_inherited_sockets() -> None:
    """Let go of the worker's sockets, which would keep visitors' connections and the port open.

    Each is replaced and not closed, as inherited objects still hold its number, and could
    otherwise close or write to whichever file got that number next.
    """
    null_descriptor = os.open(os.devnull, os.O_RDWR)
    descriptors = [int(path.name) for path in Path("/dev/fd").iterdir()]
    for descriptor in descriptors:
        if descriptor in _STANDARD_DESCRIPTORS:  # the log may go to a socket
            continue
        with suppress(OSError):  # the descriptor that read the listing is closed by now
            if stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                os.dup2(null_descriptor, descriptor)
