"""A drag in a real browser: its repaints a second, and the main thread's time for each."""

import asyncio
import itertools
import time
from dataclasses import dataclass, field
from typing import Any

from playwright.async_api import async_playwright

from tests.chromium import launch_options

from .driver.scenario import Run, run_scenario
from .report import row, row_of_ratios

SECONDS = 2.5  # of one drag
MOVES_PER_SECOND = 60  # as often as a mouse reports
# Counts the frames in which a chart's curves changed, whoever drew them.
_COUNT_REPAINTS = """(chart) => {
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
LOWER = "#lower-chart"
WIFI_MS = 100
ROUNDS = 5  # more than the load benchmarks have, as a browser's timing is noisier
TEN_ORBITS = ";".join(f"{3500 * number}:{7000 - 650 * number}" for number in range(1, 11))
_unseen_capacities = itertools.count(10_001)


@dataclass(frozen=True, kw_only=True)
class Drag:
    """What is dragged, which chart is watched, and under what conditions."""

    name: str
    link: str = ""
    slider: str = "eps_w"
    chart: str = UPPER
    latency: int = 0  # ms
    slowdown: int = 1  # of the browser's CPU
    baseline: "Drag | None" = None  # the drag whose repaints this one's are compared with
    least_ratio: float | None = None  # the target for that comparison
    least_repaints: float | None = None  # the target for its repaints a second


@dataclass
class Runs:
    """One value for each round."""

    repaints: list[float] = field(default_factory=list)  # a second
    costs: list[float] = field(default_factory=list)  # ms of the main thread for each repaint


ALTRUISM = Drag(name="An altruism")
CONSTANT = Drag(name="A constant with its map", slider="u_q", chart=MAP)
DRAGS = [
    ALTRUISM,
    Drag(name="An altruism on Wi-Fi", latency=WIFI_MS, baseline=ALTRUISM, least_ratio=0.8),
    CONSTANT,
    Drag(
        name="A constant on Wi-Fi",
        slider="u_q",
        chart=MAP,
        latency=WIFI_MS,
        baseline=CONSTANT,
        least_ratio=0.8,
    ),
    Drag(name="An altruism, a CPU half as fast", slowdown=2, baseline=ALTRUISM, least_ratio=0.5),
    Drag(name="The same on Wi-Fi", slowdown=2, latency=WIFI_MS),
    Drag(
        name="The phase portrait",
        link="view=phase",
        chart=LOWER,
        baseline=ALTRUISM,
        least_ratio=0.9,
    ),
    Drag(
        name="Ten orbits, enlarged, with Jacobians",
        link=f"view=phase&large=lower-chart&jacobian=1&orbits={TEN_ORBITS}",
        chart=LOWER,
        baseline=ALTRUISM,
        least_repaints=20,
    ),
    Drag(
        name="The same under Equations",
        link=f"tab=equations&eq_view=phase&large=lower-chart&eq_jacobian=1&eq_orbits={TEN_ORBITS}",
        chart=LOWER,
        baseline=ALTRUISM,
        least_repaints=20,
    ),
    Drag(name="Live equations", link="view=terms", baseline=ALTRUISM, least_ratio=0.7),
    Drag(name="The slices", link="view=slices", chart=LOWER, baseline=ALTRUISM, least_ratio=0.9),
    Drag(name="The pictured hive", link="view=picture", baseline=ALTRUISM, least_ratio=0.9),
]


async def add_latency(page: Any, milliseconds: int) -> None:
    session = await page.context.new_cdp_session(page)
    unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    await session.send("Network.enable")
    await session.send("Network.emulateNetworkConditions", {"latency": milliseconds, **unlimited})


async def drag(page: Any, slider: str, chart: str, slowdown: int) -> tuple[float, float]:
    """Drag a slider. Return the repaints a second, and the ms of the main thread for each."""
    session = await page.context.new_cdp_session(page)
    await session.send("Performance.enable", {"timeDomain": "threadTicks"})
    await session.send("Emulation.setCPUThrottlingRate", {"rate": slowdown})

    async def main_thread_seconds() -> float:
        metrics = (await session.send("Performance.getMetrics"))["metrics"]
        return float(next(m["value"] for m in metrics if m["name"] == "TaskDuration"))

    box = await page.locator(f"#slider-{slider}").bounding_box()
    left, y = box["x"] + 0.1 * box["width"], box["y"] + box["height"] / 2
    await page.evaluate(_COUNT_REPAINTS, chart)
    await page.mouse.move(left, y)
    await page.mouse.down()
    before = await main_thread_seconds()
    start = time.monotonic()
    count = round(SECONDS * MOVES_PER_SECOND)
    # One way only, so that no value comes from a cache. Like a hand, it waits for no frame.
    async with asyncio.TaskGroup() as moves:
        for i in range(1, count + 1):
            point = {"x": left + 0.85 * box["width"] * i / count, "y": y, "button": "left"}
            event = {"type": "mouseMoved", "buttons": 1, **point}
            moves.create_task(session.send("Input.dispatchMouseEvent", event))
            await asyncio.sleep(start + i / MOVES_PER_SECOND - time.monotonic())
    repaints = await page.evaluate("repaints")
    elapsed = time.monotonic() - start
    return repaints / elapsed, 1e3 * (await main_thread_seconds() - before) / repaints


async def measure(browser: Any, url: str, how: Drag, runs: Runs) -> None:
    """Make one drag on a new page, and add its figures to `runs`."""
    page = await browser.new_page(viewport={"width": 1366, "height": 768})
    if how.latency:  # watching the network costs time of its own
        await add_latency(page, how.latency)
    await page.goto(f"{url}?{how.link}&k={next(_unseen_capacities)}")
    await page.wait_for_selector(".plot .main-svg:visible")
    await page.wait_for_timeout(1000)
    repaints, cost = await drag(page, how.slider, how.chart, how.slowdown)
    runs.repaints.append(repaints)
    runs.costs.append(cost)
    await page.close()


async def scenario(run: Run) -> None:
    runs = {how: Runs() for how in DRAGS}
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(**launch_options())
        for _ in range(1 if run.is_short else ROUNDS):
            for how in DRAGS:
                await measure(browser, run.server.url, how, runs[how])
        await browser.close()
    for how in DRAGS:
        row(f"{how.name}: repaints", runs[how].repaints, "/s", low=how.least_repaints)
        row("  main thread for each", runs[how].costs, "ms")
        if how.baseline is not None:
            name = f"  repaints against: {how.baseline.name.lower()}"
            baseline = runs[how.baseline].repaints
            row_of_ratios(name, runs[how].repaints, baseline, low=how.least_ratio)


if __name__ == "__main__":
    run_scenario(scenario, title="A drag in the browser")
