"""A full disk is said plainly and logged once, and jobs and classes go on once it has room."""

import re
import shutil

import pytest

from app.compute.job import NO_SPACE
from tests.app.jobs import assert_map_is_right, assert_served, result_of, start_long_job, unused_k
from tests.class_members import ClassStudent, ClassTeacher, posting_to_port
from tests.live import answers, until
from tests.small_disk import SmallDiskServer
from tests.student import Refused, Student

pytestmark = pytest.mark.server

ABOUT_CLASSES = "Classes cannot be stored"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    with SmallDiskServer(folder, holds_cache=True, BEEHIVE_JOBS=1) as started:
        yield started


def logged_faults(server):
    """Return the log's warnings and errors, but for the one about classes."""
    messages = re.findall(r"\[(?:WARNING|ERROR)\] (.*)", server.log)
    return [message for message in messages if not message.startswith(ABOUT_CLASSES)]


def assert_refused(server, query, n=201):
    student = Student(server.port)
    student.press(query, n)
    assert result_of(student) == {"error": NO_SPACE.error, "requestId": 1}


def assert_works(server):
    """Compute a grid that is not stored yet, and return its carrying capacity."""
    student = Student(server.port)
    k = unused_k()
    student.press(f"k={k}", 201)
    assert_served(student, k)
    return k


def test_a_disk_that_fills_before_during_and_after_a_job(server):
    with server.out_of("inodes"):
        assert_refused(server, f"k={unused_k()}")
    stored_k = assert_works(server)

    running = start_long_job(server)
    with server.out_of("blocks"):
        assert result_of(running)["error"] == NO_SPACE.error
        until(lambda: not server.jobs)
        assert_refused(server, f"k={unused_k()}")
        assert_refused(server, "tab=evolution&generations=200")

        student = Student(server.port)
        student.press(f"k={stored_k}", 201)
        assert_served(student, stored_k)
        assert_map_is_right(student, unused_k(), 101)

    with server.out_of("blocks", spare_bytes=200_000):  # room for the queue, but for no grid
        assert_refused(server, f"k={unused_k()}")
    assert_works(server)

    about_the_cache, about_the_runtime_folder = sorted(logged_faults(server))
    assert "BEEHIVE_CACHE_DIR" in about_the_cache
    assert re.search(f"{server.disk}.* is out of space .*TMPDIR", about_the_runtime_folder)


def test_grids_leave_a_class_its_room_and_a_full_disk_is_said_plainly(server):
    post = posting_to_port(server.port)
    teacher = ClassTeacher(post)
    ClassStudent(post, teacher.code).vote(1)
    with server.out_of("blocks"):
        with pytest.raises(Refused, match="507 The server cannot store classes"):
            ClassStudent(post, teacher.code)
        assert answers(server.url + "healthz")

    with server.out_of("blocks", spare_bytes=3_000_000):
        researcher = Student(server.port)
        for _ in range(20):  # these previews would take 5 MB
            researcher.cells(f"k={unused_k()}", 101)
        assert shutil.disk_usage(server.ballast).free > 2_000_000
        ClassStudent(post, teacher.code).vote(1)
    assert teacher.watch()["poll"]["voted"] == 2
    assert ABOUT_CLASSES in server.log
