"""The pages of a live class. They poll as often as real ones, and open screens in the same way."""

import asyncio
import itertools
import json
import math
import secrets
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any
from urllib.parse import urlencode

from app.compute.computation import PREVIEW_SIZE
from tests.live import Server

from .loops import in_background, once_a_second, repeat, sleep_until
from .students import new_altruisms
from .tab import Tab, open_tabs

GOAL_LINK = "?lesson=queen&step=4"  # a step on which students move the altruisms
# As in assets/scripts/classroom/ and assets/scripts/state/glide.mjs.
_STUDENT_POLL_SECONDS = 1.0
_TEACHER_POLL_SECONDS = 0.4
_HEALTH_CHECK_SECONDS = 5
_GLIDE_STEP_SECONDS = 0.075
_GLIDE_STEPS = 16


class _Member:
    """One browser's polling client, which has one request to its class in flight.

    On the wire, its token is "key", the class's screen is "place", and a voting round is "poll".
    """

    def __init__(self, tab: Tab) -> None:
        self.tab = tab
        self.snapshot: Any = None  # the latest reply
        self.credentials = {"key": secrets.token_hex(16)}
        self._lock = asyncio.Lock()
        self._serials = itertools.count(1)

    async def send(self, route: str, **fields: object) -> None:
        async with self._lock:
            body = self.credentials | fields | {"serial": next(self._serials)}
            reply = await self.tab.request(f"/_class/{route}", body)
            self.snapshot = json.loads(reply.text)

    async def join(self, route: str, **fields: object) -> None:
        """Send "start" or "enter", and keep the code and the ticket that it gives."""
        await self.send(route, **fields)
        self.credentials |= {"code": self.snapshot["code"], "ticket": self.snapshot["ticket"]}

    async def send_about_voting_round(self, route: str, **fields: object) -> None:
        fingerprint = self.snapshot["place"]["fingerprint"]
        round_number = self.snapshot["poll"]["round"]
        await self.send(route, fingerprint=fingerprint, round=round_number, **fields)


class Teacher(_Member):
    """The teacher's page."""

    def __init__(self, tab: Tab) -> None:
        super().__init__(tab)
        self.vote_counts: list[tuple[float, int]] = []  # each with the time that her page got it

    async def poll(self) -> None:
        await self.send("watch")
        if voting_round := self.snapshot["poll"]:
            self.vote_counts.append((time.monotonic(), voting_round["voted"]))

    async def open_screen(self, link: str) -> None:
        await self.tab.open_link(link)
        await self.send("go", link=link)

    async def show_tally(self) -> dict[str, int]:
        """Show the tally, and return the votes by the text of their choice."""
        await self.send_about_voting_round("show-tally", isShown=True)
        voting_round = self.snapshot["poll"]
        texts = ["".join(text for _, _, text in each["text"]) for each in voting_round["choices"]]
        (tally,) = voting_round["tallies"]
        return dict(zip(texts, tally["counts"], strict=True))


class Phone(_Member):
    """A student's page."""

    def __init__(self, tab: Tab) -> None:
        super().__init__(tab)
        self.opened_at = -math.inf  # when the latest screen had its words and charts
        self._screen: dict[str, Any] = {}
        self._lesson_query = ""  # what the screen adds to a request for a hive
        self._unreported_hive: dict[str, float] = {}

    async def poll(self) -> None:
        """Fetch a snapshot, report her hive if it has moved, and open the screen if it is new."""
        fields = {}
        if self._unreported_hive:
            screen_id = self._screen["fingerprint"]
            values = self._unreported_hive
            fields["hive"] = {"screen": screen_id, "values": values, "isAtGoal": False}
            self._unreported_hive = {}
        await self.send("follow", **fields)
        if self.snapshot["place"] != self._screen:
            self._screen = self.snapshot["place"]
            await self._open_screen()

    async def check_health(self) -> None:
        await self.tab.request("/healthz")

    async def vote(self, choice: int) -> None:
        await self.send_about_voting_round("vote", choice=choice)

    async def move_sliders(self, *, seconds: int) -> list[float]:
        """Change both altruisms once a second, and return the delays."""

        async def change() -> None:
            self._unreported_hive = new_altruisms()
            await self._fetch_hive(self._unreported_hive)

        return await once_a_second(change, seconds=seconds)

    async def _open_screen(self) -> None:
        is_revealed = self._screen["isRevealed"]
        guess = "&guess=0" if is_revealed else ""
        changes = await self.tab.open_link(self._screen["link"] + guess)
        self._lesson_query = changes["stepDisplay"]["hiveQuery"]
        await self._fetch_hive({"eps_q": changes["eps_q"], "eps_w": changes["eps_w"]})
        await self.tab.fetch_map("plain", PREVIEW_SIZE)
        self.opened_at = time.monotonic()
        if is_revealed:
            await self._glide()

    async def _glide(self) -> None:
        """Fetch the hives of a reveal's animation. A phone that falls behind skips some."""
        start = time.monotonic()
        while (step := int((time.monotonic() - start) / _GLIDE_STEP_SECONDS) + 1) <= _GLIDE_STEPS:
            await sleep_until(start + step * _GLIDE_STEP_SECONDS)
            await self._fetch_hive({"eps_q": step / _GLIDE_STEPS})

    async def _fetch_hive(self, values: dict[str, float]) -> None:
        await self.tab.live("hive", f"{urlencode(values)}&{self._lesson_query}")


@asynccontextmanager
async def live_class(
    server: Server, *, size: int, link: str
) -> AsyncIterator[tuple[Teacher, list[Phone]]]:
    """Start a class on a screen, and keep all its pages polling until the block ends."""
    async with open_tabs(server, 1 + size) as (teachers_tab, *students_tabs):
        teacher = Teacher(teachers_tab)
        await teacher.join("start", link=link)
        phones = [Phone(tab) for tab in students_tabs]
        for phone in phones:
            await phone.join("enter", code=teacher.credentials["code"])
        await asyncio.gather(*(phone.poll() for phone in phones))
        async with in_background(
            repeat(teacher.poll, period=_TEACHER_POLL_SECONDS),
            *(repeat(phone.poll, period=_STUDENT_POLL_SECONDS) for phone in phones),
            *(repeat(phone.check_health, period=_HEALTH_CHECK_SECONDS) for phone in phones),
        ):
            yield teacher, phones
