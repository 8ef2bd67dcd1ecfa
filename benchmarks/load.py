"""A class that moves sliders once a second, and a class that presses "Full resolution"."""

import asyncio
import time
from functools import partial
from statistics import median

from .driver.loops import FAILED, drag, together
from .driver.scenario import SLIDER_TARGET_MS, Run, run_scenario
from .driver.students import CLASS_SIZE, ClassDelays, change_constant, run_class
from .driver.tab import Tab, open_tabs
from .report import p95, row
from .resources import memory, sampling

MIXED = 0.2  # the share of a mixed class's changes that are to a constant
LARGER_SIZES = (200, 400)
SEASONS_DRAGGERS = 6
LONGEST_JOB_WAIT = 600  # seconds


def report_class(name: str, rounds: list[ClassDelays], *, has_target: bool = True) -> None:
    p95s = [p95(delays.changes) for delays in rounds]
    row(f"{name}, p95", p95s, "ms", high=SLIDER_TARGET_MS if has_target else None)
    row("  failures", sum(delays.changes.count(FAILED) for delays in rounds), "", high=0)


async def altruisms_only(run: Run) -> None:
    delays = await run_class(run.server, seconds=run.seconds)
    report_class(f"{CLASS_SIZE} change only the altruisms", [delays])
    for size in LARGER_SIZES:
        delays = await run_class(run.server, seconds=run.seconds, size=size)
        row(f"{size} do, p95", p95(delays.changes), "ms")


async def mixed_class(run: Run, model: str) -> ClassDelays:
    return await run_class(run.server, seconds=run.seconds, model=model, constants_share=MIXED)


async def drag_the_seasons(run: Run, *, users: int) -> list[float]:
    """Return the ms of each step of their drags, with its rough map."""
    async with open_tabs(run.server, users) as tabs:
        end = time.monotonic() + run.seconds
        steps = [partial(change_constant, tab, "seasons") for tab in tabs]
        return await together(drag(step, end=end) for step in steps)


async def under_explore(run: Run) -> None:
    """Run a mixed class alone, and in turn beside a few who drag the seasons without a pause."""
    alone, beside, drag_ms = [], [], []
    for _ in range(run.rounds):
        alone.append(await mixed_class(run, "explore"))
        delays, steps = await asyncio.gather(
            mixed_class(run, "explore"), drag_the_seasons(run, users=SEASONS_DRAGGERS)
        )
        beside.append(delays)
        drag_ms.append(median(steps))
    report_class(f"A mixed {CLASS_SIZE} under Explore", alone, has_target=False)
    report_class(f"The same, while {SEASONS_DRAGGERS} drag the seasons", beside)
    row("  a step of those drags, with its rough map", drag_ms, "ms")
    row("  a step of a lone user's drag", await drag_the_seasons(run, users=1), "ms", high=300)


async def under_seasons(run: Run) -> None:
    rounds = [await mixed_class(run, "seasons") for _ in range(run.rounds)]
    report_class(f"A mixed {CLASS_SIZE} under Seasons", rounds)
    shown = [delay / 1e3 for delays in rounds for delay in delays.previews]
    abandoned = sum(delays.abandoned_previews for delays in rounds)
    row("  the wait for the sharp map that follows", shown, "s")
    row("  sharp maps abandoned", 100 * abandoned / (abandoned + len(shown)), "%")


async def full_grids(run: Run, *, size: int, are_equal: bool) -> None:
    """Let a class press "Full resolution" at once, while another changes the altruisms."""

    async def is_served(tab: Tab, index: int) -> bool:
        query = f"k={20_000 + size + (0 if are_equal else index + 1)}"
        await tab.start_job(query, size)
        has_succeeded = await tab.wait_for_job(LONGEST_JOB_WAIT)
        reply = await tab.fetch_map(query, size)
        # A preview in place of the full grid would be far under a byte a cell.
        return has_succeeded and len(reply.content) > size**2

    async def press_together() -> tuple[int, float]:
        """Return how many were served, and the seconds until the last was."""
        async with open_tabs(run.server, CLASS_SIZE) as tabs:
            start = time.monotonic()
            served = await asyncio.gather(*map(is_served, tabs, range(CLASS_SIZE)))
            return sum(served), time.monotonic() - start

    computed_before = run.server.log.count("Computed")
    # One grid is soon done, and the others' delays afterwards would flatter the p95.
    seconds = min(5, run.seconds) if are_equal else run.seconds
    with sampling(partial(memory, run.server), period=0.5) as megabytes:
        (served, last_wait), others = await asyncio.gather(
            press_together(), run_class(run.server, seconds=seconds)
        )
    computed = run.server.log.count("Computed") - computed_before
    grids = f"the same {size} × {size} grid" if are_equal else f"different {size} × {size} grids"
    row(f"{CLASS_SIZE} press for {grids}: served", served, "", low=CLASS_SIZE)
    row("  grids computed", computed, "", high=1 if are_equal else CLASS_SIZE)
    row("  until the last is served", last_wait, "s")
    row(f"  {CLASS_SIZE} more on the sliders meanwhile, p95", p95(others.changes), "ms")
    row("  peak memory", max(megabytes), "MB", high=1000)


async def scenario(run: Run) -> None:
    await altruisms_only(run)
    await under_explore(run)
    report_class(f"A mixed {CLASS_SIZE} under Evolution", [await mixed_class(run, "evolution")])
    await under_seasons(run)
    await full_grids(run, size=401, are_equal=True)
    if not run.is_short:
        await full_grids(run, size=401, are_equal=False)
        await full_grids(run, size=1001, are_equal=True)


if __name__ == "__main__":
    run_scenario(scenario, title="A class")
