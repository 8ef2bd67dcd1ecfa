"""The polls in the database. A class has one for each question that it has met.

A poll belongs to a step's fingerprint, and not to its number. It keeps its own copy of the words.
So no edit to the lesson's file can move a vote to another question or choice.
"""

import json
import sqlite3
from collections import Counter
from dataclasses import asdict, dataclass

from app.lessons.choices import Choice
from app.lessons.lesson import LessonPosition


@dataclass(frozen=True, kw_only=True)
class Wording:
    """A question as the class saw it."""

    lesson_title: str
    step_number: int
    question: str
    choices: list[Choice]  # in the order of their letters
    answer: int  # the right choice's number


@dataclass(frozen=True, kw_only=True)
class Poll:
    """One question of one class, as a transaction has just read it."""

    id: int
    fingerprint: str
    wording: Wording
    round: int  # 1, and one more each time the class votes again
    is_tally_shown: bool
    is_closed: bool  # the answer has been revealed since this round's votes


def find(connection: sqlite3.Connection, *, code: str, fingerprint: str) -> Poll | None:
    row = connection.execute(
        "SELECT * FROM polls WHERE code = ? AND fingerprint = ?", (code, fingerprint)
    ).fetchone()
    return None if row is None else _read_row(row)


def all_of_class(connection: sqlite3.Connection, code: str) -> list[Poll]:
    rows = connection.execute("SELECT * FROM polls WHERE code = ? ORDER BY id", (code,))
    return [_read_row(row) for row in rows]


def add(connection: sqlite3.Connection, position: LessonPosition, *, code: str) -> None:
    """Give the class a poll for this step, if it has choices.

    A poll that is there already only gets the step's present number and letters.
    """
    if not position.step.choices:
        return
    wording = Wording(
        lesson_title=position.lesson.title,
        step_number=position.step_number,
        question=position.step.question,
        choices=position.lesson.lettered_choices(position.step_number),
        answer=position.step.answer,
    )
    connection.execute(
        "INSERT INTO polls (code, fingerprint, wording) VALUES (?, ?, ?)"
        " ON CONFLICT (code, fingerprint) DO UPDATE SET wording = excluded.wording",
        (code, position.fingerprint, json.dumps(asdict(wording))),
    )


def show_tally(connection: sqlite3.Connection, poll: Poll, *, is_shown: bool) -> None:
    connection.execute("UPDATE polls SET is_tally_shown = ? WHERE id = ?", (is_shown, poll.id))


def close(connection: sqlite3.Connection, poll: Poll) -> None:
    """Close the last round that has votes, and show its tally.

    A poll with no votes at all stays open, so a teacher can look at an answer before the class.
    """
    last_round = poll.round if voters(connection, poll) else poll.round - 1
    if last_round > 0:
        connection.execute(
            "UPDATE polls SET round = ?, is_closed = 1, is_tally_shown = 1 WHERE id = ?",
            (last_round, poll.id),
        )


def start_next_round(connection: sqlite3.Connection, poll: Poll) -> None:
    """A round with no votes is used again."""
    next_round = poll.round + 1 if voters(connection, poll) else poll.round
    connection.execute(
        "UPDATE polls SET round = ?, is_tally_shown = 0, is_closed = 0 WHERE id = ?",
        (next_round, poll.id),
    )


def store_vote(connection: sqlite3.Connection, poll: Poll, *, student: str, choice: int) -> None:
    """It replaces any vote of hers in this round."""
    connection.execute(
        "INSERT OR REPLACE INTO votes (poll, student, round, choice) VALUES (?, ?, ?, ?)",
        (poll.id, student, poll.round, choice),
    )


def make_final(connection: sqlite3.Connection, poll: Poll, *, student: str) -> None:
    connection.execute(
        "UPDATE votes SET is_final = 1 WHERE poll = ? AND student = ? AND round = ?",
        (poll.id, student, poll.round),
    )


def is_final(connection: sqlite3.Connection, poll: Poll, *, student: str) -> bool:
    """Return whether she has a vote in this round that she may no longer change."""
    row = connection.execute(
        "SELECT 1 FROM votes WHERE poll = ? AND student = ? AND round = ? AND is_final",
        (poll.id, student, poll.round),
    ).fetchone()
    return row is not None


def votes_of(connection: sqlite3.Connection, poll: Poll, *, student: str) -> dict[int, int]:
    """Return her choice in each round in which she voted."""
    rows = connection.execute(
        "SELECT round, choice FROM votes WHERE poll = ? AND student = ?", (poll.id, student)
    )
    return {row["round"]: row["choice"] for row in rows}


def voters(connection: sqlite3.Connection, poll: Poll) -> set[str]:
    """Return those who have voted in the present round."""
    rows = connection.execute(
        "SELECT student FROM votes WHERE poll = ? AND round = ?", (poll.id, poll.round)
    )
    return {row["student"] for row in rows}


def count_other_voters(connection: sqlite3.Connection, poll: Poll, *, student: str) -> int:
    row = connection.execute(
        "SELECT COUNT(*) FROM votes WHERE poll = ? AND round = ? AND student != ?",
        (poll.id, poll.round, student),
    ).fetchone()
    return int(row[0])


def tally(connection: sqlite3.Connection, poll: Poll, *, round_number: int) -> list[int]:
    """Return the number of votes for each choice, in the order of their letters."""
    rows = connection.execute(
        "SELECT choice FROM votes WHERE poll = ? AND round = ?", (poll.id, round_number)
    )
    counts = Counter(row["choice"] for row in rows)
    return [counts[choice.number] for choice in poll.wording.choices]


def _read_row(row: sqlite3.Row) -> Poll:
    wording = json.loads(row["wording"])
    wording["choices"] = [Choice(**choice) for choice in wording["choices"]]
    return Poll(
        id=row["id"],
        fingerprint=row["fingerprint"],
        wording=Wording(**wording),
        round=row["round"],
        is_tally_shown=bool(row["is_tally_shown"]),
        is_closed=bool(row["is_closed"]),
    )
