"""A live class of 200: how soon they follow, how soon their votes count, and their sliders."""

import asyncio
import math
import random
import time
from collections import Counter
from dataclasses import dataclass, field

from .driver.class_members import GOAL_LINK, Phone, Teacher, live_class
from .driver.loops import FAILED, together
from .driver.scenario import SLIDER_TARGET_MS, Run, run_scenario
from .driver.students import run_class
from .report import p95, row, row_of_ratios

CLASS_SIZE = 200
TARGET_SECONDS = 2
VOTING_SECONDS = 3  # everyone votes within this time
DEADLINE_SECONDS = 5  # a screen or a vote that has not arrived by then counts as lost
LAST_REPORT_SECONDS = 2  # for a phone's last hive to reach the teacher's map
QUESTION_LINK = "?lesson=queen&step=3"
CHOICE_TEXTS = {1: "15%", 2: "50%", 3: "85%"}  # of that question, by their numbers


@dataclass
class Results:
    """One value for each round."""

    step_seconds: list[float] = field(default_factory=list)
    reveal_seconds: list[float] = field(default_factory=list)
    vote_seconds: list[float] = field(default_factory=list)
    lost_votes: list[int] = field(default_factory=list)
    slider_ms: list[float] = field(default_factory=list)
    failed_changes: list[int] = field(default_factory=list)
    missing_dots: list[int] = field(default_factory=list)


async def seconds_to_follow(teacher: Teacher, phones: list[Phone], link: str) -> float:
    """Open a screen, and return the seconds from her click until 95% of the phones show it."""
    clicked_at = time.monotonic()
    await teacher.open_screen(link)
    await asyncio.sleep(DEADLINE_SECONDS)
    delays = [phone.opened_at - clicked_at for phone in phones]
    return p95([delay if delay > 0 else math.inf for delay in delays])


async def take_a_vote(teacher: Teacher, phones: list[Phone], results: Results) -> None:
    tap_times = []  # in order
    cast: Counter[str] = Counter()

    async def vote(phone: Phone) -> None:
        await asyncio.sleep(VOTING_SECONDS * random.random())
        choice = random.choice(list(CHOICE_TEXTS))
        tap_times.append(time.monotonic())
        cast[CHOICE_TEXTS[choice]] += 1
        await phone.vote(choice)

    teacher.vote_counts.clear()
    await asyncio.gather(*map(vote, phones))
    await asyncio.sleep(DEADLINE_SECONDS)
    # Votes are anonymous, so the nth tap counts as seen when her page first says n.
    delays = []
    for number, tapped_at in enumerate(tap_times, start=1):
        seen_times = [seen_at for seen_at, count in teacher.vote_counts if count >= number]
        delays.append(min(seen_times, default=math.inf) - tapped_at)
    results.vote_seconds.append(max(delays))
    tally = await teacher.show_tally()
    results.lost_votes.append(sum(abs(cast[text] - count) for text, count in tally.items()))


async def hold_a_class(run: Run, results: Results) -> None:
    async with live_class(run.server, size=CLASS_SIZE, link="?lesson=energy") as (teacher, phones):
        await asyncio.sleep(1 + random.random())  # every page has begun to poll by then
        results.step_seconds.append(await seconds_to_follow(teacher, phones, QUESTION_LINK))
        await take_a_vote(teacher, phones, results)
        reveal_link = f"{QUESTION_LINK}&guess=0"
        results.reveal_seconds.append(await seconds_to_follow(teacher, phones, reveal_link))

        await seconds_to_follow(teacher, phones, GOAL_LINK)
        delays = await together(phone.move_sliders(seconds=run.seconds) for phone in phones)
        await asyncio.sleep(LAST_REPORT_SECONDS)
        results.slider_ms.append(p95(delays))
        results.failed_changes.append(delays.count(FAILED))
        results.missing_dots.append(CLASS_SIZE - len(teacher.snapshot["hives"]))


async def scenario(run: Run) -> None:
    results = Results()
    without_a_class = []
    for _ in range(run.rounds):
        await hold_a_class(run, results)
        delays = await run_class(run.server, seconds=run.seconds, size=CLASS_SIZE)
        without_a_class.append(p95(delays.changes))

    row("Her step reaches 95% of the phones", results.step_seconds, "s", high=TARGET_SECONDS)
    row("  and so does her reveal", results.reveal_seconds, "s", high=TARGET_SECONDS)
    row("The slowest vote shows on her page", results.vote_seconds, "s", high=TARGET_SECONDS)
    row("  votes lost or miscounted, in all rounds", sum(results.lost_votes), "", high=0)
    row("The sliders on a goal, p95", results.slider_ms, "ms", high=SLIDER_TARGET_MS)
    row_of_ratios("  against as many students without a class", results.slider_ms, without_a_class)
    row("  failures, in all rounds", sum(results.failed_changes), "", high=0)
    row("  dots missing from her map, in all rounds", sum(results.missing_dots), "", high=0)


if __name__ == "__main__":
    run_scenario(scenario, title=f"A live class of {CLASS_SIZE}")
