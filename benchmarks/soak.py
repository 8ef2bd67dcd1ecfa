"""Half an hour of a busy class, with grids finished, cancelled and abandoned."""

import contextlib
import math
import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import psutil

from tests.live import Server, running
from tests.student import Student

from .classroom import MB, lesson, memory, p95, watching
from .report import finish, heading, row

SECONDS, CACHE_MB = 1800, 64


def cache_size(server: Any) -> float:
    total = 0
    for folder, _, names in os.walk(server.cache):  # unlike rglob, it survives an eviction
        for name in names:
            with contextlib.suppress(FileNotFoundError):
                total += Path(folder, name).stat().st_size
    return total / MB


def grids(server: Any) -> int:
    """Returns the number that failed."""
    student, end, turn, failed = Student(server.port), time.monotonic() + SECONDS, 0, 0
    while time.monotonic() < end:
        turn += 1
        student.press(f"k={1000 + turn}", 401 if turn % 3 == 0 else 1001)
        time.sleep(1)
        if turn % 3 == 0:
            failed += not student.wait().get("done")
        elif turn % 3 == 1:
            student.cancel()
    return failed


def main() -> None:
    heading("Soak")
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder, BEEHIVE_CACHE_MB=CACHE_MB) as server,
    ):
        with (
            watching(partial(memory, server), 2) as used,
            watching(partial(cache_size, server), 2) as stored,
            ThreadPoolExecutor() as pool,
        ):
            failed = pool.submit(grids, server)
            delays = lesson(server, 60, SECONDS, constants_share=0.05)
        row("Slider changes, p95", p95(delays), "ms")
        row("Failed changes and grids", delays.count(math.inf) + failed.result(), "", high=0)
        fifth = len(used) // 5
        early, late = median(used[fifth : 2 * fifth]), median(used[-fifth:])
        row("Memory in minutes 7 to 12, median", early, "MB")
        row("  in minutes 25 to 30", late, "MB")
        row("  ratio", late / early, "×", high=1.1)
        row("  peak", max(used), "MB")
        row("Largest size of the cache", max(stored), "MB", high=CACHE_MB)
        time.sleep(15)  # for the last abandoned job
        family: list[psutil.Process] = server.family
        row(
            "Zombies and jobs left",
            len(family) - len(running(family)) + len(server.jobs),
            "",
            high=0,
        )
    finish()


if __name__ == "__main__":
    main()
