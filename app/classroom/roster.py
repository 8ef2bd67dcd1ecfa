"""A class's roster in the database: who is present, and where each one's hive is."""

import json
import sqlite3
import time
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

from . import damage
from .refusals import ClassRefusalError

MAX_STUDENTS = 500  # in each class
PRESENT_SECONDS = 10 * 60  # a phone that has been silent for less is only asleep
# A teacher may open the students' link to see what they see. That page is closed, and not asleep.
PREVIEW_PRESENT_SECONDS = 4
_SEEN_AT_PRECISION = 30  # seconds; most requests then need not write
_PRESENT_STUDENTS = (
    "students JOIN classes USING (code) WHERE code = :code AND seen_at >= :now -"
    f" CASE student WHEN teacher THEN {PREVIEW_PRESENT_SECONDS} ELSE {PRESENT_SECONDS} END"
)


@dataclass(frozen=True, kw_only=True)
class RosterEntry:
    """One student's row."""

    seen_at: float
    has_hive: bool

    @property
    def is_seen_at_stale(self) -> bool:
        return time.time() - self.seen_at > _SEEN_AT_PRECISION


@dataclass(frozen=True, kw_only=True)
class HiveReport:
    """What a student's page says of her hive."""

    screen_id: str  # as in `ClassScreen.screen_id`
    # By link key: the parameters that are not at their defaults, and each definition's checksum.
    values: dict[str, float]
    is_at_goal: bool
    has_reached_goal: bool


def find(connection: sqlite3.Connection, *, code: str, student: str) -> RosterEntry | None:
    row = connection.execute(
        "SELECT seen_at, hive FROM students WHERE code = ? AND student = ?", (code, student)
    ).fetchone()
    return None if row is None else RosterEntry(seen_at=row["seen_at"], has_hive=bool(row["hive"]))


def add(connection: sqlite3.Connection, *, code: str, student: str) -> None:
    """Add a student. In a full class, those who are no longer present are removed first."""
    if count(connection, code) >= MAX_STUDENTS:
        freed = connection.execute(
            "DELETE FROM students WHERE code = ? AND seen_at < ?",
            (code, time.time() - PRESENT_SECONDS),
        )
        if freed.rowcount == 0:
            raise class_is_full()
    connection.execute(
        "INSERT INTO students (code, student, seen_at) VALUES (?, ?, ?)",
        (code, student, time.time()),
    )


def class_is_full() -> ClassRefusalError:
    return ClassRefusalError(
        f"This class is full: it has {MAX_STUDENTS} students.",
        status=HTTPStatus.FORBIDDEN,
    )


def note_seen(connection: sqlite3.Connection, *, code: str, student: str) -> None:
    connection.execute(
        "UPDATE students SET seen_at = ? WHERE code = ? AND student = ?",
        (time.time(), code, student),
    )


def remove(connection: sqlite3.Connection, *, code: str, student: str) -> None:
    """Remove a student. Her votes stay, so no tally changes, and a return adds no second vote."""
    connection.execute("DELETE FROM students WHERE code = ? AND student = ?", (code, student))


def store_hive(
    connection: sqlite3.Connection, report: HiveReport, *, code: str, student: str
) -> None:
    """Store a student's hive.

    A goal stays reached for as long as she is on its screen, even if she reloads the page.
    """
    connection.execute(
        "UPDATE students SET screen = :screen, hive = :hive, is_at_goal = :is_at_goal,"
        " has_reached_goal = :has_reached_goal OR (has_reached_goal AND screen = :screen)"
        " WHERE code = :code AND student = :student",
        {
            "screen": report.screen_id,
            "hive": json.dumps(report.values),
            "is_at_goal": report.is_at_goal,
            "has_reached_goal": report.has_reached_goal or report.is_at_goal,
            "code": code,
            "student": student,
        },
    )


def present(connection: sqlite3.Connection, code: str) -> set[str]:
    rows = connection.execute(
        f"SELECT student FROM {_PRESENT_STUDENTS}", {"code": code, "now": time.time()}
    )
    return {row["student"] for row in rows}


def count(connection: sqlite3.Connection, code: str) -> int:
    """Return the number of students, including those who are no longer present."""
    row = connection.execute("SELECT COUNT(*) FROM students WHERE code = ?", (code,)).fetchone()
    return int(row[0])


def hives_on(connection: sqlite3.Connection, *, code: str, screen_id: str) -> list[dict[str, Any]]:
    """Return the hives that were last reported from this screen, for the teacher's page."""
    rows = connection.execute(
        f"SELECT students.* FROM {_PRESENT_STUDENTS} AND screen = :screen ORDER BY seat",
        {"code": code, "now": time.time(), "screen": screen_id},
    )
    return [
        {
            "seat": row["seat"],
            "values": damage.load_json(row["hive"]),
            "isAtGoal": bool(row["is_at_goal"]),
            "hasReachedGoal": bool(row["has_reached_goal"]),
        }
        for row in rows
    ]
