"""The process that runs one attempt at a job: how it starts, reports and ends.

Its progress and its result go to the job queue. A pipe to the worker that started it carries a
heartbeat with each report, and any disk fault that the worker should log.
"""

import logging
import multiprocessing
import os
import signal
import stat
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from beehive_core import ParameterError
from beehive_core.solver import compiled

from . import disk_faults, job
from .bytes_cache import DISK_LOCK
from .disk_faults import DiskFault
from .job import FAILED, AttemptId, JobError, JobResult
from .job_queue import WAITER_TIMEOUT, JobQueue
from .spawning import start_process

SetProgress = Callable[[Any], None]

REPORT_INTERVAL = 0.1  # seconds; progress that comes sooner is not passed on
_ORPHAN_GRACE = 1.0  # seconds that a job has to stop by itself, once its worker has gone
_FULL_DISK_PAUSE = 0.5  # seconds
_NICENESS = 19  # the lowest priority, below that of sliders and previews
_STANDARD_DESCRIPTORS = (0, 1, 2)
_HEARTBEAT = "alive"

log = logging.getLogger("beehive")


@dataclass(frozen=True, kw_only=True)
class JobProcess:
    """One attempt's process. The manager makes it, and a spawned process gets a pickled copy."""

    queue: JobQueue
    attempt_id: AttemptId
    title: str  # what the log calls the job
    start_method: str  # multiprocessing's: "fork" or "spawn"
    prepare: Callable[[], None]  # runs first in the new process
    work: Callable[[SetProgress], Any]  # returns the job's value, as JSON data

    def start(self) -> None:
        """Start the process and return at once. However it ends, the job gets a result."""
        try:
            process, from_job = start_process(self._run_in_child, start_method=self.start_method)
        except Exception as error:  # the system has no room, or the work cannot be pickled
            log.error("The job for the %s could not start (%r).", self.title, error)
            self.queue.report(self.attempt_id, result=FAILED)
            return
        threading.Thread(target=self._supervise, args=(process, from_job), daemon=True).start()

    def _supervise(self, process: BaseProcess, from_job: Connection) -> None:
        """Reap the process, so that it leaves no zombie, and fail the job if it still runs."""
        with from_job:
            has_hung = not _listen_until_exit(process, from_job)
        if has_hung:
            process.kill()
        process.join()
        with DISK_LOCK:  # a thread that starts a process may be reaping this one just now
            exit_code = process.exitcode
        if exit_code:  # a job that is cancelled, or that has reported its own fault, exits with 0
            ending = "hung, and has been killed." if has_hung else _explain_exit(exit_code)
            log.warning("The job for the %s, in process %s, %s", self.title, process.pid, ending)
        self._fail_unless_finished()

    def _fail_unless_finished(self) -> None:
        """Free the slot, which on a full disk has to wait for room.

        Nobody can poll meanwhile, so by the deadline the job has no waiters and holds no slot.
        """
        deadline = time.monotonic() + WAITER_TIMEOUT
        while time.monotonic() < deadline:
            try:
                self.queue.report(self.attempt_id, result=FAILED)
                return
            except JobError:
                time.sleep(_FULL_DISK_PAUSE)

    def _run_in_child(self, to_worker: Connection) -> None:
        self.prepare()
        disk_faults.set_handler(partial(_tell_worker, to_worker))
        compiled.log.setLevel(logging.ERROR)  # the server has warned of Numba's cache at its start
        # A fork inherits the web worker's signal handlers, which would not end a job.
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if self.start_method == "fork":
            _release_inherited_sockets()
        if hasattr(os, "nice"):
            os.nice(_NICENESS)
        threading.Thread(target=_exit_after_worker, daemon=True).start()

        with suppress(_JobAbandonedError, JobError):  # either way, nobody can be told
            self.queue.report(self.attempt_id, result=self._do_work(to_worker))
        # Python's own exit joins the threads of every pool. A fork is such a thread itself, so in
        # Python 3.11 that fails, and the exit code would be 1.
        sys.stdout.flush()
        os._exit(0)

    def _do_work(self, to_worker: Connection) -> JobResult:
        reporter = _ProgressReporter(
            queue=self.queue, attempt_id=self.attempt_id, to_worker=to_worker
        )
        try:
            reporter.set_progress(None)  # takes over the slot from the worker
            return JobResult(value=self.work(reporter.set_progress))
        except _JobAbandonedError:
            raise
        except JobError as error:
            return error.result
        except ParameterError as error:
            return JobResult(error=str(error))
        except Exception:
            log.exception("The job for the %s failed.", self.title)
            return FAILED


def _listen_until_exit(process: BaseProcess, from_job: Connection) -> bool:
    """Take the job's messages until its process exits. Return False if it falls silent first.

    This is the job's watchdog. The job queue could not do that: it forgets a cancelled job, and a
    hung one may keep it locked.
    """
    sources: list[Connection | int] = [process.sentinel, from_job]
    while ready := wait(sources, timeout=job.ATTEMPT_TIMEOUT):
        if from_job not in ready:  # so it has exited, and no message is left unread
            return True
        try:
            message = from_job.recv()
        except (EOFError, OSError):  # the process is about to end
            sources = [process.sentinel]
        else:
            if isinstance(message, DiskFault):
                disk_faults.log_once(message)
    return False


def _tell_worker(to_worker: Connection, message: DiskFault | str) -> None:
    with suppress(OSError):  # the worker has just died
        to_worker.send(message)


def _explain_exit(exit_code: int) -> str:
    """Return the end of a sentence on how a process died. Minus n stands for signal n."""
    if exit_code > 0:
        return f"ended with exit code {exit_code}."
    names = {int(known): known.name for known in signal.Signals}
    name = names.get(-exit_code, f"signal {-exit_code}")
    if name == "SIGKILL":
        cause = (
            "Unless someone killed it, memory ran out: give the server more (BEEHIVE_MEMORY under "
            "compose), or lower BEEHIVE_JOBS or BEEHIVE_MAX_GRID."
        )
    elif name == "SIGXCPU":
        cause = "It reached the limit on CPU time (ulimit -t)."
    elif name in ("SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGABRT"):
        cause = "Compiled code crashed. If this recurs, delete Numba's cache and restart."
    else:
        cause = "Someone stopped it, or the whole server."
    return f"was killed by {name}. {cause}"


def _exit_after_worker() -> None:
    """End a job that outlives its worker, even one that is too busy to report."""
    worker = multiprocessing.parent_process()
    assert worker is not None
    worker.join()
    time.sleep(_ORPHAN_GRACE)
    os._exit(0)


class _JobAbandonedError(Exception):
    """Raised through the work to end a job that has no waiters left, or whose worker has died."""


@dataclass(kw_only=True)
class _ProgressReporter:
    """Passes a job's progress to the queue, and stops the work once it is no longer wanted.

    A job stops itself in this way, as a kill could leave half a file in the cache. Only one that
    has stopped reporting is killed.
    """

    queue: JobQueue
    attempt_id: AttemptId
    to_worker: Connection
    reported_at: float = 0.0  # on the monotonic clock

    def set_progress(self, progress: Any) -> None:
        now = time.monotonic()
        if now - self.reported_at < REPORT_INTERVAL:
            return
        self.reported_at = now
        worker = multiprocessing.parent_process()
        if worker is None or not worker.is_alive():
            raise _JobAbandonedError
        _tell_worker(self.to_worker, _HEARTBEAT)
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
