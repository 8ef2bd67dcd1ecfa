"""An app with a folder of teachers' lessons, and a clock that tests can put forward."""

import time

import pytest

from tests.app.server.conftest import make_app, serve  # noqa: F401
from tests.class_members import posting_to_app


@pytest.fixture
def lessons_dir(tmp_path):
    folder = tmp_path / "lessons"
    folder.mkdir()
    return folder


@pytest.fixture
def app(make_app, lessons_dir):  # noqa: F811
    return make_app(BEEHIVE_LESSONS_DIR=str(lessons_dir))


@pytest.fixture
def post(app):
    return posting_to_app(app)


@pytest.fixture
def let_pass(monkeypatch):
    """Gives a function that puts the time of day forward."""

    def let_pass(*, seconds=0, minutes=0, hours=0):
        earlier_clock = time.time
        jump = seconds + 60 * minutes + 3600 * hours
        monkeypatch.setattr(time, "time", lambda: earlier_clock() + jump)

    return let_pass
