"""Random classes on a bad network: every tally is what the students were told had counted.

The members run the page's own polling client and outbox in Node, against a real server.
"""

from collections import Counter

import pytest

from tests.app.classroom.test_voting import downloaded_rows
from tests.app.views.test_lesson_screens import LESSONS
from tests.class_members import ClassStudent, ClassTeacher
from tests.node import run_node

SEEDS = range(1, 9)
TURNS = 600
STUDENTS = 4
STEPS = [("energy", 1), ("energy", 2), ("queen", 3), ("nullclines", 3)]  # the last takes a number
TYPED_NUMBERS = ["5", "100", "27047"]
PLAY_CLASS = """
import { playClass } from "./tests/scripts/support/simulated_class.mjs";

console.log(JSON.stringify(await playClass(JSON.parse(process.argv[1]))));
"""


def question(name, number):
    lesson = LESSONS[name]
    step = lesson.steps[number - 1]
    texts = dict(enumerate(step.choices, start=1)) or {text: text for text in TYPED_NUMBERS}
    return {
        "link": f"?lesson={name}&step={number}",
        "lesson": name,
        "fingerprint": lesson.step_fingerprints[number - 1],
        "choices": list(texts),
        "title": lesson.title,
        "step": number,
        "texts": texts,
    }


QUESTIONS = {each["fingerprint"]: each for each in (question(*step) for step in STEPS)}


def votes_told_counted(taps_by_student):
    """Count each student's last tap in each round, of those that she was told had counted."""
    votes = Counter()
    for taps in taps_by_student:
        last_choices = {}
        for tap in taps:
            if tap["wasTold"] == "counted":
                body = tap["vote"]["body"]
                last_choices[body["fingerprint"], tap["round"]] = body["choice"]
        for (fingerprint, round_number), choice in last_choices.items():
            asked = QUESTIONS[fingerprint]
            votes[asked["title"], asked["step"], round_number, asked["texts"][choice]] += 1
    return votes


def votes_in_tallies(teacher):
    votes = Counter()
    for row in downloaded_rows(teacher):
        votes[row["lesson"], int(row["step"]), int(row["round"]), row["choice"]] = int(row["votes"])
    return votes


def assert_her_later_command_always_wins(commands, *, first_link):
    latest_order, link, is_own_pace = 0, first_link, False
    for command in commands:
        body, reply = command["body"], command["reply"]
        if body["order"] > latest_order:
            latest_order = body["order"]
            link = body.get("link", link)
            is_own_pace = body.get("isOwnPace", is_own_pace)
        screen = reply["place"]
        assert screen["link"] + ("&guess=0" if screen["isRevealed"] else "") == link
        assert reply["isOwnPace"] == is_own_pace


@pytest.mark.parametrize("seed", SEEDS)
def test_every_tally_is_the_last_taps_that_students_were_told_had_counted(app, post, serve, seed):
    first_link = "?lesson=energy&step=1"
    teacher = ClassTeacher(post, first_link)
    students = [ClassStudent(post, teacher.code) for _ in range(STUDENTS)]
    plan = {
        "seed": seed,
        "port": serve(app).port,
        "turns": TURNS,
        "questions": list(QUESTIONS.values()),
        "teacher": teacher.credentials,
        "students": [student.credentials for student in students],
    }
    played = run_node(PLAY_CLASS, plan)

    outcomes = Counter(tap.get("wasTold") for taps in played["taps"] for tap in taps)
    assert outcomes.keys() == {"counted", "not counted"}  # none is left untold
    assert votes_in_tallies(teacher) == votes_told_counted(played["taps"])
    assert_her_later_command_always_wins(played["commands"], first_link=first_link)
