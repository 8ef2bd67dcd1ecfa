"""A simulated user who drags sliders over random axes, and asks for maps as the page does.

The rules for maps follow assets/scripts/charts/refresh.mjs, on a network without latency.
"""

import asyncio
import random
import re
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import urlencode

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE, Computation
from app.inputs.axes import STAND_INS, Axis
from beehive_core import Params

from .classroom import BUSY_PAUSE, REST
from .dragging import FRAME, KEEPS_UP

# Ranges of seconds.
DRAG = (0.5, 2.0)
HESITATION = (0.3, 1.5)  # after half of the drags, she goes on without waiting for the sharp map
LOOK = (1.0, 4.0)  # after the others, she waits for it and then looks at it


@dataclass
class Waits:
    """What all the users of one tab met. The times are in seconds."""

    hives: list[float] = field(default_factory=list)
    rough_maps: list[float] = field(default_factory=list)
    sharp_maps: list[float] = field(default_factory=list)  # from the end of the drag
    statuses: Counter[tuple[int, int]] = field(default_factory=Counter)  # by map size and status

    def refused_percent(self, size: int) -> float:
        refused = self.statuses[size, 503]
        return 100 * refused / max(1, refused + self.statuses[size, 200])


def random_axes(computation: Computation, rng: random.Random) -> tuple[Axis, Axis]:
    while True:
        x, y = rng.sample(list(computation.axes.values()), 2)
        if not x.overlaps(y):
            return x, y


def unseen_values(rng: random.Random) -> dict[str, float]:
    """Return values near the defaults, of which no cache has a map on any two axes."""
    defaults = vars(Params())
    return {name: defaults[name] * rng.uniform(0.9, 1.1) for name in ("u_q", "u_w", "u_d")}


def map_query(tab: str, x: Axis, y: Axis, values: dict[str, float]) -> str:
    """The page leaves out where the hive is on the map, as state/axes.mjs says."""
    varied = x.parameters + y.parameters
    constants = {name: value for name, value in values.items() if name not in varied}
    stand_ins = {name: value for name, value in STAND_INS.items() if name in varied}
    return urlencode({"tab": tab, "x": x.name, "y": y.name} | constants | stand_ins)


class _Line:
    """One connection to a live route. Cancelling a request closes it, as a browser does."""

    def __init__(self, port: int, path: str) -> None:
        self._port = port
        self._path = path
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def get(self, query: str) -> int:
        """Read all of the reply, and return its status."""
        if self._streams is None:
            self._streams = await asyncio.open_connection("127.0.0.1", self._port)
        reader, writer = self._streams
        headers = "Host: 127.0.0.1\r\nAccept-Encoding: gzip\r\n"
        try:
            writer.write(f"GET {self._path}?{query} HTTP/1.1\r\n{headers}\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            body = await reader.readexactly(int(re.findall(rb"(?i)content-length: (\d+)", head)[0]))
        except asyncio.CancelledError:
            self.close()
            raise
        status = int(head.split()[1])
        assert status in (200, 503), (query, body)
        return status

    def close(self) -> None:
        if self._streams is not None:
            self._streams[1].close()
            self._streams = None


class Explorer:
    """One user of one tab. For each drag she picks new axes, and a slider that is on neither."""

    def __init__(
        self, *, port: int, version: str, tab: str, grid: Computation, waits: Waits, seed: str
    ) -> None:
        self._tab = tab
        self._grid = grid
        self._waits = waits
        self._random = random.Random(seed)
        self._hive_line = _Line(port, f"/_live/{version}/hive")
        self._map_line = _Line(port, f"/_live/{version}/map")
        self._was_preview_slow = False
        self._shown = ("", 0)  # the query and the size of the map on show

    async def explore(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        await asyncio.sleep(self._random.uniform(0, LOOK[1]))
        while time.monotonic() < end:
            drag = _Drag(self._grid, self._random)
            is_patient = self._random.random() < 0.5
            pause = self._random.uniform(*(LOOK if is_patient else HESITATION))
            maps = asyncio.create_task(self._follow_with_maps(drag))
            await self._follow_with_hives(drag)
            if is_patient:
                await maps
                self._waits.sharp_maps.append(max(0, time.monotonic() - drag.end))
            await asyncio.sleep(pause)
            if not maps.cancel():
                maps.result()  # raises if a request failed
            await asyncio.wait([maps])
        self._hive_line.close()
        self._map_line.close()

    async def _follow_with_hives(self, drag: "_Drag") -> None:
        while (start := time.monotonic()) < drag.end:
            axes = {"tab": self._tab, "x": drag.x.name, "y": drag.y.name}
            if self._tab == "explore":
                del axes["tab"]  # the page does not name the first tab
            await self._hive_line.get(urlencode(axes | drag.values()))
            self._waits.hives.append(time.monotonic() - start)
            await asyncio.sleep(start + FRAME - time.monotonic())

    async def _follow_with_maps(self, drag: "_Drag") -> None:
        """Return once the sharp map of the drag's last value is on show."""
        while True:
            start = time.monotonic()
            query = map_query(self._tab, drag.x, drag.y, drag.values())
            is_moving = start < drag.end + REST
            if self._shown == (query, PREVIEW_SIZE) and start >= drag.end:
                return
            if query != self._shown[0]:
                is_rough = self._grid.is_slow or (is_moving and self._was_preview_slow)
                # A map of a value that the hand has passed is aborted when the page comes to rest.
                seconds_left = drag.end + REST - start if start < drag.end else None
                with suppress(TimeoutError):
                    async with asyncio.timeout(seconds_left):
                        await self._ask_for_map(query, ROUGH_SIZE if is_rough else PREVIEW_SIZE)
            elif not is_moving:
                await self._ask_for_map(query, PREVIEW_SIZE)
            await asyncio.sleep(start + FRAME - time.monotonic())

    async def _ask_for_map(self, query: str, size: int) -> None:
        start = time.monotonic()
        status = await self._map_line.get(f"{query}&n={size}")
        seconds = time.monotonic() - start
        self._waits.statuses[size, status] += 1
        if size == PREVIEW_SIZE:
            self._was_preview_slow = status != 200 or seconds > KEEPS_UP
        if status != 200:
            await asyncio.sleep(BUSY_PAUSE * (0.5 + random.random()))
            return
        self._shown = (query, size)
        if size == ROUGH_SIZE:
            self._waits.rough_maps.append(seconds)


class _Drag:
    """A hand that starts now, and moves a slider from its default to a random place."""

    def __init__(self, grid: Computation, rng: random.Random) -> None:
        self.x, self.y = random_axes(grid, rng)
        # The limit on starting bees ties three sliders together, so they stay at their defaults.
        sliders = [
            axis
            for axis in grid.axes.values()
            if not (axis.overlaps(self.x) or axis.overlaps(self.y) or axis.name in STAND_INS)
        ]
        self._slider = rng.choice(sliders)
        self._first_value = getattr(self._slider.table_type(), self._slider.parameters[0])
        self._last_value = rng.choice(self._slider.spec.stops)
        self._others = unseen_values(rng)
        self._seconds = rng.uniform(*DRAG)
        self.end = time.monotonic() + self._seconds

    def values(self) -> dict[str, float]:
        share_left = max(0, self.end - time.monotonic()) / self._seconds
        value = self._last_value + share_left * (self._first_value - self._last_value)
        value = round(value) if self._slider.spec.whole else value
        return self._others | dict.fromkeys(self._slider.parameters, value)
