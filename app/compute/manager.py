"""The board, behind the interface that Dash expects of a background callback manager."""

import secrets
import threading
import time
from collections.abc import Callable
from typing import Any

from dash.background_callback.managers import BaseBackgroundCallbackManager

from beehive_core import ParameterError

from . import process
from .board import Board, Job
from .grid_job import GridJob


class QueueManager(BaseBackgroundCallbackManager):  # type: ignore[misc]
    """Serves one callback. Dash's "key" and "job" are both our ticket."""

    def __init__(self, board: Board, work: GridJob, start_method: str) -> None:
        self.board, self.work, self.start_method = board, work, start_method
        self._polled = threading.local()
        super().__init__(cache_by=None)

    def make_job_fn(self, fn: process.Work, progress: bool, key: str | None = None) -> None:
        """Nothing to wrap: any worker may start any ticket's job, so all use self.work."""

    def build_cache_key(self, fn: Any, args: list[Any], *rest: Any, **named: Any) -> str:
        """A new ticket. It carries the page's stamp, which tells a late answer from a fresh one."""
        stamp = args[0].get("stamp") if isinstance(args[0], dict) else None
        return f"{stamp % 10**15 if isinstance(stamp, int) else 0}-{secrets.token_hex(12)}"

    def call_job_fn(self, key: str, job_fn: None, args: list[Any], context: Any) -> str:
        try:
            name, ask, result = self.work.identify(args[0])
        except ParameterError as error:
            name, ask, result = key, None, {"error": str(error)}
        self.board.join(key, name, ask, result)
        self._poll(key)
        return key

    def _poll(self, ticket: str) -> tuple[Job, int]:
        job, place, starting = self.board.poll(ticket)
        for new in starting:
            process.start(self.start_method, self.board, str(new.run), self.work.run, new.ask)
        return job, place

    # Dash asks the next three in turn for each poll. They answer from one look at the board, so
    # a job cannot end between them unnoticed.
    def get_progress(self, key: str) -> list[dict[str, float]]:
        job, place = self._poll(key)
        stamp = {"stamp": int(key.partition("-")[0])}
        self._polled.result = job.result and job.result | stamp
        progress = {"fraction": job.progress, "place": place, "at": time.time()}
        return [] if job.result else [stamp | progress]

    def get_result(self, key: str, job: str) -> Any:
        return self._polled.result or self.UNDEFINED

    def job_running(self, job: str) -> bool:
        return True  # a dead job has a result that says so; Dash then calls terminate_job

    def terminate_job(self, job: str) -> None:
        self.board.leave(job)

    def get_updated_props(self, key: str) -> dict[str, Any]:
        return {}

    def get_or_create_signing_secret(self, generate: Callable[[], bytes]) -> bytes:
        return self.board.secret(generate())
