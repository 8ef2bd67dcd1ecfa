"""Notices damage to the classes' database, beyond what SQLite notices in passing.

SQLite keeps no checksums. So damage that leaves a valid number or a valid text cannot be noticed.
"""

import json
import sqlite3
from typing import Any


class DamageError(sqlite3.DatabaseError):
    """The file holds something that was never written to it."""


def is_damage(error: Exception) -> bool:
    name = getattr(error, "sqlite_errorname", "")
    return (
        isinstance(error, DamageError)
        or name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))
        or str(error) == "unsupported file format"  # of a damaged header; it has no code of its own
    )


def decode_text(cell: bytes) -> str:
    """Return a cell's text. No stored text has a zero byte, which a failing disk often leaves."""
    if 0 in cell:
        raise DamageError("a text has zero bytes")
    try:
        return cell.decode()
    except UnicodeDecodeError as error:
        raise DamageError("a text is not UTF-8") from error


def load_json(cell: str) -> Any:
    """Return a cell's JSON. A field that this release does not know is no sign of damage."""
    try:
        return json.loads(cell)
    except (ValueError, TypeError) as error:
        raise DamageError(f"stored JSON is unreadable: {error}") from error


def check_definitions(connection: sqlite3.Connection) -> None:
    """Raise if a table's definition is damaged. It might still parse, with a column renamed."""
    try:
        connection.execute("SELECT * FROM sqlite_master").fetchall()
    except UnicodeDecodeError as error:  # SQLite's own complaint quotes the damaged bytes
        raise DamageError("a table's definition is not UTF-8") from error


def check_whole_file(connection: sqlite3.Connection) -> None:
    """Read every index and every cell, and raise if one is damaged.

    A request reads only what it needs, and would overlook a vote whose key is damaged.
    """
    (verdict,) = connection.execute("PRAGMA integrity_check(1)").fetchone()
    if verdict != "ok":
        raise DamageError(verdict)
    if connection.execute("PRAGMA foreign_key_check").fetchone() is not None:
        raise DamageError("a row has lost its class or its question")
    tables = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
    for (table,) in tables:
        for _ in connection.execute(f'SELECT * FROM "{table}"'):
            pass  # `decode_text` has checked the row
