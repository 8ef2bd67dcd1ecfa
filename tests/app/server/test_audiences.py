"""Work for several clients is wanted until the last of them has gone."""

import threading

from app.server.audiences import Audiences


def test_an_audience_has_left_only_when_its_last_client_has():
    audiences = Audiences()
    first, second, other = threading.Event(), threading.Event(), threading.Event()
    with (
        audiences.waiting_for("k=1", first),
        audiences.waiting_for("k=1", second),
        audiences.waiting_for("k=2", other),
    ):
        first.set()
        assert not audiences.has_left("k=1")
        second.set()
        assert audiences.has_left("k=1")
        assert not audiences.has_left("k=2")
