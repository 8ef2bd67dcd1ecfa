"""Background grids against real gunicorn with two workers, and one job slot."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.compute.job_queue import WAITER_TIMEOUT, JobQueue
from tests.app.jobs import assert_served, result_of, start_long_job, unused_k
from tests.live import LOWEST_PRIORITY, Server, running, until
from tests.student import SLOW, Student

pytestmark = pytest.mark.server


@pytest.fixture(scope="module", params=["fork", "spawn"])
def server(request, tmp_path_factory):
    """A server with room for three waiting jobs, once for each way of starting a process."""
    settings = {"BEEHIVE_START_METHOD": request.param, "BEEHIVE_JOBS": 1, "BEEHIVE_QUEUE": 3}
    with Server(tmp_path_factory.mktemp("jobs"), **settings) as started:
        yield started
        assert "Traceback" not in started.log


@pytest.fixture(autouse=True)
def no_process_or_zombie_is_left(server):
    yield
    until(lambda: not server.jobs and len(server.family) == len(running(server.family)))


def assert_slot_is_free(server):
    """Check that a new job starts at once, and gives the right grid."""
    student = Student(server.port)
    k = unused_k()
    student.press(f"k={k}", 201)
    assert not student.poll().get("place")
    assert_served(student, k)


def let_waiters_fall_silent(server):
    """Date every waiter's last poll back by the time after which its tab counts as closed."""

    def backdate(jobs):
        for job in jobs.values():
            for waiter_id in job.waiters:
                job.waiters[waiter_id] -= WAITER_TIMEOUT

    (folder,) = server.folder.glob("beehive-*/queue")
    JobQueue(folder=folder, slots=1, max_waiting=3)._update(backdate)


def test_a_class_with_equal_constants_shares_one_job(server):
    students = [Student(server.port) for _ in range(60)]
    k = unused_k()
    earlier_log = server.log

    def press(student):
        student.press(f"k={k}&eps_q={students.index(student) / 60}", 201)
        return student.wait(poll_seconds=2)  # more polls would take the CPU from the job

    with ThreadPoolExecutor(60) as pool:
        assert all(result.get("done") for result in pool.map(press, students))
    assert server.log.removeprefix(earlier_log).count("Computed") == 1


def test_jobs_wait_in_order_without_a_process_and_a_full_queue_says_busy(server):
    waiting = {unused_k(): Student(server.port) for _ in range(4)}
    first = start_long_job(server)
    for k, student in waiting.items():
        student.press(f"k={k}", 201)
    _, one_too_many = waiting.popitem()
    assert "busy" in one_too_many.poll()["error"]
    assert [student.poll()["place"] for student in waiting.values()] == [1, 2, 3]
    assert len(server.jobs) == 1
    assert "thrives" in first.live("hive")["verdict"]
    first.cancel()
    with ThreadPoolExecutor() as pool:  # all must keep polling, or they leave the queue
        list(pool.map(assert_served, waiting.values(), waiting.keys()))


def test_a_killed_job_says_so(server):
    student = start_long_job(server)
    (job,) = server.jobs
    job.kill()
    assert "try again" in result_of(student)["error"]
    line = rf"\[WARNING\] .* 1001 × 1001 grid .*process {job.pid}, .* SIGKILL\. .*memory ran out"
    until(lambda: re.search(line, server.log))
    assert_slot_is_free(server)


def test_a_killed_worker_ends_its_job_with_a_message(server):
    student = start_long_job(server)
    server.jobs[0].parent().kill()
    assert "try again" in result_of(student)["error"]
    assert_slot_is_free(server)


def test_a_closed_tab_frees_its_slot(server):
    start_long_job(server)
    (job,) = server.jobs
    let_waiters_fall_silent(server)  # silence is the only sign of a closed tab
    until(lambda: not running([job]))
    assert "Computed the 1001" not in server.log
    assert_slot_is_free(server)


def test_one_student_cancels_a_grid_that_another_awaits(server):
    one = Student(server.port)
    other = Student(server.port)
    k = unused_k()
    earlier_log = server.log
    ahead = start_long_job(server)
    one.press(f"k={k}", 201)
    other.press(f"k={k}", 201)
    one.cancel()
    assert one.poll().get("lost")  # at once, and not only when its polls are overdue
    ahead.cancel()
    assert_served(other, k)
    assert not re.search("WARNING|ERROR", server.log.removeprefix(earlier_log))  # it is no fault


def test_a_running_job_outlives_its_starter_holds_no_socket_and_gives_way(server):
    one = Student(server.port)
    other = Student(server.port)
    query = f"{SLOW}&k={unused_k()}"

    def wait_for_progress():
        before = other.poll()["fraction"]
        until(lambda: other.poll()["fraction"] > before)

    one.press(query, 1001)
    other.press(query, 1001)
    wait_for_progress()
    (job,) = server.jobs
    assert job.net_connections() == []
    assert job.nice() == LOWEST_PRIORITY

    one.cancel()
    wait_for_progress()  # an unwanted job would have stopped at this report
    assert "fraction" in other.poll()
    assert server.jobs == [job]
    other.cancel()
