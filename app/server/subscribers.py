"""Keeps track of who still waits for an answer, which several clients may have asked for."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flask import has_request_context, request

from .gateway import CLIENT_GONE_KEY


def client_gone_event() -> threading.Event:
    """Return the event that is set once the client of this thread's request has gone.

    Only our own gateway tells of that. Under any other server, or with no request, it is never set.
    """
    environ = request.environ if has_request_context() else {}
    return environ.get(CLIENT_GONE_KEY) or threading.Event()


class Subscribers:
    """The clients that wait for each query's answer, so that work stops when the last has gone.

    A client is represented by an event, which is set once it has disconnected.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._clients: dict[str, list[threading.Event]] = {}

    @contextmanager
    def subscription(self, query: str, client_gone: threading.Event) -> Iterator[None]:
        """Count the client as a subscriber of this query for the length of the block."""
        with self._lock:
            self._clients.setdefault(query, []).append(client_gone)
        try:
            yield
        finally:
            with self._lock:
                self._clients[query].remove(client_gone)
                if not self._clients[query]:
                    del self._clients[query]

    def have_all_gone(self, query: str) -> bool:
        """Return whether every client that asked this has gone."""
        with self._lock:
            return all(client_gone.is_set() for client_gone in self._clients.get(query, []))
