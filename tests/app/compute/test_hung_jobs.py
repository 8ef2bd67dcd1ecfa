"""A job that stops reporting is killed, whether or not anyone still waits for it."""

import signal
import time
from functools import partial

import pytest

from app.compute import job, job_process
from app.compute.job import FAILED
from app.compute.job_queue import JobQueue
from tests.app.compute.processes import start_job
from tests.live import TIMEOUT, until

KILLED = "hung, and has been killed."


@pytest.fixture
def queue(tmp_path, monkeypatch):
    monkeypatch.setattr(job, "ATTEMPT_TIMEOUT", 1)
    monkeypatch.setattr(job_process, "_NICENESS", 0)  # or other tests would starve it
    # Only the worker's own watch is under test.
    monkeypatch.setattr(job.Attempt, "has_stalled", lambda attempt: False)
    return JobQueue(folder=tmp_path / "queue", slots=1, max_waiting=1)


def sleep(set_progress):
    time.sleep(TIMEOUT)


def freeze(set_progress):
    signal.raise_signal(signal.SIGSTOP)


@pytest.mark.parametrize("work", [sleep, freeze])
def test_a_silent_job_is_killed_and_fails(queue, caplog, work):
    process = start_job(queue, work)
    assert until(lambda: queue.poll("page").result) == FAILED
    until(lambda: f"test's work, in process {process.pid}, {KILLED}" in caplog.text)
    assert not process.is_running()
    assert "memory" not in caplog.text


def test_a_silent_job_is_killed_after_its_page_has_cancelled(queue, caplog):
    def cancel_and_sleep(set_progress):
        queue.leave("page")
        sleep(set_progress)

    process = start_job(queue, cancel_and_sleep)
    until(lambda: KILLED in caplog.text)
    assert not process.is_running()


def test_a_spawned_job_that_hangs_in_its_imports_holds_up_nothing(
    queue, caplog, tmp_path, monkeypatch
):
    hook = "import sys, time\nif '--multiprocessing-fork' in sys.orig_argv:\n    time.sleep(120)\n"
    (tmp_path / "sitecustomize.py").write_text(hook)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    larger_than_a_pipe = partial(print, bytes(1_000_000))
    start_job(queue, larger_than_a_pipe, "spawn")
    assert until(lambda: queue.poll("page").result) == FAILED
    until(lambda: KILLED in caplog.text)


@pytest.mark.slow
def test_a_job_that_reports_may_outlast_the_timeout(queue, monkeypatch):
    monkeypatch.setattr(job, "ATTEMPT_TIMEOUT", 3)

    def keep_reporting(set_progress):
        end = time.monotonic() + 1.2 * job.ATTEMPT_TIMEOUT
        while time.monotonic() < end:
            set_progress(0.5)
            time.sleep(0.05)
        return "done"

    start_job(queue, keep_reporting)
    assert until(lambda: queue.poll("page").result).value == "done"
