"""The SQLite file that holds all classes. Every worker shares it, and it outlasts a restart."""

import logging
import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http import HTTPStatus
from pathlib import Path

from app.compute.folders import make_private_folder
from app.compute.runner import BusyError

from .refusals import ClassRefusalError

MAX_BYTES = 100_000_000
_PAGE_BYTES = 4096  # SQLite's default
_LOCK_TIMEOUT = 1  # seconds to wait for another worker's transaction
_FILE_NAME = "classes-1.sqlite"  # count it up whenever the tables change
_CANNOT_STORE = (
    "The server cannot store classes at the moment. Tell whoever runs it. "
    "The lessons work without a class."
)

# Times are in seconds since 1970. A `teacher` or a `student` is the hash of a browser's key.
_TABLES = """
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS classes (
    code TEXT PRIMARY KEY,
    ticket TEXT NOT NULL,
    teacher TEXT NOT NULL,
    place TEXT NOT NULL,  -- a Place, as JSON
    is_own_pace INTEGER NOT NULL DEFAULT 0,
    active_at REAL NOT NULL,  -- when anyone last did something
    teacher_seen_at REAL NOT NULL  -- when her page last asked for news
);
CREATE TABLE IF NOT EXISTS students (
    seat INTEGER PRIMARY KEY,
    code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    student TEXT NOT NULL,
    seen_at REAL NOT NULL,
    screen TEXT NOT NULL DEFAULT '',  -- where her hive was last reported from
    hive TEXT,  -- the parameters that are not at their defaults, as JSON
    is_at_goal INTEGER NOT NULL DEFAULT 0,
    has_reached_goal INTEGER NOT NULL DEFAULT 0,
    UNIQUE (code, student)
);
CREATE TABLE IF NOT EXISTS polls (
    id INTEGER PRIMARY KEY,
    code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    fingerprint TEXT NOT NULL,  -- of the lesson's step
    wording TEXT NOT NULL,  -- a Wording, as JSON
    round INTEGER NOT NULL DEFAULT 1,
    is_tally_shown INTEGER NOT NULL DEFAULT 0,
    is_closed INTEGER NOT NULL DEFAULT 0,
    UNIQUE (code, fingerprint)
);
CREATE TABLE IF NOT EXISTS votes (
    poll INTEGER NOT NULL REFERENCES polls ON DELETE CASCADE,
    student TEXT NOT NULL,
    round INTEGER NOT NULL,
    choice INTEGER NOT NULL,  -- its number in the lesson's file
    PRIMARY KEY (poll, student, round)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS wrong_codes (
    address TEXT PRIMARY KEY,
    first_at REAL NOT NULL,
    count INTEGER NOT NULL
);
COMMIT;
"""

# Held for every transaction. A worker forks its jobs, and no open database may cross a fork.
_LOCK = threading.Lock()
if hasattr(os, "register_at_fork"):  # Windows has no fork
    os.register_at_fork(
        before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release
    )

log = logging.getLogger("beehive")


class Database:
    """Each transaction opens the file anew, so none outlives a file that was deleted or damaged."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / _FILE_NAME
        self._has_logged_fault = False

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """Start a transaction that only reads. Other workers can read meanwhile."""
        with self._transaction("BEGIN") as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """Start a transaction that is stored whole, or on any exception not at all."""
        with self._transaction("BEGIN IMMEDIATE") as connection:
            yield connection

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        with _LOCK:
            try:
                with closing(self._connect()) as connection:
                    connection.execute(begin)
                    yield connection
                    connection.execute("COMMIT")
            except (sqlite3.Error, OSError) as error:
                raise self._explain(error) from error

    def _connect(self) -> sqlite3.Connection:
        if not self.path.exists():
            make_private_folder(self.path.parent)
        connection = sqlite3.connect(self.path, timeout=_LOCK_TIMEOUT, isolation_level=None)
        try:
            connection.row_factory = sqlite3.Row
            # No write waits for the disk. A killed process loses nothing, but a power cut may.
            connection.execute("PRAGMA synchronous = OFF")
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA secure_delete = ON")
            connection.execute(f"PRAGMA max_page_count = {MAX_BYTES // _PAGE_BYTES}")
            if connection.execute("SELECT 1 FROM sqlite_master").fetchone() is None:
                connection.executescript(_TABLES)
        except sqlite3.Error:
            connection.close()
            raise
        return connection

    def _explain(self, error: Exception) -> Exception:
        """Log the fault, remove a damaged file, and return what to tell the user."""
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith("SQLITE_BUSY"):
            return BusyError()
        if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
            log.warning("The classes in %s were damaged (%s), and have ended.", self.path, error)
            with suppress(OSError):
                self.path.unlink()
                return BusyError()  # the page asks again, and so starts a new file
        if not self._has_logged_fault:
            self._has_logged_fault = True
            log.error(
                "Classes cannot be stored in %s (%s). Check that it is writable and has room.",
                self.path,
                error,
            )
        return ClassRefusalError(_CANNOT_STORE, status=HTTPStatus.INSUFFICIENT_STORAGE)
