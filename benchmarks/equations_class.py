"""The Equations tab under load: a class that edits, and visitors who send the costliest texts."""

import asyncio
import itertools
import random
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from urllib.parse import urlencode

from app.compute.computation import PREVIEW_SIZE
from beehive_core import equations
from tests.costly_texts import COSTLY_TEXTS

from .driver.loops import drag, in_background, ms_since, once_a_second, timed, together
from .driver.scenario import SLIDER_TARGET_MS, Run, run_scenario
from .driver.students import CLASS_SIZE, new_altruisms, run_class
from .driver.tab import RequestError, Tab, open_tabs
from .report import p95, row

EDIT_SHARE = 0.2  # of a student's changes, as for the constants of a mixed class
SECONDS_BETWEEN_EDITS = 5  # of a student who drags without a pause
EXPLORE_TARGET_MS = 500  # while the costliest texts come in

_numbers = itertools.count(1)


def new_variant() -> str:
    """Return the paper's text with mites, in a number that no cache has seen."""
    mites = f"w / lambda_w - 0.0{next(_numbers)} * w"
    return equations.example("paper").replace("w / lambda_w", mites)


def query_for(text: str, **values: float) -> str:
    return urlencode({"tab": "equations", "eq": text, **values})


class Student:
    """A student with a variant of her own."""

    def __init__(self, tab: Tab) -> None:
        self._tab = tab
        self._text = new_variant()

    async def move_a_slider(self) -> None:
        await self._tab.live_with_retries("hive", query_for(self._text, **new_altruisms()))

    async def edit(self) -> None:
        """Change a line, and wait for the curves."""
        text = new_variant()
        await self._tab.edit_definition(text, query=query_for(self._text))
        self._text = text
        await self.move_a_slider()

    async def fetch_map(self) -> None:
        await self._tab.fetch_map(query_for(self._text), PREVIEW_SIZE)


async def work_steadily(tab: Tab, *, seconds: int) -> list[float]:
    """Make one change a second. An edit's delay lasts until its map has come too."""
    student = Student(tab)

    async def change() -> None:
        if random.random() < EDIT_SHARE:
            await student.edit()
            await student.fetch_map()
        else:
            await student.move_a_slider()

    return await once_a_second(change, seconds=seconds)


async def drag_and_edit(tab: Tab, *, seconds: int, map_delays: list[float]) -> list[float]:
    """Drag without a pause, but for an edit every few seconds. Return the delays of the curves."""
    student = Student(tab)
    end = time.monotonic() + seconds
    delays = []

    async def fetch_map() -> None:
        map_delays.append(await timed(student.fetch_map()))

    async with asyncio.TaskGroup() as maps:
        next_edit = time.monotonic() + SECONDS_BETWEEN_EDITS * random.random()
        while next_edit < end:
            delays += await drag(student.move_a_slider, end=next_edit)
            delays.append(await timed(student.edit()))
            maps.create_task(fetch_map())
            next_edit += SECONDS_BETWEEN_EDITS
        delays += await drag(student.move_a_slider, end=end)
    return delays


async def send_without_end(tab: Tab, write_text: Callable[[int], str], delays: list[float]) -> None:
    """Send new texts to every route that works on one, all at once, and never wait in between."""

    async def repeat(send: Callable[[str], Awaitable[object]]) -> None:
        while True:
            start = time.monotonic()
            with suppress(RequestError):  # a refusal is the right answer to many of them
                await send(write_text(next(_numbers)))
            delays.append(ms_since(start))

    await asyncio.gather(
        repeat(lambda text: tab.edit_definition(text, query="tab=equations")),
        repeat(lambda text: tab.live("hive", query_for(text))),
        repeat(lambda text: tab.live("map", f"{query_for(text)}&n={PREVIEW_SIZE}")),
        repeat(lambda text: tab.request(f"/_export/scan.npz?{query_for(text)}")),
    )


async def scenario(run: Run) -> None:
    steady, dragging, updates, maps, explore, slowest = [], [], [], [], [], []
    for _ in range(run.rounds):
        async with open_tabs(run.server, CLASS_SIZE) as tabs:
            steady.append(
                p95(await together(work_steadily(tab, seconds=run.seconds) for tab in tabs))
            )
            map_delays: list[float] = []
            delays = await together(
                drag_and_edit(tab, seconds=run.seconds, map_delays=map_delays) for tab in tabs
            )
            dragging.append(p95(delays))
            updates.append(len(delays) / CLASS_SIZE / run.seconds)
            maps.append(p95(map_delays))

        costly_delays: list[float] = []
        async with open_tabs(run.server, len(COSTLY_TEXTS)) as tabs:
            visitors = [
                send_without_end(tab, write_text, costly_delays)
                for tab, write_text in zip(tabs, COSTLY_TEXTS, strict=True)
            ]
            async with in_background(*visitors):
                mixed = await run_class(run.server, seconds=run.seconds, constants_share=EDIT_SHARE)
        explore.append(p95(mixed.changes))
        slowest.append(max(costly_delays))

    row(f"{CLASS_SIZE} edit or move once a second: p95", steady, "ms", high=SLIDER_TARGET_MS)
    row(f"{CLASS_SIZE} drag without a pause, and edit: p95", dragging, "ms", high=SLIDER_TARGET_MS)
    row("  updates for each", updates, "/s")
    row("  p95 of their new maps", maps, "ms")
    row("A mixed class in Explore, beside five costly: p95", explore, "ms", high=EXPLORE_TARGET_MS)
    row("  the longest wait of those five", slowest, "ms")


if __name__ == "__main__":
    run_scenario(scenario, title="The Equations tab under load")
