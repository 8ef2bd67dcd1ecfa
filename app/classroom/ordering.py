"""Lets a browser's later message win, in whatever order its messages arrive.

A request that a page has given up on may still arrive, even after the next one. So a page gives
each message a *serial* that is higher than all of its browser's earlier ones, and a retry keeps it.
The database remembers the highest serial that each member has sent on each *subject*.
"""

import sqlite3
from dataclasses import dataclass

from .fields import Sender

# The subjects, besides the one that each question has.
COMMANDS = "commands"  # all of the teacher's
PRESENCE = "presence"  # a student's joining and leaving
HIVE = "hive"


@dataclass(frozen=True, kw_only=True)
class Receipt:
    """What became of a member's latest message on a subject."""

    serial: int
    reason: str  # why it had no effect, or "" if it had


def question_subject(question_id: int) -> str:
    return f"question {question_id}"


def accept(connection: sqlite3.Connection, sender: Sender, *, subject: str) -> bool:
    """Return whether the message is the sender's newest on the subject, and record it if so."""
    if superseding_receipt(connection, sender, subject=subject) is not None:
        return False
    record(connection, sender, subject=subject)
    return True


def superseding_receipt(
    connection: sqlite3.Connection, sender: Sender, *, subject: str
) -> Receipt | None:
    """Return the receipt for this very message or for a later one, or None if it is new.

    A message without a serial is always new. Pages that were open before an upgrade send those.
    """
    if sender.serial is None:
        return None
    row = connection.execute(
        "SELECT serial, reason FROM receipts"
        " WHERE code = ? AND member = ? AND subject = ? AND serial >= ?",
        (sender.code, sender.member, subject, sender.serial),
    ).fetchone()
    return None if row is None else Receipt(serial=row["serial"], reason=row["reason"])


def record(
    connection: sqlite3.Connection, sender: Sender, *, subject: str, reason: str = ""
) -> None:
    if sender.serial is not None:
        connection.execute(
            "INSERT OR REPLACE INTO receipts (code, member, subject, serial, reason)"
            " VALUES (?, ?, ?, ?, ?)",
            (sender.code, sender.member, subject, sender.serial, reason),
        )


def last_serial(connection: sqlite3.Connection, *, code: str, member: str) -> int:
    """Return the member's highest serial. Her pages count on from it if her clock goes back."""
    row = connection.execute(
        "SELECT MAX(serial) FROM receipts WHERE code = ? AND member = ?", (code, member)
    ).fetchone()
    return int(row[0] or 0)


def last_command_serial(connection: sqlite3.Connection, *, code: str, teacher: str) -> int:
    """Return the same for a teacher, leaving out what she sends from the students' page."""
    row = connection.execute(
        "SELECT serial FROM receipts WHERE code = ? AND member = ? AND subject = ?",
        (code, teacher, COMMANDS),
    ).fetchone()
    return 0 if row is None else int(row["serial"])
