"""The classes in the database: how one starts, changes and ends."""

import json
import sqlite3
import time
from dataclasses import asdict, dataclass
from http import HTTPStatus

from . import codes, damage
from .refusals import ClassRefusalError
from .screens import ClassScreen

MAX_CLASSES = 200
KEPT_IDLE_SECONDS = 12 * 3600
# On a full server, a new class replaces one that has been idle for this long,
REPLACEABLE_IDLE_SECONDS = 30 * 60
# or one that has no students, and whose teacher's page has been gone for this long.
REPLACEABLE_EMPTY_SECONDS = 60

_NOT_ON_THIS_SERVER = (
    "This server does not have your class. Either it has lost its stored classes, or the class is "
    "on another server at the same address. Tell whoever runs it."
)


@dataclass(frozen=True, kw_only=True)
class LiveClass:
    """One class, as a transaction has just read it."""

    code: str
    ticket: str
    teacher: str  # the hash of her token
    screen: ClassScreen
    is_own_pace: bool
    teacher_seen_at: float


def create(connection: sqlite3.Connection, *, token: str, screen: ClassScreen) -> LiveClass:
    delete_expired(connection)
    _evict_if_full(connection)
    code = codes.random_letters(codes.CODE_LENGTH)
    while find(connection, code) is not None:
        code = codes.random_letters(codes.CODE_LENGTH)
    now = time.time()
    created = LiveClass(
        code=code,
        ticket=codes.new_ticket(connection),
        teacher=codes.member_id(code=code, token=token),
        screen=screen,
        is_own_pace=False,
        teacher_seen_at=now,
    )
    connection.execute(
        "INSERT INTO classes (code, ticket, teacher, place, active_at, teacher_seen_at)"
        " VALUES (?, ?, ?, ?, ?, ?)",
        (code, created.ticket, created.teacher, json.dumps(asdict(screen)), now, now),
    )
    return created


def find(connection: sqlite3.Connection, code: str) -> LiveClass | None:
    """Return the class with this code. An expired one is not found, even before it is deleted."""
    row = connection.execute(
        "SELECT * FROM classes WHERE code = ? AND active_at >= ?",
        (code, time.time() - KEPT_IDLE_SECONDS),
    ).fetchone()
    if row is None:
        return None
    return LiveClass(
        code=code,
        ticket=row["ticket"],
        teacher=row["teacher"],
        screen=ClassScreen(**damage.load_json(row["place"])),
        is_own_pace=bool(row["is_own_pace"]),
        teacher_seen_at=row["teacher_seen_at"],
    )


def not_found(connection: sqlite3.Connection, *, ticket: str) -> ClassRefusalError:
    """Return the refusal for a member whose class is not here. Her ticket tells where it began.

    A wrong token or ticket gets the same words. Others would tell a guesser that her code exists.
    """
    if codes.is_from_another_database(connection, ticket):
        message = _NOT_ON_THIS_SERVER
    elif codes.has_mark(ticket):
        message = "The class has ended."
    else:
        message = "The class has ended, or is not on this server."
    return ClassRefusalError(message, status=HTTPStatus.GONE)


def set_screen(connection: sqlite3.Connection, code: str, screen: ClassScreen) -> None:
    content = json.dumps(asdict(screen))
    connection.execute("UPDATE classes SET place = ? WHERE code = ?", (content, code))


def set_own_pace(connection: sqlite3.Connection, code: str, *, is_own_pace: bool) -> None:
    connection.execute("UPDATE classes SET is_own_pace = ? WHERE code = ?", (is_own_pace, code))


def note_activity(connection: sqlite3.Connection, code: str) -> None:
    """Restart the class's idle time. Call it when someone acts, and not when a page only polls."""
    connection.execute("UPDATE classes SET active_at = ? WHERE code = ?", (time.time(), code))


def note_teacher_seen(connection: sqlite3.Connection, code: str) -> None:
    connection.execute("UPDATE classes SET teacher_seen_at = ? WHERE code = ?", (time.time(), code))


def delete(connection: sqlite3.Connection, code: str) -> None:
    """Delete the class, with its students, questions and votes."""
    connection.execute("DELETE FROM classes WHERE code = ?", (code,))


def delete_expired(connection: sqlite3.Connection) -> None:
    oldest = time.time() - KEPT_IDLE_SECONDS
    connection.execute("DELETE FROM classes WHERE active_at < ?", (oldest,))


def _evict_if_full(connection: sqlite3.Connection) -> None:
    """Make room for a new class by deleting an unused one, or else refuse the new class."""
    (count,) = connection.execute("SELECT COUNT(*) FROM classes").fetchone()
    if count < MAX_CLASSES:
        return
    now = time.time()
    replaceable = connection.execute(
        "SELECT code, code NOT IN (SELECT code FROM students) AS is_empty FROM classes"
        " WHERE active_at < ? OR (is_empty AND teacher_seen_at < ?)"
        " ORDER BY is_empty DESC, active_at LIMIT 1",
        (now - REPLACEABLE_IDLE_SECONDS, now - REPLACEABLE_EMPTY_SECONDS),
    ).fetchone()
    if replaceable is None:
        raise ClassRefusalError(
            f"This server already has {MAX_CLASSES} classes in use, which is its limit. "
            "Try again in a few minutes, or teach the lesson without a class.",
            status=HTTPStatus.TOO_MANY_REQUESTS,
        )
    delete(connection, replaceable["code"])
