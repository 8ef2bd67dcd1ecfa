"""What the job queue records about one job, and the identifiers that the whole package uses.

manager.py follows a job from its request to its reply. The records here are shared between
processes as JSON, and their times come from time.monotonic(), which no setting of the clock moves.
"""

import os
import sys
import time
from dataclasses import dataclass, field
from typing import Any, NewType

import psutil

# Names one waiter: one request of one page, from when it is sent until it is answered or
# cancelled. A job can have many waiters, and is dropped when it has none.
WaiterId = NewType("WaiterId", str)

# Names the work that a job does. Equal requests have the same job id, and so share one job.
JobId = NewType("JobId", str)

# Names one attempt: one job's turn in a slot. A job's process reports under this and not under the
# job id, so that the process of a dropped job cannot be taken for that of a later, equal one.
AttemptId = NewType("AttemptId", str)

# The values of a callback's inputs, by position or by name.
Arguments = list[Any] | dict[str, Any]

ATTEMPT_TIMEOUT = 120.0  # seconds without a report, after which an attempt counts as hung
_START_TIME_TOLERANCE = 2.0  # seconds by which two readings of one process's start may differ


@dataclass(frozen=True, kw_only=True)
class CallbackCall:
    """What a job has to run, in a form that any worker can start."""

    callback_name: str  # Dash's name for the background callback, the same in every worker
    arguments: Arguments
    title: str = ""  # what the log calls the job


@dataclass(frozen=True, kw_only=True)
class JobResult:
    """How a job ended, which the manager passes on to each waiter."""

    value: Any = None  # what the callback returned, as JSON data
    error: str | None = None  # or else a message for the user
    is_lost: bool = False  # the queue does not know the waiter, so the page should ask again


FAILED = JobResult(error="The computation stopped before it finished. Please try again.")
LOST = JobResult(error="The server has forgotten this job. Please try again.", is_lost=True)
BUSY = JobResult(error="The server is busy with other grids. Please try again in a minute.")
NO_SPACE = JobResult(error="The server is out of disk space. Ask its admin to free some.")
NO_QUEUE = JobResult(error="The server cannot write its files. Ask its admin to read its log.")


class JobError(Exception):
    """Ends a job with `result`, which is sent to all who wait for it. It is not logged."""

    def __init__(self, result: JobResult) -> None:
        super().__init__(result)
        self.result = result


@dataclass(frozen=True, kw_only=True)
class Attempt:
    """A job's hold on a slot, with all that any worker needs to tell whether it still runs."""

    id: AttemptId
    pid: int  # the process that last reported
    process_started_at: float  # tells that process from a later one with the same pid
    reported_at: float

    @classmethod
    def in_this_process(cls, attempt_id: AttemptId) -> "Attempt":
        """Return the attempt as held by the calling process, and just heard from."""
        pid = os.getpid()
        return cls(
            id=attempt_id,
            pid=pid,
            process_started_at=_start_time(psutil.Process(pid)),
            reported_at=time.monotonic(),
        )

    def has_stalled(self) -> bool:
        return time.monotonic() - self.reported_at >= ATTEMPT_TIMEOUT

    def has_process(self) -> bool:
        """Return whether its process still exists."""
        try:
            process = psutil.Process(self.pid)
            started_at = _start_time(process)
            has_exited = process.status() == psutil.STATUS_ZOMBIE
        except psutil.Error:
            return False
        is_same_process = abs(started_at - self.process_started_at) < _START_TIME_TOLERANCE
        return is_same_process and not has_exited


@dataclass(kw_only=True)
class Job:
    """One entry of the job queue. It is queued, then running, then finished."""

    call: CallbackCall
    waiters: dict[WaiterId, float] = field(default_factory=dict)  # when each last polled
    attempt: Attempt | None = None  # set once the job has a slot
    progress: Any = None  # what the callback last gave to set_progress
    result: JobResult | None = None  # set once the job has finished

    @property
    def is_queued(self) -> bool:
        return self.result is None and self.attempt is None

    @property
    def is_running(self) -> bool:
        return self.result is None and self.attempt is not None

    @property
    def is_finished(self) -> bool:
        return self.result is not None

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Job":
        """Rebuild a job from its stored fields. Raises TypeError if they are not a job's."""
        job = cls(**fields)
        job.call = CallbackCall(**fields["call"])
        if fields.get("attempt") is not None:
            job.attempt = Attempt(**fields["attempt"])
        if fields.get("result") is not None:
            job.result = JobResult(**fields["result"])
        return job


def _start_time(process: psutil.Process) -> float:
    """Return when the process started, on a scale that setting the clock does not move."""
    if sys.platform == "linux":
        # Linux dates a process from the boot, and the boot's date moves with the clock.
        return process.create_time() - psutil.boot_time()
    return process.create_time()
