"""The board, as a manager of Dash's background callbacks. Only this file knows Dash's insides.

Dash's own DiskcacheManager starts a process for every request, and hangs under threads. Here a
request is only a ticket on a board that all workers share, and each poll moves the queue on.
"""

import json
import secrets
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from dash.background_callback.managers import BaseBackgroundCallbackManager
from plotly.io.json import to_json_plotly

from beehive_core import ParameterError

from . import process
from .job_queue import FAILED, Job, JobQueue


class Shared(ABC):
    """Work that equal requests share. Make its `run(set_progress, ask)` the callback.

    The page then hears its place in the queue as progress, and a failure as {"error": words}.
    All that it hears carries ask["requestId"], which tells a late answer from a fresh one.
    """

    @abstractmethod
    def identify(self, ask: Any) -> tuple[str, Any]:
        """A key that equal requests share, and the result if no work is needed."""


@dataclass(frozen=True)
class _Callback:
    name: str
    function: Callable[..., Any]
    reports: bool
    prepare: Callable[[], object]

    def run(self, args: Any, set_progress: Callable[[Any], None]) -> dict[str, Any]:
        self.prepare()
        first = [lambda news: set_progress(_as_json(news))] if self.reports else []
        named, listed = (args, []) if isinstance(args, dict) else ({}, args)
        return {"value": _as_json(self.function(*first, *listed, **named))}


def _as_json(value: Any) -> Any:
    return json.loads(to_json_plotly(value))


def _sharer(function: Callable[..., Any]) -> Shared | None:
    owner = getattr(function, "__self__", None)
    return owner if isinstance(owner, Shared) else None


class QueueManager(BaseBackgroundCallbackManager):  # type: ignore[misc]
    """Dash's "key" and "job" are both our ticket. prepare() runs first in each job's process."""

    def __init__(
        self, board: JobQueue, start_method: str, prepare_process: Callable[[], object]
    ) -> None:
        self.board, self.start_method, self.prepare = board, start_method, prepare_process
        self._polled = threading.local()
        super().__init__(cache_by=None)

    def make_job_fn(self, fn: Callable[..., Any], progress: bool, key: str) -> _Callback:
        return _Callback(key, fn, progress, self.prepare)

    def build_cache_key(self, fn: Any, args: Any, *rest: Any, **named: Any) -> str:
        """A new ticket. One for shared work starts with the page's stamp."""
        ticket = f"-{secrets.token_hex(12)}"
        if not _sharer(fn):
            return ticket
        stamp = args[0].get("requestId") if isinstance(args[0], dict) else None
        return f"{stamp % 10**15 if isinstance(stamp, int) else 0}{ticket}"

    def call_job_fn(self, key: str, job_fn: _Callback, args: Any, context: Any) -> str:
        name, result = key, None
        if sharer := _sharer(job_fn.function):
            try:
                name, value = sharer.identify(*args)
                result = value and {"value": value}
            except ParameterError as error:
                result = {"error": str(error)}
        self.board.join(key, f"{job_fn.name} {name}", [job_fn.name, args], result)
        self._poll(key)
        return key

    def _poll(self, ticket: str) -> tuple[Job, int]:
        job, place, starting = self.board.poll(ticket)
        for new in starting:
            if callback := self.func_registry.get(new.ask[0]):
                work = partial(callback.run, new.ask[1])
                process.start(self.start_method, self.board, str(new.run), work)
            else:  # filed before an upgrade
                self.board.report(str(new.run), result=FAILED)
        return job, place

    # Dash asks the next three in turn for each poll. They answer from one look at the board, so
    # a job cannot end between them unnoticed.
    def get_progress(self, key: str) -> list[Any]:
        job, place = self._poll(key)
        self._polled.jobs = {key: job}
        if job.result:
            return []
        if stamp := key.partition("-")[0]:
            news = {"fraction": job.progress or 0, "place": place, "at": time.time()}
            return [news | {"requestId": int(stamp)}]
        if isinstance(job.progress, list):
            return job.progress
        return [] if job.progress is None else [job.progress]

    def get_result(self, key: str, job: str) -> Any:
        seen = vars(self._polled).pop("jobs", {}).get(key) or self._poll(key)[0]
        if not (result := seen.result):
            return self.UNDEFINED
        if stamp := key.partition("-")[0]:
            return result.get("value", result) | {"requestId": int(stamp)}
        if "error" in result:
            return {"background_callback_error": {"msg": result["error"], "tb": ""}}
        return result["value"]

    def job_running(self, job: str) -> bool:
        return True  # a dead job has a result that says so; Dash then calls terminate_job

    def terminate_job(self, job: str) -> None:
        self.board.leave(job)

    def get_updated_props(self, key: str) -> dict[str, Any]:
        return {}

    def get_or_create_signing_secret(self, generate: Callable[[], bytes]) -> bytes:
        return self.board.secret(generate())
