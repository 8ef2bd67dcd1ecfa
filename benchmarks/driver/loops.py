"""When simulated users act, and how their delays are timed.

Times are those of `time.monotonic`. Delays are in milliseconds, as the reports show them.
"""

import asyncio
import math
import random
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Iterable
from contextlib import asynccontextmanager
from typing import Any, TypeVar

from .tab import RequestError

T = TypeVar("T")
Action = Callable[[], Awaitable[object]]

FRAME_SECONDS = 1 / 60
FAILED = math.inf  # the delay of an action that failed


def ms_since(start: float) -> float:
    return 1e3 * (time.monotonic() - start)


async def sleep_until(moment: float) -> None:
    await asyncio.sleep(moment - time.monotonic())


async def timed(work: Awaitable[object]) -> float:
    """Return the ms that the work takes."""
    start = time.monotonic()
    await work
    return ms_since(start)


async def once_a_second(action: Action, *, seconds: int) -> list[float]:
    """Act at a fixed rate (an open loop), starting at a random phase, and return the delays.

    Each delay counts from when its action was due. A slow reply thus also counts against the
    actions that it holds up, which avoids coordinated omission.
    """
    start = time.monotonic() + random.random()
    delays = []
    for second in range(seconds):
        await sleep_until(start + second)
        try:
            await action()
            delays.append(ms_since(start + second))
        except (RequestError, OSError, asyncio.IncompleteReadError):
            delays.append(FAILED)
    return delays


async def drag(
    action: Action, *, end: float, max_in_flight: Callable[[], int] = lambda: 1
) -> list[float]:
    """Act as fast as the replies come (a closed loop), at most once a frame. Return the delays.

    A reply that a newer one has overtaken is left out, as the page would not show it.
    """
    delays = []
    newest_shown = -math.inf  # when the request of the reply on show was sent

    async def act() -> None:
        nonlocal newest_shown
        start = time.monotonic()
        await action()
        if start > newest_shown:
            newest_shown = start
            delays.append(ms_since(start))

    in_flight: set[asyncio.Task[None]] = set()
    async with asyncio.TaskGroup() as group:
        while time.monotonic() < end:
            task = group.create_task(act())
            in_flight.add(task)
            task.add_done_callback(in_flight.discard)
            await asyncio.sleep(FRAME_SECONDS)
            while len(in_flight) >= max_in_flight():
                await asyncio.wait(in_flight, return_when=asyncio.FIRST_COMPLETED)
    return delays


async def repeat(action: Action, *, period: float) -> None:
    """Act once a period, starting at a random phase, until cancelled. Actions never overlap."""
    await asyncio.sleep(period * random.random())
    while True:
        start = time.monotonic()
        await action()
        await sleep_until(start + period)


async def together(users: Iterable[Awaitable[list[T]]]) -> list[T]:
    """Run all the users at once, and join their lists of results."""
    return [result for results in await asyncio.gather(*users) for result in results]


@asynccontextmanager
async def in_background(*coroutines: Coroutine[Any, Any, object]) -> AsyncIterator[None]:
    """Run the coroutines beside a block, and cancel them at its end. Their errors are raised."""
    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(coroutine) for coroutine in coroutines]
        yield
        for task in tasks:
            task.cancel()
