"""A simulated class against a real server on 127.0.0.1, and a watch on that server's memory."""

import contextlib
import itertools
import math
import random
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import psutil

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from tests.live import TIMEOUT
from tests.student import Refused, Student

T = TypeVar("T")
MB = 1e6
BUSY_PAUSE = 0.3  # seconds that the page waits when told "busy"
REST = 0.3  # seconds after a change at which the page asks for a preview, in place of a rough map
_lessons = itertools.count()


def together(server: Any, size: int, act: Callable[[Any, int], T]) -> list[T]:
    """Each student opens the page, and then all act at once."""
    students = [Student(server.port) for _ in range(size)]
    with ThreadPoolExecutor(size) as pool:
        return list(pool.map(act, students, range(size)))


def change(student: Any, rng: random.Random, tab: str, *, changes_constant: bool) -> str:
    """One slider step to a value that no cache has seen. Returns the query of any new map."""
    constants = f"u_q={rng.uniform(0.5, 3):.6f}" if changes_constant else ""
    place = tab and f"&tab={tab}"
    altruism = f"eps_q={rng.random():.6f}&eps_w={rng.random():.6f}"
    student.live("hive", f"{altruism}&{constants}{place}", unpack=False)
    if not constants:
        return ""
    fetch_map(student, constants + place, ROUGH_SIZE if tab == "seasons" else PREVIEW_SIZE)
    return constants + place


def fetch_map(student: Any, query: str, size: int) -> bytes:
    """Ask until the server has time, as the page does. The reply is left packed."""
    while True:
        try:
            return bytes(student.live("map", f"{query}&n={size}", unpack=False))
        except Refused as refusal:
            if not str(refusal).startswith("503"):
                raise
            time.sleep(BUSY_PAUSE)


def lesson(
    server: Any,
    size: int,
    seconds: int,
    constants_share: float = 0,
    tab: str = "",
    preview_delays: list[float] | None = None,
) -> list[float]:
    """Delays in ms, counted from when each change was due. A failure counts as infinite.

    With `preview_delays`, a preview follows each rough map on a second connection, and is given up
    at her next change of a constant, as on the page. That list receives the ms that each took, or
    infinity for one that was given up.
    """
    number = next(_lessons)

    def fetch_preview(student: Any, query: str, delays: list[float], give_up: float) -> None:
        time.sleep(REST)
        start = time.monotonic()
        student.connection.timeout = max(give_up - start, REST)
        try:
            fetch_map(student, query, PREVIEW_SIZE)
            delays.append(1e3 * (time.monotonic() - start))
        except TimeoutError:
            student.connection.close()
            delays.append(math.inf)

    def attend(student: Any, seat: int) -> list[float]:
        rng, delays = random.Random(f"{seat} {size} {number}"), []
        previews = []
        start = time.monotonic() + rng.random()
        constant_seconds = [second for second in range(seconds) if rng.random() < constants_share]
        for second in range(seconds):
            time.sleep(max(0, start + second - time.monotonic()))
            try:
                map_query = change(student, rng, tab, changes_constant=second in constant_seconds)
                if map_query and preview_delays is not None:
                    later = [other for other in constant_seconds if other > second]
                    give_up = start + min(later, default=seconds + TIMEOUT)
                    arguments = student.on_new_connection(), map_query, preview_delays, give_up
                    previews.append(preview_threads.submit(fetch_preview, *arguments))
                if (second + seat) % 5 == 0:
                    student.request("GET", "/healthz")
                delays.append(1e3 * (time.monotonic() - start - second))
            except Exception:
                delays.append(float("inf"))
        for preview in previews:
            preview.result()  # raises if it failed
        return delays

    with ThreadPoolExecutor(size) as preview_threads:
        return [delay for delays in together(server, size, attend) for delay in delays]


def cpu_seconds(server: Any) -> float:
    """The CPU time that the server's processes have used so far."""
    times = [process.cpu_times() for process in server.family]
    return float(sum(spent.user + spent.system for spent in times))


def p95(delays: list[float]) -> float:
    return sorted(delays)[int(0.95 * len(delays))]


def memory(server: Any) -> float:
    """MB of all the server's processes, with shared pages counted once."""
    total = 0
    for process in server.family:
        with contextlib.suppress(psutil.Error):
            total += process.memory_full_info().pss
    return float(total / MB)


@contextlib.contextmanager
def watching(measure: Callable[[], float], every: float = 0.5) -> Iterator[list[float]]:
    samples, done = [measure()], threading.Event()

    def watch() -> None:
        while not done.wait(every):
            samples.append(measure())

    with ThreadPoolExecutor(1) as pool:
        watcher = pool.submit(watch)
        try:
            yield samples
        finally:
            done.set()
        watcher.result()  # a watch that broke must not pass for a quiet one
