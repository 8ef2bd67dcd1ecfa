"""A class answers a numeric question, and its tally is a number line."""

import json
import sqlite3
from contextlib import closing
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.classroom.number_line import number_line
from tests.app.classroom.test_voting import DIES, downloaded_rows
from tests.app.views.test_lesson_screens import LESSONS
from tests.class_members import ClassStudent, ClassTeacher
from tests.student import Refused

LINK = "?lesson=nullclines&step=3"
QUESTION = LESSONS["nullclines"].steps[2].number  # 27,047 bees


def answer(post, teacher, *texts):
    students = [ClassStudent(post, teacher.code) for _ in texts]
    for student, text in zip(students, texts, strict=True):
        student.vote(text)
    return students


def test_the_count_shows_at_once_the_answers_on_request_and_the_right_one_last(post):
    teacher = ClassTeacher(post, LINK)
    first, *_ = answer(post, teacher, "27.000 bees", "17047", "17,100", "1e30")
    assert first.snapshot["poll"]["choice"] == "27.000"  # its reading would be a hint
    hidden = teacher.watch()["poll"]
    assert (hidden["voted"], hidden["numberLine"]) == (4, None)

    line = teacher.number_line()
    (votes,) = line["rounds"]
    assert [(stack["count"], stack["right"]) for stack in votes["stacks"]] == [(2, 0), (1, 0)]
    assert (votes["below"], votes["above"], line["answer"]) == (0, 1, None)

    line = teacher.go(f"{LINK}&guess=0")["poll"]["numberLine"]
    assert line["answer"]["label"] == "27,047 bees, within 1%"
    assert [stack["right"] for stack in line["rounds"][0]["stacks"]] == [0, 1]
    assert first.vote("27.000 bees")["poll"]["latestChoice"] == "27.000"  # a retry
    with pytest.raises(Refused, match="409"):
        first.vote("27047")


def test_unreadable_text_is_no_vote_and_keeps_her_earlier_one(post):
    teacher = ClassTeacher(post, LINK)
    (student,) = answer(post, teacher, "5")
    for text, words in ("<b>lots", "400 '<b>lots' cannot be read"), (5, "400 choice must be"):
        with pytest.raises(Refused, match=words):
            student.vote(text)
    assert student.follow()["poll"]["choice"] == "5"


def test_two_rounds_share_a_line_and_the_file_has_a_row_for_each_number(post):
    teacher = ClassTeacher(post, LINK)
    students = answer(post, teacher, "-17k", "-17000", "27047")
    teacher.send_about_round("vote-again")
    students[0].follow()
    students[0].vote("27 047")
    assert [votes["count"] for votes in teacher.number_line()["rounds"]] == [3, 1]

    rows = downloaded_rows(teacher)
    assert [(row["round"], row["choice"], row["is_right"], row["votes"]) for row in rows] == [
        ("1", "-17000", "0", "2"),
        ("1", "27047", "1", "1"),
        ("2", "27047", "1", "1"),
    ]
    assert "As c = exp((w + d) / 10000 - 1), this" in rows[0]["question"]


def test_at_her_own_pace_her_first_number_counts(post):
    teacher = ClassTeacher(post, LINK)
    student = ClassStudent(post, teacher.code)
    fingerprint = student.snapshot["place"]["fingerprint"]
    for text in "100", "27047":
        student.send("vote-at-own-pace", lesson="nullclines", fingerprint=fingerprint, choice=text)
    assert [row["choice"] for row in downloaded_rows(teacher)] == ["100"]


def test_a_class_from_before_numeric_questions_goes_on(post, classes_dir):
    teacher = ClassTeacher(post, "?lesson=energy")
    (student,) = answer(post, teacher, 3)
    (path,) = classes_dir.glob("*.sqlite")
    older = path.with_suffix(".older")
    older.write_bytes(path.read_bytes())
    with closing(sqlite3.connect(older)) as connection, connection:
        connection.execute("DROP TABLE typed_numbers")
        wording = json.loads(connection.execute("SELECT wording FROM polls").fetchone()[0])
        del wording["number"], wording["has_formulas"]
        connection.execute("UPDATE polls SET wording = ?", (json.dumps(wording),))
    older.replace(path)

    assert student.follow()["poll"]["choice"] == 3
    assert teacher.tallies()[0][DIES] == 1
    teacher.go(LINK)
    student.follow()
    assert student.vote("7")["poll"]["choice"] == "7"


@given(
    answers=st.lists(st.floats(-1e100, 1e100) | st.sampled_from([0, 3, 27047])).map(sorted),
    revealed=st.sampled_from([None, QUESTION]),
)
def test_every_answer_is_counted_once_and_no_stacks_overlap(answers, revealed):
    line = number_line([answers], revealed=revealed)
    (votes,) = line["rounds"]
    on_line = sum(stack["count"] for stack in votes["stacks"])
    assert votes["below"] + on_line + votes["above"] == len(answers)
    assert 2 * on_line >= len(answers)
    assert all(right["at"] - left["at"] > 0.05 for left, right in pairwise(votes["stacks"]))
    labels = [tick["label"] for tick in line["ticks"]]
    assert 2 <= len(set(labels)) == len(labels) <= 6


def test_sixty_equal_answers_make_one_stack_within_the_line():
    (stack,) = number_line([[3.0] * 60], revealed=None)["rounds"][0]["stacks"]
    assert stack["count"] == 60
    assert 0.25 < stack["at"] < 0.75
