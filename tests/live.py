"""A real server on 127.0.0.1, for tests and benchmarks."""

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


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still false after {seconds} s"
        time.sleep(0.05)
    return result


def answers(url):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with contextlib.suppress(OSError), direct.open(url, timeout=5):
        return True
    return False


def running(processes):
    found = []
    for process in processes:
        with contextlib.suppress(psutil.Error):
            if process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found


class Server:
    def __init__(self, folder, command=BEEHIVE, cwd=ROOT, **env):
        self.folder, self.command, self.cwd, self.port = Path(folder), command, cwd, free_port()
        self.cache = self.folder / "cache"
        self.url = f"http://127.0.0.1:{self.port}/"
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("BEEHIVE_")}
        own = {
            "PORT": self.port,
            "TMPDIR": self.folder,
            "BEEHIVE_HOST": "127.0.0.1",
            "BEEHIVE_CACHE_DIR": self.cache,
            "BEEHIVE_WORKERS": 2,
        }
        self.env = inherited | {name: str(value) for name, value in (own | env).items()}

    def start(self):
        with (self.folder / "log").open("w") as log:
            self.process = psutil.Popen(
                self.command, cwd=self.cwd, env=self.env, stdout=log, stderr=subprocess.STDOUT
            )
        until(lambda: self.process.poll() is not None or answers(self.url + "healthz"), 120)
        assert self.process.poll() is None, self.log
        return self

    def stop(self):
        family = self.family
        self.process.terminate()
        try:
            until(lambda: not running(family), 10)
        finally:
            for process in running(family):
                process.kill()
            self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *error):
        if self.process.poll() is None:
            self.stop()

    @property
    def log(self):
        return (self.folder / "log").read_text()

    @property
    def family(self):
        return [self.process, *self.process.children(recursive=True)]

    @property
    def jobs(self):
        """Jobs are the processes that lower their priority."""
        found = []
        for process in running(self.family):
            with contextlib.suppress(psutil.Error):
                if process.nice() > self.process.nice():
                    found.append(process)
        return found
