"""An app with a folder of teachers' lessons, and a clock that tests can put forward."""

import time

import pytest

from tests.app.server.conftest import make_app, new_app, serve  # noqa: F401
from tests.class_members import ClassStudent, ClassTeacher, posting_to_app


@pytest.fixture(scope="session")
def lessons_dir(tmp_path_factory):
    return tmp_path_factory.mktemp("lessons")


@pytest.fixture(scope="session")
def classes_dir(tmp_path_factory):
    """The folder in which `app` keeps its classes."""
    return tmp_path_factory.mktemp("cache") / "classes"


@pytest.fixture(scope="session")
def shared_app(lessons_dir, classes_dir):
    return new_app(BEEHIVE_CACHE_DIR=str(classes_dir.parent), BEEHIVE_LESSONS_DIR=str(lessons_dir))


@pytest.fixture
def app(shared_app, lessons_dir, classes_dir):
    """The shared app, without the lessons and classes of earlier tests."""
    for path in [*lessons_dir.iterdir(), *classes_dir.iterdir()]:
        path.unlink()
    return shared_app


@pytest.fixture
def post(app):
    return posting_to_app(app)


@pytest.fixture
def teacher(post):
    return ClassTeacher(post, "?lesson=energy&step=1")


@pytest.fixture
def students(post, teacher):
    return [ClassStudent(post, teacher.code) for _ in range(3)]


@pytest.fixture
def let_pass(monkeypatch):
    """Gives a function that puts the time of day forward."""

    def let_pass(*, seconds=0, minutes=0, hours=0):
        earlier_clock = time.time
        jump = seconds + 60 * minutes + 3600 * hours
        monkeypatch.setattr(time, "time", lambda: earlier_clock() + jump)

    return let_pass
