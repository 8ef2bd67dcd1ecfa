"""Faults of the disk are told apart, and a worker logs each kind once."""

import errno
import threading
from functools import partial

import pytest

from app.compute import disk_faults
from app.compute.folders import make_runtime_folder
from app.compute.job import NO_QUEUE, NO_SPACE, JobError
from app.compute.job_queue import JobQueue
from tests.app.compute.processes import start_job
from tests.live import until


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EDQUOT])
def test_a_full_disk_is_logged_once(tmp_path, caplog, code):
    for _ in range(3):
        error = disk_faults.runtime_folder_failed(tmp_path, OSError(code, "Full"))
        assert error.result == NO_SPACE
    (message,) = caplog.messages
    assert f"{tmp_path} is out of space" in message


def meet_a_full_cache(folder, set_progress):
    disk_faults.cache_failed(folder, OSError(errno.ENOSPC, "Full"))


@pytest.mark.parametrize("start_method", ["fork", pytest.param("spawn", marks=pytest.mark.slow)])
def test_a_fault_that_only_jobs_meet_is_logged_once_by_their_worker(
    tmp_path, caplog, capfd, start_method
):
    queue = JobQueue(folder=tmp_path / "queue", slots=1, max_waiting=1)
    earlier_threads = set(threading.enumerate())
    for _ in range(2):
        start_job(queue, partial(meet_a_full_cache, tmp_path), start_method)
        assert until(lambda: queue.poll("page").result).error is None
        queue.leave("page")
    until(lambda: set(threading.enumerate()) <= earlier_threads)  # those that watch the jobs
    (message,) = caplog.messages
    assert f"The cache in {tmp_path} failed" in message
    assert capfd.readouterr().err == ""  # where a job's own log would go


def test_another_fault_is_not_called_a_lack_of_space(tmp_path, caplog):
    (tmp_path / "queue").touch()  # a file, where the queue needs a folder
    queue = JobQueue(folder=tmp_path / "queue", slots=1, max_waiting=1)
    for _ in range(2):
        with pytest.raises(JobError) as caught:
            queue.poll("waiter")
        assert caught.value.result == NO_QUEUE
    (message,) = caplog.messages
    assert f"{tmp_path} cannot be used" in message


def test_a_damaged_queue_is_logged_and_made_anew(tmp_path, caplog):
    queue = JobQueue(folder=tmp_path / "queue", slots=1, max_waiting=1)
    queue.poll("waiter")
    (tmp_path / "queue/cache.db").write_bytes(b"not what it was" * 100)
    assert queue.poll("waiter").result.is_lost
    (message,) = caplog.messages
    assert "damaged" in message


def test_a_tmpdir_that_cannot_be_used_is_logged(tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("TMPDIR", str(tmp_path / "missing"))
    make_runtime_folder(tmp_path).rmdir()
    (message,) = caplog.messages
    assert f"cannot be in {tmp_path / 'missing'}" in message
