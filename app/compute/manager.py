"""Runs Dash's background callbacks through our job queue.

Dash's own DiskcacheManager starts a process for every request, with no limit and no sharing, and
hangs in a threaded server. A class that presses one button together needs a queue, a fixed number
of slots, and one job for equal requests. This manager provides them. It is the only file that
knows Dash's manager interface, which minor releases of Dash change.

One job, from start to end:

1. A page triggers a background callback. Dash calls `build_cache_key`, where we make a *waiter id*
   for this one request, and then `call_job_fn`, where the waiter joins the job with its *job id*.
   Dash signs the waiter id and sends it to the page.
2. The page polls with it, and any worker may get the poll. Dash calls `get_progress` and
   `get_result`. No scheduler runs anywhere: each poll gives the free slots to the oldest queued
   jobs, and the worker that got the poll starts their processes.
3. A job's process runs the callback, and reports its progress and then its result to the queue
   under its *attempt id*.
4. A poll finds the result. Dash sends it to the page, and calls `terminate_job`, as it also does
   when the page cancels. The waiter then leaves. A job without waiters is dropped, and its
   process, if it still runs, stops at its next report.

job.py defines those three identifiers. A fourth, the *request id*, is the page's own: see
`SharedCallback`. Where Dash's signatures say `key`, the value is a waiter id, except in
`make_job_fn`. Where they say `job`, it is a waiter id too, or else an *instant result*: the answer
to a request that joined no job, because it was bad, needed no work, or met a full queue or disk.
"""

import base64
import json
import logging
import secrets
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from dash import no_update
from dash.background_callback.managers import BaseBackgroundCallbackManager
from dash.exceptions import PreventUpdate
from plotly.io.json import to_json_plotly

from beehive_core import ParameterError

from .job import FAILED, Arguments, AttemptId, CallbackCall, JobError, JobId, JobResult, WaiterId
from .job_process import JobProcess, SetProgress
from .job_queue import JobQueue, JobStatus
from .shared_callback import SharedCallback

_WAITER_ID_RANDOM_BYTES = 12
# Keeps a request id short and without a sign. The page's own are times in ms, far below this.
_REQUEST_ID_LIMIT = 10**15
_INSTANT_PREFIX = "instant."

log = logging.getLogger("beehive")


@dataclass(frozen=True, kw_only=True)
class _RegisteredCallback:
    """One background callback. Dash keeps these in `func_registry`, and calls them "job_fn"."""

    name: str  # Dash's hash of the callback, which any change to its source changes
    function: Callable[..., Any]
    takes_set_progress: bool

    def run(self, arguments: Arguments, set_progress: SetProgress) -> Any:
        """Call the function as Dash would, in a job's process, and return its value as JSON."""
        function = self.function
        if self.takes_set_progress:
            function = partial(function, lambda progress: set_progress(_to_json_data(progress)))
        try:
            value = function(**arguments) if isinstance(arguments, dict) else function(*arguments)
        except PreventUpdate:
            value = no_update
        return _to_json_data(value)


class _LastStatus(threading.local):
    """The status that `get_progress` got in this thread, kept for the `get_result` that follows."""

    waiter_id: WaiterId | None = None
    status: JobStatus | None = None

    def keep(self, waiter_id: WaiterId, status: JobStatus) -> None:
        self.waiter_id = waiter_id
        self.status = status

    def take(self, waiter_id: WaiterId) -> JobStatus | None:
        """Return the kept status if it is this waiter's, and forget it either way."""
        status = self.status if self.waiter_id == waiter_id else None
        self.status = None
        return status


class QueueManager(BaseBackgroundCallbackManager):  # type: ignore[misc]
    """The app's `background_callback_manager`. Only Dash calls its public methods.

    An unshared background callback gets a job for each request, and reports progress as
    usual. A `SharedCallback` gets one job for equal requests, and the replies that it describes.
    """

    def __init__(
        self, queue: JobQueue, *, start_method: str, prepare_process: Callable[[], None]
    ) -> None:
        """Use this queue. `prepare_process` runs in each job's process before the callback."""
        self._queue = queue
        self._start_method = start_method
        self._prepare_process = prepare_process
        self._last_status = _LastStatus()
        super().__init__(cache_by=None)  # last, as it may call make_job_fn

    # Setting up

    def make_job_fn(self, fn: Callable[..., Any], progress: bool, key: str) -> _RegisteredCallback:
        """Wrap a callback that is being registered. Only here is `key` the callback's name."""
        return _RegisteredCallback(name=key, function=fn, takes_set_progress=progress)

    def get_or_create_signing_secret(self, generate: Callable[[], bytes]) -> bytes:
        """Return the secret with which Dash signs waiter ids, the same in every worker."""
        return self._queue.share_secret(generate())

    # Step 1: a page asks

    def build_cache_key(
        self, fn: Callable[..., Any], args: Any, *unused: Any, **unused_by_name: Any
    ) -> WaiterId:
        """Return a new waiter id.

        Dash calls this a cache key, and offers more arguments to hash into it, which vary between
        its releases. We hash nothing: each request needs an id of its own, so that a page can
        cancel or time out without ending the wait of others that asked the same.
        """
        if _shared_callback_of(fn) is None:
            return _new_waiter_id(request_id=None)
        return _new_waiter_id(request_id=_read_request_id(page_request=args[0]))

    def call_job_fn(
        self, key: WaiterId, job_fn: _RegisteredCallback, args: Arguments, context: Any
    ) -> str:
        """Put the waiter in the queue.

        Dash expects a process id back, which the page returns with each poll and cancellation. A
        queued job has no process and a shared one is not the page's to end, so we give the waiter
        id again, or an instant result.

        This must not raise. Dash would answer 200 without an id, upon which its script repeats the
        request for ever, and nothing can cancel that.
        """
        try:
            instant_result = self._join(waiter_id=key, callback=job_fn, arguments=args)
        except ParameterError as error:
            instant_result = JobResult(error=str(error))
        except JobError as error:
            instant_result = error.result
        except Exception:
            log.exception("A job could not be queued.")
            instant_result = FAILED
        return key if instant_result is None else _pack_instant_result(instant_result)

    def _join(
        self, *, waiter_id: WaiterId, callback: _RegisteredCallback, arguments: Arguments
    ) -> JobResult | None:
        """Join or queue the job, or else return the result of work that has been done already."""
        job_id = JobId(f"{callback.name} {waiter_id}")
        title = f"callback {callback.function.__name__}"
        shared_callback = _shared_callback_of(callback.function)
        if shared_callback is not None:
            (page_request,) = arguments
            lookup = shared_callback.look_up(page_request)
            if lookup.ready_reply is not None:
                return JobResult(value=lookup.ready_reply)
            job_id = JobId(f"{callback.name} {lookup.cache_key}")
            title = lookup.title
        call = CallbackCall(callback_name=callback.name, arguments=arguments, title=title)
        self._queue.join(waiter_id, job_id, call)
        self._poll(waiter_id)  # starts the job at once if a slot is free
        return None

    # Step 2: the page polls
    #
    # For each poll Dash calls get_progress (if the callback has progress outputs), get_result and
    # job_running, in that order and in one thread. They answer from a single look at the queue, so
    # that a job cannot end unnoticed between two of them.

    def get_progress(self, key: WaiterId) -> list[Any]:
        """Return a value for each of the callback's progress outputs, or none at all."""
        status = self._poll(key)
        self._last_status.keep(key, status)
        if status.result is not None:
            return []
        if _is_shared(key):
            return [_shared_progress(status, _request_id_in(key))]
        return _unshared_progress(status)

    def get_result(self, key: WaiterId, job: str | None) -> Any:
        """Return the callback's output, or Dash's UNDEFINED while the job has not finished."""
        status = self._last_status.take(key)
        result: JobResult | None
        if job is not None and job.startswith(_INSTANT_PREFIX):
            result = _unpack_instant_result(job)
        elif status is None:
            result = self._poll(key).result
        else:
            result = status.result
        if result is None:
            return self.UNDEFINED
        if _is_shared(key):
            return _shared_reply(result, _request_id_in(key))
        return _unshared_reply(result)

    def job_running(self, job: str) -> bool:
        """Always say yes, as even a dead job has a result, which says that it failed.

        On a no, Dash would end the page's wait without a word, or would hand over the result and
        never call `terminate_job`.
        """
        return True

    def get_updated_props(self, key: WaiterId | None) -> dict[str, Any]:
        """Return no updates, as jobs cannot use Dash's `set_props`."""
        return {}

    def _poll(self, waiter_id: WaiterId) -> JobStatus:
        """Poll the queue, and start any jobs to which the poll gave a slot."""
        try:
            status = self._queue.poll(waiter_id)
            for attempt_id, call in status.calls_to_start.items():
                self._start_attempt(attempt_id, call)
        except JobError as error:
            return JobStatus(result=error.result, calls_to_start={})
        return status

    # Step 3: the job runs

    def _start_attempt(self, attempt_id: AttemptId, call: CallbackCall) -> None:
        callback = self.func_registry.get(call.callback_name)
        if callback is None:  # it was queued before an upgrade changed the callback
            log.info("The job for the %s is from before an upgrade, and is dropped.", call.title)
            self._queue.report(attempt_id, result=FAILED)
            return
        process = JobProcess(
            queue=self._queue,
            attempt_id=attempt_id,
            title=call.title,
            start_method=self._start_method,
            prepare=self._prepare_process,
            work=partial(callback.run, call.arguments),  # unlike a lambda, this can be pickled
        )
        process.start()

    # Step 4: the page has its result, or cancels

    def terminate_job(self, job: str) -> None:
        """End this page's wait. Dash expects a kill, but others may be waiting for the same job."""
        if job.startswith(_INSTANT_PREFIX):
            return
        with suppress(JobError):  # a waiter that no longer polls is soon forgotten anyway
            self._queue.leave(WaiterId(job))


def _shared_callback_of(function: Callable[..., Any]) -> SharedCallback | None:
    """Return the SharedCallback whose method this is, or None for an unshared callback."""
    owner = getattr(function, "__self__", None)
    return owner if isinstance(owner, SharedCallback) else None


# A waiter id is "<request id>-<random>" for a shared callback, and "-<random>" for an unshared one.
# The request id travels in it because Dash gives us nothing else with a poll, and because even a
# waiter that the queue has lost must be answered with its request id.


def _new_waiter_id(*, request_id: int | None) -> WaiterId:
    prefix = "" if request_id is None else str(request_id)
    return WaiterId(f"{prefix}-{secrets.token_hex(_WAITER_ID_RANDOM_BYTES)}")


def _is_shared(waiter_id: WaiterId) -> bool:
    return not waiter_id.startswith("-")


def _request_id_in(waiter_id: WaiterId) -> int:
    request_id, _, _ = waiter_id.partition("-")
    return int(request_id)


# Dash takes a result only from a poll. An instant result travels to the page and back in place
# of the process id, which Dash signs, and so it needs no room on the disk.


def _pack_instant_result(result: JobResult) -> str:
    text = json.dumps(vars(result))
    # Dash's script puts it into an address as it is.
    return _INSTANT_PREFIX + base64.urlsafe_b64encode(text.encode()).decode()


def _unpack_instant_result(packed: str) -> JobResult:
    text = base64.urlsafe_b64decode(packed.removeprefix(_INSTANT_PREFIX))
    return JobResult(**json.loads(text))


def _read_request_id(page_request: Any) -> int:
    """Return the request id of a request that nothing has checked yet, or 0 if it has none."""
    request_id = page_request.get("requestId") if isinstance(page_request, dict) else None
    return request_id % _REQUEST_ID_LIMIT if isinstance(request_id, int) else 0


def _shared_progress(status: JobStatus, request_id: int) -> dict[str, Any]:
    return {
        "fraction": status.progress or 0,
        "place": status.queue_position,
        "at": time.time(),  # makes each one a change, so that the page hears every poll
        "requestId": request_id,
    }


def _shared_reply(result: JobResult, request_id: int) -> dict[str, Any]:
    if no_update.is_no_update(result.value):  # Dash knows it only with nothing added
        return dict(result.value)
    if result.error is None:
        return {**result.value, "requestId": request_id}
    if result.is_lost:
        return {"error": result.error, "lost": True, "requestId": request_id}
    return {"error": result.error, "requestId": request_id}


def _unshared_progress(status: JobStatus) -> list[Any]:
    if status.progress is None:
        return []
    if isinstance(status.progress, list):  # the callback has several progress outputs
        return status.progress
    return [status.progress]


def _unshared_reply(result: JobResult) -> Any:
    if result.error is None:
        return result.value
    # Dash knows a failure by this shape, and raises it as a BackgroundCallbackError.
    return {"background_callback_error": {"msg": result.error, "tb": ""}}


def _to_json_data(value: Any) -> Any:
    """Turn components, figures and arrays into the plain data that the queue can store."""
    return json.loads(to_json_plotly(value))
