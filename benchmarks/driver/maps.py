"""Requests for maps during a drag, by the rules of assets/scripts/charts/refresh.mjs."""

import asyncio
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE

from .loops import FRAME_SECONDS, sleep_until, timed
from .tab import BusyError, Tab, back_off

REST_SECONDS = 0.3  # after the last change, when the page counts as at rest
_SLOW_PREVIEW_MS = 100  # a preview that takes longer cannot keep up with a drag


@dataclass
class MapLog:
    """What became of some users' requests for maps, by the size of the map."""

    delays: defaultdict[int, list[float]] = field(default_factory=lambda: defaultdict(list))  # ms
    refusals: Counter[int] = field(default_factory=Counter)

    @property
    def served_count(self) -> int:
        return sum(len(delays) for delays in self.delays.values())

    def refused_percent(self, size: int) -> float:
        return 100 * self.refusals[size] / max(1, self.refusals[size] + len(self.delays[size]))


class MapChannel:
    """Keeps one tab's map up to date, with one request in flight."""

    def __init__(self, tab: Tab, log: MapLog, *, always_starts_rough: bool = False) -> None:
        self._tab = tab
        self._log = log
        self._always_starts_rough = always_starts_rough
        self._was_preview_slow = False
        self._shown_query = ""
        self._shown_size = 0

    async def follow_drag(self, present_query: Callable[[], str], *, end: float) -> None:
        """Fetch maps during a drag, and return once the preview of its last value is on show."""
        rest = end + REST_SECONDS
        while True:
            now = time.monotonic()
            query = present_query()
            is_moving = now < rest
            if query != self._shown_query:
                is_rough = self._always_starts_rough or (is_moving and self._was_preview_slow)
                # A map of a value that the hand has passed is aborted when the page comes to rest.
                with suppress(TimeoutError):
                    async with asyncio.timeout(rest - now if now < end else None):
                        await self._fetch(query, ROUGH_SIZE if is_rough else PREVIEW_SIZE)
            elif self._shown_size == PREVIEW_SIZE and now >= end:
                return
            elif not is_moving:
                await self._fetch(query, PREVIEW_SIZE)
            await sleep_until(now + FRAME_SECONDS)

    async def _fetch(self, query: str, size: int) -> None:
        try:
            delay = await timed(self._tab.live("map", f"{query}&n={size}"))
        except BusyError:
            self._log.refusals[size] += 1
            if size == PREVIEW_SIZE:
                self._was_preview_slow = True
            await back_off()
            return
        self._log.delays[size].append(delay)
        self._shown_query = query
        self._shown_size = size
        if size == PREVIEW_SIZE:
            self._was_preview_slow = delay > _SLOW_PREVIEW_MS
