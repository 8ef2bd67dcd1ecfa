"""How a drag feels, against the first release: repaints, and the main thread's time for each."""

import time
from typing import Any

from tests.chromium import add_latency, chromium

from .release import ROUNDS, both
from .report import compare, finish, heading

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
  }).observe(document.getElementById(chart), { subtree: true, attributeFilter: ["d"] });
}"""
# name: (link, slider, chart, latency in ms, least gain in repaints, most time a step)
DRAGS = {
    "Altruism": ("", "eps_w", "timeseries", 0, 2.5, 1 / 3),
    "Altruism, phase plane": ("view=phase", "eps_w", "insight", 0, 2.5, 1 / 3),
    "Altruism, slices": ("view=slices", "eps_w", "insight", 0, 2.5, 1 / 3),
    "A constant with its map": ("", "u_q", "map", 0, 1.5, 1 / 1.5),
    "Altruism, 100 ms of latency": ("", "eps_w", "timeseries", 100, 1, 1),
}


def drag(page: Any, slider: str, chart: str) -> tuple[float, float]:
    """Repaints a second, and ms of the main thread for each."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def spent() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return float(next(m["value"] for m in metrics if m["name"] == "TaskDuration"))

    box = page.locator(f"#slider-{slider}").bounding_box()
    left, y = box["x"] + 0.1 * box["width"], box["y"] + box["height"] / 2
    page.evaluate(_COUNT, chart)
    page.mouse.move(left, y)
    page.mouse.down()
    before, start = spent(), time.monotonic()
    # One way only, so that no value comes from a cache.
    while (elapsed := time.monotonic() - start) < SECONDS:
        page.mouse.move(left + 0.85 * box["width"] * elapsed / SECONDS, y)
        time.sleep(max(0, start + elapsed + 1 / MOVES - time.monotonic()))
    count, used = page.evaluate("repaints"), spent() - before
    return count / elapsed, 1e3 * used / count


def main() -> None:
    heading("Page")
    with both() as servers, chromium() as browser:
        for number, (name, (link, slider, chart, latency, gain, cost)) in enumerate(DRAGS.items()):
            rates: list[list[float]] = [[], []]
            costs: list[list[float]] = [[], []]
            for turn in range(ROUNDS):
                for i, server in enumerate(servers):
                    page = browser.new_page(viewport={"width": 1366, "height": 768})
                    page.goto(f"{server.url}?{link}&k={10_001 + number * ROUNDS + turn}")
                    page.wait_for_selector("#map .hm image")
                    page.wait_for_timeout(1000)
                    add_latency(page, latency)
                    rate, each = drag(page, slider, chart)
                    rates[i].append(rate)
                    costs[i].append(each)
                    page.close()
            compare(f"{name}: repaints", rates[0], rates[1], "/s", low=gain)
            compare(f"{name}: main thread a step", costs[0], costs[1], "ms", high=cost)
    finish()


if __name__ == "__main__":
    main()
