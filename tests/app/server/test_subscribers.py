"""Work for several clients is wanted until the last of them has gone."""

import threading

from app.server.subscribers import Subscribers


def test_a_query_is_wanted_until_its_last_subscriber_has_gone():
    subscribers = Subscribers()
    first, second, other = threading.Event(), threading.Event(), threading.Event()
    with (
        subscribers.subscription("k=1", first),
        subscribers.subscription("k=1", second),
        subscribers.subscription("k=2", other),
    ):
        first.set()
        assert not subscribers.have_all_gone("k=1")
        second.set()
        assert subscribers.have_all_gone("k=1")
        assert not subscribers.have_all_gone("k=2")
