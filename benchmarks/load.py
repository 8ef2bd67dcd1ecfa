"""A class moving sliders, and a class pressing "Full resolution"."""

import math
import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median
from typing import Any

from tests.live import Server

from .classroom import change, fetch_map, lesson, memory, p95, together, watching
from .report import ROUNDS, finish, heading, row, seconds

CLASS, SECONDS, TARGET_MS = 60, 15, 250
LARGER = range(200, 1001, 200)


def under_seasons(server: Any) -> None:
    """A change counts as answered with its rough map. The previews that follow add to the load."""
    previews: list[float] = []
    lessons = [lesson(server, CLASS, SECONDS, 0.2, "seasons", previews) for _ in range(ROUNDS)]
    row("  the same under Seasons, p95", [p95(delays) for delays in lessons], "ms", high=TARGET_MS)
    row("  failures", sum(delays.count(math.inf) for delays in lessons), "", high=0)
    shown = [delay for delay in previews if delay < math.inf]
    row("  the wait for the preview that follows", shown, "ms")
    row("  previews given up at her next change", 100 * (1 - len(shown) / len(previews)), "%")


def sliders(server: Any) -> None:
    delays = lesson(server, CLASS, SECONDS)
    row(f"{CLASS} students change altruism once a second, p95", p95(delays), "ms", high=TARGET_MS)
    row("  failures", delays.count(math.inf), "", high=0)
    mixed = lesson(server, CLASS, SECONDS, constants_share=0.2)
    row("  with a fifth of the changes to constants, p95", p95(mixed), "ms")
    row("  failures", mixed.count(math.inf), "", high=0)
    delays = lesson(server, CLASS, SECONDS, 0.2, "evolution")
    row("  the same under Evolution, p95", p95(delays), "ms", high=TARGET_MS)
    row("  failures", delays.count(math.inf), "", high=0)
    under_seasons(server)
    for size in LARGER:
        delays = lesson(server, size, SECONDS)
        row(f"{size} students, p95", p95(delays), "ms")
        if p95(delays) > TARGET_MS or math.inf in delays:
            break


def beside_seasons(server: Any) -> None:
    """A few drag the seasons without a pause, and the class goes on."""
    rng = random.Random(1)

    def drag(student: Any, seat: int) -> list[float]:
        step = partial(change, student, rng, "seasons", changes_constant=True)
        delays, end = [], time.monotonic() + SECONDS
        while time.monotonic() < end:
            delays.append(1e3 * seconds(step))
        return delays

    one = together(server, 1, drag)[0]
    row("One drags the seasons: a step with its rough map", one, "ms", high=300)
    alone, beside, six = [], [], []
    for _ in range(ROUNDS):
        alone.append(p95(lesson(server, CLASS, SECONDS, constants_share=0.2)))
        with ThreadPoolExecutor() as pool:
            dragging = pool.submit(together, server, 6, drag)
            beside.append(p95(lesson(server, CLASS, SECONDS, constants_share=0.2)))
        six.append(median(delay for own in dragging.result() for delay in own))
    row("Six do: a step with its rough map", six, "ms")
    row(f"  {CLASS} under Explore without them, p95", alone, "ms")
    row(f"  {CLASS} under Explore meanwhile, p95", beside, "ms", high=TARGET_MS)
    row("  ratio", [b / a for a, b in zip(alone, beside, strict=True)], "×")


def stampede(server: Any, name: str, n: int, equal: bool) -> None:
    def press(student: Any, seat: int) -> bool:
        query = f"k={20_000 + n + (0 if equal else seat + 1)}"
        student.press(query, n)
        done = student.wait(600).get("done")
        # Left packed, as the class shares the server's CPUs. A preview is far under a byte a cell.
        cells = fetch_map(student, query, n)
        return bool(done) and len(cells) > n * n

    before, start = server.log.count("Computed"), time.monotonic()
    with watching(partial(memory, server)) as used, ThreadPoolExecutor() as pool:
        pressing = pool.submit(together, server, CLASS, press)
        delays = lesson(server, CLASS, 5 if equal else SECONDS)
        served = sum(pressing.result())
    row(f"{CLASS} press for {name}: served", served, "", low=CLASS)
    row("  grids computed", server.log.count("Computed") - before, "", high=1 if equal else CLASS)
    if not equal:
        row("  until the last is served", time.monotonic() - start, "s")
    row(f"  {CLASS} more on the sliders meanwhile, p95", p95(delays), "ms")
    row("  peak memory", max(used), "MB", high=1000)


def main() -> None:
    heading("Load")
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        sliders(server)
        beside_seasons(server)
        stampede(server, "one 401 × 401 grid", 401, equal=True)
        stampede(server, "different 401 × 401 grids", 401, equal=False)
        stampede(server, "one 1001 × 1001 grid", 1001, equal=True)
    finish()


if __name__ == "__main__":
    main()
