"""The Seasons preview: how close its estimate comes, what it costs, and how long it takes."""

import asyncio
import random
from functools import partial
from urllib.parse import urlencode

from app.compute.computation import PREVIEW_SIZE
from beehive_core import Params
from beehive_core.params import constants
from beehive_core.seasons import Seasons, sweep
from tests.estimates import LEAST_CLOSE_VALUES, LEAST_EQUAL_FATES, agreement, random_settings

from .driver.loops import timed
from .driver.scenario import Run, run_scenario
from .driver.tab import Tab, open_tabs
from .report import cpu_time, row, row_of_ratios
from .resources import cpu_seconds

Setting = tuple[Params, Seasons]

MAPS_IN_A_ROUND = 10


def near_the_defaults() -> Setting:
    """Return a setting of which no cache has a map."""
    return Params(u_q=random.uniform(0.9, 1.1)), Seasons()


async def preview_ms(tab: Tab, setting: Setting) -> float:
    params, seasons = setting
    query = urlencode({"tab": "seasons", **constants(params), **vars(seasons)})
    return await timed(tab.fetch_map(query, PREVIEW_SIZE))


def report_agreement(settings: list[Setting]) -> None:
    shares = [agreement(params, seasons) for params, seasons in settings]
    for layer in shares[0]:
        least = LEAST_EQUAL_FATES if layer == "fate" else LEAST_CLOSE_VALUES
        percentages = [100 * each[layer] for each in shares]
        row(f"Cells that agree with a full grid's: {layer}", percentages, "%")
        row(f"  in the worst of {len(settings)} settings", min(percentages), "%", low=100 * least)


async def report_cost(run: Run, tab: Tab, name: str, settings: list[Setting]) -> None:
    """Compare the server's CPU for an estimate with computing each cell of a coarser preview."""
    estimate_ms = []
    sweep_ms = []
    for index in range(run.rounds):
        chosen = settings[index :: run.rounds]
        before = cpu_seconds(run.server)
        for setting in chosen:
            await preview_ms(tab, setting)
        estimate_ms.append(1e3 * (cpu_seconds(run.server) - before) / len(chosen))
        sweeps = [partial(sweep, params, seasons, PREVIEW_SIZE, 1) for params, seasons in chosen]
        sweep_ms.append(1e3 * sum(map(cpu_time, sweeps)) / len(chosen))
    row(f"Server CPU for a preview, {name}", estimate_ms, "ms")
    name = f"  against a sweep of {PREVIEW_SIZE} × {PREVIEW_SIZE}"
    row_of_ratios(name, estimate_ms, sweep_ms, high=1 / 3)


async def report_waits(tab: Tab, job_tab: Tab) -> None:
    """Time a lone user's previews, first on an idle server and then beside a full grid."""
    alone = [await preview_ms(tab, near_the_defaults()) for _ in range(MAPS_IN_A_ROUND)]
    await job_tab.start_job("tab=seasons&years=20", 1001)
    beside = []
    for _ in range(MAPS_IN_A_ROUND):
        await asyncio.sleep(0.5)
        beside.append(await preview_ms(tab, near_the_defaults()))
        assert "fraction" in await job_tab.poll_job(), "the full grid has ended too soon"
    await job_tab.cancel_job()
    row("The wait for a preview", alone, "ms")
    row("  while a full grid runs", beside, "ms")
    row_of_ratios("  ratio", beside, alone)


async def scenario(run: Run) -> None:
    count = 2 if run.is_short else run.rounds * MAPS_IN_A_ROUND
    settings = random_settings(count)
    report_agreement(settings)
    async with open_tabs(run.server, 2) as (tab, job_tab):
        await report_cost(run, tab, "near the defaults", [near_the_defaults() for _ in settings])
        await report_cost(run, tab, "at random settings", settings)
        await report_waits(tab, job_tab)


if __name__ == "__main__":
    run_scenario(scenario, title="Seasons previews")
