"""Starts a job's process from the test's own, which then plays the worker."""

import os

import psutil

from app.compute.job import CallbackCall
from app.compute.job_process import JobProcess


def _is_resource_tracker(process):
    try:
        return "resource_tracker" in " ".join(process.cmdline())
    except psutil.NoSuchProcess:  # a quick job may have ended already
        return False


def start_job(queue, work, start_method="fork"):
    """Start a job for the waiter "page", and return its process."""
    queue.join("page", "job", CallbackCall(callback_name="name", arguments=[]))
    (attempt_id,) = queue.poll("page").calls_to_start
    before = set(psutil.Process().children())
    JobProcess(
        queue=queue,
        attempt_id=attempt_id,
        title="test's work",
        start_method=start_method,
        prepare=os.getpid,
        work=work,
    ).start()
    started = set(psutil.Process().children()) - before
    (process,) = [each for each in started if not _is_resource_tracker(each)]
    return process
