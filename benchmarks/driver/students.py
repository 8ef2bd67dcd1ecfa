"""Students who move a slider once a second, always to a value that no cache has seen."""

import asyncio
import itertools
import random
from dataclasses import dataclass, field
from urllib.parse import urlencode

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from tests.live import Server

from .loops import once_a_second, timed, together
from .maps import REST_SECONDS
from .tab import Tab, open_tabs

CLASS_SIZE = 60
_CHANGES_PER_HEALTH_CHECK = 5  # the page asks for /healthz every five seconds


@dataclass
class ClassDelays:
    """What a class met. Delays are in ms."""

    changes: list[float] = field(default_factory=list)  # until the answer and any first map
    previews: list[float] = field(default_factory=list)  # of those that followed a rough map
    abandoned_previews: int = 0


def new_altruisms() -> dict[str, float]:
    return {"eps_q": round(random.random(), 6), "eps_w": round(random.random(), 6)}


def new_constant() -> dict[str, float]:
    return {"u_q": round(random.uniform(0.5, 3), 12)}


def model_query(model: str, values: dict[str, float]) -> str:
    """Write the query for these values on a model's tab. The page does not name the first tab."""
    return urlencode(values if model == "explore" else {"tab": model, **values})


async def change_altruisms(tab: Tab, model: str) -> None:
    await tab.live("hive", model_query(model, new_altruisms()))


async def change_constant(tab: Tab, model: str) -> str:
    """Fetch a new hive and its map (under Seasons, the rough one). Return the map's query."""
    constant = new_constant()
    await tab.live("hive", model_query(model, new_altruisms() | constant))
    map_query = model_query(model, constant)
    await tab.fetch_map(map_query, ROUGH_SIZE if model == "seasons" else PREVIEW_SIZE)
    return map_query


async def run_class(
    server: Server,
    *,
    seconds: int,
    size: int = CLASS_SIZE,
    model: str = "explore",
    constants_share: float = 0,
) -> ClassDelays:
    """Let each student make one change a second. This share of the changes is to a constant.

    Under Seasons a preview follows each rough map, and the student abandons it at her next change
    of a constant, as the page does.
    """
    delays = ClassDelays()

    async def fetch_preview(tab: Tab, query: str) -> None:
        await asyncio.sleep(REST_SECONDS)
        delays.previews.append(await timed(tab.fetch_map(query, PREVIEW_SIZE)))

    async def attend(tab: Tab) -> list[float]:
        preview: asyncio.Task[None] | None = None
        change_numbers = itertools.count(random.randrange(_CHANGES_PER_HEALTH_CHECK))

        async def change() -> None:
            nonlocal preview
            if random.random() < constants_share:
                if preview is not None and preview.cancel():
                    delays.abandoned_previews += 1
                query = await change_constant(tab, model)
                if model == "seasons":
                    preview = previews.create_task(fetch_preview(tab, query))
            else:
                await change_altruisms(tab, model)
            if next(change_numbers) % _CHANGES_PER_HEALTH_CHECK == 0:
                await tab.request("/healthz")

        return await once_a_second(change, seconds=seconds)

    async with open_tabs(server, size) as tabs, asyncio.TaskGroup() as previews:
        delays.changes = await together(attend(tab) for tab in tabs)
    return delays
