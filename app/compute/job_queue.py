"""Who waits for which job. Any worker or job may die, so nothing here relies on a clean-up."""

import json
import os
import secrets
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import psutil

from .storage import with_cache

T = TypeVar("T")
WAITER_TIMEOUT = 10.0  # seconds without a poll, after which a tab counts as closed
STALLED = 120.0  # seconds without progress, after which a job counts as hung
FAILED = {"error": "The computation stopped before it finished. Please try again."}
LOST = {"error": "The server has forgotten this job. Please try again.", "lost": True}
BUSY = {"error": "The server is busy with other grids. Please try again in a minute."}


def _birth(process: psutil.Process) -> float:
    """Linux dates a process from the boot, and the boot's date moves whenever the clock is set."""
    return process.create_time() - (psutil.boot_time() if sys.platform == "linux" else 0)


@dataclass
class Job:
    ask: Any
    tickets: dict[str, float] = field(default_factory=dict)  # each with its latest poll
    run: str | None = None  # names this attempt, once it has a slot
    process: tuple[int, float] = (0, 0)  # with its start time, as numbers get reused
    heard: float = 0
    progress: Any = None
    result: Any = None

    def held_by(self, pid: int) -> None:
        self.process, self.heard = (pid, _birth(psutil.Process(pid))), time.monotonic()

    def alive(self) -> bool:
        try:
            process = psutil.Process(self.process[0])
            same = abs(_birth(process) - self.process[1]) < 2
            working = process.status() != psutil.STATUS_ZOMBIE
        except psutil.Error:
            return False
        return same and working and time.monotonic() - self.heard < STALLED


Jobs = dict[str, Job]  # by key, in order of arrival


@dataclass(frozen=True)
class JobQueue:
    folder: Path
    slots: int
    max_waiting: int

    def join(self, ticket: str, key: str, ask: Any, result: Any = None) -> None:
        """Wait for the job with this key, or leave an answer for this ticket alone."""

        def join(jobs: Jobs) -> None:
            shared = jobs.get(key)
            if shared and shared.result is not None:  # ended, but others have yet to hear of it
                jobs[secrets.token_hex(8)] = jobs.pop(key)
            pending = sum(job.result is None for job in jobs.values())
            full = key not in jobs and pending >= self.slots + self.max_waiting
            if result or full:
                job = jobs[ticket] = Job(None, result=result or BUSY)
            else:
                job = jobs.setdefault(key, Job(ask))
            job.tickets[ticket] = time.monotonic()

        self._change(join)

    def leave(self, ticket: str) -> None:
        self._change(lambda jobs: [job.tickets.pop(ticket, None) for job in jobs.values()])

    def poll(self, ticket: str) -> tuple[Job, int, list[Job]]:
        """The ticket's job, its place in the queue (0 if none), and jobs the caller must start."""

        def poll(jobs: Jobs) -> tuple[Job, int, list[Job]]:
            pending = [job for job in jobs.values() if job.result is None]
            waiting = [job for job in pending if not job.run]
            free = max(0, self.slots - len(pending) + len(waiting))
            starting, waiting = waiting[:free], waiting[free:]
            for job in starting:
                job.run = secrets.token_hex(8)
                job.held_by(os.getpid())  # until its own process reports
            for job in jobs.values():
                if ticket in job.tickets:
                    job.tickets[ticket] = time.monotonic()
                    return job, waiting.index(job) + 1 if job in waiting else 0, starting
            return Job(None, result=LOST), 0, starting

        return self._change(poll)

    def report(self, run: str, progress: Any = None, result: Any = None) -> bool:
        """Record the news of an attempt. False means that nobody wants it any more."""

        def report(jobs: Jobs) -> bool:
            for job in jobs.values():
                if job.run == run and job.result is None:
                    job.held_by(os.getpid())
                    job.progress, job.result = progress, result
                    return True
            return False

        return self._change(report)

    def secret(self, fresh: bytes) -> bytes:
        def share(cache: Any) -> bytes:
            cache.add("secret", fresh)
            return bytes(cache["secret"])

        return with_cache(self.folder, share)

    def _change(self, action: Callable[[Jobs], T]) -> T:
        def change(cache: Any) -> T:
            with cache.transact():
                jobs = _tidied(cache.get("jobs", b"{}"))
                outcome = action(jobs)
                cache["jobs"] = json.dumps({key: vars(job) for key, job in jobs.items()}).encode()
            return outcome

        return with_cache(self.folder, change)


def _tidied(stored: bytes) -> Jobs:
    try:
        jobs = {key: Job(**fields) for key, fields in json.loads(stored).items()}
    except (ValueError, TypeError):  # damaged, or another version's
        return {}
    now = time.monotonic()
    for job in jobs.values():
        job.tickets = {
            name: seen for name, seen in job.tickets.items() if 0 <= now - seen < WAITER_TIMEOUT
        }
        if job.run and job.result is None and not job.alive():
            job.result = FAILED
    return {key: job for key, job in jobs.items() if job.tickets}
