"""How a drag feels, against the latest release: repaints, and the main thread's time for each."""

import asyncio
import itertools
import time
from dataclasses import dataclass, field, replace
from typing import Any

from playwright.async_api import async_playwright

from tests.chromium import launch_options

from .release import both
from .report import ROUNDS, compare, finish, heading, row

SECONDS, MOVES = 2.5, 60  # a mouse reports 60 times a second
# Counts the frames in which a chart's curves changed, whoever drew them.
_COUNT = """(chart) => {
  let changed = false;
  window.repaints = 0;
  const curve = ({ type, target }) => type === "attributes" && !target.closest(".overlay");
  new MutationObserver((records) => {
    if (changed || !records.some(curve)) return;
    changed = true;
    requestAnimationFrame(() => ((changed = false), repaints++));
  }).observe(document.querySelector(chart), { subtree: true, attributeFilter: ["d"] });
}"""
MAP = "#map"
UPPER = "#timeseries"
LOWER = "#lower-chart, #insight"  # our id, and the release's
WIFI_MS = 100
NO_LOSS = 0.9  # of the release's repaints, which leaves room for the noise between rounds
_unseen_capacities = itertools.count(10_001)


@dataclass(frozen=True, kw_only=True)
class Drag:
    name: str
    link: str = ""
    slider: str = "eps_w"
    chart: str = UPPER
    latency: int = 0  # ms
    slowdown: int = 1  # of the browser's CPU
    least_gain: float = NO_LOSS  # in repaints, against the release


@dataclass
class Runs:
    repaints: list[float] = field(default_factory=list)  # a second
    costs: list[float] = field(default_factory=list)  # ms of the main thread for each repaint


LOCAL = Drag(name="Altruism")
ON_WIFI = replace(LOCAL, name=f"Altruism, {WIFI_MS} ms of latency", latency=WIFI_MS, least_gain=3)
CONSTANT = Drag(name="A constant with its map", slider="u_q", chart=MAP)
OTHERS = [
    CONSTANT,
    replace(CONSTANT, name=f"The map, {WIFI_MS} ms of latency", latency=WIFI_MS, least_gain=2),
    Drag(name="Altruism, a CPU half as fast", slowdown=2),
    Drag(name=f"The same, {WIFI_MS} ms of latency", slowdown=2, latency=WIFI_MS),
    Drag(name="Altruism, phase plane", link="view=phase", chart=LOWER),
    Drag(name="Altruism, slices", link="view=slices", chart=LOWER),
    Drag(name="Altruism, the pictured hive", link="view=picture"),
]


async def add_latency(page: Any, milliseconds: int) -> None:
    session = await page.context.new_cdp_session(page)
    unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    await session.send("Network.enable")
    await session.send("Network.emulateNetworkConditions", {"latency": milliseconds, **unlimited})


async def drag(page: Any, slider: str, chart: str, slowdown: int) -> tuple[float, float]:
    """Repaints a second, and ms of the main thread for each."""
    session = await page.context.new_cdp_session(page)
    await session.send("Performance.enable", {"timeDomain": "threadTicks"})
    await session.send("Emulation.setCPUThrottlingRate", {"rate": slowdown})

    async def spent() -> float:
        metrics = (await session.send("Performance.getMetrics"))["metrics"]
        return float(next(m["value"] for m in metrics if m["name"] == "TaskDuration"))

    box = await page.locator(f"#slider-{slider}").bounding_box()
    left, y = box["x"] + 0.1 * box["width"], box["y"] + box["height"] / 2
    await page.evaluate(_COUNT, chart)
    await page.mouse.move(left, y)
    await page.mouse.down()
    before, start, count = await spent(), time.monotonic(), round(SECONDS * MOVES)
    # One way only, so that no value comes from a cache. Like a hand, it waits for no frame.
    async with asyncio.TaskGroup() as moves:
        for i in range(1, count + 1):
            place = {"x": left + 0.85 * box["width"] * i / count, "y": y, "button": "left"}
            event = {"type": "mouseMoved", "buttons": 1, **place}
            moves.create_task(session.send("Input.dispatchMouseEvent", event))
            await asyncio.sleep(start + i / MOVES - time.monotonic())
    repaints, elapsed = await page.evaluate("repaints"), time.monotonic() - start
    return repaints / elapsed, 1e3 * (await spent() - before) / repaints


async def compare_drags(browser: Any, servers: Any, drags: list[Drag]) -> list[Runs]:
    """Print each drag's figures, and return ours. Drags and servers take turns in each round."""
    runs = {(how, server): Runs() for how in drags for server in servers}
    for _ in range(ROUNDS):
        for (how, server), found in runs.items():
            page = await browser.new_page(viewport={"width": 1366, "height": 768})
            if how.latency:  # watching the network costs time of its own
                await add_latency(page, how.latency)
            await page.goto(f"{server.url}?{how.link}&k={next(_unseen_capacities)}")
            await page.wait_for_selector("#map .hm image")
            await page.wait_for_timeout(1000)
            repaints, cost = await drag(page, how.slider, how.chart, how.slowdown)
            found.repaints.append(repaints)
            found.costs.append(cost)
            await page.close()
    released, ours = servers
    for how in drags:
        old, new = runs[how, released], runs[how, ours]
        compare(f"{how.name}: repaints", old.repaints, new.repaints, "/s", low=how.least_gain)
        row("  main thread for each", new.costs, "ms")
    return [runs[how, ours] for how in drags]


async def measure(servers: Any) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(**launch_options())
        local, on_wifi = await compare_drags(browser, servers, [LOCAL, ON_WIFI])
        pairs = zip(on_wifi.repaints, local.repaints, strict=True)
        row("  repaints against ours without latency", [a / b for a, b in pairs], "×", low=0.8)
        for how in OTHERS:
            await compare_drags(browser, servers, [how])
        await browser.close()


def main() -> None:
    heading("Page")
    with both() as servers:
        asyncio.run(measure(servers))
    finish()


if __name__ == "__main__":
    main()
