"""How background callbacks end, in a small Dash app with our manager and real processes."""

import logging
import os
import re
import signal
import time

import pytest
from dash import Dash, Input, Output, html, no_update
from dash.exceptions import PreventUpdate

from app.compute import job
from app.compute.job import FAILED, CallbackCall
from app.compute.job_queue import JobQueue
from app.compute.manager import QueueManager
from app.compute.shared_callback import Lookup, SharedCallback
from app.server import logs
from beehive_core import ParameterError
from tests.live import until
from tests.student import envelope

NO_CONTENT = 204  # Dash's reply when there is nothing to update


def log_as_a_server_does():
    logging.root.handlers.clear()  # pytest's
    logs.configure()


def last_reply(folder, callback, outputs="a.children"):
    """Trigger a background callback, poll as Dash's script does, and return the last reply."""
    queue = JobQueue(folder=folder / "queue", slots=1, max_waiting=1)
    manager = QueueManager(queue, start_method="fork", prepare_process=log_as_a_server_does)
    app = Dash(__name__, background_callback_manager=manager)
    app.layout = html.Div([html.P(id=name) for name in ("a", "b", "go")])
    if isinstance(outputs, list):
        declared = [Output(*output.split(".")) for output in outputs]
    else:
        declared = Output(*outputs.split("."))
    app.callback(declared, Input("go", "title"), background=True)(callback)

    client = app.server.test_client()
    body = envelope("go.title", outputs, {"requestId": 7})
    started = client.post("/_dash-update-component", json=body).json
    handles = {"cacheKey": started["cacheKey"], "job": started["job"]}
    while True:
        reply = client.post("/_dash-update-component", json=body, query_string=handles)
        if reply.status_code != 200 or "response" in reply.json:
            return reply
        time.sleep(0.02)


def prevent_update(request):
    raise PreventUpdate


def return_no_update(request):
    return no_update


class Shared(SharedCallback):
    """A shared callback that does the given work, and reports no progress."""

    def __init__(self, work):
        self.work = work

    def look_up(self, page_request):
        return Lookup(cache_key="key", title="test's work", ready_reply=None)

    def run(self, page_request):
        return self.work(page_request)


def error_in(reply):
    return reply.json["response"]["a"]["children"]["error"]


@pytest.mark.parametrize("work", [prevent_update, return_no_update])
def test_a_job_may_decline_to_update(tmp_path, capfd, work):
    assert last_reply(tmp_path, work).status_code == NO_CONTENT
    assert last_reply(tmp_path, work, ["a.children", "b.children"]).status_code == NO_CONTENT
    assert last_reply(tmp_path, Shared(work).run).status_code == NO_CONTENT
    assert capfd.readouterr().err == ""


def test_a_job_may_update_only_some_outputs(tmp_path):
    def update_b(request):
        return no_update, "new"

    reply = last_reply(tmp_path, update_b, ["a.children", "b.children"])
    assert reply.json["response"] == {"b": {"children": "new"}}


def test_a_jobs_traceback_names_the_job_and_has_the_logs_time_and_level(tmp_path, capfd):
    reply = last_reply(tmp_path, Shared(lambda request: 1 / 0).run)
    assert error_in(reply) == FAILED.error
    lines = capfd.readouterr().err.splitlines()
    assert "test's work failed" in lines[0]
    assert "ZeroDivisionError" in lines[-1]
    assert all(re.match(r"\[\d{4}-.*\] \[\d+\] \[ERROR\] ", line) for line in lines)


def test_a_value_that_the_work_refuses_is_told_to_the_user(tmp_path):
    def refuse(request):
        raise ParameterError("Choose a smaller k.")

    assert error_in(last_reply(tmp_path, Shared(refuse).run)) == "Choose a smaller k."


@pytest.mark.parametrize(
    ("die", "words"),
    [
        (lambda request: signal.raise_signal(signal.SIGTERM), "SIGTERM. Someone stopped it"),
        (lambda request: os._exit(3), "exit code 3"),
    ],
)
def test_a_job_that_dies_is_logged(tmp_path, caplog, die, words):
    assert error_in(last_reply(tmp_path, Shared(die).run)) == FAILED.error
    until(lambda: words in caplog.text)
    assert "test's work" in caplog.text


def test_any_fault_before_the_queue_ends_the_request(tmp_path, caplog):
    """If it reached Dash, the page would repeat the request for ever."""
    shared = Shared(return_no_update)
    shared.look_up = lambda page_request: 1 / 0
    assert error_in(last_reply(tmp_path, shared.run)) == FAILED.error
    assert caplog.text.count("Traceback") == 1


def test_a_hung_job_is_logged_once(tmp_path, monkeypatch, caplog):
    queue = JobQueue(folder=tmp_path / "queue", slots=1, max_waiting=1)
    queue.join("waiter", "job", CallbackCall(callback_name="name", arguments=[], title="slow work"))
    queue.poll("waiter")
    monkeypatch.setattr(job, "ATTEMPT_TIMEOUT", 0)
    assert [queue.poll("waiter").result for _ in range(2)] == [FAILED, FAILED]
    (message,) = caplog.messages
    assert re.search("slow work, .* hung", message)
