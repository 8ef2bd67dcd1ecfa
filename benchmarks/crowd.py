"""A crowd: users who drag over random axes, beside two grid jobs, a live class and exports."""

import argparse
import asyncio
import math
import random
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Any

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from app.models.paper import computation as paper
from app.models.seasons import computation as seasons
from app.views.map_card import POLL_MS
from tests.class_members import ClassTeacher, posting_to_port
from tests.live import ROOT, Server
from tests.student import Refused, Student

from .classroom import p95
from .explorer import Explorer, Waits, map_query, random_axes, unseen_values
from .live_class import (
    GOAL,
    GOAL_SECONDS,
    SCREEN_SECONDS,
    TARGET_SLIDER_MS,
    TEACHER_POLL,
    Phone,
    open_link,
)
from .report import ROUNDS, finish, heading, row

USERS, UNDER_SEASONS, CLASS_SIZE = 30, 10, 60
JOB_SIZE = 401
EXPORT_PAUSE = 2  # seconds
ROUND_SECONDS = 3 * GOAL_SECONDS
TARGET_SECONDS = 5
TARGET_REFUSED_PERCENT = 1


@dataclass
class Round:
    explore: Waits = field(default_factory=Waits)
    seasons: Waits = field(default_factory=Waits)
    exports: list[float] = field(default_factory=list)  # seconds, or infinity for a refusal
    class_sliders: list[float] = field(default_factory=list)  # ms
    grids: float = 0  # the work of the jobs, in whole grids


def random_seasons_map(rng: random.Random) -> str:
    return map_query("seasons", *random_axes(seasons.GRID, rng), unseen_values(rng))


def keep_exporting(server: Any, stop: threading.Event, seed: str) -> list[float]:
    """Download Seasons grids, the dearest export, as every cell has to be computed for it."""
    user, rng, waits = Student(server.port), random.Random(seed), []
    while not stop.wait(EXPORT_PAUSE):
        start = time.monotonic()
        try:
            user.request("GET", f"/_export/fates.csv?{random_seasons_map(rng)}", unpack=False)
            waits.append(time.monotonic() - start)
        except Refused as refusal:
            if not str(refusal).startswith("503"):
                raise
            waits.append(math.inf)  # the page does not ask again
    return waits


def keep_a_job_going(server: Any, stop: threading.Event, seed: str) -> float:
    """Ask for one full Seasons grid after another. Returns how many were computed."""
    user, rng, finished = Student(server.port), random.Random(seed), 0
    while True:
        user.press(random_seasons_map(rng), JOB_SIZE)
        while "fraction" in (reply := user.poll()):
            if stop.wait(POLL_MS / 1000):
                user.cancel()
                return finished + float(reply["fraction"])
        assert reply.get("done"), reply
        finished += 1


async def drag_together(server: Any, results: Round, *, seconds: int, seed: str) -> None:
    version = Student(server.port).version
    tabs = [("seasons", seasons.GRID, results.seasons)] * UNDER_SEASONS
    tabs += [("explore", paper.GRID, results.explore)] * (USERS - UNDER_SEASONS)
    users = [
        Explorer(
            port=server.port, version=version, tab=tab, grid=grid, waits=waits, seed=f"{seed} {i}"
        )
        for i, (tab, grid, waits) in enumerate(tabs)
    ]
    await asyncio.gather(*(user.explore(seconds) for user in users))


def run_round(server: Any, *, seconds: int, seed: str) -> Round:
    results, stop = Round(), threading.Event()
    teacher = ClassTeacher(posting_to_port(server.port), GOAL)
    lesson_query = open_link(Student(server.port), GOAL)["stepDisplay"]["hiveQuery"]
    phones = [Phone(server, teacher.code, seed=random.getrandbits(32)) for _ in range(CLASS_SIZE)]

    def watch_the_class() -> None:
        while not stop.wait(TEACHER_POLL):
            teacher.watch()

    def seek_the_goal(phone: Phone) -> None:
        for _ in range(seconds // GOAL_SECONDS):
            results.class_sliders.extend(phone.move_sliders(lesson_query))

    with ThreadPoolExecutor(2 * CLASS_SIZE + 4) as pool:
        members = [pool.submit(watch_the_class)]
        members += [pool.submit(phone.keep_following, stop) for phone in phones]
        time.sleep(SCREEN_SECONDS)  # the phones open the goal
        members += [pool.submit(seek_the_goal, phone) for phone in phones]
        jobs = [pool.submit(keep_a_job_going, server, stop, f"{seed} job {i}") for i in range(2)]
        exports = pool.submit(keep_exporting, server, stop, f"{seed} exports")
        try:
            asyncio.run(drag_together(server, results, seconds=seconds, seed=seed))
        finally:
            stop.set()
    for member in members:
        member.result()  # raises if any request failed
    results.exports = exports.result()
    results.grids = sum(job.result() for job in jobs)
    return results


def report_tab(name: str, rounds: list[Waits]) -> None:
    sharp = [waits.sharp_maps for waits in rounds]
    row(f"{name}: the sharp map, p95", [p95(x) for x in sharp], "s", high=TARGET_SECONDS)
    row("  median", [median(x) for x in sharp], "s")
    row("  drags after which a user waited for it", [len(x) for x in sharp], "")
    for label, size in ("sharp", PREVIEW_SIZE), ("rough", ROUGH_SIZE):
        refused = [waits.refused_percent(size) for waits in rounds]
        row(f"  {label} maps refused as busy", refused, "%", high=TARGET_REFUSED_PERCENT)
    row("  a rough map, p95", [1e3 * p95(waits.rough_maps or [0]) for waits in rounds], "ms")
    row("  a slider, p95", [1e3 * p95(x.hives) for x in rounds], "ms", high=TARGET_SLIDER_MS)
    row("  a slider, median", [1e3 * median(waits.hives) for waits in rounds], "ms")


def report(rounds: list[Round]) -> None:
    report_tab("Seasons", [each.seasons for each in rounds])
    report_tab("Explore", [each.explore for each in rounds])
    exports = [wait for each in rounds for wait in each.exports]
    served = [wait for wait in exports if wait < math.inf] or [math.inf]
    row("An export of a Seasons grid", served, "s")
    row("  the slowest", max(served), "s", high=TARGET_SECONDS)
    row(f"  refused as busy, of {len(exports)}", exports.count(math.inf), "", high=0)
    class_sliders = [p95(each.class_sliders) for each in rounds]
    row("The class's sliders, p95", class_sliders, "ms", high=TARGET_SLIDER_MS)
    row("Full grids computed in a round", [each.grids for each in rounds], "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help=f"one round of {GOAL_SECONDS} s")
    parser.add_argument("--checkout", type=Path, default=ROOT, help="serve this folder's code")
    options = parser.parse_args()
    rounds, seconds = (1, GOAL_SECONDS) if options.short else (ROUNDS, ROUND_SECONDS)

    heading(f"A crowd of {USERS}, beside two grid jobs and a class of {CLASS_SIZE}")
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder, Server(folder, cwd=options.checkout) as server:
        report([run_round(server, seconds=seconds, seed=str(i)) for i in range(rounds)])
    finish()


if __name__ == "__main__":
    main()
