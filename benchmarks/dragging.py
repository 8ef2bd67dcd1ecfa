"""A class in which everyone drags without a pause, against the latest release.

Students pace their requests as the page does (assets/scripts/net/pace.mjs). The release states no
server time, so its students keep to one request, as its page does. No value comes twice, so no
cache helps.
"""

import asyncio
import random
import re
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from statistics import median
from typing import Any

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from tests.student import Student

from .classroom import BUSY_PAUSE, p95
from .release import both
from .report import ROUNDS, compare, finish, heading

CLASS, ON_A_CONSTANT, SECONDS = 60, 12, 6
FRAME = 1 / 60  # seconds
# These follow pace.mjs and charts/refresh.mjs.
SLOW_SERVER_SHARE, TIMER_SHARE, TIMINGS_KEPT = 0.4, 0.8, 5
SLOW_NETWORK, KEEPS_UP = 0.04, 0.1  # seconds
WIFI = 0.1  # seconds of latency
# Against the release, with room for the noise between rounds.
LEAST_UPDATES, MOST_DELAY = 0.9, 1.15
_HEAD = " HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept-Encoding: gzip, zstd\r\n\r\n"


@dataclass(frozen=True, kw_only=True)
class Timing:
    total: float  # seconds
    server: float
    allowance: int


class Dragger:
    """One channel of one student's page, which always has a new value to ask about."""

    def __init__(self, lesson: "Lesson", route: str, query: Callable[[], str]) -> None:
        self.delays: list[float] = []  # in ms, of the answers that would be shown
        self._lesson = lesson
        self._route = route
        self._query = query
        self._idle_connections: list[tuple[asyncio.StreamReader, asyncio.StreamWriter]] = []
        self._timings: deque[Timing] = deque(maxlen=TIMINGS_KEPT)
        self._start_of_shown = 0.0
        self._wants_rough_maps = False

    async def drag(self) -> None:
        await asyncio.sleep(random.random() / 2)
        end = time.monotonic() + SECONDS
        in_flight: set[asyncio.Task[None]] = set()
        while time.monotonic() < end:
            in_flight.add(asyncio.create_task(self._ask()))
            await asyncio.sleep(self._gap())
            while len(in_flight) >= self._allowance():
                done, in_flight = await asyncio.wait(in_flight, return_when="FIRST_COMPLETED")
                await asyncio.gather(*done)  # raises if one failed
        await asyncio.gather(*in_flight)
        for _, writer in self._idle_connections:
            writer.close()

    def _allowance(self) -> int:
        shares = [timing.server / timing.total for timing in self._timings]
        if not shares or self._round_trip() < SLOW_NETWORK or median(shares) >= SLOW_SERVER_SHARE:
            return 1
        return min(timing.allowance for timing in self._timings)

    def _gap(self) -> float:
        if self._allowance() == 1:
            return FRAME
        return max(TIMER_SHARE * self._round_trip() / self._allowance(), FRAME)

    def _round_trip(self) -> float:
        two_quickest = sorted(timing.total for timing in self._timings)[:2]
        return two_quickest[-1]

    async def _ask(self) -> None:
        start = time.monotonic()
        await asyncio.sleep(self._lesson.latency)
        head = await self._exchange()
        delay = time.monotonic() - start
        is_busy = b" 503 " in head[:13]
        assert is_busy or b" 200 " in head[:13], head
        if is_busy or delay > KEEPS_UP:
            self._wants_rough_maps = True
        if is_busy:
            await asyncio.sleep(BUSY_PAUSE)
            return
        server_ms = re.search(rb"beehive;dur=([\d.]+)", head)
        allowance = re.search(rb"(?i)beehive-allowance: (\d+)", head)
        if server_ms and allowance and delay >= FRAME:
            self._timings.append(
                Timing(total=delay, server=float(server_ms[1]) / 1e3, allowance=int(allowance[1]))
            )
        if start > self._start_of_shown:
            self._start_of_shown = start
            self.delays.append(1e3 * delay)

    async def _exchange(self) -> bytes:
        """Send a request and read all of its reply. Returns the reply's head."""
        if self._idle_connections:
            reader, writer = self._idle_connections.pop()
        else:
            reader, writer = await asyncio.open_connection("127.0.0.1", self._lesson.port)
        query = self._query()
        if self._route == "map":
            query += f"&n={ROUGH_SIZE if self._wants_rough_maps else PREVIEW_SIZE}"
        writer.write(f"GET /_live/{self._lesson.version}/{self._route}?{query}{_HEAD}".encode())
        head = await reader.readuntil(b"\r\n\r\n")
        await reader.readexactly(int(re.findall(rb"(?i)content-length: (\d+)", head)[0]))
        self._idle_connections.append((reader, writer))
        return head


def new_altruism() -> str:
    return f"eps_q={random.random():.6f}&eps_w={random.random():.6f}"


def new_constant() -> str:
    return f"u_q={random.uniform(0.5, 3):.12f}"


@dataclass
class Lesson:
    port: int
    version: str
    latency: float  # seconds
    others: list[float] = field(default_factory=list)  # delays in ms of those on altruism
    maps: list[float] = field(default_factory=list)

    async def run(self, on_a_constant: int) -> "Lesson":
        others = [Dragger(self, "hive", new_altruism) for _ in range(CLASS - on_a_constant)]
        maps = [Dragger(self, "map", new_constant) for _ in range(on_a_constant)]
        their_hives = [Dragger(self, "hive", new_constant) for _ in range(on_a_constant)]
        await asyncio.gather(*(dragger.drag() for dragger in others + maps + their_hives))
        self.others = [delay for dragger in others for delay in dragger.delays]
        self.maps = [delay for dragger in maps for delay in dragger.delays]
        return self


def rounds(servers: Any, *, latency: float, on_a_constant: int) -> list[list[Lesson]]:
    """Return the release's lessons, and ours."""
    found: list[list[Lesson]] = [[], []]
    for _ in range(ROUNDS):
        for lessons, server in zip(found, servers, strict=True):
            lesson = Lesson(server.port, Student(server.port).version, latency)
            lessons.append(asyncio.run(lesson.run(on_a_constant)))
    return found


def compare_class(servers: Any, name: str, *, latency: float = 0, on_a_constant: int = 0) -> None:
    runs = rounds(servers, latency=latency, on_a_constant=on_a_constant)
    on_altruism = CLASS - on_a_constant
    old, new = ([len(x.others) / on_altruism / SECONDS for x in each] for each in runs)
    compare(f"{name}: updates for each on altruism", old, new, "/s", low=LEAST_UPDATES)
    old, new = ([p95(x.others) for x in each] for each in runs)
    compare("  their p95", old, new, "ms", high=MOST_DELAY)
    if on_a_constant:
        old, new = ([len(x.maps) / on_a_constant / SECONDS for x in each] for each in runs)
        compare("  maps for each on a constant", old, new, "/s")


def main() -> None:
    heading("A class that drags")
    random.seed(1)
    with both() as servers:
        compare_class(servers, f"{CLASS} drag")
        compare_class(servers, f"{CLASS} drag on Wi-Fi", latency=WIFI)
        compare_class(servers, f"{ON_A_CONSTANT} drag a constant", on_a_constant=ON_A_CONSTANT)
    finish()


if __name__ == "__main__":
    main()
