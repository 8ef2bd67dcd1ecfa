"""Previews never keep the sliders waiting."""

import os
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from app.compute.previews import Previews
from app.compute.runner import AbandonedError, Runner
from tests.live import LOWEST_PRIORITY, TIMEOUT, until

EMPTY_STORE = SimpleNamespace(
    get=lambda _: None, get_or_compute=lambda request, **options: request.run(**options)
)


@pytest.fixture
def niceness_steps(monkeypatch):
    """Return a function that tells by how many steps the calling thread has lowered its priority.

    Niceness has a ceiling, at which the tests may already run. So this counts the steps that each
    thread asks for, and checks that the thread alone takes as many as there is room for.
    """
    if sys.platform != "linux":
        pytest.skip("only Linux gives threads their own priority")
    real_nice = os.nice
    own_niceness = real_nice(0)
    this_thread = threading.local()

    def recording_nice(steps):
        this_thread.expected = min(real_nice(0) + steps, LOWEST_PRIORITY)
        this_thread.steps = steps
        return real_nice(steps)

    def steps_taken(progress):
        assert real_nice(0) == this_thread.expected
        return this_thread.steps

    monkeypatch.setattr(os, "nice", recording_nice)
    yield steps_taken
    assert real_nice(0) == own_niceness


def request_for(run, *, n, is_slow, reader=None):
    computation = SimpleNamespace(is_closed_form=False, is_slow=is_slow)
    hive = SimpleNamespace(model=SimpleNamespace(reader=reader))
    return SimpleNamespace(computation=computation, hive=hive, n=n, is_preview=True, run=run)


@pytest.mark.parametrize("is_slow", [False, True])
@pytest.mark.parametrize("n", [ROUGH_SIZE, PREVIEW_SIZE])
def test_maps_give_way_to_sliders_and_files(niceness_steps, n, is_slow):
    previews = Previews(EMPTY_STORE, threads=4)
    request = request_for(niceness_steps, n=n, is_slow=is_slow)
    assert previews.get_for_file(request, button_label="Go") == 0
    assert previews.get_or_compute(request, button_label="Go") > 0


def test_dragging_a_slow_model_gives_way_to_the_other_models_maps(niceness_steps):
    previews = Previews(EMPTY_STORE, threads=4)
    usual = request_for(niceness_steps, n=PREVIEW_SIZE, is_slow=False)
    slow_and_rough = request_for(niceness_steps, n=ROUGH_SIZE, is_slow=True)
    usual_steps = previews.get_or_compute(usual, button_label="Go")
    assert previews.get_or_compute(slow_and_rough, button_label="Go") >= usual_steps + 5


def test_a_slow_models_sharp_map_gives_way_to_the_other_models_maps(niceness_steps):
    previews = Previews(EMPTY_STORE, threads=10, has_own_threads=True)
    usual = request_for(niceness_steps, n=PREVIEW_SIZE, is_slow=False)
    slow = request_for(niceness_steps, n=PREVIEW_SIZE, is_slow=True)
    usual_steps = previews.get_or_compute(usual, button_label="Go")
    assert previews.get_or_compute(slow, button_label="Go") > usual_steps


def test_a_long_queue_of_sharp_maps_gives_way_to_rough_ones(niceness_steps):
    previews = Previews(EMPTY_STORE, threads=10, has_own_threads=True)
    callers = 10
    waiting_threads, steps_in_turn = set(), []

    def is_abandoned():  # which each caller asks while it waits
        waiting_threads.add(threading.current_thread())
        return False

    def run(progress):
        until(lambda: len([t for t in list(waiting_threads) if "caller" in t.name]) == callers)
        steps_in_turn.append(niceness_steps(progress))
        time.sleep(0.05)  # so that the caller before this one has left

    def ask(_):
        request = request_for(run, n=PREVIEW_SIZE, is_slow=True)
        previews.get_or_compute(request, button_label="Go", is_abandoned=is_abandoned)

    with ThreadPoolExecutor(callers, thread_name_prefix="caller") as pool:
        list(pool.map(ask, range(callers)))
    rough_request = request_for(niceness_steps, n=ROUGH_SIZE, is_slow=True)
    rough_steps = previews.get_or_compute(rough_request, button_label="Go")
    assert steps_in_turn[1] >= rough_steps + 5  # with nine in the queue
    assert steps_in_turn[-1] < rough_steps  # once it has run down


def test_a_slow_models_file_holds_up_no_other_models_file():
    previews = Previews(EMPTY_STORE, threads=4)
    has_started, may_end = threading.Event(), threading.Event()

    def block(progress):
        has_started.set()
        return may_end.wait(TIMEOUT)

    slow = request_for(block, n=PREVIEW_SIZE, is_slow=True)
    quick = request_for(lambda progress: may_end.set(), n=PREVIEW_SIZE, is_slow=False)
    with ThreadPoolExecutor(1) as pool:
        blocked = pool.submit(previews.get_for_file, slow, button_label="Go")
        assert has_started.wait(TIMEOUT)
        previews.get_for_file(quick, button_label="Go")
        assert blocked.result()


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

    request = request_for(run, n=n, is_slow=True)
    with pytest.raises(AbandonedError):
        Previews(EMPTY_STORE, threads=4).get_or_compute(
            request, button_label="Go", is_abandoned=client_gone.is_set
        )
    assert steps_done == expected_steps


def test_an_abandoned_caller_leaves_the_queue_before_its_turn():
    runner = Runner(max_callers=2)
    has_started, may_end = threading.Event(), threading.Event()

    def block():
        has_started.set()
        return may_end.wait(TIMEOUT)

    done = []
    with ThreadPoolExecutor(1) as pool:
        blocked = pool.submit(runner.run, block)
        assert has_started.wait(TIMEOUT)
        for _ in range(2):  # the second would be told "busy" if the first had stayed
            with pytest.raises(AbandonedError):
                runner.run(lambda: done.append("work"), is_abandoned=lambda: True)
        may_end.set()
        assert blocked.result()
    assert runner.run(lambda: done) == []
