"""A live class of 200: how soon they follow, how soon their votes count, and their sliders.

The simulated pages ask as often as the real ones, and open each screen with the same requests.
"""

import json
import math
import random
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from app.compute.computation import PREVIEW_SIZE
from tests.class_members import ClassStudent, ClassTeacher, posting_to_port
from tests.live import Server
from tests.student import Student, body

from .classroom import fetch_map, lesson, p95
from .report import ROUNDS, finish, heading, row

CLASS_SIZE = 200
TARGET_SECONDS = 2
TARGET_SLIDER_MS = 250
# Seconds, as in assets/scripts/classroom/ and assets/scripts/state/glide.mjs.
STUDENT_POLL = 1.0
TEACHER_POLL = 0.4
GLIDE_STEP = 0.075
GLIDE_STEPS = 16
POLLS_PER_HEALTH_CHECK = 5

VOTING_SECONDS = 3  # everyone votes within this time
SCREEN_SECONDS = 5  # a phone that has not followed by then counts as never
GOAL_SECONDS = 15
QUESTION = "?lesson=queen&step=3"
GOAL = "?lesson=queen&step=4"


class Phone:
    """One student's page. `keep_following` runs in a thread of its own, and so does her hand."""

    def __init__(self, server: Any, code: str, *, seed: int) -> None:
        self._random = random.Random(seed)
        self._member = ClassStudent(posting_to_port(server.port), code)
        self._line = threading.Lock()  # the page has one request to its class in flight
        self._tab = Student(server.port)
        self._place: dict[str, Any] = {}
        self._unreported_hive: dict[str, float] = {}
        self.opened_at = -math.inf  # when the latest screen had its words and charts

    def keep_following(self, stop: threading.Event) -> None:
        health_checks = self._tab.on_new_connection()
        poll_count = self._random.randrange(POLLS_PER_HEALTH_CHECK)
        due = time.monotonic() + STUDENT_POLL * self._random.random()
        while not stop.wait(max(0, due - time.monotonic())):
            due = time.monotonic() + STUDENT_POLL
            hive, self._unreported_hive = self._unreported_hive, {}
            with self._line:
                news = self._member.move_hive(**hive) if hive else self._member.follow()
            if news["place"] != self._place:
                self._place = news["place"]
                self._open_place()
            poll_count += 1
            if poll_count % POLLS_PER_HEALTH_CHECK == 0:
                health_checks.request("GET", "/healthz")

    def _open_place(self) -> None:
        is_revealed = self._place["isRevealed"]
        changes = open_link(self._tab, self._place["link"] + ("&guess=0" if is_revealed else ""))
        lesson_query = changes["stepDisplay"]["hiveQuery"]
        altruisms = f"eps_q={changes['eps_q']}&eps_w={changes['eps_w']}"
        self._tab.live("hive", f"{altruisms}&{lesson_query}", unpack=False)
        fetch_map(self._tab, "plain", PREVIEW_SIZE)
        self.opened_at = time.monotonic()
        if is_revealed:
            self._glide(lesson_query)

    def _glide(self, lesson_query: str) -> None:
        """Every phone passes the same hives. One that falls behind skips some."""
        start = time.monotonic()
        while True:
            step = math.ceil((time.monotonic() - start) / GLIDE_STEP)
            if step > GLIDE_STEPS:
                return
            time.sleep(max(0, start + step * GLIDE_STEP - time.monotonic()))
            self._tab.live("hive", f"eps_q={step / GLIDE_STEPS}&{lesson_query}", unpack=False)

    def vote(self) -> tuple[float, int]:
        """Return when she tapped, and her choice."""
        time.sleep(VOTING_SECONDS * self._random.random())
        tapped_at = time.monotonic()
        choice = self._random.randint(1, 3)
        with self._line:
            self._member.vote(choice)
        return tapped_at, choice

    def move_sliders(self, lesson_query: str) -> list[float]:
        """Change the hive once a second. Return each delay in ms, from when the change was due."""
        tab = self._tab.on_new_connection()
        start = time.monotonic() + self._random.random()
        delays = []
        for second in range(GOAL_SECONDS):
            time.sleep(max(0, start + second - time.monotonic()))
            hive = {"eps_q": self._random.random(), "eps_w": self._random.random()}
            self._unreported_hive = hive
            query = f"eps_q={hive['eps_q']:.6f}&eps_w={hive['eps_w']:.6f}&{lesson_query}"
            tab.live("hive", query, unpack=False)
            delays.append(1e3 * (time.monotonic() - start - second))
        return delays


def open_link(tab: Any, link: str) -> dict[str, Any]:
    reply = json.loads(tab.post(body("edit", {"link": link, "serial": "1"})))
    changes: dict[str, Any] = reply["response"]["edit-reply"]["data"]["value"]["changes"]
    return changes


@dataclass
class Results:
    """One value for each round."""

    step_seconds: list[float] = field(default_factory=list)
    reveal_seconds: list[float] = field(default_factory=list)
    vote_seconds: list[float] = field(default_factory=list)
    lost_votes: list[float] = field(default_factory=list)
    slider_ms: list[float] = field(default_factory=list)
    missing_dots: list[float] = field(default_factory=list)


class Room:
    """A teacher's page and her students', with a thread for each one's hand."""

    def __init__(self, server: Any, hands: ThreadPoolExecutor) -> None:
        self._hands = hands
        self._tab = Student(server.port)
        self._teacher = ClassTeacher(posting_to_port(server.port))
        self.phones = [
            Phone(server, self._teacher.code, seed=random.getrandbits(32))
            for _ in range(CLASS_SIZE)
        ]

    def measure(self, results: Results) -> None:
        self._watch_for(SCREEN_SECONDS)
        results.step_seconds.append(self._go(QUESTION))
        self._take_a_vote(results)
        results.reveal_seconds.append(self._go(f"{QUESTION}&guess=0"))
        self._go(GOAL)
        self._seek_the_goal(results)

    def _watch_for(self, seconds: float) -> list[tuple[float, Any]]:
        """Ask for news as her page does. Return each reply with its time."""
        replies = []
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            due = time.monotonic() + TEACHER_POLL
            news = self._teacher.watch()
            replies.append((time.monotonic(), news))
            time.sleep(max(0, due - time.monotonic()))
        return replies

    def _go(self, link: str) -> float:
        """Return the seconds from her click until 95% of the phones show the screen."""
        clicked_at = time.monotonic()
        open_link(self._tab, link)
        self._teacher.go(link)
        self._watch_for(SCREEN_SECONDS)
        delays = [phone.opened_at - clicked_at for phone in self.phones]
        return p95([delay if delay > 0 else math.inf for delay in delays])

    def _take_a_vote(self, results: Results) -> None:
        voting = [self._hands.submit(phone.vote) for phone in self.phones]
        replies = self._watch_for(VOTING_SECONDS + SCREEN_SECONDS)
        votes = sorted(vote.result() for vote in voting)
        # Votes are anonymous, so the nth tap counts as seen when her screen first says n.
        delays = []
        for number, (tapped_at, _) in enumerate(votes, start=1):
            times = [seen_at for seen_at, news in replies if news["poll"]["voted"] >= number]
            delays.append(min(times, default=math.inf) - tapped_at)
        results.vote_seconds.append(max(delays))

        (tally,) = self._teacher.tallies()
        texts_by_number = {1: "15%", 2: "50%", 3: "85%"}
        cast = Counter(texts_by_number[choice] for _, choice in votes)
        results.lost_votes.append(sum(abs(cast[text] - count) for text, count in tally.items()))

    def _seek_the_goal(self, results: Results) -> None:
        lesson_query = open_link(self._tab, GOAL)["stepDisplay"]["hiveQuery"]
        moving = [self._hands.submit(phone.move_sliders, lesson_query) for phone in self.phones]
        _, last_news = self._watch_for(GOAL_SECONDS + 2)[-1]
        results.slider_ms.append(p95([delay for phone in moving for delay in phone.result()]))
        results.missing_dots.append(CLASS_SIZE - len(last_news["hives"]))


def hold_a_class(server: Any, results: Results) -> None:
    stop = threading.Event()
    with ThreadPoolExecutor(CLASS_SIZE) as hands, ThreadPoolExecutor(CLASS_SIZE) as pages:
        room = Room(server, hands)
        following = [pages.submit(partial(phone.keep_following, stop)) for phone in room.phones]
        try:
            room.measure(results)
        finally:
            stop.set()
        for page in following:
            page.result()  # raises if any request failed


def main() -> None:
    heading(f"A live class of {CLASS_SIZE}")
    random.seed(1)
    results = Results()
    without_a_class = []
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        for _ in range(ROUNDS):
            hold_a_class(server, results)
            without_a_class.append(p95(lesson(server, CLASS_SIZE, GOAL_SECONDS)))

    row("Her step reaches 95% of the phones", results.step_seconds, "s", high=TARGET_SECONDS)
    row("  and so does her reveal", results.reveal_seconds, "s", high=TARGET_SECONDS)
    row("The slowest vote shows on her screen", results.vote_seconds, "s", high=TARGET_SECONDS)
    row("  votes lost or miscounted, in all rounds", sum(results.lost_votes), "", high=0)
    row("The sliders on a goal, p95", results.slider_ms, "ms", high=TARGET_SLIDER_MS)
    row("  the same students under Explore, without a class", without_a_class, "ms")
    ratios = [own / alone for own, alone in zip(results.slider_ms, without_a_class, strict=True)]
    row("  ratio", ratios, "×")
    row("  dots missing from her map, in all rounds", sum(results.missing_dots), "", high=0)
    finish()


if __name__ == "__main__":
    main()
