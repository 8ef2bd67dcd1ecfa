"""A class in which everyone drags without a pause, never to a value that a cache has seen."""

import asyncio
import random
import time
from dataclasses import dataclass
from urllib.parse import urlencode

from .driver.loops import drag, in_background, together
from .driver.maps import MapChannel, MapLog
from .driver.scenario import SLIDER_TARGET_MS, Run, run_scenario
from .driver.students import CLASS_SIZE, new_altruisms, new_constant
from .driver.tab import Tab, open_tabs
from .report import p95, row, row_of_ratios

ON_A_CONSTANT = 12
WIFI_LATENCY = 0.1  # seconds
START_SPREAD = 0.5  # seconds within which all begin


@dataclass(frozen=True, kw_only=True)
class Round:
    updates: float  # a second, for each student who drags an altruism
    p95_ms: float  # of those updates
    maps: float  # a second, for each student who drags a constant


async def drag_together(
    run: Run, *, on_a_constant: int = 0, latency: float = 0, may_overlap: bool = True
) -> Round:
    """Let the whole class drag, with as many requests in flight as the server allows, or one."""
    map_log = MapLog()

    async def drag_an_altruism(tab: Tab) -> list[float]:
        await asyncio.sleep(START_SPREAD * random.random())
        return await drag(
            lambda: tab.live_with_retries("hive", urlencode(new_altruisms())),
            end=time.monotonic() + run.seconds,
            max_in_flight=lambda: tab.concurrency_window if may_overlap else 1,
        )

    async def drag_a_constant(tab: Tab) -> list[float]:
        def query() -> str:
            return urlencode(new_constant())

        await asyncio.sleep(START_SPREAD * random.random())
        end = time.monotonic() + run.seconds
        async with in_background(MapChannel(tab, map_log).follow_drag(query, end=end)):
            return await drag(lambda: tab.live_with_retries("hive", query()), end=end)

    async with open_tabs(run.server, CLASS_SIZE) as tabs:
        for tab in tabs:
            tab.latency = latency
        delays, _ = await asyncio.gather(
            together(drag_an_altruism(tab) for tab in tabs[on_a_constant:]),
            together(drag_a_constant(tab) for tab in tabs[:on_a_constant]),
        )
    return Round(
        updates=len(delays) / (CLASS_SIZE - on_a_constant) / run.seconds,
        p95_ms=p95(delays),
        maps=map_log.served_count / max(1, on_a_constant) / run.seconds,
    )


def report(name: str, rounds: list[Round]) -> None:
    row(f"{name}: updates for each on an altruism", [each.updates for each in rounds], "/s")
    row("  their p95", [each.p95_ms for each in rounds], "ms", high=SLIDER_TARGET_MS)


async def scenario(run: Run) -> None:
    local, mixed, wifi, wifi_in_turn = [], [], [], []
    for _ in range(run.rounds):
        local.append(await drag_together(run))
        mixed.append(await drag_together(run, on_a_constant=ON_A_CONSTANT))
        wifi.append(await drag_together(run, latency=WIFI_LATENCY))
        wifi_in_turn.append(await drag_together(run, latency=WIFI_LATENCY, may_overlap=False))
    report(f"{CLASS_SIZE} drag", local)
    report(f"{ON_A_CONSTANT} drag a constant", mixed)
    row("  maps for each on a constant", [each.maps for each in mixed], "/s")
    report(f"{CLASS_SIZE} drag on Wi-Fi", wifi)
    # Overlapping requests must not flood the server. The targets leave room for noise.
    row_of_ratios(
        "  updates, against one request in flight",
        [each.updates for each in wifi],
        [each.updates for each in wifi_in_turn],
        low=0.9,
    )
    row_of_ratios(
        "  p95, against one request in flight",
        [each.p95_ms for each in wifi],
        [each.p95_ms for each in wifi_in_turn],
        high=1.15,
    )


if __name__ == "__main__":
    run_scenario(scenario, title="A class that drags", seconds=6)
