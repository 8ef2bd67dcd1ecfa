"""A class outlasts killed workers, restarts and a cache full of grids, and says when it cannot."""

import http.client
import os
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing

import pytest

from app.compute.bytes_cache import DISK_LOCK
from app.compute.computation import GridRequest
from app.compute.spawning import start_process
from beehive_core import Params
from beehive_core.solver.compiled import LOADING_LOCK
from tests.app.jobs import result_of, unused_k
from tests.class_members import ClassStudent, ClassTeacher, posting_to_app, posting_to_port
from tests.live import TIMEOUT, Server, running, until
from tests.pages import grid_request
from tests.student import Refused, Student


def until_answered(request):
    """Repeat a request as the page does, while the server is away or busy."""

    def attempt():
        try:
            return request()
        except (OSError, http.client.IncompleteRead):  # a worker may die within its reply
            return None
        except Refused as refusal:
            if not str(refusal).startswith("503"):
                raise
            return None

    return until(attempt)


@pytest.mark.server
def test_no_vote_is_lost_to_killed_workers_or_a_restart(tmp_path, make_app):
    with Server(tmp_path, BEEHIVE_MAX_GRID=201) as server:
        teacher = ClassTeacher(posting_to_port(server.port))
        students = [ClassStudent(posting_to_port(server.port), teacher.code) for _ in range(20)]

        def vote_many_times(student):
            for choice in 10 * [1, 2, 3]:
                until_answered(lambda choice=choice: student.vote(choice))

        with ThreadPoolExecutor(len(students)) as pool:
            voting = [pool.submit(vote_many_times, student) for student in students]
            until(lambda: until_answered(teacher.watch)["poll"]["voted"])
            for worker in server.process.children():
                worker.kill()
        for student in voting:
            student.result()

        family = server.family
        for process in family:
            process.kill()
        until(lambda: not running(family))
        server.process.wait()

    restarted = make_app(BEEHIVE_CACHE_DIR=str(server.cache))
    teacher.post = students[0].post = posting_to_app(restarted)
    assert sorted(teacher.tallies()[0].values()) == [0, 0, 20]
    assert students[0].follow()["poll"]["choice"] == 3


@pytest.mark.slow
def test_a_class_outlasts_more_grids_than_the_cache_holds(serve, make_app, monkeypatch):
    grid = grid_request(Params(), 401).run(threads=None)
    monkeypatch.setattr(GridRequest, "run", lambda request, **options: grid)  # its size counts
    server = serve(make_app(BEEHIVE_CACHE_MB="32"))
    post = posting_to_port(server.port)
    teacher = ClassTeacher(post)
    ClassStudent(post, teacher.code).vote(1)
    researcher = Student(server.port)
    capacities = [unused_k() for _ in range(8)]
    for k in capacities:
        researcher.press(f"k={k}", 401)
        assert result_of(researcher).get("done")
        teacher.watch()  # so that the worker forks its jobs with the database open
    with pytest.raises(Refused, match="is not stored"):  # the first has been evicted
        researcher.live("map", f"k={capacities[0]}&layer=time&n=401")
    assert teacher.watch()["poll"]["voted"] == 1


@pytest.mark.parametrize("fault", ["deleted", "damaged"])
def test_a_lost_file_ends_its_classes_and_new_ones_work(make_app, tmp_path, fault):
    post = posting_to_app(make_app())
    teacher = ClassTeacher(post)
    if fault == "deleted":
        shutil.rmtree(tmp_path / "cache")
    else:
        (path,) = (tmp_path / "cache/classes").glob("*.sqlite")
        path.write_bytes(b"not a database" * 1000)
    with pytest.raises(Refused, match="410 This server does not have your class"):
        until_answered(teacher.watch)
    successor = ClassTeacher(post)
    ClassStudent(post, successor.code).vote(1)
    assert successor.watch()["poll"]["voted"] == 1


@pytest.mark.parametrize("has_classes", [False, True])
def test_another_server_at_the_same_address_does_not_say_that_the_class_has_ended(
    post, make_app, has_classes
):
    teacher = ClassTeacher(post)
    student = ClassStudent(post, teacher.code)
    student.post = teacher.post = posting_to_app(make_app())
    if has_classes:
        ClassTeacher(student.post)
    for request in teacher.watch, student.follow, lambda: student.send("enter"):
        with pytest.raises(Refused, match=r"410 This server does not have.*another server"):
            request()
    with pytest.raises(Refused, match="may have ended, or be on another server"):
        ClassStudent(student.post, teacher.code)  # a typed code does not say where it is from


def test_while_another_worker_is_stuck_in_a_transaction_phones_are_told_busy(make_app, tmp_path):
    post = posting_to_app(make_app())
    student = ClassStudent(post, ClassTeacher(post).code)
    (path,) = (tmp_path / "cache/classes").glob("*.sqlite")
    with closing(sqlite3.connect(path)) as stuck_worker:
        stuck_worker.execute("BEGIN EXCLUSIVE")
        with pytest.raises(Refused, match="503"):
            student.vote(1)
    assert until_answered(lambda: student.vote(1))["poll"]["choice"] == 1


def fork_directly():
    pid = os.fork()
    if pid == 0:
        os._exit(0)
    os.waitpid(pid, 0)


def fork_a_job():
    def load_a_kernel_on_a_thread(to_parent):
        with ThreadPoolExecutor(1) as pool:
            to_parent.send(pool.submit(LOADING_LOCK.acquire, blocking=False).result())

    process, from_child = start_process(load_a_kernel_on_a_thread, start_method="fork")
    with from_child:
        assert from_child.recv()
    process.join()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="Windows has no fork")
@pytest.mark.parametrize("fork", [fork_directly, fork_a_job])
def test_a_fork_that_waits_for_a_compilation_holds_up_no_phone_and_no_cache(students, fork):
    def use_the_cache_and_vote():
        with DISK_LOCK:
            return students[0].vote(1)

    with ThreadPoolExecutor(2) as pool:
        with LOADING_LOCK:  # as a compilation does
            forking = pool.submit(fork)
            assert not wait([forking], timeout=0.2).done
            voting = pool.submit(use_the_cache_and_vote)
            assert voting.result(TIMEOUT)["poll"]["choice"] == 1
        forking.result(TIMEOUT)


def test_without_a_usable_cache_classes_go_to_the_runtime_folder(make_app, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    (tmp_path / "file").touch()
    app = make_app(BEEHIVE_CACHE_DIR=str(tmp_path / "file/cache"))
    assert ClassTeacher(posting_to_app(app)).watch()["size"] == 0
    assert len(list(tmp_path.glob("beehive-*/classes/*.sqlite"))) == 1
