"""The process that compiles the later models for a server, and how each side watches the other.

Both sides poll. A pipe would be simpler, but on Windows a thread that is blocked on reading a piped
standard input makes SciPy's libraries hang as they load (numpy issue 24290).
"""

import logging
import os
import subprocess
import sys
import time
from collections import deque
from contextlib import suppress

import psutil

FOR_SERVER_FLAG = "--for-server"  # the server's process id follows it
POLL_SECONDS = 0.5
# It counts as hung if it gets next to no CPU time for so many seconds, or takes so many in all.
IDLE_TIMEOUT = 30
TOTAL_TIMEOUT = 300
_IDLE_CPU_SHARE = 0.01  # its own polling takes less

log = logging.getLogger("beehive")


class CompilerProcess:
    """Compiles all kernels into the cache. In a worker, that would stall the sliders."""

    def __init__(self) -> None:
        """Start the process. Raises OSError if that fails."""
        self._process = psutil.Popen(
            # With -P and our own path, it cannot import an app.py from the working folder.
            [sys.executable, "-P", "-m", "app.server.kernels", FOR_SERVER_FLAG, str(os.getpid())],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            process_group=0,  # a terminal's signals are for the server to act on
        )

    def wait(self) -> None:
        """Wait until the process ends, and kill it if it hangs. A fork may call this too."""
        symptom = self._watch()
        if symptom is not None:
            log.warning(
                "The process %s that compiles the kernels %s, so it counts as hung and is killed.",
                self._process.pid,
                symptom,
            )
            for process in self._process_tree():
                with suppress(psutil.Error):
                    process.kill()
        with suppress(psutil.TimeoutExpired):
            self._process.wait(timeout=1)  # leaves no zombie, if this process started it

    def _watch(self) -> str | None:
        """Poll the process. Return None once it ends, or the symptom once it counts as hung."""
        # Polls are counted in place of time, which would run on while a laptop sleeps.
        cpu_readings: deque[float] = deque(maxlen=round(IDLE_TIMEOUT / POLL_SECONDS))
        for _ in range(round(TOTAL_TIMEOUT / POLL_SECONDS)):
            if not _is_alive(self._process):
                return None
            cpu_readings.append(self._cpu_seconds())
            is_idle = max(cpu_readings) - min(cpu_readings) < _IDLE_CPU_SHARE * IDLE_TIMEOUT
            if is_idle and len(cpu_readings) == cpu_readings.maxlen:
                return f"has been idle for {IDLE_TIMEOUT} s"
            time.sleep(POLL_SECONDS)
        return f"has not finished in {TOTAL_TIMEOUT} s"

    def _process_tree(self) -> list[psutil.Process]:
        """Return the process and its descendants.

        On Windows, a virtual environment's python.exe leaves the work to a child of its own.
        """
        try:
            return [self._process, *self._process.children(recursive=True)]
        except psutil.Error:
            return [self._process]

    def _cpu_seconds(self) -> float:
        seconds = 0.0
        for process in self._process_tree():
            with suppress(psutil.Error):
                times = process.cpu_times()
                seconds += times.user + times.system
        return seconds


def exit_after_server(server_pid: int) -> None:
    """End the compiling process once its server has ended. It runs on a thread of that process."""
    with suppress(psutil.NoSuchProcess):
        server = psutil.Process(server_pid)
        while _is_alive(server):
            time.sleep(POLL_SECONDS)
    os._exit(0)  # Numba writes each file atomically, so the cache holds no half of one


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
