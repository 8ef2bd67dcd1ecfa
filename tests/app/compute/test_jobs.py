"""Background grids against real gunicorn with two workers, and one job slot."""

import itertools
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pytest

from app.compute.job_queue import WAITER_TIMEOUT
from beehive_core import Params, sweep
from tests.live import Server, running, until
from tests.student import Student

pytestmark = pytest.mark.server

SLOW = "lambda_w=1&lambda_d=1000&u_w=0.01&u_q=0.01&u_d=0.01&t_end=1e5"  # many seconds at 1001
_fresh = itertools.count(2000)


@pytest.fixture(scope="module", params=["fork", "spawn"])
def lab(request, tmp_path_factory):
    settings = {"BEEHIVE_START_METHOD": request.param, "BEEHIVE_JOBS": 1, "BEEHIVE_QUEUE": 3}
    with Server(tmp_path_factory.mktemp("lab"), **settings) as server:
        yield server
        assert "Traceback" not in server.log


@pytest.fixture(autouse=True)
def no_slot_or_process_is_left(lab):
    yield
    student, k = Student(lab.port), next(_fresh)
    student.press(f"k={k}", 201)
    assert not student.poll().get("place")
    assert_served(student, k)
    until(lambda: not lab.jobs and len(lab.family) == len(running(lab.family)))


def assert_served(student, k):
    assert student.wait().get("done")
    expected = sweep(Params(k=k), 201).total
    np.testing.assert_allclose(student.cells(f"k={k}", 201), expected, rtol=1e-6, atol=1e-20)


def midway(lab):
    student = Student(lab.port)
    student.press(f"{SLOW}&k={next(_fresh)}", 1001)
    until(lambda: student.poll()["fraction"] > 0)
    return student


def test_a_class_with_equal_constants_shares_one_job(lab):
    students, k, before = [Student(lab.port) for _ in range(60)], next(_fresh), lab.log

    def press(student):
        student.press(f"k={k}&eps_q={students.index(student) / 60}", 201)
        return student.wait()

    with ThreadPoolExecutor(60) as pool:
        assert all(result.get("done") for result in pool.map(press, students))
    assert lab.log.removeprefix(before).count("Computed") == 1


def test_jobs_wait_in_order_without_a_process_and_a_full_queue_says_busy(lab):
    first, waiting = midway(lab), {next(_fresh): Student(lab.port) for _ in range(4)}
    for k, student in waiting.items():
        student.press(f"k={k}", 201)
    assert "busy" in waiting.popitem()[1].poll()["error"]
    assert [student.poll()["place"] for student in waiting.values()] == [1, 2, 3]
    assert len(lab.jobs) == 1
    assert "thrives" in first.live("hive")["verdict"]
    first.cancel()
    with ThreadPoolExecutor() as pool:
        list(pool.map(assert_served, waiting.values(), waiting))


def test_a_killed_job_says_so(lab):
    student = midway(lab)
    lab.jobs[0].kill()
    assert "try again" in student.wait()["error"]


def test_a_killed_worker_ends_its_job_with_a_message(lab):
    student = midway(lab)
    lab.jobs[0].parent().kill()
    assert "try again" in student.wait()["error"]


def test_a_closed_tab_frees_its_slot(lab):
    midway(lab)
    (job,) = lab.jobs
    until(lambda: not running([job]), WAITER_TIMEOUT + 10)
    assert "Computed the 1001" not in lab.log


def test_one_student_cancels_a_grid_that_another_awaits(lab):
    blocker, one, other, k = midway(lab), Student(lab.port), Student(lab.port), next(_fresh)
    one.press(f"k={k}", 201)
    other.press(f"k={k}", 201)
    one.cancel()
    blocker.cancel()
    assert_served(other, k)


def test_a_running_job_outlives_the_student_who_started_it(lab):
    one, other, query = Student(lab.port), Student(lab.port), f"{SLOW}&k={next(_fresh)}"
    one.press(query, 1001)
    other.press(query, 1001)
    until(lambda: other.poll()["fraction"] > 0)
    (job,) = lab.jobs
    one.cancel()
    time.sleep(1)
    assert "fraction" in other.poll()
    assert lab.jobs == [job]
    other.cancel()


def test_a_job_holds_no_socket_of_the_server(lab):
    student = midway(lab)
    assert psutil.Process(lab.jobs[0].pid).net_connections() == []
    student.cancel()
