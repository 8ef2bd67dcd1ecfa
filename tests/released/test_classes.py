"""A class that was running under an earlier release goes on after the upgrade, with its votes.

classes_v1 holds a dump of a database that commit c991fbe wrote, and its members' credentials. One
class has voted twice on a question and is on the next, and the other is in free play.
"""

import csv
import io
import json
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest

from tests.app.server.conftest import new_app
from tests.class_members import Member, posting_to_app

FOLDER = Path(__file__).parent / "classes_v1"
CLASSES = json.loads((FOLDER / "members.json").read_text(encoding="utf-8"))


@pytest.fixture
def member_with(tmp_path, monkeypatch):
    """Gives a function that returns the member with these credentials, just after the upgrade."""
    (tmp_path / "classes").mkdir()
    with closing(sqlite3.connect(tmp_path / "classes/classes-1.sqlite")) as connection:
        connection.executescript((FOLDER / "classes-1.sql").read_text(encoding="utf-8"))
        (stopped_at,) = connection.execute("SELECT MAX(active_at) FROM classes").fetchone()
    monkeypatch.setattr(time, "time", lambda: stopped_at + 60)
    post = posting_to_app(new_app(BEEHIVE_CACHE_DIR=str(tmp_path)))

    def member_with(credentials):
        member = Member(post)
        member.credentials = credentials
        return member

    return member_with


def rows_without_version(text):
    return [row | {"version": ""} for row in csv.DictReader(io.StringIO(text))]


def test_a_lesson_keeps_its_votes_and_takes_new_ones_in_order(member_with):
    teacher = member_with(CLASSES["lesson"]["teacher"])
    students = [member_with(credentials) for credentials in CLASSES["lesson"]["students"]]
    assert teacher.send("enter")["isTeacher"]
    snapshot = teacher.send("watch")
    assert (snapshot["place"]["link"], snapshot["size"]) == ("?lesson=energy&step=2", 3)
    tallies = teacher.post("tallies", teacher.credentials).decode("utf-8-sig")
    assert rows_without_version(tallies) == rows_without_version(CLASSES["lesson"]["tallies"])
    assert [student.send("follow")["poll"]["choice"] for student in students] == [2, 1, 0]

    question = {"fingerprint": snapshot["place"]["fingerprint"], "round": 1}
    students[1].send("vote", **question, choice=2)  # from a page that has yet to reload
    students[2].send("vote", **question, choice=2, serial=1)
    teacher.send("go", link="?lesson=energy&step=2&guess=0", serial=2)
    revealed = teacher.send("go", link="?lesson=energy&step=1", serial=1)
    assert sorted(revealed["poll"]["tallies"][0]["counts"]) == [0, 3]


def test_free_play_keeps_its_hives(member_with):
    snapshot = member_with(CLASSES["free play"]["teacher"]).send("watch")
    assert snapshot["place"]["link"] == "?tab=explore&k=2000.0"
    assert [hive["values"] for hive in snapshot["hives"]] == [{"k": 500}]
