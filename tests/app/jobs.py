"""Starts jobs on a real server and checks their grids, for the tests of jobs and of faults."""

import itertools
from functools import cache

import numpy as np

from beehive_core import Params, sweep
from tests.live import until
from tests.student import SLOW, Student

_POLL_SECONDS = 0.1  # sooner than the page, as a small grid takes no longer

_capacities = itertools.count(2000)


def unused_k():
    """Return a carrying capacity whose grids no server has stored."""
    return next(_capacities)


@cache
def _expected_totals(k, n):
    return sweep(Params(k=k), n).total


def assert_map_is_right(student, k, n):
    """Check the server's map for this carrying capacity against the solver."""
    cells = student.cells(f"k={k}", n)
    np.testing.assert_allclose(cells, _expected_totals(k, n), rtol=1e-6, atol=1e-20)


def result_of(student):
    """Wait for the student's job, and return its result."""
    return student.wait(poll_seconds=_POLL_SECONDS)


def assert_served(student, k):
    """Wait for the student's job, which is a grid of 201 × 201, and check that grid."""
    assert result_of(student).get("done")
    assert_map_is_right(student, k, 201)


def assert_answers_correctly(server, ks=(3000, 3001, 3002)):
    """Check a preview and a full grid for each of these carrying capacities."""
    for k in ks:
        student = Student(server.port)
        assert_map_is_right(student, k, 101)
        student.press(f"k={k}", 201)
        assert_served(student, k)


def start_long_job(server):
    """Return a student whose job is under way, with many seconds of work left."""
    student = Student(server.port)
    student.press(f"{SLOW}&k={unused_k()}", 1001)
    until(lambda: student.poll()["fraction"] > 0)
    return student
