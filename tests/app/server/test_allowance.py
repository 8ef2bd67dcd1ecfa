"""The requests that a channel may keep in flight fall when the loop is busy, and then recover."""

from types import SimpleNamespace

import pytest

from app.server import allowance as module
from app.server.allowance import MOST_IN_FLIGHT, Allowance


@pytest.fixture
def allowance_after(monkeypatch):
    """Return a function that lets time pass, with a request every 10 ms."""
    clock = SimpleNamespace(wall=0.0, cpu=0.0)
    fake_time = SimpleNamespace(monotonic=lambda: clock.wall, thread_time=lambda: clock.cpu)
    monkeypatch.setattr(module, "time", fake_time)
    allowance = Allowance()

    def after(seconds, *, busy_share):
        for _ in range(round(seconds / 0.01)):
            clock.wall += 0.01
            clock.cpu += 0.01 * busy_share
            requests = allowance.requests_in_flight()
        return requests

    return after


def test_a_loop_with_room_allows_the_most(allowance_after):
    assert allowance_after(5, busy_share=0.4) == MOST_IN_FLIGHT


def test_a_busy_loop_soon_allows_one_request_and_never_fewer(allowance_after):
    assert allowance_after(0.4, busy_share=0.8) == 1
    assert allowance_after(5, busy_share=1) == 1


def test_the_allowance_recovers_slowly(allowance_after):
    allowance_after(1, busy_share=1)
    assert allowance_after(0.8, busy_share=0.1) == 2
    assert allowance_after(3, busy_share=0.1) == MOST_IN_FLIGHT
