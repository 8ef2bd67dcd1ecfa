"""Half an hour of a busy class, with grids finished, cancelled and abandoned."""

import asyncio
import contextlib
import itertools
import os
import time
from functools import partial
from pathlib import Path
from statistics import median

from tests.live import Server, running

from .driver.loops import FAILED
from .driver.scenario import Run, run_scenario
from .driver.students import run_class
from .driver.tab import open_tabs
from .report import p95, row
from .resources import MB, memory, sampling

CACHE_MB = 64
ABANDONED_JOB_SECONDS = 15  # by then the server has stopped a job that nobody polls


def cache_size(server: Server) -> float:
    """Return the MB in the server's cache folder."""
    total = 0
    for folder, _, names in os.walk(server.cache):  # unlike rglob, it survives an eviction
        for name in names:
            with contextlib.suppress(FileNotFoundError):
                total += Path(folder, name).stat().st_size
    return total / MB


async def keep_asking_for_grids(run: Run) -> int:
    """Cancel, abandon and finish full grids in turn. Return how many failed to finish."""
    end = time.monotonic() + run.seconds
    endings = itertools.cycle(["cancel", "abandon", "finish"])
    unseen_capacities = itertools.count(1001)
    failures = 0
    async with open_tabs(run.server, 1) as (tab,):
        while time.monotonic() < end:
            ending = next(endings)
            await tab.start_job(f"k={next(unseen_capacities)}", 401 if ending == "finish" else 1001)
            await asyncio.sleep(1)
            if ending == "cancel":
                await tab.cancel_job()
            elif ending == "finish" and not await tab.wait_for_job():
                failures += 1
    return failures


async def scenario(run: Run) -> None:
    server = run.server
    period = 0.2 if run.is_short else 2  # seconds between samples
    with (
        sampling(partial(memory, server), period=period) as memory_mb,
        sampling(partial(cache_size, server), period=period) as cache_mb,
    ):
        delays, failed_grids = await asyncio.gather(
            run_class(server, seconds=run.seconds, constants_share=0.05),
            keep_asking_for_grids(run),
        )
    row("Slider changes, p95", p95(delays.changes), "ms")
    row("Failed changes and grids", delays.changes.count(FAILED) + failed_grids, "", high=0)
    fifth = len(memory_mb) // 5  # the first is left out, as the caches are still filling
    early = median(memory_mb[fifth : 2 * fifth])
    late = median(memory_mb[-fifth:])
    row("Memory in the second fifth of the run, median", early, "MB")
    row("  in the last fifth", late, "MB")
    row("  ratio", late / early, "×", high=1.1)
    row("  peak", max(memory_mb), "MB")
    row("Largest size of the cache", max(cache_mb), "MB", high=CACHE_MB)
    await asyncio.sleep(ABANDONED_JOB_SECONDS)
    family = server.family
    zombies = len(family) - len(running(family))
    row("Zombies and jobs left", zombies + len(server.jobs), "", high=0)


if __name__ == "__main__":
    run_scenario(scenario, title="Soak", seconds=1800, BEEHIVE_CACHE_MB=CACHE_MB)
