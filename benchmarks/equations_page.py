"""The Equations tab in a real browser: the wait after a keystroke, and a drag against Explore's."""

import itertools
from typing import Any

from playwright.async_api import async_playwright

from tests.chromium import launch_options

from .driver.scenario import Run, run_scenario
from .page import ALTRUISM, CONSTANT, MAP, ROUNDS, Drag, Runs, measure
from .report import row, row_of_ratios

CURVES_TARGET_MS = 300
PREVIEW_TARGET_MS = 1000
LEAST_REPAINT_RATIO = 0.7
KEY_DELAY_MS = 150  # a brisk typist's, and longer than the page's pause

# Resolves with the ms from the next key to the frames in which Plotly has new curves and new cells.
_WATCH = """() => {
  const data = (id) => document.querySelector(`#${id} .js-plotly-plot`).data;
  const numbers = {
    curves: () => data("timeseries").find(({ name }) => name === "Total").y.at(-1),
    cells: () => data("map")[0].z.reduce((sum, row) => sum + row.reduce((a, b) => a + b), 0),
  };
  window.waits = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
    const waits = Object.values(numbers).map((read) => new Promise((done) => {
      const before = read();
      const check = () => requestAnimationFrame(
        read() === before ? check : () => done(performance.now() - timeStamp));
      check();
    }));
    resolve(Promise.all(waits));
  }, { once: true }));
}"""

# Each has the line that is changed, and how it ends before its comment.
EDITS = {"paper": "c * w / lambda_w", "year": "(1 - fed) / 10)"}
DRAGS = [
    Drag(name="An altruism", link="example=logistic", baseline=ALTRUISM),
    Drag(
        name="A constant with its map",
        link="example=logistic",
        slider="u_q",
        chart=MAP,
        baseline=CONSTANT,
    ),
]

_numbers = itertools.count(11)


async def edit_a_line(browser: Any, url: str, example: str) -> list[float]:
    """Type a new term. Return the ms from its last key to the new curves, and to the new map."""
    page = await browser.new_page(viewport={"width": 1366, "height": 768})
    await page.goto(f"{url}?example={example}")
    await page.wait_for_selector("#map .hm image")
    text = await page.input_value("#equations")
    caret = text.index(EDITS[example]) + len(EDITS[example])
    await page.focus("#equations")
    await page.eval_on_selector("#equations", "(area, at) => area.setSelectionRange(at, at)", caret)
    # Until its last key the text is wrong, so only that key changes the charts.
    await page.keyboard.type(" -(", delay=KEY_DELAY_MS)
    await page.keyboard.type(f"0.00{next(_numbers)} * w", delay=KEY_DELAY_MS)
    await page.wait_for_selector("#charts[aria-busy=false]")
    await page.evaluate(_WATCH)
    await page.keyboard.press(")")
    waits: list[float] = await page.evaluate("waits")
    await page.close()
    return waits


async def scenario(run: Run) -> None:
    waits: dict[str, list[list[float]]] = {example: [] for example in EDITS}
    runs = {how: Runs() for how in [ALTRUISM, CONSTANT, *DRAGS]}
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(**launch_options())
        for _ in range(1 if run.is_short else ROUNDS):
            for example, example_waits in waits.items():
                example_waits.append(await edit_a_line(browser, run.server.url, example))
            for how, its_runs in runs.items():
                await measure(browser, run.server.url, how, its_runs)
        await browser.close()

    for example, example_waits in waits.items():
        curves, previews = zip(*example_waits, strict=True)
        row(f"A changed line of {example}: its curves", curves, "ms", high=CURVES_TARGET_MS)
        row("  its preview", previews, "ms", high=PREVIEW_TARGET_MS)
    for how in DRAGS:
        row(f"{how.name}: repaints", runs[how].repaints, "/s")
        if how.baseline is not None:
            baseline = runs[how.baseline].repaints
            row_of_ratios(
                "  against Explore", runs[how].repaints, baseline, low=LEAST_REPAINT_RATIO
            )


if __name__ == "__main__":
    run_scenario(scenario, title="The Equations tab in the browser")
