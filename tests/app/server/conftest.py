"""The Flask app in the test's own process, for the tests that need no gunicorn."""

from contextlib import ExitStack
from functools import partial

import pytest

from app.compute import job_process
from app.compute.result_store import ResultStore
from app.inputs.settings import read_settings
from app.models import load_site
from app.server.application import create_app
from tests.app.server.toy_server import ToyServer


def new_app(**env):
    """Return a new Flask app. The keywords are its environment variables."""
    settings = read_settings(env)
    return create_app(site=load_site(), settings=settings, store=ResultStore(settings)).server


@pytest.fixture
def make_app(tmp_path):
    """Gives `new_app`, with a cache in the test's own folder."""
    return partial(new_app, BEEHIVE_CACHE_DIR=str(tmp_path / "cache"))


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Gives a function that serves a Flask app on a port. Its jobs are forks of this process."""
    monkeypatch.setenv("TMPDIR", str(tmp_path))  # for the runtime folder
    monkeypatch.setattr(job_process, "_NICENESS", 0)  # or other tests would starve the jobs
    with ExitStack() as stack:
        yield lambda app: stack.enter_context(ToyServer(app))
