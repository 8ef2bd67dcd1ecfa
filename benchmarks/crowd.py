"""A crowd: users who drag over random axes, beside two grid jobs, a live class and exports."""

import asyncio
import math
import random
from dataclasses import dataclass, field
from statistics import median

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from app.models.paper import tab as paper
from app.models.seasons import tab as seasons

from .driver.class_members import GOAL_LINK, live_class
from .driver.explorer import ExplorerDelays, RandomMap, explore
from .driver.loops import FAILED, timed, together
from .driver.scenario import SLIDER_TARGET_MS, Run, run_scenario
from .driver.students import CLASS_SIZE
from .driver.tab import JOB_POLL_SECONDS, BusyError, Tab, open_tabs
from .report import p95, row

UNDER_EXPLORE = 20
UNDER_SEASONS = 10
JOBS = 2
JOB_SIZE = 401
EXPORT_PAUSE = 2  # seconds
TARGET_SECONDS = 5
TARGET_REFUSED_PERCENT = 1


@dataclass
class Round:
    explore: ExplorerDelays = field(default_factory=ExplorerDelays)
    seasons: ExplorerDelays = field(default_factory=ExplorerDelays)
    export_seconds: list[float] = field(default_factory=list)
    refused_exports: int = 0
    class_slider_ms: list[float] = field(default_factory=list)
    grids: float = 0  # the work of the jobs, with the finished share of a cancelled grid


def random_seasons_map(rng: random.Random) -> str:
    return RandomMap(seasons.TAB.model, rng).map_query({})


async def keep_exporting(tab: Tab, results: Round, is_over: asyncio.Event) -> None:
    """Download Seasons grids, the costliest export, as every cell has to be computed for it."""
    rng = random.Random(random.random())
    await asyncio.sleep(EXPORT_PAUSE)
    while not is_over.is_set():
        try:
            delay = await timed(tab.request(f"/_export/fates.csv?{random_seasons_map(rng)}"))
            results.export_seconds.append(delay / 1e3)
        except BusyError:
            results.refused_exports += 1  # the page does not retry
        await asyncio.sleep(EXPORT_PAUSE)


async def keep_a_job_going(tab: Tab, results: Round, is_over: asyncio.Event) -> None:
    """Ask for one full Seasons grid after another, and cancel the last."""
    rng = random.Random(random.random())
    while True:
        await tab.start_job(random_seasons_map(rng), JOB_SIZE)
        while "fraction" in (status := await tab.poll_job()):
            if is_over.is_set():
                await tab.cancel_job()
                results.grids += status["fraction"]
                return
            await asyncio.sleep(JOB_POLL_SECONDS)
        assert status.get("done"), status
        results.grids += 1


async def run_explorers(run: Run, results: Round) -> None:
    async with (
        open_tabs(run.server, UNDER_EXPLORE) as explore_tabs,
        open_tabs(run.server, UNDER_SEASONS) as seasons_tabs,
    ):
        users = [
            explore(tab, results.explore, model_tab=paper.TAB, seconds=run.seconds)
            for tab in explore_tabs
        ]
        users += [
            explore(tab, results.seasons, model_tab=seasons.TAB, seconds=run.seconds)
            for tab in seasons_tabs
        ]
        await asyncio.gather(*users)


async def run_round(run: Run) -> Round:
    results = Round()
    is_over = asyncio.Event()
    async with (
        live_class(run.server, size=CLASS_SIZE, link=GOAL_LINK) as (_, phones),
        open_tabs(run.server, 1 + JOBS) as (export_tab, *job_tabs),
        asyncio.TaskGroup() as others,
    ):
        others.create_task(keep_exporting(export_tab, results, is_over))
        for tab in job_tabs:
            others.create_task(keep_a_job_going(tab, results, is_over))
        results.class_slider_ms, _ = await asyncio.gather(
            together(phone.move_sliders(seconds=run.seconds) for phone in phones),
            run_explorers(run, results),
        )
        is_over.set()
    return results


def report_model(name: str, rounds: list[ExplorerDelays]) -> None:
    sharp = [each.sharp_map_seconds or [math.inf] for each in rounds]
    rough = [each.maps.delays[ROUGH_SIZE] or [0] for each in rounds]  # none, if previews keep up
    sliders = [each.slider_ms for each in rounds]
    row(f"{name}: the sharp map, p95", list(map(p95, sharp)), "s", high=TARGET_SECONDS)
    row("  median", [median(delays) for delays in sharp], "s")
    waits = [len(each.sharp_map_seconds) for each in rounds]
    row("  drags after which a user waited for it", waits, "")
    for label, size in ("sharp", PREVIEW_SIZE), ("rough", ROUGH_SIZE):
        refused = [each.maps.refused_percent(size) for each in rounds]
        row(f"  {label} maps refused as busy", refused, "%", high=TARGET_REFUSED_PERCENT)
    row("  a rough map, p95", list(map(p95, rough)), "ms")
    row("  a slider, p95", list(map(p95, sliders)), "ms", high=SLIDER_TARGET_MS)
    row("  a slider, median", [median(delays) for delays in sliders], "ms")


async def scenario(run: Run) -> None:
    rounds = [await run_round(run) for _ in range(run.rounds)]
    report_model("Seasons", [each.seasons for each in rounds])
    report_model("Explore", [each.explore for each in rounds])
    exports = [wait for each in rounds for wait in each.export_seconds]
    row("An export of a Seasons grid", exports or [math.inf], "s")
    row(
        f"  the slowest of {len(exports)}", max(exports, default=math.inf), "s", high=TARGET_SECONDS
    )
    row("  refused as busy", sum(each.refused_exports for each in rounds), "", high=0)
    sliders = [each.class_slider_ms for each in rounds]
    row("The class's sliders, p95", list(map(p95, sliders)), "ms", high=SLIDER_TARGET_MS)
    row("  failures", sum(delays.count(FAILED) for delays in sliders), "", high=0)
    row("Full grids computed in a round", [each.grids for each in rounds], "")


if __name__ == "__main__":
    users = UNDER_EXPLORE + UNDER_SEASONS
    title = f"A crowd of {users}, beside {JOBS} grid jobs and a class of {CLASS_SIZE}"
    run_scenario(scenario, title=title, seconds=45)
