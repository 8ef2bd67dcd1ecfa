"""The votes in the database. A class has a current voting round for each question that it has met.

A question is stored under its step's fingerprint, and not its number, with a copy of its words.
So no edit to the lesson's file can move a vote to another question or choice.
"""

import json
import sqlite3
from collections import Counter
from dataclasses import asdict, dataclass

from app.lessons.choices import Choice
from app.lessons.lesson import NO_GUESS, LessonPosition
from app.lessons.number_question import NumberQuestion

from . import damage

# The number of a choice in the lesson's file, or the text of a typed number.
Vote = int | str


@dataclass(frozen=True, kw_only=True)
class Wording:
    """A question as the class saw it."""

    lesson_title: str
    step_number: int
    question: str
    choices: list[Choice]  # in the order of their letters
    answer: int  # the right choice's number
    # Classes of earlier releases have stored neither of these.
    number: NumberQuestion | None = None
    has_formulas: bool = False


@dataclass(frozen=True, kw_only=True)
class VotingRound:
    """The current round of voting on one question of one class, as a transaction has read it."""

    question_id: int  # the same for all rounds of the question
    fingerprint: str
    wording: Wording
    number: int  # 1, and one more each time the class votes again
    is_tally_shown: bool
    is_closed: bool  # the answer has been revealed since this round's votes


def find(connection: sqlite3.Connection, *, code: str, fingerprint: str) -> VotingRound | None:
    row = connection.execute(
        "SELECT * FROM polls WHERE code = ? AND fingerprint = ?", (code, fingerprint)
    ).fetchone()
    return None if row is None else _read_row(row)


def all_of_class(connection: sqlite3.Connection, code: str) -> list[VotingRound]:
    rows = connection.execute("SELECT * FROM polls WHERE code = ? ORDER BY id", (code,))
    return [_read_row(row) for row in rows]


def add_question(connection: sqlite3.Connection, position: LessonPosition, *, code: str) -> None:
    """Open the first round of voting on this step's question, if it is a prediction.

    If the class has met the question already, only its step number and letters are updated.
    """
    if not position.step.is_prediction:
        return
    wording = Wording(
        lesson_title=position.lesson.title,
        step_number=position.step_number,
        question=position.step.question,
        choices=position.lesson.lettered_choices(position.step_number),
        answer=position.step.answer,
        number=position.step.number,
        has_formulas=position.step.has_formulas,
    )
    connection.execute(
        "INSERT INTO polls (code, fingerprint, wording) VALUES (?, ?, ?)"
        " ON CONFLICT (code, fingerprint) DO UPDATE SET wording = excluded.wording",
        (code, position.fingerprint, json.dumps(asdict(wording))),
    )


def show_tally(
    connection: sqlite3.Connection, voting_round: VotingRound, *, is_shown: bool
) -> None:
    connection.execute(
        "UPDATE polls SET is_tally_shown = ? WHERE id = ?", (is_shown, voting_round.question_id)
    )


def close(connection: sqlite3.Connection, voting_round: VotingRound) -> None:
    """Close the last round that has votes, and show its tally.

    With no votes at all, voting stays open, so a teacher can look at an answer before the class.
    """
    has_votes = bool(voters(connection, voting_round))
    last_round = voting_round.number if has_votes else voting_round.number - 1
    if last_round > 0:
        connection.execute(
            "UPDATE polls SET round = ?, is_closed = 1, is_tally_shown = 1 WHERE id = ?",
            (last_round, voting_round.question_id),
        )


def start_next_round(connection: sqlite3.Connection, voting_round: VotingRound) -> None:
    """Open a new round of voting. A round with no votes is used again."""
    has_votes = bool(voters(connection, voting_round))
    next_round = voting_round.number + 1 if has_votes else voting_round.number
    connection.execute(
        "UPDATE polls SET round = ?, is_tally_shown = 0, is_closed = 0 WHERE id = ?",
        (next_round, voting_round.question_id),
    )


def store_vote(
    connection: sqlite3.Connection, voting_round: VotingRound, *, student: str, vote: Vote
) -> None:
    """Store a student's vote, which replaces any vote of hers in this round."""
    key = (voting_round.question_id, student, voting_round.number)
    question = voting_round.wording.number
    connection.execute(
        "INSERT OR REPLACE INTO votes (poll, student, round, choice) VALUES (?, ?, ?, ?)",
        (*key, vote if question is None else NO_GUESS),
    )
    if question is not None:
        connection.execute(
            "INSERT OR REPLACE INTO typed_numbers (poll, student, round, text, value)"
            " VALUES (?, ?, ?, ?, ?)",
            (*key, vote, question.value_of(question.read(str(vote)))),
        )


def make_final(connection: sqlite3.Connection, voting_round: VotingRound, *, student: str) -> None:
    connection.execute(
        "UPDATE votes SET is_final = 1 WHERE poll = ? AND student = ? AND round = ?",
        (voting_round.question_id, student, voting_round.number),
    )


def is_final(connection: sqlite3.Connection, voting_round: VotingRound, *, student: str) -> bool:
    """Return whether she has a vote in this round that she may no longer change."""
    row = connection.execute(
        "SELECT 1 FROM votes WHERE poll = ? AND student = ? AND round = ? AND is_final",
        (voting_round.question_id, student, voting_round.number),
    ).fetchone()
    return row is not None


def votes_of(
    connection: sqlite3.Connection, voting_round: VotingRound, *, student: str
) -> dict[int, Vote]:
    """Return her vote in each round in which she voted."""
    rows = connection.execute(
        "SELECT round, COALESCE(text, choice) AS vote FROM votes"
        " LEFT JOIN typed_numbers USING (poll, student, round) WHERE poll = ? AND student = ?",
        (voting_round.question_id, student),
    )
    return {row["round"]: row["vote"] for row in rows}


def voters(connection: sqlite3.Connection, voting_round: VotingRound) -> set[str]:
    """Return those who have voted in the current round."""
    rows = connection.execute(
        "SELECT student FROM votes WHERE poll = ? AND round = ?",
        (voting_round.question_id, voting_round.number),
    )
    return {row["student"] for row in rows}


def count_other_voters(
    connection: sqlite3.Connection, voting_round: VotingRound, *, student: str
) -> int:
    row = connection.execute(
        "SELECT COUNT(*) FROM votes WHERE poll = ? AND round = ? AND student != ?",
        (voting_round.question_id, voting_round.number, student),
    ).fetchone()
    return int(row[0])


def tally(
    connection: sqlite3.Connection, voting_round: VotingRound, *, round_number: int
) -> list[int]:
    """Return the number of votes for each choice, in the order of their letters."""
    rows = connection.execute(
        "SELECT choice FROM votes WHERE poll = ? AND round = ?",
        (voting_round.question_id, round_number),
    )
    counts = Counter(row["choice"] for row in rows)
    return [counts[choice.number] for choice in voting_round.wording.choices]


def numbers(
    connection: sqlite3.Connection, voting_round: VotingRound, *, round_number: int
) -> list[float]:
    """Return the answers to a numeric question, from the smallest up."""
    rows = connection.execute(
        "SELECT value FROM typed_numbers WHERE poll = ? AND round = ? ORDER BY value",
        (voting_round.question_id, round_number),
    )
    return [row["value"] for row in rows]


def _read_row(row: sqlite3.Row) -> VotingRound:
    wording = damage.load_json(row["wording"])
    wording["choices"] = [Choice(**choice) for choice in wording["choices"]]
    if wording.get("number") is not None:
        wording["number"] = NumberQuestion.from_json(wording["number"])
    return VotingRound(
        question_id=row["id"],
        fingerprint=row["fingerprint"],
        wording=Wording(**wording),
        number=row["round"],
        is_tally_shown=bool(row["is_tally_shown"]),
        is_closed=bool(row["is_closed"]),
    )
