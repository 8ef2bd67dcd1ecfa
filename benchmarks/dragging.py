"""A class in which everyone drags without a pause, against the first release.

Like the page, a student keeps one request in flight for the hive and one for the map. No value
comes twice, so no cache helps.
"""

import asyncio
import json
import random
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from tests.student import Student, envelope

from .classroom import BUSY_PAUSE, p95
from .release import both
from .report import ROUNDS, compare, finish, heading

CLASS, ON_A_CONSTANT, SECONDS = 60, 12, 6
FRAME, KEEPS_UP = 1 / 60, 0.15  # seconds, as in assets/scripts/charts/refresh.mjs
COSTLIEST = "k=1e7&lambda_w=1&lambda_d=1000&u_w=0.01&u_d=0.01&t_end=1e5"
_HEAD = " HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept-Encoding: gzip, zstd\r\n"
Request = Callable[[str, str, bool], str]  # (route, query, hurried) → its text


def released(route: str, query: str, hurried: bool) -> str:
    more = ["timeseries.figure", "insight.figure", "pins.children"] if route == "hive" else []
    ask = {"query": query, "dark": False, "n": PREVIEW_SIZE}
    body = json.dumps(envelope(f"{route}-ask.data", [f"{route}-reply.data", *more], ask))
    kind = f"Content-Type: application/json\r\nContent-Length: {len(body)}"
    return f"POST /_dash-update-component{_HEAD}{kind}\r\n\r\n{body}"


def ours(version: str) -> Request:
    def request(route: str, query: str, hurried: bool) -> str:
        size = f"&n={ROUGH_SIZE if hurried else PREVIEW_SIZE}" if route == "map" else ""
        return f"GET /_live/{version}/{route}?{query}{size}{_HEAD}\r\n"

    return request


@dataclass
class Lesson:
    port: int
    request: Request
    others: list[float] = field(default_factory=list)  # delays in ms
    maps: list[float] = field(default_factory=list)

    async def _drag(
        self, route: str, query: Callable[[], str], delays: list[float], hurried: bool = False
    ) -> None:
        await asyncio.sleep(random.random() / 2)
        reader, writer = await asyncio.open_connection("127.0.0.1", self.port)
        end = time.monotonic() + SECONDS
        while (start := time.monotonic()) < end:
            writer.write(self.request(route, query(), hurried).encode())
            head = await reader.readuntil(b"\r\n\r\n")
            await reader.readexactly(int(re.findall(rb"(?i)content-length: (\d+)", head)[0]))
            delay, busy = time.monotonic() - start, b" 503 " in head[:13]
            assert busy or b" 200 " in head[:13], head
            if not busy:
                delays.append(1e3 * delay)
            hurried = hurried or busy or delay > KEEPS_UP
            await asyncio.sleep(BUSY_PAUSE if busy else FRAME - delay)
        writer.close()

    async def run(self, on_a_constant: int, constants: str) -> "Lesson":
        def altruism() -> str:
            return f"eps_q={random.random():.6f}&eps_w={random.random():.6f}"

        def constant() -> str:
            cost = random.uniform(0.01, 0.0102) if constants else random.uniform(0.5, 3)
            return f"{constants}&u_q={cost:.12f}"

        drags = [self._drag("hive", altruism, self.others) for _ in range(CLASS - on_a_constant)]
        for _ in range(on_a_constant):
            # A page that was slow to open its first map starts with rough ones.
            drags.append(self._drag("map", constant, self.maps, hurried=bool(constants)))
            drags.append(self._drag("hive", constant, []))
        await asyncio.gather(*drags)
        return self


def rounds(servers: Any, on_a_constant: int = 0, constants: str = "") -> list[list[Lesson]]:
    requests = released, ours(Student(servers[1].port).version)
    found: list[list[Lesson]] = [[], []]
    for _ in range(ROUNDS):
        for lessons, server, request in zip(found, servers, requests, strict=True):
            lessons.append(asyncio.run(Lesson(server.port, request).run(on_a_constant, constants)))
    return found


def main() -> None:
    heading("A class that drags")
    random.seed(1)
    with both() as servers:
        old, new = ([len(x.others) / CLASS / SECONDS for x in runs] for runs in rounds(servers))
        compare(f"{CLASS} drag altruism: updates for each", old, new, "/s", low=1.6)
        usual, costly = (rounds(servers, ON_A_CONSTANT, link) for link in ("", COSTLIEST))
    # Both are held against the release at the usual constants, where it does better.
    old = [p95(lesson.others) for lesson in usual[0]]
    for name, runs in ("a constant", usual), ("the costliest constants", costly):
        new = [p95(lesson.others) for lesson in runs[1]]
        compare(f"{ON_A_CONSTANT} drag {name}: the others' p95", old, new, "ms", high=0.5)
        was, now = ([len(x.maps) / ON_A_CONSTANT / SECONDS for x in each] for each in runs)
        compare("  maps for each of them", was, now, "/s")
    finish()


if __name__ == "__main__":
    main()
