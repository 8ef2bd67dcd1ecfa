"""The SQLite file that holds all classes. Every worker shares it, and it outlasts a restart."""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from http import HTTPStatus
from pathlib import Path

from app.compute.folders import make_private_folder
from app.compute.runner import BusyError
from beehive_core.solver.compiled import LOADING_LOCK

from . import damage
from .refusals import ClassRefusalError

MAX_BYTES = 100_000_000
_PAGE_BYTES = 4096  # SQLite's default
# Seconds. A transaction may run on the event loop, so it must not wait long for another worker's.
# If that worker is stuck, further ones fail at once for a while, so the sliders get the loop.
_LOCK_TIMEOUT = 0.3
_PAUSE_AFTER_TIMEOUT = 0.5
# The number is the version of the tables. A change to one needs a migration of running classes,
# but a new one is simply added to their file.
_FILE_NAME = "classes-1.sqlite"
_CANNOT_STORE = (
    "The server cannot store classes at the moment. Tell whoever runs it. "
    "The lessons work without a class."
)

# No write waits for the disk: a killed process loses nothing, but a power cut may. It uses a
# rollback journal, as WAL does not work on a network drive. What is deleted is overwritten.
_PRAGMAS = f"""
PRAGMA synchronous = OFF;
PRAGMA journal_mode = TRUNCATE;
PRAGMA secure_delete = ON;
PRAGMA foreign_keys = ON;
PRAGMA max_page_count = {MAX_BYTES // _PAGE_BYTES};
"""
# Times are in seconds since 1970. A `teacher` or a `student` is the hash of a browser's token.
_TABLES = """
CREATE TABLE IF NOT EXISTS classes (
    code TEXT PRIMARY KEY,
    ticket TEXT NOT NULL,
    teacher TEXT NOT NULL,
    place TEXT NOT NULL,  -- a ClassScreen, as JSON
    is_own_pace INTEGER NOT NULL DEFAULT 0,
    active_at REAL NOT NULL,  -- when anyone last did something
    teacher_seen_at REAL NOT NULL  -- when her page last polled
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
    is_final INTEGER NOT NULL DEFAULT 0,  -- she has seen the answer, at her own pace
    PRIMARY KEY (poll, student, round)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS typed_numbers (  -- of the votes on numeric questions, whose choice is 0
    poll INTEGER NOT NULL REFERENCES polls ON DELETE CASCADE,
    student TEXT NOT NULL,
    round INTEGER NOT NULL,
    text TEXT NOT NULL,  -- as she typed it
    value REAL NOT NULL,  -- what it was taken to mean
    PRIMARY KEY (poll, student, round)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS receipts (  -- ordering.py explains them
    code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    member TEXT NOT NULL,  -- the teacher or a student
    subject TEXT NOT NULL,
    serial INTEGER NOT NULL,
    reason TEXT NOT NULL,
    PRIMARY KEY (code, member, subject)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS store (  -- it has one row, from the first class on
    mark TEXT NOT NULL  -- the letters that end each of this file's tickets
);
CREATE TABLE IF NOT EXISTS wrong_codes (
    address TEXT PRIMARY KEY,
    first_at REAL NOT NULL,
    count INTEGER NOT NULL
);
"""

log = logging.getLogger("beehive")


class Database:
    """One process's connection to the file. Its threads take turns, a transaction at a time."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / _FILE_NAME
        self._lock = threading.Lock()
        # It stays open, as opening takes longer than all else that a phone's request needs.
        self._connection: sqlite3.Connection | None = None
        self._inode = 0  # of the file that it has open
        self._paused_until = 0.0
        self._has_logged_fault = False
        # Workers and their jobs are forked, and SQLite lets no connection cross a fork.
        if hasattr(os, "register_at_fork"):  # Windows has no fork
            os.register_at_fork(
                before=self._close_for_fork,
                after_in_parent=self._release_after_fork,
                after_in_child=self._release_after_fork,
            )

    def check(self) -> None:
        """Read the whole file, and remove it if it is damaged. It is too slow for a request."""
        if self.path.exists():
            # Any fault has been logged, and a request will meet it again.
            with suppress(BusyError, ClassRefusalError), self.reading() as connection:
                damage.check_whole_file(connection)

    def reading(self) -> AbstractContextManager[sqlite3.Connection]:
        """Start a transaction that only reads. Other workers can read meanwhile."""
        return self._transaction("BEGIN")

    def writing(self) -> AbstractContextManager[sqlite3.Connection]:
        """Start a transaction that may write. Any exception rolls it back."""
        return self._transaction("BEGIN IMMEDIATE")

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        with self._lock:
            if time.monotonic() < self._paused_until:
                raise BusyError
            try:
                connection = self._open_connection()
                with connection:  # commits, or rolls back
                    connection.execute(begin)
                    yield connection
            except (sqlite3.Error, OSError) as error:
                self._close()
                raise self._handle_fault(error) from error

    def _open_connection(self) -> sqlite3.Connection:
        """Return the connection, which is opened anew if the file was deleted or replaced."""
        if self._connection is not None and self._inode == _inode_of(self.path):
            return self._connection
        self._close()
        make_private_folder(self.path.parent)
        connection = sqlite3.connect(
            self.path, timeout=_LOCK_TIMEOUT, isolation_level=None, check_same_thread=False
        )
        self._connection = connection
        self._inode = _inode_of(self.path)
        connection.row_factory = sqlite3.Row
        connection.text_factory = damage.decode_text
        damage.check_definitions(connection)
        connection.executescript(_PRAGMAS + _TABLES)
        return connection

    def _close(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def _close_for_fork(self) -> None:
        LOADING_LOCK.acquire()  # the fork will wait for it anyway, and phones must not wait too
        self._lock.acquire()
        self._close()

    def _release_after_fork(self) -> None:
        self._lock.release()
        LOADING_LOCK.release()

    def _handle_fault(self, error: Exception) -> Exception:
        """Log the fault, remove a damaged file, and return what to tell the user."""
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith("SQLITE_BUSY"):
            self._paused_until = time.monotonic() + _PAUSE_AFTER_TIMEOUT
            return BusyError()
        if damage.is_damage(error):
            log.warning("The classes in %s were damaged (%s), and have ended.", self.path, error)
            with suppress(OSError):
                if self._inode == _inode_of(self.path):  # or another worker has started afresh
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


def _inode_of(path: Path) -> int:
    """Return the file's inode, which tells it from a later one of its name, or 0 if it is gone."""
    try:
        return path.stat().st_ino
    except FileNotFoundError:
        return 0
