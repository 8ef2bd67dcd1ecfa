"""How a drag feels, against the first release: repaints, and the main thread's time for each."""

import asyncio
import time
from typing import Any

from playwright.async_api import async_playwright

from tests.chromium import launch_options

from .release import both
from .report import ROUNDS, compare, finish, heading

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
LOWER = "#lower-chart, #insight"  # our id, and the first release's
# name: (link, slider, chart, latency in ms, CPU slowdown, least gain in repaints, most time a step)
DRAGS: dict[str, Any] = {
    "Altruism": ("", "eps_w", UPPER, 0, 1, 2.5, 1 / 3),
    "Altruism, a CPU half as fast": ("", "eps_w", UPPER, 0, 2, 2.5, 1 / 3),
    "Altruism, phase plane": ("view=phase", "eps_w", LOWER, 0, 1, 2.5, 1 / 3),
    "Altruism, slices": ("view=slices", "eps_w", LOWER, 0, 1, 2.5, 1 / 3),
    "Altruism, the pictured hive": ("view=picture", "eps_w", UPPER, 0, 1, 1.5, 1 / 1.5),
    "A constant with its map": ("", "u_q", MAP, 0, 1, 1.5, 1 / 1.5),
    "Altruism, 100 ms of latency": ("", "eps_w", UPPER, 100, 1, 1, 1),
}


async def drag(
    page: Any, slider: str, chart: str, latency: int, slowdown: int
) -> tuple[float, float]:
    """Repaints a second, and ms of the main thread for each."""
    session = await page.context.new_cdp_session(page)
    await session.send("Performance.enable", {"timeDomain": "threadTicks"})
    await session.send("Emulation.setCPUThrottlingRate", {"rate": slowdown})
    if latency:  # watching the network costs time of its own
        unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
        await session.send("Network.enable")
        await session.send("Network.emulateNetworkConditions", {"latency": latency, **unlimited})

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


async def measure(servers: Any) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(**launch_options())
        for number, (name, (link, *how, gain, cost)) in enumerate(DRAGS.items()):
            rates: list[list[float]] = [[], []]
            costs: list[list[float]] = [[], []]
            for turn in range(ROUNDS):
                for i, server in enumerate(servers):
                    page = await browser.new_page(viewport={"width": 1366, "height": 768})
                    await page.goto(f"{server.url}?{link}&k={10_001 + number * ROUNDS + turn}")
                    await page.wait_for_selector("#map .hm image")
                    await page.wait_for_timeout(1000)
                    rate, each = await drag(page, *how)
                    rates[i].append(rate)
                    costs[i].append(each)
                    await page.close()
            compare(f"{name}: repaints", rates[0], rates[1], "/s", low=gain)
            compare(f"{name}: main thread a step", costs[0], costs[1], "ms", high=cost)
        await browser.close()


def main() -> None:
    heading("Page")
    with both() as servers:
        asyncio.run(measure(servers))
    finish()


if __name__ == "__main__":
    main()
