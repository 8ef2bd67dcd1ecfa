"""A real server on 127.0.0.1 and its processes, for tests and benchmarks."""

import contextlib
import os
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import psutil

ROOT = Path(__file__).parent.parent
BEEHIVE = (sys.executable, "-m", "app")
# Python that serves without gunicorn, as the command does on Windows.
SERVE_IN_ONE_PROCESS = (
    "from app.inputs.settings import read_settings; from app.server import serve; "
    "serve.serve_in_one_process(read_settings())"
)
# Seconds after which a wait fails. It only ends a broken test, so it allows for a busy machine.
TIMEOUT = 120
LOWEST_PRIORITY = 19  # the greatest niceness that a process can have


def free_port():
    """Return a port of 127.0.0.1 that nothing listens on."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def until(condition, seconds=TIMEOUT):
    """Call `condition` again and again, and return its first true result."""
    deadline = time.monotonic() + seconds
    pause = 0.005  # it doubles, as most waits are short
    while True:
        result = condition()
        if result:
            return result
        assert time.monotonic() < deadline, f"still false after {seconds} s"
        time.sleep(pause)
        pause = min(2 * pause, 0.1)


def answers(url):
    """Say whether a request for this address succeeds."""
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with without_proxy.open(url, timeout=TIMEOUT):
            return True
    except OSError:
        return False


def listens(port):
    """Say whether this port of 127.0.0.1 takes a connection."""
    try:
        socket.create_connection(("127.0.0.1", port)).close()
    except OSError:
        return False
    return True


def running(processes):
    """Return those of the processes that have not ended."""
    found = []
    for process in processes:
        with contextlib.suppress(psutil.Error):
            if process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found


@contextlib.contextmanager
def paused(job):
    """Hold a job's process still, so that it keeps its slot, uses no CPU and cannot finish."""

    def try_to_pause():
        job.suspend()
        until(lambda: job.status() == psutil.STATUS_STOPPED)
        # Stopped in the middle of a report, the job would keep the job queue locked.
        if any(file.path.endswith("cache.db") for file in job.open_files()):
            job.resume()
            return False
        return True

    until(try_to_pause)
    try:
        yield
    finally:
        with contextlib.suppress(psutil.NoSuchProcess):
            job.resume()


class Server:
    """A server that a test or a benchmark starts, usually in a `with` block.

    It keeps its log, its cache and its job queue in `folder`. Further keywords are its
    environment variables. It can be stopped and started again on the same port.
    """

    def __init__(self, folder, command=BEEHIVE, cwd=ROOT, **env):
        self.folder = Path(folder)
        self.command = command
        self.cwd = cwd
        self.cache = self.folder / "cache"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}/"
        self.process = None  # the command's own, once it has started
        self.env = {
            name: value for name, value in os.environ.items() if not name.startswith("BEEHIVE_")
        }
        defaults = {
            "PORT": self.port,
            "TMPDIR": self.folder,
            "BEEHIVE_HOST": "127.0.0.1",
            "BEEHIVE_CACHE_DIR": self.cache,
            "BEEHIVE_WORKERS": 2,
        }
        for name, value in (defaults | env).items():
            self.env[name] = str(value)

    def launch(self):
        """Run the command, and return at once."""
        with (self.folder / "log").open("w") as log:
            self.process = psutil.Popen(
                self.command,
                cwd=self.cwd,
                env=self.env,
                stdout=log,
                stderr=subprocess.STDOUT,
                # Linux shares the CPUs out by session first. In the caller's session, jobs and
                # previews would starve beside other tests, as they lower their own priority.
                start_new_session=True,
            )
        return self

    def start(self):
        """Run the command, and wait until the server answers for every model."""
        self.launch()
        try:
            until(lambda: self._has_exited() or answers(self.url + "healthz"), 2 * TIMEOUT)
            until(lambda: self._has_exited() or not self.is_preparing, 2 * TIMEOUT)
        except BaseException:  # Ctrl-C does not reach another session
            self.stop()
            raise
        assert not self._has_exited(), self.log
        return self

    def stop(self, seconds=TIMEOUT):
        """Send SIGTERM, and fail unless that ends every process of the server."""
        family = self.family
        self.process.terminate()
        try:
            until(lambda: not running(family), seconds)
        finally:
            for process in running(family):
                process.kill()
            self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *error):
        if not self._has_exited():
            self.stop()

    def _has_exited(self):
        return self.process.poll() is not None

    @property
    def log(self):
        """All that the server has printed since its latest start."""
        return (self.folder / "log").read_text()

    @property
    def is_preparing(self):
        """Whether a worker still lacks some models, as it does after a start with no kernels."""
        log = self.log
        workers = int(self.env["BEEHIVE_WORKERS"]) if "Starting gunicorn" in log else 1
        return "in the background" in log and log.count("all models and lessons ready") < workers

    @property
    def family(self):
        """The command's process and all its descendants."""
        return [self.process, *self.process.children(recursive=True)]

    @property
    def compiler(self):
        """The process that compiles the later models, if it is running."""
        for process in running(self.process.children()):
            with contextlib.suppress(psutil.Error):
                if "app.server.kernels" in process.cmdline():
                    return process
        return None

    @property
    def jobs(self):
        """The running jobs, which are the children of gunicorn's workers."""
        found = []
        for process in running(self.process.children(recursive=True)):
            with contextlib.suppress(psutil.Error):
                is_worker = process.ppid() == self.process.pid
                # With its first spawn, multiprocessing also starts a lasting process of its own.
                is_tracker = "resource_tracker" in " ".join(process.cmdline())
                if not is_worker and not is_tracker:
                    found.append(process)
        return found
