"""A class's three kinds of credential, and the rate limit on guessing the shortest.

- The *code* is short enough to type, and lets a student in.
- The *ticket* stands beside the code in the students' link. It is too long to guess, so a link
  works even while wrong codes from the same address are over the rate limit. It ends in the
  *mark* of the database that issued it, so a server can tell a class of its own from another's.
- A *token* is a browser's secret. It tells the teacher from her students, and one from another.
"""

import hashlib
import re
import secrets
import sqlite3
import time

from beehive_core import ParameterError

CODE_LENGTH = 6
TICKET_LENGTH = 10  # random letters, before the mark
MARK_LENGTH = 4
MAX_WRONG_CODES = 100  # from one address, which may be a whole school's
WRONG_CODE_SECONDS = 60  # the time in which they are counted
TOKEN_BYTES = 16

# Without vowels they spell no word, and without digits or L none looks like another.
_LETTERS = "BCDFGHJKMNPQRSTVWXZ"
_TOKEN = re.compile(f"[0-9a-f]{{{2 * TOKEN_BYTES}}}")
_HASH_LENGTH = 24  # hexadecimal digits


def random_letters(length: int) -> str:
    return "".join(secrets.choice(_LETTERS) for _ in range(length))


def new_ticket(connection: sqlite3.Connection) -> str:
    mark = _own_mark(connection)
    if mark is None:
        mark = random_letters(MARK_LENGTH)
        connection.execute("INSERT INTO store (mark) VALUES (?)", (mark,))
    return random_letters(TICKET_LENGTH) + mark


def has_mark(ticket: str) -> bool:
    """Return whether a ticket names its database. A class from an earlier release has no mark."""
    return len(ticket) == TICKET_LENGTH + MARK_LENGTH


def is_from_another_database(connection: sqlite3.Connection, ticket: str) -> bool:
    return has_mark(ticket) and ticket[TICKET_LENGTH:] != _own_mark(connection)


def _own_mark(connection: sqlite3.Connection) -> str | None:
    row = connection.execute("SELECT mark FROM store").fetchone()
    return None if row is None else str(row["mark"])


def new_token() -> str:
    return secrets.token_hex(TOKEN_BYTES)


def normalize_code(typed: str) -> str:
    """Return a code or a ticket in capitals, without spaces or punctuation."""
    return "".join(character for character in typed.upper() if character.isalnum())


def member_id(*, code: str, token: str) -> str:
    """Return the hash that is stored in place of a token. It differs from class to class."""
    if not _TOKEN.fullmatch(token):
        raise ParameterError("The request has no valid key. Reload the page.")
    return hashlib.sha256(f"{code} {token}".encode()).hexdigest()[:_HASH_LENGTH]


def count_wrong_code(connection: sqlite3.Connection, address: str) -> None:
    connection.execute(
        "INSERT INTO wrong_codes VALUES (?, ?, 1)"
        " ON CONFLICT (address) DO UPDATE SET count = count + 1",
        (address, time.time()),
    )


def has_too_many_wrong_codes(connection: sqlite3.Connection, address: str) -> bool:
    forget_old_wrong_codes(connection)
    row = connection.execute(
        "SELECT count FROM wrong_codes WHERE address = ?", (address,)
    ).fetchone()
    return row is not None and row["count"] >= MAX_WRONG_CODES


def forget_old_wrong_codes(connection: sqlite3.Connection) -> None:
    oldest = time.time() - WRONG_CODE_SECONDS
    connection.execute("DELETE FROM wrong_codes WHERE first_at < ?", (oldest,))
