"""A full runtime folder is said plainly and logged once, and jobs work again once it has room."""

import re

import pytest

from app.compute.job import NO_SPACE
from tests.app.jobs import assert_map_is_right, assert_served, start_long_job, unused_k
from tests.live import until
from tests.small_disk import SmallDiskServer
from tests.student import Student

pytestmark = pytest.mark.server


def complaints(server):
    """Return the log's warnings and errors."""
    return re.findall(r"\[(?:WARNING|ERROR)\] (.*)", server.log)


def assert_refused(server, query, n=201):
    student = Student(server.port)
    student.press(query, n)
    assert student.wait() == {"error": NO_SPACE.error, "requestId": 1}


def assert_works(server):
    """Compute a grid that is not stored yet, and return its carrying capacity."""
    student = Student(server.port)
    k = unused_k()
    student.press(f"k={k}", 201)
    assert_served(student, k)
    return k


def test_a_disk_that_fills_before_during_and_after_a_job(tmp_path):
    with SmallDiskServer(tmp_path, holds_cache=True, BEEHIVE_JOBS=1) as server:
        with server.out_of("inodes"):
            assert_refused(server, f"k={unused_k()}")
        stored_k = assert_works(server)

        running = start_long_job(server)
        with server.out_of("blocks"):
            assert running.wait()["error"] == NO_SPACE.error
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

    about_the_cache, about_the_runtime_folder = sorted(complaints(server))
    assert "BEEHIVE_CACHE_DIR" in about_the_cache
    assert re.search(f"{server.disk}.* is out of space .*TMPDIR", about_the_runtime_folder)
