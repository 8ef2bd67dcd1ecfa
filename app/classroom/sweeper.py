"""Deletes expired classes, even on a server where nobody starts another."""

import threading
import time
from contextlib import suppress

from app.compute.runner import BusyError

from . import classes, codes
from .database import Database
from .refusals import ClassRefusalError

SWEEP_SECONDS = 10 * 60


class Sweeper:
    """Deletes what has expired, at intervals.

    Any request may set it off, a health check too, as a timer thread would not survive a fork.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._next_time = time.time() + SWEEP_SECONDS

    def sweep(self) -> None:
        if not self._database.path.exists():
            return
        # The database logs its own faults, and the next sweep tries again.
        with suppress(BusyError, ClassRefusalError), self._database.writing() as connection:
            classes.delete_expired(connection)
            codes.forget_old_wrong_codes(connection)

    def sweep_if_due(self) -> None:
        if time.time() >= self._next_time:
            self._next_time = time.time() + SWEEP_SECONDS
            threading.Thread(target=self.sweep, daemon=True).start()  # the request must not wait
