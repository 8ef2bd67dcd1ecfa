"""The job queue: which jobs run, which are next, and who waits for each.

No process is in charge of it. It is one JSON value on disk, which every worker and every job reads,
changes and writes back in a single transaction. Any of them may be killed at any moment, so nothing
relies on a clean-up: each transaction first clears away the waiters and attempts that have gone.
job.py defines the records and the identifiers.
"""

import json
import logging
import secrets
import sqlite3
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import diskcache

from . import disk_faults
from .bytes_cache import BytesCache
from .job import (
    ATTEMPT_TIMEOUT,
    BUSY,
    FAILED,
    LOST,
    Attempt,
    AttemptId,
    CallbackCall,
    Job,
    JobError,
    JobId,
    JobResult,
    WaiterId,
)

T = TypeVar("T")
Jobs = dict[JobId, Job]  # in order of arrival

WAITER_TIMEOUT = 10.0  # seconds without a poll, after which a waiter's tab counts as closed
_RANDOM_ID_BYTES = 8

log = logging.getLogger("beehive")


@dataclass(frozen=True, kw_only=True)
class JobStatus:
    """What the queue tells the manager when a waiter polls."""

    result: JobResult | None  # of the waiter's job; None until it has finished
    progress: Any = None  # of the waiter's job
    queue_position: int = 0  # 1 if the waiter's job is the next to start; 0 unless it is queued
    # Jobs, anyone's, that this poll gave a slot. The caller must start their processes.
    calls_to_start: dict[AttemptId, CallbackCall]


class JobQueue:
    """One process's handle on the queue that all processes with the same folder share.

    The manager joins, polls and leaves on behalf of pages, and each job's process reports. Every
    method raises JobError if the disk fails. `folder` lies directly in the runtime folder.
    """

    def __init__(self, *, folder: Path, slots: int, max_waiting: int) -> None:
        self._cache = BytesCache(folder)
        self._runtime_folder = folder.parent
        self._slots = slots  # jobs that may run at once
        self._max_waiting = max_waiting  # jobs that may be queued besides

    def join(self, waiter_id: WaiterId, job_id: JobId, call: CallbackCall) -> None:
        """Wait for the job with this id, and queue it if it is new.

        Raises JobError if there is no room for a new job.
        """

        def add_waiter(jobs: Jobs) -> None:
            if job_id in jobs and jobs[job_id].is_finished:
                # Its result is only for those who waited for it, so a new job takes over the id.
                jobs[_unique_job_id()] = jobs.pop(job_id)
            if job_id not in jobs:
                if self._is_full(jobs):
                    raise JobError(BUSY)
                jobs[job_id] = Job(call=call)
            jobs[job_id].waiters[waiter_id] = time.monotonic()

        self._update(add_waiter)

    def leave(self, waiter_id: WaiterId) -> None:
        """Stop waiting. The job goes on for as long as it has other waiters."""

        def remove_waiter(jobs: Jobs) -> None:
            for job in jobs.values():
                job.waiters.pop(waiter_id, None)

        self._update(remove_waiter)

    def poll(self, waiter_id: WaiterId) -> JobStatus:
        """Give out any free slots, note that the waiter is still there, and describe its job."""

        def advance(jobs: Jobs) -> JobStatus:
            calls_to_start = self._fill_free_slots(jobs)
            for job in jobs.values():
                if waiter_id in job.waiters:
                    job.waiters[waiter_id] = time.monotonic()
                    return JobStatus(
                        result=job.result,
                        progress=job.progress,
                        queue_position=_queue_position(jobs, job),
                        calls_to_start=calls_to_start,
                    )
            return JobStatus(result=LOST, calls_to_start=calls_to_start)

        return self._update(advance)

    def report(
        self, attempt_id: AttemptId, *, progress: Any = None, result: JobResult | None = None
    ) -> bool:
        """Record an attempt's progress, or finish its job with a result.

        Return False, and record nothing, if the job has finished already or has been dropped.
        """

        def record(jobs: Jobs) -> bool:
            for job in jobs.values():
                if job.attempt and job.attempt.id == attempt_id and not job.is_finished:
                    job.attempt = Attempt.in_this_process(attempt_id)
                    job.progress = progress
                    job.result = result
                    return True
            return False

        return self._update(record)

    def share_secret(self, proposal: bytes) -> bytes:
        """Return a secret that all workers agree on: the first that any of them proposed."""

        def keep_first(cache: diskcache.Cache) -> bytes:
            cache.add("secret", proposal)
            return bytes(cache["secret"])

        return self._use_cache(keep_first)

    def _is_full(self, jobs: Jobs) -> bool:
        unfinished = [job for job in jobs.values() if not job.is_finished]
        return len(unfinished) >= self._slots + self._max_waiting

    def _fill_free_slots(self, jobs: Jobs) -> dict[AttemptId, CallbackCall]:
        """Give each free slot to the oldest queued job, and return what has to be started."""
        running = [job for job in jobs.values() if job.is_running]
        queued = [job for job in jobs.values() if job.is_queued]
        free_slots = max(0, self._slots - len(running))
        calls_to_start = {}
        for job in queued[:free_slots]:
            attempt_id = AttemptId(secrets.token_hex(_RANDOM_ID_BYTES))
            # This worker holds the slot until the job's own process reports. Should the worker
            # die before then, the slot is freed like that of any dead attempt.
            job.attempt = Attempt.in_this_process(attempt_id)
            calls_to_start[attempt_id] = job.call
        return calls_to_start

    def _update(self, change: Callable[[Jobs], T]) -> T:
        """Load the jobs, let `change` alter them, and store them, all in one transaction."""

        def transact(cache: diskcache.Cache) -> T:
            with cache.transact():
                jobs = _parse_jobs(cache.get("jobs", b"{}"))
                _drop_abandoned_jobs(jobs)
                _fail_dead_attempts(jobs)
                returned = change(jobs)
                cache["jobs"] = json.dumps(jobs, default=vars).encode()
            return returned

        return self._use_cache(transact)

    def _use_cache(self, action: Callable[[diskcache.Cache], T]) -> T:
        on_damage = partial(disk_faults.runtime_folder_damaged, self._runtime_folder)
        try:
            return self._cache.use(action, on_damage=on_damage)
        except (OSError, sqlite3.Error) as error:
            raise disk_faults.runtime_folder_failed(self._runtime_folder, error) from error


def _unique_job_id() -> JobId:
    """Return an id under which no later request can find, and so join, a job."""
    return JobId(secrets.token_hex(_RANDOM_ID_BYTES))


def _queue_position(jobs: Jobs, job: Job) -> int:
    if not job.is_queued:
        return 0
    queued = [other for other in jobs.values() if other.is_queued]
    return queued.index(job) + 1


def _parse_jobs(stored: bytes) -> Jobs:
    try:
        return {job_id: Job.from_json(fields) for job_id, fields in json.loads(stored).items()}
    except (ValueError, TypeError):  # damaged, or written by another version
        return {}


def _drop_abandoned_jobs(jobs: Jobs) -> None:
    """Forget the waiters that have stopped polling, and then the jobs that have no waiters."""
    now = time.monotonic()
    for job_id, job in list(jobs.items()):
        # A time in the future is from before a reboot, which restarts the monotonic clock.
        job.waiters = {
            waiter_id: polled_at
            for waiter_id, polled_at in job.waiters.items()
            if 0 <= now - polled_at < WAITER_TIMEOUT
        }
        if not job.waiters:
            del jobs[job_id]


def _fail_dead_attempts(jobs: Jobs) -> None:
    for job in jobs.values():
        if job.attempt is None or job.is_finished:
            continue
        if not job.attempt.has_process():
            job.result = FAILED  # the worker that started it knows why, and logs that
        elif job.attempt.has_stalled():
            job.result = FAILED
            log.warning(
                "The job for the %s, in process %s, has been silent for %.0f s and counts as "
                "hung. The machine may be overloaded.",
                job.call.title,
                job.attempt.pid,
                ATTEMPT_TIMEOUT,
            )
