"""Previews never keep the sliders waiting."""

import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from app.compute.previews import Previews
from app.compute.runner import AbandonedError, Runner
from tests.live import LOWEST_PRIORITY, TIMEOUT, Server
from tests.student import SLOW, Refused, Student


@pytest.mark.server
def test_costly_previews_leave_threads_for_the_sliders(tmp_path):
    def preview(student, k):
        try:
            return student.cells(f"{SLOW}&k={k}", 101).shape
        except Refused as refusal:
            return str(refusal)[:3]

    with (
        Server(tmp_path, BEEHIVE_WORKERS=1, BEEHIVE_THREADS=4) as server,
        ThreadPoolExecutor(12) as pool,
    ):
        students = [Student(server.port) for _ in range(12)]
        assert set(pool.map(preview, students, range(2000, 2012))) == {(101, 101), "503"}
        assert preview(students[-1], 2011) == (101, 101)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux gives threads their own priority")
def test_a_costly_models_previews_give_way_to_the_others(monkeypatch):
    # Niceness has a ceiling, at which the tests may already run. So this compares the steps that
    # each thread asks for, and checks that the thread alone takes as many as there is room for.
    real_nice = os.nice
    own_niceness = real_nice(0)
    this_thread = threading.local()

    def recording_nice(steps):
        this_thread.steps = getattr(this_thread, "steps", 0) + steps
        return real_nice(steps)

    def measure(progress):
        assert real_nice(0) == min(own_niceness + this_thread.steps, LOWEST_PRIORITY)
        return this_thread.steps

    monkeypatch.setattr(os, "nice", recording_nice)
    store = SimpleNamespace(
        get=lambda _: None, get_or_compute=lambda request, **options: request.run(**options)
    )
    previews = Previews(store, threads=4)

    def steps_for(n, is_slow, get=previews.get_or_compute):
        computation = SimpleNamespace(is_closed_form=False, is_slow=is_slow)
        request = SimpleNamespace(computation=computation, n=n, run=measure)
        return get(request, button_label="Go")

    assert steps_for(PREVIEW_SIZE, is_slow=True, get=previews.get_for_file) == 0
    usual = steps_for(PREVIEW_SIZE, is_slow=False)
    slow_and_rough = steps_for(ROUGH_SIZE, is_slow=True)
    slow = steps_for(PREVIEW_SIZE, is_slow=True)
    assert 0 < usual < slow_and_rough < slow <= LOWEST_PRIORITY
    assert real_nice(0) == own_niceness


@pytest.mark.parametrize("n", [ROUGH_SIZE, PREVIEW_SIZE])
@pytest.mark.parametrize(("leaves_at_step", "expected_steps"), [(None, []), (1, [0, 1])])
def test_a_preview_is_dropped_once_its_client_has_gone(n, leaves_at_step, expected_steps):
    client_gone = threading.Event()
    if leaves_at_step is None:  # before its turn
        client_gone.set()
    steps_done = []

    def run(progress):
        for step in range(5):
            steps_done.append(step)
            if step == leaves_at_step:
                client_gone.set()
            progress(step + 1, 5)

    store = SimpleNamespace(
        get=lambda _: None, get_or_compute=lambda request, **options: request.run(**options)
    )
    computation = SimpleNamespace(is_closed_form=False, is_slow=True)
    request = SimpleNamespace(computation=computation, n=n, run=run)
    with pytest.raises(AbandonedError):
        Previews(store, threads=4).get_or_compute(
            request, button_label="Go", is_abandoned=client_gone.is_set
        )
    assert steps_done == expected_steps


def test_an_abandoned_caller_gives_up_its_place_before_its_turn():
    runner = Runner(max_callers=2)
    has_started, may_end = threading.Event(), threading.Event()

    def block():
        has_started.set()
        return may_end.wait(TIMEOUT)

    done = []
    with ThreadPoolExecutor(1) as pool:
        blocked = pool.submit(runner.run, block)
        assert has_started.wait(TIMEOUT)
        for _ in range(2):  # the second would be told "busy" if the first had kept its place
            with pytest.raises(AbandonedError):
                runner.run(lambda: done.append("work"), is_abandoned=lambda: True)
        may_end.set()
        assert blocked.result()
    assert runner.run(lambda: done) == []
