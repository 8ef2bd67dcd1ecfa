"""The requests that a channel may keep in flight fall when the loop is busy, and then recover."""

from types import SimpleNamespace

import pytest

from app.server import concurrency_window
from app.server.concurrency_window import MAX_WINDOW, ConcurrencyWindow


@pytest.fixture
def window_after(monkeypatch):
    """Return a function that lets time pass, with a request every 10 ms."""
    clock = SimpleNamespace(wall=0.0, cpu=0.0)
    fake_time = SimpleNamespace(monotonic=lambda: clock.wall, thread_time=lambda: clock.cpu)
    monkeypatch.setattr(concurrency_window, "time", fake_time)
    window = ConcurrencyWindow()

    def after(seconds, *, busy_share):
        for _ in range(round(seconds / 0.01)):
            clock.wall += 0.01
            clock.cpu += 0.01 * busy_share
            size = window.size()
        return size

    return after


def test_a_loop_with_room_allows_the_most(window_after):
    assert window_after(5, busy_share=0.4) == MAX_WINDOW


def test_a_busy_loop_soon_allows_one_request_and_never_fewer(window_after):
    assert window_after(0.4, busy_share=0.8) == 1
    assert window_after(5, busy_share=1) == 1


def test_the_window_recovers_slowly(window_after):
    window_after(1, busy_share=1)
    assert window_after(0.8, busy_share=0.1) == 2
    assert window_after(3, busy_share=0.1) == MAX_WINDOW
