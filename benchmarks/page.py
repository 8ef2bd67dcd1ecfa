"""How the page feels: repaints during a drag, and the time from a key press to new pixels."""

import tempfile
import time
from typing import Any

import numpy as np

from tests.chromium import add_latency, chromium, settle, thumb
from tests.live import Server

from .report import finish, heading, row

# A repaint counts when a chart holds new data and the frame that shows it has been drawn.
_RECORD = """() => {
  window.paints = { timeseries: [], map: [] };
  addEventListener("keydown", (event) => (window.pressed = event.timeStamp), true);
  for (const id in paints) {
    let last = beehive.plot(id).data;
    beehive.plot(id).on("plotly_afterplot", () => {
      if (last === beehive.plot(id).data) return;
      last = beehive.plot(id).data;
      requestAnimationFrame(() => setTimeout(() => paints[id].push(performance.now())));
    });
  }
}"""
DRAG_SECONDS, PRESSES = 8, 100


def repaints(page: Any) -> float:
    track = page.locator("#slider-eps_w .dash-slider-track").bounding_box()
    thumb(page, "eps_w").hover()
    page.mouse.down()
    before, start = page.evaluate("paints.timeseries.length"), time.monotonic()
    while (elapsed := time.monotonic() - start) < DRAG_SECONDS:
        share = 0.1 + 0.8 * abs(elapsed / 2 % 2 - 1)
        page.mouse.move(track["x"] + share * track["width"], track["y"])
    count: int = page.evaluate("paints.timeseries.length") - before
    page.mouse.up()
    settle(page)
    return count / elapsed


def input_to_paint(page: Any, name: str, charts: list[str], label: str, target: int) -> None:
    """Times each key press until the last of the charts shows a value never seen before."""
    thumb(page, name).focus()
    delays = []
    for _ in range(PRESSES):
        page.keyboard.press("ArrowLeft")
        page.wait_for_timeout(300)
        settle(page)
        delays.append([page.evaluate(f"paints.{chart}.at(-1) - pressed") for chart in charts])
    assert np.min(delays) > 0, "a key press changed nothing"
    middle, high = np.percentile(np.max(delays, axis=1), [50, 95])
    row(f"Input to paint, {label}, p95", high, "ms", high=target)
    row("  median", middle, "ms")


def main() -> None:
    heading("Page")
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(server.url)
        settle(page)
        page.evaluate(_RECORD)
        row("Repaints during a drag", repaints(page), "/s", low=12)
        charts = ["timeseries"]  # the energy flow and the verdict are drawn before it
        input_to_paint(page, "eps_q", charts, "altruism", 100)
        input_to_paint(page, "u_q", [*charts, "map"], "a constant with its map", 250)
        for view in "Phase plane", "Slices", "Energy flow":
            page.get_by_role("button", name=view).click()
            settle(page)
            if view != "Energy flow":
                row(f"Repaints during a drag, showing {view.lower()}", repaints(page), "/s")
        add_latency(page, 100)
        row("Repaints during a drag, with 100 ms of latency", repaints(page), "/s", low=4)
    finish()


if __name__ == "__main__":
    main()
